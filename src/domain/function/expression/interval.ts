import { power } from '../../../base/power.js';
import type { StepOperator } from './steps.js';

/** Covers rounding, and library functions that are a few units off in the last place. */
const WIDENING = 4 * Number.EPSILON;
const TURN = 2 * Math.PI;

/** Bounds on the values that are numbers, and whether NaN is possible too. */
export class Interval {
  lo = -Infinity;
  hi = Infinity;
  maybeNaN = false;

  set(lo: number, hi: number, maybeNaN: boolean): void {
    const known = lo <= hi;
    this.lo = known ? lo : -Infinity;
    this.hi = known ? hi : Infinity;
    this.maybeNaN = maybeNaN || !known;
  }

  /** Widens in proportion, so that a sum of squares stays in the domain of a square root. */
  setRounded(lo: number, hi: number, maybeNaN: boolean): void {
    this.set(
      lo * (lo > 0 ? 1 - WIDENING : 1 + WIDENING),
      hi * (hi > 0 ? 1 + WIDENING : 1 - WIDENING),
      maybeNaN,
    );
  }

  setUnknown(): void {
    this.set(-Infinity, Infinity, true);
  }

  get holdsZero(): boolean {
    return this.lo <= 0 && this.hi >= 0;
  }

  get leastMagnitude(): number {
    return Math.max(0, this.lo, -this.hi);
  }

  get greatestMagnitude(): number {
    return Math.max(-this.lo, this.hi);
  }

  /** Arithmetic can make NaN of an infinity. */
  get maybeNotFinite(): boolean {
    return this.maybeNaN || this.lo === -Infinity || this.hi === Infinity;
  }
}

export type IntervalRule = (out: Interval, a: Interval, b: Interval, c: Interval) => void;
type Unary = (value: number) => number;

/** For a function that is monotone on [from, to] and NaN elsewhere. */
function monotone(f: Unary, from = -Infinity, to = Infinity): IntervalRule {
  return (out, a) => {
    // Wholly undefined: any bounds are true, and these keep the values away from zero.
    if (a.hi < from || a.lo > to) return out.set(Infinity, Infinity, true);
    const first = f(Math.max(a.lo, from));
    const last = f(Math.min(a.hi, to));
    const maybeNaN = a.maybeNaN || a.lo < from || a.hi > to;
    out.setRounded(Math.min(first, last), Math.max(first, last), maybeNaN);
  };
}

function staircase(f: Unary): IntervalRule {
  return (out, a) => out.set(f(a.lo), f(a.hi), a.maybeNaN);
}

/** Whether the interval may hold `phase` plus a multiple of `period`. */
function mayHoldPhase(a: Interval, phase: number, period: number): boolean {
  const slack = WIDENING * (1 + a.greatestMagnitude);
  return Math.ceil((a.lo - phase) / period - slack) <= (a.hi - phase) / period + slack;
}

function wave(f: Unary, crest: number): IntervalRule {
  return (out, a) => {
    if (a.maybeNotFinite) return out.set(-1, 1, true);
    const first = f(a.lo);
    const last = f(a.hi);
    const lo = mayHoldPhase(a, crest + Math.PI, TURN) ? -1 : Math.min(first, last);
    const hi = mayHoldPhase(a, crest, TURN) ? 1 : Math.max(first, last);
    out.setRounded(lo, hi, false);
    out.set(Math.max(out.lo, -1), Math.min(out.hi, 1), false);
  };
}

/** For a function whose extremes over the two intervals lie at their ends. */
function atCorners(f: (a: number, b: number) => number) {
  return (out: Interval, a: Interval, b: Interval): void => {
    const p = f(a.lo, b.lo);
    const q = f(a.lo, b.hi);
    const r = f(a.hi, b.lo);
    const s = f(a.hi, b.hi);
    const maybeNaN = a.maybeNotFinite || b.maybeNotFinite;
    out.setRounded(Math.min(p, q, r, s), Math.max(p, q, r, s), maybeNaN);
  };
}

const quotientAtCorners = atCorners((a, b) => a / b);
const powerAtCorners = atCorners(power);
const angleAtCorners = atCorners(Math.atan2);

function raise(out: Interval, a: Interval, b: Interval): void {
  const integer = b.lo === b.hi && Number.isInteger(b.lo);
  if (a.maybeNaN || b.maybeNaN) return out.setUnknown();
  if (a.lo > 0 || (a.lo === 0 && b.lo > 0) || (integer && !a.holdsZero)) {
    return powerAtCorners(out, a, b);
  }
  if (b.lo !== b.hi || b.lo <= 0 || a.maybeNotFinite || b.maybeNotFinite) return out.setUnknown();
  if (!integer) return out.setRounded(0, power(Math.max(a.hi, 0), b.lo), true);
  powerAtCorners(out, a, b);
  out.lo = Math.min(out.lo, 0);
}

