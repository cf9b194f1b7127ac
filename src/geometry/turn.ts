import { orient2d } from 'robust-predicates';

/** Bounds the rounding error of a 2 by 2 determinant of differences, relative to its permanent. */
const ERROR_BOUND = 2 * Number.EPSILON;

/** The exact sign of one component of (b - a) × (c - a), for the points at these offsets in `p`. */
export function turn(p: Float64Array, axis: number, a: number, b: number, c: number): number {
  const i = axis === 2 ? 0 : axis + 1;
  const j = axis === 0 ? 2 : axis - 1;
  const left = (p[b + i] - p[a + i]) * (p[c + j] - p[a + j]);
  const right = (p[b + j] - p[a + j]) * (p[c + i] - p[a + i]);
  const det = left - right;
  if (Math.abs(det) < ERROR_BOUND * Math.abs(left + right)) return exactTurn(p, i, j, a, b, c);
  return Number(det > 0) - Number(det < 0);
}

function exactTurn(p: Float64Array, i: number, j: number, a: number, b: number, c: number): number {
  const det = orient2d(p[a + i], p[a + j], p[b + i], p[b + j], p[c + i], p[c + j]);
  return Number(det < 0) - Number(det > 0);
}

export function areCollinear(p: Float64Array, a: number, b: number, c: number): boolean {
  return turn(p, 0, a, b, c) === 0 && turn(p, 1, a, b, c) === 0 && turn(p, 2, a, b, c) === 0;
}
