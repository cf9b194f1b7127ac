import type { Creases } from '../features/creases.js';
import { creasesAwayFrom } from '../features/winding-creases.js';
import type { Point } from '../geometry/box.js';
import type { SizeField } from '../sizing/size-field.js';
import { Protector } from './protector.js';
import type { RefineContext } from './settings.js';
import { pointsOf } from '../geometry/points.js';

/** In sizes: how far round the first crowded place creases are given up. */
const FIRST_CLEARING = 0.1;
const CLEARING_GROWTH = 2;
/** In sizes: a crease that needs smaller balls is more likely a fault than a feature. */
const SMALLEST_BALL = 1 / 25;
const PLACES_PER_ROUND = 64;

/**
 * Gives up the creases that crowd each other, so that the others can be kept. Each clearing is
 * wider than the last, so a few rounds end it.
 */
export function uncrowded(
  creases: Creases,
  { size, settings }: RefineContext,
  budget: number,
  dropsTinyBalls = true,
): Creases {
  const smallestBall = dropsTinyBalls ? SMALLEST_BALL : 0;
  for (let reach = FIRST_CLEARING; creases.curves.length > 0; reach *= CLEARING_GROWTH) {
    const protector = new Protector(creases, size, settings.tolerance);
    const protection = protector.run(budget);
    const places = protection
      ? pinchedPlaces(protection.samples.points, size, smallestBall)
      : [protector.crowdedPlace!];
    if (places.length === 0) break;
    for (const place of places)
      creases = creasesAwayFrom(creases, place, reach * size.at(...place));
  }
  return creases;
}

/** The centres of balls that are too small, spread over the whole list. */
function pinchedPlaces(balls: Float64Array, size: SizeField, smallestBall: number): Point[] {
  const places = pointsOf(balls, 4).filter(
    (centre, i) => balls[4 * i + 3] < (smallestBall * size.at(...centre)) ** 2,
  );
  const stride = Math.ceil(places.length / PLACES_PER_ROUND);
  return places.filter((_, i) => i % stride === 0);
}