function remainder(out: Interval, a: Interval, b: Interval): void {
  if (a.maybeNotFinite || b.maybeNotFinite || b.holdsZero) return out.setUnknown();
  const modulus = b.greatestMagnitude;
  if (b.lo === b.hi && !a.holdsZero && a.hi - a.lo < modulus / 2) {
    const first = a.lo % modulus;
    const last = a.hi % modulus;
    if (first <= last) return out.set(first, last, false);
  }
  out.set(Math.max(Math.min(a.lo, 0), -modulus), Math.min(Math.max(a.hi, 0), modulus), false);
}

function setTruth(out: Interval, a: Interval, b: Interval, always: boolean, never: boolean): void {
  const defined = !a.maybeNaN && !b.maybeNaN;
  out.set(defined && always ? 1 : 0, defined && never ? 0 : 1, false);
}

function areEqual(a: Interval, b: Interval): boolean {
  return a.lo === b.hi && a.hi === b.lo;
}

function areApart(a: Interval, b: Interval): boolean {
  return a.hi < b.lo || b.hi < a.lo;
}

export const INTERVAL_RULES: Record<StepOperator, IntervalRule> = {
  '+': (out, a, b) =>
    out.setRounded(a.lo + b.lo, a.hi + b.hi, a.maybeNotFinite || b.maybeNotFinite),
  '-': (out, a, b) =>
    out.setRounded(a.lo - b.hi, a.hi - b.lo, a.maybeNotFinite || b.maybeNotFinite),
  '*': atCorners((a, b) => a * b),
  '/': (out, a, b) => (b.holdsZero ? out.setUnknown() : quotientAtCorners(out, a, b)),
  '%': remainder,
  '<': (out, a, b) => setTruth(out, a, b, a.hi < b.lo, a.lo >= b.hi),
  '<=': (out, a, b) => setTruth(out, a, b, a.hi <= b.lo, a.lo > b.hi),
  '>': (out, a, b) => setTruth(out, a, b, a.lo > b.hi, a.hi <= b.lo),
  '>=': (out, a, b) => setTruth(out, a, b, a.lo >= b.hi, a.hi < b.lo),
  '==': (out, a, b) => setTruth(out, a, b, areEqual(a, b), areApart(a, b)),
  '!=': (out, a, b) => setTruth(out, a, b, areApart(a, b), areEqual(a, b)),
  choose(out, test, a, b) {
    if (!test.maybeNaN && !test.holdsZero) out.set(a.lo, a.hi, a.maybeNaN);
    else if (test.lo === 0 && test.hi === 0) out.set(b.lo, b.hi, b.maybeNaN);
    else out.set(Math.min(a.lo, b.lo), Math.max(a.hi, b.hi), a.maybeNaN || b.maybeNaN);
  },
  negate: (out, a) => out.set(-a.hi, -a.lo, a.maybeNaN),
  abs: (out, a) => out.set(a.leastMagnitude, a.greatestMagnitude, a.maybeNaN),
  square(out, a) {
    const least = a.leastMagnitude;
    const greatest = a.greatestMagnitude;
    out.setRounded(least * least, greatest * greatest, a.maybeNaN);
  },
  min: (out, a, b) => out.set(Math.min(a.lo, b.lo), Math.min(a.hi, b.hi), a.maybeNaN || b.maybeNaN),
  max: (out, a, b) => out.set(Math.max(a.lo, b.lo), Math.max(a.hi, b.hi), a.maybeNaN || b.maybeNaN),
  pow: raise,
  sqrt: monotone(Math.sqrt, 0),
  cbrt: monotone(Math.cbrt),
  exp: monotone(Math.exp),
  log: monotone(Math.log, 0),
  log2: monotone(Math.log2, 0),
  log10: monotone(Math.log10, 0),
  sin: wave(Math.sin, Math.PI / 2),
  cos: wave(Math.cos, 0),
  tan(out, a) {
    if (a.maybeNotFinite || mayHoldPhase(a, Math.PI / 2, Math.PI)) out.setUnknown();
    else out.setRounded(Math.tan(a.lo), Math.tan(a.hi), false);
  },
  asin: monotone(Math.asin, -1, 1),
  acos: monotone(Math.acos, -1, 1),
  atan: monotone(Math.atan),
  atan2(out, y, x) {
    if (y.holdsZero && x.lo <= 0) out.setRounded(-Math.PI, Math.PI, y.maybeNaN || x.maybeNaN);
    else angleAtCorners(out, y, x);
  },
  sinh: monotone(Math.sinh),
  cosh: (out, a) =>
    out.setRounded(Math.cosh(a.leastMagnitude), Math.cosh(a.greatestMagnitude), a.maybeNaN),
  tanh: monotone(Math.tanh),
  floor: staircase(Math.floor),
  ceil: staircase(Math.ceil),
  sign: staircase(Math.sign),
};
