import { DisjointSets } from '../base/disjoint-sets.js';
import type { LinkedSurface, TriangleSurface } from './surface.js';
import { isFirstOfRing } from './edge-rings.js';

export interface Shells {
  /** Shells are the sets of triangles that shared edges connect, in order of first triangle. */
  shellCount: number;
  /** The shell of each triangle. */
  shellOf: Int32Array;
  /** Six values for each shell, ordered as in a `Box`. */
  shellBoxes: Float64Array;
  /** Edges with an odd number of triangles. With none, crossing parity defines a solid. */
  openEdges: number;
}

export function findShells(surface: LinkedSurface): Shells {
  const { rings } = surface;
  const shells = new DisjointSets(rings.length / 3);
  let openEdges = 0;
  for (let first = 0; first < rings.length; first++) {
    if (!isFirstOfRing(rings, first)) continue;
    let count = 1;
    for (let side = rings[first]; side !== first; side = rings[side], count++) {
      shells.unite((first / 3) | 0, (side / 3) | 0);
    }
    openEdges += count & 1;
  }
  const shellOf = shells.labels();
  const shellCount = shells.setCount;
  return { shellCount, shellOf, shellBoxes: boxesOf(surface, shellOf, shellCount), openEdges };
}

function boxesOf(
  { vertices, triangles }: TriangleSurface,
  shellOf: Int32Array,
  count: number,
): Float64Array {
  const boxes = new Float64Array(6 * count).fill(Infinity);
  for (let shell = 0; shell < count; shell++) boxes.fill(-Infinity, 6 * shell + 3, 6 * shell + 6);
  for (let corner = 0; corner < triangles.length; corner++) {
    const at = 6 * shellOf[(corner / 3) | 0];
    for (let axis = 0; axis < 3; axis++) {
      const value = vertices[3 * triangles[corner] + axis];
      if (value < boxes[at + axis]) boxes[at + axis] = value;
      if (value > boxes[at + axis + 3]) boxes[at + axis + 3] = value;
    }
  }
  return boxes;
}
