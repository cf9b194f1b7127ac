import { distanceSquaredAt } from '../../geometry/vectors.js';
import type { PreparedSurface } from '../prepare-surface.js';
import { nextCorner } from '../topology.js';
import { groupFacets } from './flat-faces.js';
import type { Scales } from './scales.js';

/**
 * A facet is slender if its perimeter in widths, times the target angle in degrees, is above this.
 * For a target of 20° that is a needle of about 8°.
 */
const SLENDERNESS = 660;
/** In sizes: a slender facet that is wider can be subdivided at no great cost. */
const NARROW = 0.25;

/**
 * Whether the exact route can follow the surface as it is. Once flat triangles are merged, no facet
 * may be both slender and narrow, or have an edge that is below the tolerance and its own width.
 * And one solid may not touch itself along an edge.
 */
export function isTidy(
  surface: PreparedSurface,
  { size, tolerance, noise }: Scales,
  minAngle: number,
): boolean {
  const { vertices: p, triangles, rings, groups, regionMasks } = surface;
  if (!regionMasks && rings.some((twin, side) => rings[twin] !== side)) return false;
  const labels = groups ?? new Int32Array(triangles.length / 3);
  const { facetOf, widths, perimeters } = groupFacets(surface, rings, labels, noise);
  const isSlender = (width: number, facet: number): boolean =>
    width < NARROW * size && perimeters[facet] * minAngle > SLENDERNESS * width;
  if (widths.some(isSlender)) return false;
  for (let side = 0; side < rings.length; side++) {
    const facet = facetOf[(side / 3) | 0];
    if (facet === facetOf[(rings[side] / 3) | 0]) continue;
    const least = Math.min(tolerance, widths[facet]);
    const to = 3 * triangles[nextCorner(side)];
    if (distanceSquaredAt(p, 3 * triangles[side], to) < least * least) return false;
  }
  return true;
}
