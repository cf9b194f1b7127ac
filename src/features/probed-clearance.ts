import { NEIGHBOUR_STEPS } from '../geometry/box.js';
import { distanceBetween, moved, unit } from '../geometry/points.js';
import type { Creases } from './creases.js';
import { hitPoint, newHits, type Domain } from '../domain/domain.js';
import { segmentBetween } from '../geometry/segment.js';

/** Towards the faces, edges and corners of a cube, turned a little so as to lie in no usual face. */
const DIRECTIONS = NEIGHBOUR_STEPS.map(([x, y, z]) =>
  unit([x + 0.03 * y, y + 0.05 * z, z + 0.04 * x]),
);
/** A ray that stays this near the surface, for its length, has only grazed its own patch. */
const GRAZING = 0.15;

/** For a domain whose hits name no patches: the nearest other sheet that a few rays find. */
export function probedClearance(domain: Domain): Creases['clearance'] {
  const hits = newHits();
  return (point, _patches, reach) => {
    for (const direction of DIRECTIONS) {
      const start = moved(point, direction, 0.05 * reach);
      const ray = segmentBetween(start, moved(point, direction, reach));
      if (domain.crossings(ray, reach / 2, hits) === 0) continue;
      const distance = distanceBetween(point, hitPoint(hits, 0));
      if (domain.isClear(...moved(point, direction, distance / 2), GRAZING * distance))
        reach = distance;
    }
    return reach;
  };
}
