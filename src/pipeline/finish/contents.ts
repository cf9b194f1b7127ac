import type { Assembly } from '../../../partition/assembly.js';
import type { Coordinator } from '../../../partition/coordinator.js';
import {
  countSolids,
  measureMarkers,
  measureRegions,
  type Contents,
} from '../../check/contents.js';
import { compactSurface } from '../../surface/compact-surface.js';
import type { Marking } from '../../surface/default-markers.js';
import { facesOf } from './marking.js';

/** Fewer are counted before a worker would have loaded the code. */
const MANY_TRIANGLES = 50_000;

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
  const { points } = faces;
  const triangles = assembly.outerBoundary();
  const solids =
    triangles.length < 3 * MANY_TRIANGLES
      ? () => countSolids(compactSurface(points, triangles))
      : coordinator.beside(() => coordinator.run('solids', { points, triangles }));
  const measures = {
    regions: measureRegions(faces, regionNames),
    markers: measureMarkers(faces.points, 4, faces.triangles, markers, markerNames),
  };
  return async () => ({ solids: await solids(), ...measures });
}
