import { Bvh } from '../../spatial/bvh.js';
import { deviation } from '../../surface/deviation.js';
import type { MeshFaces } from '../../surface/mesh-faces.js';
import { referenceOf } from '../input/derived.js';
import type { LoadedDomain, LoadedSurface } from '../input/loaded.js';

/** Spread evenly over the mesh's triangles, so that the cost is the same for any mesh. */
const MAX_SAMPLED = 3000;

/**
 * How far the boundary was found from the triangles of the file, if there is one. A surface that was
 * reshaped has been measured all over.
 */
export function boundaryErrorOf(
  input: LoadedDomain,
  { points, triangles }: Pick<MeshFaces, 'points' | 'triangles'>,
): { boundaryError?: number } {
  const surface = input.surface ?? input.joined;
  if (!surface) return {};
  const count = Math.min(MAX_SAMPLED, triangles.length / 3);
  const vertices = new Float64Array(9 * count);
  for (let i = 0; i < count; i++) {
    const t = Math.floor((i * triangles.length) / 3 / count);
    for (let k = 0; k < 9; k++)
      vertices[9 * i + k] = points[4 * triangles[3 * t + ((k / 3) | 0)] + (k % 3)];
  }
  const sampled = { vertices, triangles: new Int32Array(3 * count).map((_, corner) => corner) };
  const file = input.file ?? input;
  const reference = input.file ? referenceOf(input as LoadedSurface) : surface;
  const isAsRead = file.data.kind === 'surface' && !input.caps?.triangles.length;
  const tree = new Bvh(reference, isAsRead ? (file as LoadedSurface).data.bvh : undefined);
  const gauge = { spacing: 0, maxSteps: 2, least: input.error };
  return { boundaryError: deviation(sampled, reference, tree, gauge).farthest };
}
