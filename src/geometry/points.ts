// Arithmetic on single points, for code that is not hot enough to need flat arrays.
import type { Point } from './box.js';

export function dot(a: Point, b: Point): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Point, b: Point): Point {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function scaled(a: Point, factor: number): Point {
  return [factor * a[0], factor * a[1], factor * a[2]];
}

export function moved(a: Point, direction: Point, by: number): Point {
  return [a[0] + by * direction[0], a[1] + by * direction[1], a[2] + by * direction[2]];
}

export function minus(a: Point, b: Point): Point {
  return moved(a, b, -1);
}

export function unit(a: Point): Point {
  return scaled(a, 1 / Math.sqrt(dot(a, a)));
}

export function distanceBetween(a: Point, b: Point): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
}

export function pointOf(vertices: Float64Array, vertex: number, stride = 3): Point {
  const at = stride * vertex;
  return [vertices[at], vertices[at + 1], vertices[at + 2]];
}

export function pointAlong(a: Point, b: Point, share: number): Point {
  return moved(a, minus(b, a), share);
}

/** How far along the segment ab, from 0 to 1, the nearest point to a given one lies. */
export function nearestShare(a: Point, b: Point, point: Point): number {
  const along = minus(b, a);
  return Math.min(1, Math.max(0, dot(minus(point, a), along) / dot(along, along) || 0));
}

/** x, y, z of each of these vertices. */
export function gatherPoints(
  points: Float64Array,
  ids: ArrayLike<number>,
  stride = 3,
  out: Float64Array = new Float64Array(3 * ids.length),
): Float64Array {
  for (let i = 0; i < ids.length; i++) {
    for (let axis = 0; axis < 3; axis++) out[3 * i + axis] = points[stride * ids[i] + axis];
  }
  return out.subarray(0, 3 * ids.length);
}

export function pointsOf(points: Float64Array, stride = 3): Point[] {
  return Array.from({ length: points.length / stride }, (_, i) => pointOf(points, i, stride));
}
