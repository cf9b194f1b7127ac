import type { Assembly } from '../../../partition/assembly.js';
import type { Coordinator } from '../../../partition/coordinator.js';
import { measureMarkers, measureRegions, type Contents } from '../../check/contents.js';
import type { Marking } from '../../surface/default-markers.js';
import { facesOf } from './marking.js';

/**
 * Touches no tet, so it costs as little for a mesh that waits on disk. A job counts the solids, while
 * the caller goes on until it asks for the result.
 */
export function startContents(
  coordinator: Coordinator,
  assembly: Assembly,
  { markers, markerNames }: Marking,
  regionNames?: Map<number, string>,
): () => Promise<Contents> {
  const faces = facesOf(assembly);
  const boundary = { points: faces.points, triangles: assembly.outerBoundary() };
  const solids = coordinator.runAhead('solids', boundary);
  const measures = {
    regions: measureRegions(faces, regionNames),
    markers: measureMarkers(faces.points, 4, faces.triangles, markers, markerNames),
  };
  return async () => ({ solids: await solids(), ...measures });
}
