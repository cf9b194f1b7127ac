import { shared, sharedCopy } from './arrays.js';
import type { TriangleSurface } from './surface.js';

/** Triangles over points of four values each, with just their own vertices, in order of first use. */
export function compactSurface(points: Float64Array, given: Int32Array): TriangleSurface {
  const numbers = new Map<number, number>();
  const triangles = sharedCopy(given);
  given.forEach((id, corner) => {
    if (!numbers.has(id)) numbers.set(id, numbers.size);
    triangles[corner] = numbers.get(id)!;
  });
  const vertices = shared(Float64Array, 3 * numbers.size);
  for (const [id, number] of numbers) {
    for (let axis = 0; axis < 3; axis++) vertices[3 * number + axis] = points[4 * id + axis];
  }
  return { vertices, triangles };
}
