// Facets are connected triangles of one label that lie in one plane, to within the noise of a file.
import { MILD_CREASE } from '../../../kernel/surface-terms';
import { Ints, zeros } from '../../base/arrays';
import { IntList } from '../../base/int-list';
import { noise, size, tolerance } from '../reshape/scales';
import {
  areas,
  faces,
  foldCosine,
  heightOver,
  labels,
  lengthOf,
  nextCorner,
  normals,
  planes,
  previousCorner,
  triangleCount,
  triangles,
  vertices,
} from '../reshape/surface';

/** Triangles of one facet face its way to within about 18°, however thin they are. */
const LEAST_AGREEMENT = 0.95;
/** A facet is a face if creases bound this share of it, or if it is so many sizes wide. */
const CREASED_SHARE = 0.45;
const WIDE_FACET = 0.5;

/** The surface's adjacency, as in edge-rings.ts. */
export let rings = zeros<i32>(0);
export let facetOf = zeros<i32>(0);
export let facetCount = 0;
/** For each facet: twice its area over its perimeter, which is the width of a strip. */
export let widths = zeros<f64>(0);
export let perimeters = zeros<f64>(0);
const members = new IntList();

/** Makes room. The caller fills in the rings. */
export function openFacets(): void {
  rings = zeros<i32>(3 * triangleCount);
}

/** Whether the side's edge has exactly two triangles. */
export function isPaired(side: i32): bool {
  return rings[side] !== side && rings[rings[side]] === side;
}

/** Whether it lies within one label. */
export function isInner(side: i32): bool {
  return isPaired(side) && labels[side / 3] === labels[rings[side] / 3];
}

/** The cosine of the turn at a side; -1 unless it has two triangles with normals. */
export function foldAt(side: i32): f64 {
  const beyond = rings[side] / 3;
  if (!isPaired(side) || areas[side / 3] === 0 || areas[beyond] === 0) return -1;
  return foldCosine(side / 3, beyond, triangles[side], triangles[nextCorner(side)]);
}

/** Also writes each facet's plane. Large triangles go first, since their planes are the best known. */
export function groupFacets(): void {
  facetOf = zeros<i32>(triangleCount).fill(-1);
  widths = zeros<f64>(triangleCount);
  perimeters = zeros<f64>(triangleCount);
  const order = largestFirst();
  for (let i = 0; i < triangleCount; i++) {
    const seed = order[i];
    if (facetOf[seed] >= 0) continue;
    for (let axis = 0; axis < 3; axis++) {
      planes[6 * facetCount + axis] = normals[3 * seed + axis];
      planes[6 * facetCount + 3 + axis] = vertices[3 * triangles[3 * seed] + axis];
    }
    grow(facetCount++, seed);
  }
}

/** The triangles by the binary order of magnitude of their areas. */
function largestFirst(): Ints {
  const starts = zeros<i32>(2049);
  const order = zeros<i32>(triangleCount);
  for (let t = 0; t < triangleCount; t++) starts[rankOf(areas[t]) + 1] += 1;
  for (let rank = 1; rank < starts.length; rank++) starts[rank] += starts[rank - 1];
  for (let t = 0; t < triangleCount; t++) {
    const rank = rankOf(areas[t]);
    order[starts[rank]] = t;
    starts[rank] += 1;
  }
  return order;
}

function rankOf(value: f64): i32 {
  return 2047 - i32((reinterpret<u64>(value) >> 52) & 2047);
}

function grow(facet: i32, seed: i32): void {
  let area: f64 = 0;
  members.length = 0;
  members.push(seed);
  facetOf[seed] = facet;
  for (let i = 0; i < members.length; i++) {
    const t = members.data[i];
    area += areas[t];
    for (let side = 3 * t; side < 3 * t + 3; side++) {
      const beyond = rings[side] / 3;
      const mayJoin = isInner(side);
      if (mayJoin && facetOf[beyond] < 0 && fits(facet, rings[side])) {
        facetOf[beyond] = facet;
        members.push(beyond);
      }
      if (!mayJoin || facetOf[beyond] !== facet) perimeters[facet] += lengthOf(side);
    }
  }
  widths[facet] = area / perimeters[facet];
}

function fits(facet: i32, twin: i32): bool {
  let agreement: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    agreement += planes[6 * facet + axis] * normals[3 * (twin / 3) + axis];
  }
  const height = heightOver(facet, triangles[previousCorner(twin)]);
  return abs(agreement) > LEAST_AGREEMENT && abs(height) <= noise;
}

/**
 * Gives each triangle its facet if that is a flat face; else -1. A narrow facet among others that
 * face nearly its way is a piece of a curved face.
 */
export function findFlatFaces(): void {
  const creased = zeros<f64>(facetCount);
  for (let side = 0; side < 3 * triangleCount; side++) {
    if (foldAt(side) <= MILD_CREASE) creased[facetOf[side / 3]] += lengthOf(side);
  }
  for (let t = 0; t < triangleCount; t++) {
    const facet = facetOf[t];
    const isCreased = creased[facet] > CREASED_SHARE * perimeters[facet];
    faces[t] = widths[facet] > (isCreased ? tolerance : WIDE_FACET * size) ? facet : -1;
  }
}
