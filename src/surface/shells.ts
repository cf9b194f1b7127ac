import { DisjointSets } from '../base/disjoint-sets.js';
import type { LinkedSurface } from './surface.js';
import { isFirstOfRing } from './edge-rings.js';
import { emptyBox, type Box } from '../geometry/box.js';
import { includeTriangle } from '../geometry/triangle.js';

export interface Shells {
  /** Shells are the sets of triangles that shared edges connect, in order of first triangle. */
  shellCount: number;
  /** The shell of each triangle. */
  shellOf: Int32Array;
  shellBoxes: Box[];
  /** Edges with an odd number of triangles. With none, crossing parity defines a solid. */
  openEdges: number;
}

export function findShells({ vertices, triangles, rings }: LinkedSurface): Shells {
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
  const shellBoxes = Array.from({ length: shells.setCount }, emptyBox);
  shellOf.forEach((shell, t) => includeTriangle(shellBoxes[shell], vertices, triangles, t));
  return { shellCount: shells.setCount, shellOf, shellBoxes, openEdges };
}
