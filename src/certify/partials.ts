import type { StepOperator } from '../domain/function/expression/steps.js';
import { Interval, INTERVAL_RULES } from '../domain/function/expression/interval.js';

/** How a step behaves on a box. At a kink the partials hold for both branches. */
export const enum Course {
  Smooth,
  Kink,
  Jump,
}

/** Writes bounds on the derivatives of `value` by each argument, which start as zero. */
type PartialRule = (out: Interval[], args: Interval[], value: Interval) => Course | void;
type Derivative = (out: Interval, a: Interval, value: Interval) => void;

const ONE = around(1, 0);
const TWO = around(2, 0);
const THREE = around(3, 0);
const scratch = new Interval();
/** Squares below this may have lost digits to underflow. */
const LEAST_SQUARE = 1e-280;

function around(value: number, error = Number.EPSILON): Interval {
  const interval = new Interval();
  interval.set(value * (1 - error), value * (1 + error), false);
  return interval;
}

function apply(op: StepOperator, out: Interval, a: Interval, b = a): Interval {
  INTERVAL_RULES[op](out, a, b, a);
  return out;
}

function invert(out: Interval): void {
  apply('/', out, ONE, out);
}

function unary(derivative: Derivative): PartialRule {
  return (out, args, value) => derivative(out[0], args[0], value);
}

function logarithm(logOfBase: Interval): PartialRule {
  return unary((out, a) => invert(apply('*', out, a, logOfBase)));
}

const arcsine: Derivative = (out, a) =>
  invert(apply('sqrt', out, apply('-', out, ONE, apply('square', out, a))));

const stepwise: PartialRule = (_out, _args, value) =>
  value.lo === value.hi ? Course.Smooth : Course.Jump;

function select(out: Interval[], isFirst: boolean, isSecond: boolean): Course {
  out[0].set(+isFirst, +!isSecond, false);
  out[1].set(+isSecond, +!isFirst, false);
  return isFirst || isSecond ? Course.Smooth : Course.Kink;
}

export const PARTIAL_RULES: Record<StepOperator, PartialRule> = {
  '+'(out) {
    out[0].set(1, 1, false);
    out[1].set(1, 1, false);
  },
  '-'(out) {
    out[0].set(1, 1, false);
    out[1].set(-1, -1, false);
  },
  '*'(out, args) {
    out[0].set(args[1].lo, args[1].hi, false);
    out[1].set(args[0].lo, args[0].hi, false);
  },
  '/'(out, args, value) {
    apply('/', out[0], ONE, args[1]);
    apply('negate', out[1], apply('/', out[1], value, args[1]));
  },
  '%'(out, args) {
    const turns = Math.trunc(apply('/', scratch, args[0], args[1]).lo);
    out[0].set(1, 1, false);
    out[1].set(-turns, -turns, false);
    return turns === Math.trunc(scratch.hi) ? Course.Smooth : Course.Jump;
  },
  '<': stepwise,
  '<=': stepwise,
  '>': stepwise,
  '>=': stepwise,
  '==': stepwise,
  '!=': stepwise,
  floor: stepwise,
  ceil: stepwise,
  sign: stepwise,
  choose(out, args) {
    const test = args[0];
    if (test.maybeNaN || (test.holdsZero && test.lo < test.hi)) return Course.Jump;
    out[test.holdsZero ? 2 : 1].set(1, 1, false);
    return Course.Smooth;
  },
  min: (out, args) => select(out, args[0].hi < args[1].lo, args[1].hi < args[0].lo),
  max: (out, args) => select(out, args[0].lo > args[1].hi, args[1].lo > args[0].hi),
  abs(out, args) {
    out[0].set(args[0].lo > 0 ? 1 : -1, args[0].hi < 0 ? -1 : 1, false);
    return args[0].holdsZero ? Course.Kink : Course.Smooth;
  },
  pow(out, [base, exponent], value) {
    apply('-', scratch, exponent, ONE);
    // A negative base needs an exponent that is exactly whole.
    if (exponent.lo === exponent.hi && Number.isSafeInteger(exponent.lo)) {
      scratch.set(exponent.lo - 1, exponent.lo - 1, false);
    }
    apply('*', out[0], exponent, apply('pow', scratch, base, scratch));
    apply('*', out[1], value, apply('log', scratch, base));
  },
  atan2(out, [y, x]) {
    apply('+', scratch, apply('square', out[0], x), apply('square', out[1], y));
    apply('/', out[0], x, scratch);
    apply('negate', out[1], apply('/', out[1], y, scratch));
    return (y.holdsZero && x.lo <= 0) || scratch.lo < LEAST_SQUARE ? Course.Jump : Course.Smooth;
  },
  negate: unary((out) => out.set(-1, -1, false)),
  square: unary((out, a) => out.set(2 * a.lo, 2 * a.hi, false)),
  sqrt: unary((out, _, value) => invert(apply('*', out, TWO, value))),
  cbrt: unary((out, _, value) => invert(apply('*', out, THREE, apply('square', out, value)))),
  exp: unary((out, _, value) => out.set(value.lo, value.hi, false)),
  log: logarithm(ONE),
  log2: logarithm(around(Math.LN2)),
  log10: logarithm(around(Math.LN10)),
  sin: unary((out, a) => apply('cos', out, a)),
  cos: unary((out, a) => apply('negate', out, apply('sin', out, a))),
  tan: unary((out, _, value) => apply('+', out, ONE, apply('square', out, value))),
  asin: unary(arcsine),
  acos: unary((out, a, value) => {
    arcsine(out, a, value);
    apply('negate', out, out);
  }),
  atan: unary((out, a) => invert(apply('+', out, ONE, apply('square', out, a)))),
  sinh: unary((out, a) => apply('cosh', out, a)),
  cosh: unary((out, a) => apply('sinh', out, a)),
  tanh: unary((out, _, value) => apply('-', out, ONE, apply('square', out, value))),
};

/**
 * The derivative of √(u² + rest) by u, bounded as one monotone function. The chain rule would be
 * unbounded at a cone's tip, and far too wide in a smooth minimum.
 */
export function normPartial(out: Interval, u: Interval, rest: Interval, value: Interval): void {
  if (rest.lo < 0) apply('/', out, u, value);
  else out.setRounded(-greatestCosine(-u.lo, rest), greatestCosine(u.hi, rest), false);
}

function greatestCosine(u: number, rest: Interval): number {
  const square = u * u + (u > 0 ? rest.lo : rest.hi);
  return square > LEAST_SQUARE && square < Infinity ? u / Math.sqrt(square) : 1;
}
