import { NearestPoint } from '../../geometry/triangle.js';
import { Bvh } from '../../spatial/bvh.js';
import type { MeshFaces } from '../../surface/mesh-faces.js';
import { referenceOf } from '../input/derived.js';
import type { LoadedDomain, LoadedSurface } from '../input/loaded.js';

/** Spread evenly over the mesh's triangles, so that the cost is the same for any mesh. */
const MAX_SAMPLED = 3000;
/** Where reshaping has measured the surface, which the exact route hardly moves. */
const FEW_SAMPLED = 300;
/** The weights of a triangle's corners at the points that are measured. */
const WEIGHTS = [1, 0, 0, 1 / 2, 1 / 2, 0, 0, 1 / 2, 1 / 2, 1 / 3, 1 / 3, 1 / 3];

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
  const reference =
    input.data.kind === 'surface'
      ? referenceOf(input as LoadedSurface)
      : { ...surface, bvh: undefined };
  const tree = new Bvh(reference, reference.bvh);
  const nearest = new NearestPoint(reference.vertices, reference.triangles);
  const count = Math.min(
    input.file && input.error ? FEW_SAMPLED : MAX_SAMPLED,
    triangles.length / 3,
  );
  let farthest = input.error ?? 0;
  for (let i = 0; i < count; i++) {
    const first = 3 * Math.floor((i * triangles.length) / 3 / count);
    for (let at = 0; at < WEIGHTS.length; at += 3) {
      const along = (axis: number): number =>
        WEIGHTS[at] * points[4 * triangles[first] + axis] +
        WEIGHTS[at + 1] * points[4 * triangles[first + 1] + axis] +
        WEIGHTS[at + 2] * points[4 * triangles[first + 2] + axis];
      const latest = Math.max(0, nearest.triangle);
      nearest.start(along(0), along(1), along(2), farthest);
      nearest.offer(latest);
      if (nearest.hasFound || tree.anyWithin(nearest)) continue;
      nearest.squaredDistance = Infinity;
      nearest.offer(latest);
      tree.findNearest(nearest);
      farthest = Math.max(farthest, Math.sqrt(nearest.squaredDistance));
    }
  }
  return { boundaryError: farthest };
}
