// Exact tests of a line along x against a triangle. They break ties as `SegmentProbe` does, as if the
// line were moved by (ε, ε², ε³), so a cell's label and a probe from its centre agree.
import { Floats } from '../../base/arrays';
import { orientation, turn } from '../predicates';

/** Whether the line through the point passes through the triangle abc. All are offsets in `p`. */
export function lineCrosses(p: Floats, point: i32, a: i32, b: i32, c: i32): bool {
  const sense = senseOf(p, point, a, b);
  return sense !== 0 && sense === senseOf(p, point, b, c) && sense === senseOf(p, point, c, a);
}

/** The sense in which an edge winds round the line; 0 if they are parallel. */
function senseOf(p: Floats, point: i32, from: i32, to: i32): i32 {
  const sense = turn(p, 0, point, from, to);
  if (sense !== 0) return sense;
  if (p[to + 2] !== p[from + 2]) return p[to + 2] < p[from + 2] ? 1 : -1;
  return i32(p[to + 1] > p[from + 1]) - i32(p[to + 1] < p[from + 1]);
}

/** 1 if the point is on the side of the triangle's normal, else -1. The line must cross it. */
export function sideOf(p: Floats, point: i32, a: i32, b: i32, c: i32): i32 {
  const side = orientation(p, a, b, c, point);
  return side !== 0 ? side : turn(p, 0, a, b, c);
}
