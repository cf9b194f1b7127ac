import type { Assembly } from '../../../partition/assembly.js';
import {
  countSolids,
  measureMarkers,
  measureRegions,
  type Contents,
} from '../../check/contents.js';
import { compactSurface } from '../../surface/compact-surface.js';
import type { Marking } from '../../surface/default-markers.js';
import { facesOf } from './marking.js';

/** Touches no tet, so it costs as little for a mesh that waits on disk. */
export function contentsOf(
  assembly: Assembly,
  { markers, markerNames }: Marking,
  regionNames?: Map<number, string>,
): Contents {
  const faces = facesOf(assembly);
  return {
    solids: countSolids(compactSurface(faces.points, assembly.outerBoundary())),
    regions: measureRegions(faces, regionNames),
    markers: measureMarkers(faces.points, 4, faces.triangles, markers, markerNames),
  };
}
