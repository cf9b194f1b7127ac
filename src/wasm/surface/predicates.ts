// Exact signs, for points at these offsets in `p`. A turn that the filter leaves open goes to
// Shewchuk's adaptive predicate (1997) in JavaScript.
import { Floats } from '../base/arrays';
import { orientationAt } from '../geometry/determinants';

declare function orient2d(ax: f64, ay: f64, bx: f64, by: f64, cx: f64, cy: f64): f64;

/** Bounds the rounding error of the determinant, relative to its permanent. */
const TURN_BOUND = 2 * f64.EPSILON;

function signOf(value: f64): i32 {
  return i32(value > 0) - i32(value < 0);
}

/** Of one component of (b - a) × (c - a). */
export function turn(p: Floats, axis: i32, a: i32, b: i32, c: i32): i32 {
  const i = axis === 2 ? 0 : axis + 1;
  const j = axis === 0 ? 2 : axis - 1;
  const left = (p[b + i] - p[a + i]) * (p[c + j] - p[a + j]);
  const right = (p[b + j] - p[a + j]) * (p[c + i] - p[a + i]);
  if (abs(left - right) >= TURN_BOUND * abs(left + right)) return signOf(left - right);
  return -signOf(orient2d(p[a + i], p[a + j], p[b + i], p[b + j], p[c + i], p[c + j]));
}

/** Of det(b - a, c - a, d - a). */
export function orientation(p: Floats, a: i32, b: i32, c: i32, d: i32): i32 {
  if (d === a || d === b || d === c || c === a || c === b) return 0;
  return signOf(orientationAt(p, a, b, c, d));
}
