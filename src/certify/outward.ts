import { power } from '../base/power.js';
import type { StepOperator } from '../domain/function/expression/steps.js';
import type { Interval } from '../domain/function/expression/interval.js';

/** Covers underflow, which no widening in proportion can. */
export const TINY = 1e-300;
const ROUNDING = 2 * Number.EPSILON;

/** Adds [lo, hi] times the interval at `from` to the one at `to`, rounding outward. */
export function addProduct(
  ends: Float64Array,
  to: number,
  from: number,
  lo: number,
  hi: number,
): void {
  if (ends[from] === 0 && ends[from + 1] === 0) return;
  // An infinite end stands for large numbers, so zero times it is zero.
  const p = lo * ends[from] || 0;
  const q = lo * ends[from + 1] || 0;
  const r = hi * ends[from] || 0;
  const s = hi * ends[from + 1] || 0;
  ends[to] = sumBelow(ends[to], Math.min(p, q, r, s));
  ends[to + 1] = -sumBelow(-ends[to + 1], -Math.max(p, q, r, s));
}

function sumBelow(a: number, b: number): number {
  const sum = a + b - ROUNDING * (Math.abs(a) + Math.abs(b)) - TINY;
  return Number.isNaN(sum) ? -Infinity : sum;
}

/**
 * The interval rules bound what floating point computes. This makes their result bound the real
 * value too, which neither underflows nor overflows.
 */
export function coverRange(op: StepOperator, value: Interval, a: Interval, b: Interval): void {
  if (op === '/' || op === 'pow') boundPole(op, value, a, b);
  const isProduct = op === '*' || (op === '/' && !(b.holdsZero && value.maybeNaN));
  if (value.maybeNaN && (isProduct || op === '+' || op === '-')) {
    value.maybeNaN = a.maybeNaN || b.maybeNaN;
  }
  if (value.lo === Infinity) value.lo = 1 / TINY;
  if (value.hi === -Infinity) value.hi = -1 / TINY;
  if (Math.abs(value.lo) >= TINY && Math.abs(value.hi) >= TINY) return;
  const isPositive = op === 'square' || op === 'exp';
  if (!isProduct && !isPositive && op !== 'pow' && op !== 'atan2') return;
  const keepsSign = isPositive || (a.lo >= 0 && (op === 'pow' || b.lo >= 0));
  if (Math.abs(value.lo) < TINY) value.lo = keepsSign ? 0 : -TINY;
  if (Math.abs(value.hi) < TINY) value.hi = TINY;
}

/** A pole such as that of 1/r² at the centre of a metaball has one sign. */
function boundPole(op: StepOperator, value: Interval, a: Interval, b: Interval): void {
  if (a.maybeNaN || b.maybeNaN) return;
  if (op === 'pow' && a.lo === 0 && b.hi < 0) {
    value.setRounded(Math.min(power(a.hi, b.lo), power(a.hi, b.hi)), Infinity, false);
  } else if (op === '/' && b.lo === 0 && !a.holdsZero) {
    if (a.lo > 0) value.setRounded(a.lo / b.hi, Infinity, false);
    else value.setRounded(-Infinity, a.hi / b.hi, false);
  }
}
