import type { Point } from './box.js';
import { cross, dot, minus, moved, pointAlong } from './points.js';

/** About the middle of what two intersecting triangles have in common, for messages. */
export function meetingPoint(first: Point[], second: Point[]): Point {
  const [a, b, c] = first;
  const normal = cross(minus(b, a), minus(c, a));
  let common = second;
  first.forEach((corner, i) => {
    common = clip(common, corner, cross(normal, minus(first[(i + 1) % 3], corner)));
  });
  common = clip(clip(common, a, normal), a, minus([0, 0, 0], normal));
  const total = common.reduce((sum, point) => moved(sum, point, 1), [0, 0, 0]);
  return total.map((value) => value / common.length) as Point;
}

/** The part of a convex polygon above a plane; its highest corner if rounding leaves no part. */
function clip(polygon: Point[], origin: Point, up: Point): Point[] {
  const heights = polygon.map((point) => dot(minus(point, origin), up));
  const kept: Point[] = [];
  polygon.forEach((point, i) => {
    const j = (i + 1) % polygon.length;
    if (heights[i] >= 0) kept.push(point);
    if (Math.sign(heights[i]) * Math.sign(heights[j]) !== -1) return;
    const share = heights[i] / (heights[i] - heights[j]);
    kept.push(pointAlong(point, polygon[j], share));
  });
  if (kept.length > 0) return kept;
  return [polygon[heights.reduce((best, height, i) => (height > heights[best] ? i : best), 0)]];
}
