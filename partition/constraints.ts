import { IntList } from '../src/base/arrays.js';
import type { Block } from '../src/triangulation/block.js';

/** The boundary and the interfaces, over sample ids. */
export interface Constraints {
  /** Anticlockwise as seen from the region behind, which is outside or the lower one. */
  triangles: Int32Array;
  patches: Int32Array;
  /** For each triangle: the region of its tet, then the lower region behind it, 0 for outside. */
  regions: Int32Array;
  /** Vertices of triangles that two tets have on the same side. */
  clashes: Int32Array;
  /** For each face that the blocks list, in order: the triangle that it is a side of, or -1. */
  triangleOfFace: Int32Array;
}

/** The fields of one listed face. */
const enum Face {
  Region = 3,
  Patch = 4,
  Stride = 5,
}

/** With `hasSheets`, a constrained face may have the same region on both sides. */
export function pairConstraints(blocks: Block[], hasSheets: boolean): Constraints {
  const count = blocks.reduce((sum, { constraints }) => sum + (constraints?.length ?? 0) / 2, 0);
  const faces = new Int32Array(Face.Stride * count);
  let end = 0;
  for (const block of blocks) {
    if (block.constraints?.length)
      end = listFaces(block.tets, block.regions, block.constraints, faces, end);
  }
  const clashes = new IntList();
  const twins = findTwins(faces, clashes);
  const constraints = {
    triangles: new Int32Array(3 * count),
    patches: new Int32Array(count),
    regions: new Int32Array(2 * count),
    clashes: clashes.view(),
    triangleOfFace: new Int32Array(count).fill(-1),
  };
  const kept = keepConstraints(faces, twins, hasSheets, constraints);
  return {
    ...constraints,
    triangles: constraints.triangles.subarray(0, 3 * kept),
    patches: constraints.patches.subarray(0, kept),
    regions: constraints.regions.subarray(0, 2 * kept),
  };
}

function listFaces(
  tets: Int32Array,
  regions: Uint16Array,
  constraints: Int32Array,
  faces: Int32Array,
  start: number,
): number {
  let to = start;
  for (let at = 0; at < constraints.length; at += 2, to += Face.Stride) {
    const face = constraints[at];
    faces[to] = tets[face ^ 1];
    faces[to + 1] = tets[face ^ 2];
    faces[to + 2] = tets[face ^ 3];
    faces[to + Face.Region] = regions[face >> 2];
    faces[to + Face.Patch] = constraints[at + 1];
  }
  return to;
}

/** Chains the faces by the sum of their vertices, so one walk meets both a twin and a clash. */
function findTwins(faces: Int32Array, clashes: IntList): Int32Array {
  const count = faces.length / Face.Stride;
  const heads = new Int32Array(2 ** (33 - Math.clz32(count))).fill(-1);
  const next = new Int32Array(count);
  const twins = new Int32Array(count).fill(-1);
  for (let face = 0; face < count; face++) {
    const a = faces[Face.Stride * face];
    const b = faces[Face.Stride * face + 1];
    const c = faces[Face.Stride * face + 2];
    const chain = (a + b + c) & (heads.length - 1);
    let isClash = false;
    for (let other = (next[face] = heads[chain]); other >= 0; other = next[other]) {
      const sense = senseOf(faces, Face.Stride * other, a, b, c);
      isClash ||= sense > 0;
      if (sense >= 0) continue;
      twins[other] = face;
      if (twins[face] < 0) twins[face] = other;
    }
    if (isClash) clashes.push(a);
    heads[chain] = face;
  }
  return twins;
}

/** 1 if the face at this offset is abc, -1 if it is its reverse, and else 0. */
function senseOf(faces: Int32Array, at: number, a: number, b: number, c: number): number {
  const k = faces[at] === a ? 0 : faces[at + 1] === a ? 1 : 2;
  if (faces[at + k] !== a) return 0;
  const second = faces[at + ((k + 1) % 3)];
  const third = faces[at + ((k + 2) % 3)];
  return +(second === b && third === c) - +(second === c && third === b);
}

/** Takes each triangle from its higher region, or a sheet's first side. Returns their number. */
function keepConstraints(
  faces: Int32Array,
  twins: Int32Array,
  hasSheets: boolean,
  constraints: Constraints,
): number {
  const { triangles, patches, regions, triangleOfFace } = constraints;
  let t = 0;
  for (let face = 0; face < twins.length; face++) {
    const at = Face.Stride * face;
    const twin = twins[face];
    const region = faces[at + Face.Region];
    const behind = twin < 0 ? 0 : faces[Face.Stride * twin + Face.Region];
    if (region < behind || (region === behind && !(hasSheets && face < twin))) continue;
    for (let k = 0; k < 3; k++) triangles[3 * t + k] = faces[at + k];
    patches[t] = faces[at + Face.Patch];
    regions[2 * t] = region;
    regions[2 * t + 1] = behind;
    if (twin >= 0) triangleOfFace[twin] = t;
    triangleOfFace[face] = t++;
  }
  return t;
}
