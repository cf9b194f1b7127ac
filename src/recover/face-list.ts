// Lists of faces over samples, in flat arrays: the surface, and the borders of what is yet to fill.
import { IntList } from '../base/arrays.js';
import { cutSpace, PROBES_PER_CELL, type KdCuts } from '../spatial/kd-cuts.js';

/** The fields of a face, after its three samples. */
export const enum Face {
  /** Its facet, or `Constraint.Frozen`. */
  Tag = 3,
  /**
   * 0 for a triangle of the surface with no tet at it yet. Any other face is on the *rim*: it has a
   * finished tet behind it, and this is the region in front, from where it runs anticlockwise.
   */
  Region = 4,
  Stride = 5,
}

export class FaceList extends IntList {
  add(a: number, b: number, c: number, tag: number, region: number): void {
    this.push4(a, b, c, tag);
    this.push(region);
  }

  /** Copies the face at this offset of another list. */
  addFrom(faces: Int32Array, at: number): void {
    this.add(faces[at], faces[at + 1], faces[at + 2], faces[at + 3], faces[at + 4]);
  }
}

export function faceCountOf(faces: Int32Array): number {
  return faces.length / Face.Stride;
}

/** Gives the n-th added sample, written ~n, its id. */
export function renumberFaces(faces: Int32Array, firstAdded: number): void {
  for (let at = 0; at < faces.length; at += Face.Stride) {
    for (let corner = at; corner < at + 3; corner++) {
      if (faces[corner] < 0) faces[corner] = firstAdded + ~faces[corner];
    }
  }
}

export function flagCorners(faces: Int32Array, flags: Uint8Array, flag = 1): void {
  for (let at = 0; at < faces.length; at += Face.Stride)
    flags[faces[at]] = flags[faces[at + 1]] = flags[faces[at + 2]] = flag;
}

/** Cuts space into cells of about `most` faces, which may count for more than one each. */
export function cutAmongFaces(
  points: Float64Array,
  faces: Int32Array,
  most: number,
  weights?: Float32Array,
): KdCuts {
  const total = weights?.reduce((sum, weight) => sum + weight, 0) ?? faceCountOf(faces);
  const cells = evenCount(total / most);
  const step = Math.max(1, total / (PROBES_PER_CELL * cells));
  const probes: number[] = [];
  for (let at = 0, face = 0, due = 0; cells > 1 && at < faces.length; at += Face.Stride, face++) {
    for (due += weights ? weights[face] : 1; due >= step; due -= step) {
      for (let axis = 0; axis < 3; axis++) probes.push(centroidAlong(axis, points, faces, at));
    }
  }
  return cutSpace(Float64Array.from(probes), cells);
}

/** A near count that 2, 4, 8 or 16 threads can share, with none left to end the round alone. */
function evenCount(wanted: number): number {
  if (wanted > 16) return 16 * Math.round(wanted / 16);
  let count = 1;
  while (wanted > 1.4 * count) count *= 2;
  return count;
}

export function centroidAlong(
  axis: number,
  points: Float64Array,
  faces: Int32Array,
  at: number,
): number {
  const sum = points[4 * faces[at] + axis] + points[4 * faces[at + 1] + axis];
  return (sum + points[4 * faces[at + 2] + axis]) / 3;
}
