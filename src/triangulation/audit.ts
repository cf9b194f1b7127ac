import { IntList } from '../base/arrays.js';
import {
  addQuality,
  areAllPositive,
  emptyQuality,
  measureTets,
  type Quality,
} from '../geometry/quality.js';
import { scramble } from '../base/scramble.js';
import { sampleTable } from './sample-table.js';
import type { Block } from './block.js';

/** A summary of a block, from which the whole mesh can be checked without touching a tet. */
export interface Audit {
  quality: Quality;
  regionCounts: Map<number, number>;
  /** The block's vertices, in order of first use. */
  vertices: Int32Array;
  /**
   * Pairs of a vertex and, where it is not zero, a checksum of the oriented faces at it,
   * constrained faces aside. A face and its reverse cancel, so over all blocks each vertex sums to
   * zero exactly when (but for a chance of 2^-32) every face at it is matched.
   */
  residuals: Int32Array;
}

/** Per sample: its place in the current audit's list, plus one. Zero between audits. */
let placeTable: Int32Array;
/** Per listed vertex: two hashes of its id, its residual, and the id. */
const listed = new IntList(1 << 12);

export function auditBlock(points: Float64Array, block: Block): Audit {
  const { tets, constraints } = block;
  placeTable = sampleTable(points.length / 4, tets.length / 16);
  listed.length = 0;
  addTets(tets);
  for (let at = 0; constraints && at < constraints.length; at += 2)
    removeFace(tets, constraints[at]);

  const vertices = new Int32Array(listed.length / 4);
  const residuals = new IntList();
  unlist(vertices, residuals);
  // Stamped tets are exact translates of a few that are congruent, so one gives the angles.
  const quality =
    block.stamped && areAllPositive(points, tets)
      ? addQuality(emptyQuality(), measureTets(points, 4, tets.subarray(0, 4)), tets.length / 4)
      : measureTets(points, 4, tets);
  return {
    quality,
    regionCounts: countRegions(block.regions),
    vertices,
    residuals: residuals.copy(),
  };
}

function unlist(vertices: Int32Array, residuals: IntList): void {
  const data = listed.data;
  for (let i = 0; i < vertices.length; i++) {
    const id = (vertices[i] = data[4 * i + 3]);
    if (data[4 * i + 2] !== 0) residuals.push2(id, data[4 * i + 2]);
    placeTable[id] = 0;
  }
}

function placeOf(id: number): number {
  const places = placeTable;
  if (places[id] === 0) {
    listed.push4(scramble(id + 1), scramble(~id), 0, id);
    places[id] = listed.length - 3;
  }
  return places[id] - 1;
}

/** At its vertex v, the face (v, a, b) counts the 2D cross product of the hashes of a and b. */
function addTets(tets: Int32Array): void {
  for (let at = 0; at < tets.length; at += 4) {
    const o = placeOf(tets[at]);
    const a = placeOf(tets[at + 1]);
    const b = placeOf(tets[at + 2]);
    const c = placeOf(tets[at + 3]);
    const data = listed.data;
    const ax = data[a] - data[o];
    const ay = data[a + 1] - data[o + 1];
    const bx = data[b] - data[o];
    const by = data[b + 1] - data[o + 1];
    const cx = data[c] - data[o];
    const cy = data[c + 1] - data[o + 1];
    const bc = (Math.imul(bx, cy) - Math.imul(by, cx)) | 0;
    const ca = (Math.imul(cx, ay) - Math.imul(cy, ax)) | 0;
    const ab = (Math.imul(ax, by) - Math.imul(ay, bx)) | 0;
    data[o + 2] -= (bc + ca + ab) | 0;
    data[a + 2] += bc;
    data[b + 2] += ca;
    data[c + 2] += ab;
  }
}

function removeFace(tets: Int32Array, face: number): void {
  const data = listed.data;
  for (let k = 1; k < 4; k++) {
    const next = (k % 3) + 1;
    const a = placeOf(tets[face ^ next]);
    const b = placeOf(tets[face ^ next ^ k]);
    const cross = Math.imul(data[a], data[b + 1]) - Math.imul(data[a + 1], data[b]);
    data[placeOf(tets[face ^ k]) + 2] -= cross;
  }
}

function countRegions(regions: Uint16Array): Map<number, number> {
  const counts = new Map<number, number>();
  for (let start = 0, end = 0; start < regions.length; start = end) {
    const region = regions[start];
    while (end < regions.length && regions[end] === region) end++;
    counts.set(region, (counts.get(region) ?? 0) + end - start);
  }
  return counts;
}
