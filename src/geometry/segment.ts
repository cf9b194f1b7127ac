import type { Box, Point } from './box.js';

/** Stores a segment as six doubles, which can then be passed around without being boxed. */
export function setSegment(
  ends: Float64Array,
  ax: number,
  ay: number,
  az: number,
  bx: number,
  by: number,
  bz: number,
): void {
  ends[0] = ax;
  ends[1] = ay;
  ends[2] = az;
  ends[3] = bx;
  ends[4] = by;
  ends[5] = bz;
}

/** Quicker than `to.set(from)` for so few values. */
export function copySegment(from: Float64Array, to: Float64Array): void {
  for (let i = 0; i < 6; i++) to[i] = from[i];
}

export function segmentBetween(a: Point, b: Point): Float64Array {
  const ends = new Float64Array(6);
  setSegment(ends, ...a, ...b);
  return ends;
}

/** Cuts the segment to the box, putting cut ends exactly on a side. False if it stays outside. */
export function clipSegment(ends: Float64Array, box: Box): boolean {
  for (let axis = 0; axis < 3; axis++) {
    const lo = box[axis];
    const hi = box[axis + 3];
    if (!(Math.max(ends[axis], ends[axis + 3]) > lo)) return false;
    if (!(Math.min(ends[axis], ends[axis + 3]) < hi)) return false;
    for (let end = 0; end <= 3; end += 3) {
      const side = Math.min(Math.max(ends[end + axis], lo), hi);
      if (side === ends[end + axis]) continue;
      // Interpolating from the end nearer the side keeps its precision when the other is remote.
      const near = Math.abs(ends[axis] - side) < Math.abs(ends[axis + 3] - side) ? 0 : 3;
      const far = 3 - near;
      const t = (side - ends[near + axis]) / (ends[far + axis] - ends[near + axis]);
      for (let i = 0; i < 3; i++) {
        ends[end + i] = ends[near + i] + t * (ends[far + i] - ends[near + i]);
      }
      ends[end + axis] = side;
    }
  }
  return true;
}
