import { distanceAt, dotAt, normalAt } from '../geometry/vectors.js';
import type { TriangleSurface } from './surface.js';
import { nextCorner, previousCorner } from './topology.js';

/** The mean length of the sides, and the least angle in degrees. */
export function measureTriangles({ vertices, triangles }: TriangleSurface): {
  meanEdge: number;
  minTriangleAngle: number;
} {
  const normal = new Float64Array(3);
  let lengths = 0;
  let least = Math.PI;
  for (let corner = 0; corner < triangles.length; corner++) {
    const o = 3 * triangles[corner];
    const a = 3 * triangles[nextCorner(corner)];
    const b = 3 * triangles[previousCorner(corner)];
    lengths += distanceAt(vertices, o, a);
    least = Math.min(
      least,
      Math.atan2(normalAt(vertices, o, a, b, normal), dotAt(vertices, o, a, b)),
    );
  }
  return { meanEdge: lengths / triangles.length, minTriangleAngle: (least * 180) / Math.PI };
}
