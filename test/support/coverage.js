// Whether one surface lies on another, judged at sample points by brute force.
import { between, distanceToSurface, normalOf, trianglesOf } from './brute-force.js';

const MOST_SAMPLED = 300;

export function areaOf(surface) {
  return (
    trianglesOf(surface).reduce((sum, corners) => sum + Math.hypot(...normalOf(corners)), 0) / 2
  );
}

/** The sampled corners and centroids of `surface` that are farther than `reach` from `other`. */
export function pointsOff(surface, other, reach) {
  const targets = trianglesOf(other).map((corners) => ({
    corners,
    low: [0, 1, 2].map((axis) => Math.min(...corners.map((corner) => corner[axis])) - reach),
    high: [0, 1, 2].map((axis) => Math.max(...corners.map((corner) => corner[axis])) + reach),
  }));
  const isNear = (point, { corners, low, high }) =>
    point.every((value, axis) => value >= low[axis] && value <= high[axis]) &&
    distanceToSurface([corners], point) <= reach;

  const triangles = trianglesOf(surface);
  const stride = Math.ceil(triangles.length / MOST_SAMPLED);
  return triangles
    .filter((_, t) => t % stride === 0)
    .flatMap(([a, b, c], t) => [[a, b, c][t % 3], between(between(a, b, 1 / 2), c, 1 / 3)])
    .filter((point) => !targets.some((target) => isNear(point, target)));
}
