import type { Box, Point } from './box.js';

/** A box that repeats along some axes. Its sides are numbered like the box's six values. */
export interface PeriodicCell {
  box: Box;
  /** Ascending, from 0 for x. */
  axes: number[];
}

export const SIDE_COUNT = 6;
export const AXIS_NAMES = ['x', 'y', 'z'] as const;

export function sideName(side: number): string {
  return AXIS_NAMES[side % 3] + (side < 3 ? 'min' : 'max');
}

/** A bit for each side on which the point at this offset lies exactly. */
export function sidesAt(box: Box, points: ArrayLike<number>, at = 0): number {
  let sides = 0;
  for (let side = 0; side < 6; side++) sides |= +(points[at + (side % 3)] === box[side]) << side;
  return sides;
}

/** The lowest side among the bits, or -1. */
export function firstSide(sides: number): number {
  return 31 - Math.clz32(sides & -sides);
}

/** The distance to the nearest side's plane; negative outside. */
export function depthIn(box: Box, [x, y, z]: Point): number {
  return Math.min(x - box[0], box[3] - x, y - box[1], box[4] - y, z - box[2], box[5] - z);
}

export function onSide(box: Box, point: Point, side: number): Point {
  return point.with(side % 3, box[side]) as Point;
}

/** Puts the point on each side that it is beyond, or within reach of. */
export function snapped(box: Box, point: Point, reach: number): Point {
  return point.map((value, axis) => {
    const nearer = value - box[axis] < box[axis + 3] - value ? axis : axis + 3;
    const depth = nearer < 3 ? value - box[nearer] : box[nearer] - value;
    return depth <= reach ? box[nearer] : value;
  }) as Point;
}

/** The point and its copies on opposite sides, from the lowest on. */
export function copiesOf({ box, axes }: PeriodicCell, point: Point): Point[] {
  let copies = [point];
  for (const axis of axes) {
    if (point[axis] !== box[axis] && point[axis] !== box[axis + 3]) continue;
    copies = [axis, axis + 3].flatMap((side) => copies.map((copy) => onSide(box, copy, side)));
  }
  return copies;
}
