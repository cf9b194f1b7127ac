import { IntList } from '../base/arrays.js';
import { dotAt, distanceSquaredAt } from '../geometry/vectors.js';
import type { TetMesh } from '../triangulation/tet-mesh.js';

const star = new IntList();

/** Of the angle at which a vertex sees the segment ab. */
export function cosineAt(p: Float64Array, vertex: number, a: number, b: number): number {
  const lengths = distanceSquaredAt(p, 4 * vertex, 4 * a) * distanceSquaredAt(p, 4 * vertex, 4 * b);
  return dotAt(p, 4 * vertex, 4 * a, 4 * b) / Math.sqrt(lengths);
}

/**
 * Of the neighbours of a and b, the one that sees the segment ab at the widest angle. If ab is not
 * a Delaunay edge, that is a right angle at least.
 */
export function widestEncroacher(mesh: TetMesh, a: number, b: number): number {
  const { corners, points } = mesh;
  let widest = -1;
  let leastCosine = Infinity;
  for (let end = 0; end < 2; end++) {
    mesh.star(end === 0 ? a : b, star);
    for (let i = 0; i < star.length; i++) {
      for (let k = 1; k < 4; k++) {
        const vertex = corners[star.data[i] ^ k];
        if (leastCosine <= 0 && dotAt(points, 4 * vertex, 4 * a, 4 * b) > 0) continue;
        const cosine = cosineAt(points, vertex, a, b);
        if (!(cosine < leastCosine)) continue;
        leastCosine = cosine;
        widest = vertex;
      }
    }
  }
  return widest;
}
