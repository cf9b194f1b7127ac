import { distanceSquaredAt, normalAt } from '../geometry/vectors.js';
import type { Complex } from './cut/label.js';
import { nextCorner } from './topology.js';

/** The boundary and the interfaces of a mesh. */
export interface MeshFaces {
  /** x, y, z and weight of each sample. */
  points: Float64Array;
  triangles: Int32Array;
  patches: Int32Array;
  /** For each triangle, the regions on its two sides. A sheet has none. */
  regions?: Int32Array;
}

/** By the divergence theorem, from the faces alone. */
export function regionVolumes(
  { points, triangles, regions }: Required<Omit<MeshFaces, 'patches'>>,
  stride = 4,
): Map<number, number> {
  const volumes = new Map<number, number>();
  const normal = new Float64Array(3);
  const base = points[stride * triangles[0]];
  for (let t = 0; 3 * t < triangles.length; t++) {
    const a = stride * triangles[3 * t];
    const b = stride * triangles[3 * t + 1];
    const c = stride * triangles[3 * t + 2];
    normalAt(points, a, b, c, normal);
    const flux = (normal[0] * (points[a] + points[b] + points[c] - 3 * base)) / 6;
    volumes.set(regions[2 * t], (volumes.get(regions[2 * t]) ?? 0) + flux);
    volumes.set(regions[2 * t + 1], (volumes.get(regions[2 * t + 1]) ?? 0) - flux);
  }
  return volumes;
}

export function volumesOf({ vertices, triangles, sides }: Complex): Map<number, number> {
  return regionVolumes({ points: vertices, triangles, regions: sides }, 3);
}

/** One end of the shortest side of any triangle. `points` holds four numbers for each sample. */
export function endOfShortestEdge(points: Float64Array, triangles: Int32Array): number {
  let end = 0;
  let least = Infinity;
  for (let side = 0; side < triangles.length; side++) {
    const length = distanceSquaredAt(points, 4 * triangles[side], 4 * triangles[nextCorner(side)]);
    if (length < least) [least, end] = [length, triangles[side]];
  }
  return end;
}
