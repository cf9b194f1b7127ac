import type { Point } from './box.js';
import { cross, dot, minus } from './points.js';

/** About the middle of what two intersecting triangles have in common, for messages. */
export function meetingPoint(first: Point[], second: Point[]): Point {
  const [a, b, c] = first;
  const normal = cross(minus(b, a), minus(c, a));
  let common = second;
  first.forEach((corner, i) => {
    common = clip(common, corner, cross(normal, minus(first[(i + 1) % 3], corner)));
  });
  common = clip(clip(common, a, normal), a, minus([0, 0, 0], normal));
  return pointOf((axis) => common.reduce((sum, point) => sum + point[axis], 0) / common.length);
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
    kept.push(pointOf((axis) => point[axis] + share * (polygon[j][axis] - point[axis])));
  });
  if (kept.length > 0) return kept;
  return [polygon[heights.reduce((best, height, i) => (height > heights[best] ? i : best), 0)]];
}

function pointOf(coordinate: (axis: number) => number): Point {
  return [coordinate(0), coordinate(1), coordinate(2)];
}
