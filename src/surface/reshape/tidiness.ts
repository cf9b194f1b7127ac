import type { PreparedSurface } from '../prepare-surface.js';
import type { Scales } from './scales.js';
import { openSurvey } from './survey.js';

/**
 * Whether the exact route can follow the surface as it is. Once flat triangles are merged, no facet
 * may force bad tets. And one solid may not touch itself along an edge.
 */
export function isTidy(surface: PreparedSurface, scales: Scales, minAngle: number): boolean {
  const { rings, groups, regionMasks } = surface;
  if (!regionMasks && rings.some((twin, side) => rings[twin] !== side)) return false;
  return openSurvey(surface, groups, scales).calls.hasTidyFacets(minAngle) !== 0;
}
