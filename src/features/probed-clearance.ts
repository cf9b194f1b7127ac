import type { Point } from '../geometry/box.js';
import { distanceBetween, moved, unit } from '../geometry/points.js';
import type { Creases } from './creases.js';
import { Hit, type Domain } from '../domain/domain.js';

/** Towards the faces, edges and corners of a cube, turned a little so as to lie in no usual face. */
const DIRECTIONS = Array.from({ length: 27 }, (_, n) => [
  (n % 3) - 1,
  (Math.floor(n / 3) % 3) - 1,
  Math.floor(n / 9) - 1,
])
  .filter(([x, y, z]) => x !== 0 || y !== 0 || z !== 0)
  .map(([x, y, z]) => unit([x + 0.03 * y, y + 0.05 * z, z + 0.04 * x]));
/** A ray that stays this near the surface, for its length, has only grazed its own patch. */
const GRAZING = 0.15;

/** For a domain whose hits name no patches: the nearest other sheet that a few rays find. */
export function probedClearance(domain: Domain): Creases['clearance'] {
  const hits = new Float64Array(Hit.Stride * Hit.Most);
  return (point, _patches, reach) => {
    for (const direction of DIRECTIONS) {
      const start = moved(point, direction, 0.05 * reach);
      if (domain.crossings(...start, ...moved(point, direction, reach), reach / 2, hits) === 0)
        continue;
      const distance = distanceBetween(point, [hits[0], hits[1], hits[2]] as Point);
      if (domain.isClear(...moved(point, direction, distance / 2), GRAZING * distance))
        reach = distance;
    }
    return reach;
  };
}
