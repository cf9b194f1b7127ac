// Exact signs, for points at these offsets in `p`. What the filters leave open goes to Shewchuk's
// adaptive predicates (1997) in JavaScript.
import { Floats } from '../base/arrays';

declare function orient2d(ax: f64, ay: f64, bx: f64, by: f64, cx: f64, cy: f64): f64;
// prettier-ignore
declare function orient3d(
  ax: f64, ay: f64, az: f64, bx: f64, by: f64, bz: f64,
  cx: f64, cy: f64, cz: f64, dx: f64, dy: f64, dz: f64,
): f64;

/** Bound the rounding errors of the determinants, relative to their permanents. */
const TURN_BOUND = 2 * f64.EPSILON;
const ORIENTATION_BOUND = 4 * f64.EPSILON;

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
  let det: f64 = 0;
  let permanent: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    const i = axis === 2 ? 0 : axis + 1;
    const j = axis === 0 ? 2 : axis - 1;
    const left = (p[b + i] - p[a + i]) * (p[c + j] - p[a + j]);
    const right = (p[b + j] - p[a + j]) * (p[c + i] - p[a + i]);
    const step = p[d + axis] - p[a + axis];
    det += step * (left - right);
    permanent += abs(step) * (abs(left) + abs(right));
  }
  if (abs(det) >= ORIENTATION_BOUND * permanent) return signOf(det);
  // prettier-ignore
  return -signOf(orient3d(
    p[a], p[a + 1], p[a + 2], p[b], p[b + 1], p[b + 2],
    p[c], p[c + 1], p[c + 2], p[d], p[d + 1], p[d + 2],
  ));
}
