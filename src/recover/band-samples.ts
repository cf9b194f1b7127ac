import type { SampleArrays } from '../refine/samples.js';

/** In `origins`, for a vertex that was not added on a hard edge. Renumbering leaves it alone. */
export const NO_ORIGIN = 2 ** 31 - 1;

/** Samples, with what only the band needs to know of them. */
export interface BandSamples extends SampleArrays {
  /** The spacing of the input's vertices near each sample, or 0 for one of the core. */
  spacings: Float64Array;
  /** For each vertex that was added on a hard edge, the two samples at that edge's ends. */
  origins: Int32Array;
}

/** Copies the listed vertices of a mesh, as yet without origins. */
export function samplesOf(
  mesh: Pick<BandSamples, 'points' | 'kinds' | 'spacings'>,
  vertices: Int32Array,
): BandSamples {
  const count = vertices.length;
  const points = new Float64Array(4 * count);
  const kinds = new Uint8Array(count);
  const spacings = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    for (let axis = 0; axis < 3; axis++) points[4 * i + axis] = mesh.points[4 * vertices[i] + axis];
    kinds[i] = mesh.kinds[vertices[i]];
    spacings[i] = mesh.spacings[vertices[i]];
  }
  const origins = new Int32Array(2 * count).fill(NO_ORIGIN);
  return { points, kinds, spacings, origins, features: new Int32Array(count) };
}
