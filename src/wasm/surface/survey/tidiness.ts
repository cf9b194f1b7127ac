import { size, tolerance } from '../reshape/scales';
import { lengthOf, triangleCount } from '../reshape/surface';
import { facetCount, facetOf, groupFacets, perimeters, rings, widths } from './facets';

/**
 * A facet is slender if its perimeter in widths, times the target angle in degrees, is above this.
 * For a target of 20° that is a needle of about 8°.
 */
const SLENDERNESS: f64 = 660;
/** In sizes: a slender facet that is wider can be subdivided at no great cost. */
const NARROW = 0.25;

/** No facet may be both slender and narrow, or have an edge below the tolerance and its own width. */
export function hasTidyFacets(minAngle: f64): bool {
  groupFacets();
  for (let facet = 0; facet < facetCount; facet++) {
    const width = widths[facet];
    if (width < NARROW * size && perimeters[facet] * minAngle > SLENDERNESS * width) return false;
  }
  for (let side = 0; side < 3 * triangleCount; side++) {
    const facet = facetOf[side / 3];
    if (facet === facetOf[rings[side] / 3]) continue;
    if (lengthOf(side) < min(tolerance, widths[facet])) return false;
  }
  return true;
}
