import { distanceSquaredAt, dotAt } from '../geometry/vectors.js';

/** A place along a segment, and its distance from an encroaching vertex, in segment lengths. */
export interface Cut {
  place: number;
  gap: number;
}

/**
 * The place on the segment ab that is abreast of the encroacher: on the same sphere about `apex`,
 * where the encroacher's own segment meets this one's line, or else (-1) at its foot. Any other
 * choice drifts, and a row of points round a bore or a cone would then never close.
 */
export function cutAbreast(
  p: Float64Array,
  a: number,
  b: number,
  encroacher: number,
  apex: number,
): Cut {
  const lengthSquared = distanceSquaredAt(p, 4 * a, 4 * b);
  const foot = dotAt(p, 4 * a, 4 * b, 4 * encroacher) / lengthSquared;
  let place = foot;
  if (apex >= 0) {
    const start = dotAt(p, 4 * a, 4 * b, 4 * apex) / lengthSquared;
    const radius = Math.sqrt(distanceSquaredAt(p, 4 * apex, 4 * encroacher) / lengthSquared);
    place = start < 0.5 ? start + radius : start - radius;
  }
  const heightSquared = distanceSquaredAt(p, 4 * a, 4 * encroacher) / lengthSquared - foot * foot;
  return { place, gap: Math.sqrt(Math.max(0, heightSquared) + (place - foot) ** 2) };
}

/** The cut's place between `low` and `high`, but no nearer to either than to the encroacher. */
export function awayFromEnds({ place, gap }: Cut, low: number, high: number): number {
  const margin = Math.min(Math.max(gap, 1e-6 * (high - low)), (high - low) / 2);
  return Math.min(Math.max(place, low + margin), high - margin);
}
