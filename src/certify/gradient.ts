import type { FloatList } from '../base/arrays.js';
import { programOf, type Step, type StepOperator } from '../domain/function/expression/steps.js';
import { COMPARISONS, type Expression } from '../domain/function/expression/expression.js';
import {
  Interval,
  INTERVAL_RULES,
  type IntervalRule,
} from '../domain/function/expression/interval.js';
import { addProduct, coverRange, TINY } from './outward.js';
import { Course, normPartial, PARTIAL_RULES } from './partials.js';

/** Kinks beyond this many on one box get the hull of their branches. */
const MAX_KINKS = 5;
const MAX_NORM_TERMS = 16;
const NEEDS_POSITIVE = new Set(['sqrt', 'log', 'log2', 'log10']);
const MAY_HIDE_NAN = new Set([...COMPARISONS, 'choose', 'pow']);

/** Counts the steps evaluated, which bounds the time in a way that every machine agrees on. */
export interface Meter {
  work: number;
}

interface Operation {
  index: number;
  op: StepOperator;
  rule: IntervalRule;
  args: Interval[];
  value: Interval;
  /** The steps by which it is differentiated, with the derivative by each. */
  inputs: number[];
  partials: Interval[];
  /** For the root of a sum: the terms. The input for a square is then its base. */
  terms?: number[];
  course: Course;
}

/**
 * Bounds on an expression and its gradient over a box. A forward pass narrows every step by the
 * mean value theorem. Backward passes then give a gradient for each choice of branches at the kinks.
 */
export class IntervalGradient {
  /** Bounds on the expression, from the last call. */
  readonly value: Interval;
  private readonly steps: Step[];
  private readonly result: number;
  private readonly values: Interval[];
  private readonly operations: Operation[] = [];
  /** The step of each coordinate, or -1. */
  private readonly axes = [-1, -1, -1];
  /** Low and high ends for each step: at the box's centre, of three slopes, and of the adjoint. */
  private readonly central: Float64Array;
  private readonly slopes: Float64Array;
  private readonly adjoints: Float64Array;
  /** Flags the steps that may jump or be undefined. */
  private readonly broken: Uint8Array;
  private readonly voids: Uint8Array;
  private readonly centre = new Float64Array(6);
  private readonly reach = new Float64Array(3);
  private readonly rest = new Interval();

  constructor(
    expression: Expression,
    private readonly meter: Meter = { work: 0 },
  ) {
    ({ steps: this.steps, result: this.result } = programOf(expression));
    const count = this.steps.length;
    this.values = this.steps.map(() => new Interval());
    this.value = this.values[this.result];
    this.central = new Float64Array(2 * count);
    this.slopes = new Float64Array(6 * count);
    this.adjoints = new Float64Array(2 * count);
    this.broken = new Uint8Array(count);
    this.voids = new Uint8Array(count);
    this.steps.forEach((step, index) => {
      if (step.op === 'number') {
        this.values[index].set(step.value, step.value, false);
      } else if (step.op === 'coordinate') {
        this.axes[step.axis] = index;
        this.slopes.fill(1, 6 * index + 2 * step.axis, 6 * index + 2 * step.axis + 2);
      } else {
        this.operations.push(this.operationOf(index, step.op, step.args));
      }
    });
  }

  private operationOf(index: number, op: StepOperator, args: number[]): Operation {
    const { steps, values } = this;
    const summed = op === 'sqrt' ? termsOf(steps, args[0]) : undefined;
    const terms = summed && summed.length <= MAX_NORM_TERMS ? summed : undefined;
    const inputs = terms?.map((term) => baseOf(steps, term)) ?? args;
    return {
      index,
      op,
      rule: INTERVAL_RULES[op],
      args: [0, 1, 2].map((i) => values[args[i] ?? args[0]]),
      value: values[index],
      inputs,
      partials: inputs.map(() => new Interval()),
      terms,
      course: Course.Smooth,
    };
  }

  /** Plain interval arithmetic: quick, and enough far from a root. */
  enclose(box: ArrayLike<number>): void {
    this.place(box);
    for (const operation of this.operations) evaluate(operation);
  }

  /** Narrower bounds. False if the expression may jump or be undefined, and so has no gradient. */
  differentiate(box: ArrayLike<number>): boolean {
    const { centre, reach, central, operations } = this;
    for (let axis = 0; axis < 3; axis++) {
      const middle = (centre[axis] = centre[axis + 3] = (box[axis] + box[axis + 3]) / 2);
      reach[axis] = Math.max(middle - box[axis], box[axis + 3] - middle) * (1 + 4 * Number.EPSILON);
    }
    this.enclose(centre);
    for (const { index, value } of operations) {
      central[2 * index] = value.lo;
      central[2 * index + 1] = value.hi;
    }
    this.place(box);
    this.meter.work += 5 * operations.length;
    for (const operation of operations) {
      evaluate(operation);
      this.findPartials(operation);
      this.carrySlopes(operation);
      if (!this.broken[operation.index]) this.narrow(operation);
    }
    return !this.broken[this.result] && !this.value.maybeNaN;
  }

  /** After `differentiate`: appends a box round the gradient of each branch, as x0 … z1. */
  appendGradients(out: FloatList): void {
    // Counts through a binary tree, since one choice decides which further kinks are met.
    for (let choices = 0; ;) {
      let last = this.sweepBack(choices) - 1;
      for (let axis = 0; axis < 3; axis++) out.push(this.derivative(axis, 0, Math.max));
      for (let axis = 0; axis < 3; axis++) out.push(this.derivative(axis, 1, Math.min));
      while (last >= 0 && (choices >> last) & 1) choices ^= 1 << last--;
      if (last < 0) return;
      choices |= 1 << last;
    }
  }

  /** Each pass keeps cancellations that the other loses, so the narrower end is taken. */
  private derivative(axis: number, end: number, narrower: typeof Math.min): number {
    const step = this.axes[axis];
    if (step < 0) return 0;
    return narrower(this.adjoints[2 * step + end], this.slopes[6 * this.result + 2 * axis + end]);
  }

  /** Whether the last box lies wholly outside the domain of a root or a logarithm that counts. */
  isUndefinedThroughout(): boolean {
    const { voids } = this;
    for (const { index, op, args, inputs } of this.operations) {
      const isOutOfDomain = NEEDS_POSITIVE.has(op) && args[0].hi < 0;
      voids[index] = +(isOutOfDomain || (!MAY_HIDE_NAN.has(op) && inputs.some((i) => voids[i])));
    }
    return voids[this.result] > 0;
  }

  private place(box: ArrayLike<number>): void {
    this.meter.work += this.operations.length + 3;
    for (let axis = 0; axis < 3; axis++) {
      if (this.axes[axis] >= 0) this.values[this.axes[axis]].set(box[axis], box[axis + 3], false);
    }
  }

  private findPartials(operation: Operation): void {
    const { op, args, value, inputs, partials, terms } = operation;
    for (const partial of partials) partial.set(0, 0, false);
    if (!terms) {
      operation.course = PARTIAL_RULES[op](partials, args, value) ?? Course.Smooth;
      return;
    }
    const { rest, values } = this;
    for (let i = 0; i < terms.length; i++) {
      if (inputs[i] === terms[i]) {
        PARTIAL_RULES.sqrt([partials[i]], args, value);
        continue;
      }
      rest.set(0, 0, false);
      for (let j = 0; j < terms.length; j++) {
        if (j !== i) INTERVAL_RULES['+'](rest, rest, values[terms[j]], rest);
      }
      normPartial(partials[i], values[inputs[i]], rest, value);
    }
  }

  private carrySlopes({ index, value, inputs, partials, course }: Operation): void {
    const { slopes, broken } = this;
    broken[index] = +(course === Course.Jump || value.maybeNotFinite);
    for (let at = 0; at < 6; at++) slopes[6 * index + at] = 0;
    for (let i = 0; i < inputs.length; i++) {
      const { lo, hi } = partials[i];
      if (lo === 0 && hi === 0) continue;
      broken[index] |= broken[inputs[i]];
      for (let at = 0; at < 6; at += 2) {
        addProduct(slopes, 6 * index + at, 6 * inputs[i] + at, lo, hi);
      }
    }
  }

  private narrow({ index, value }: Operation): void {
    const { slopes, reach, central } = this;
    let spread = TINY;
    for (let axis = 0; axis < 3; axis++) {
      const at = 6 * index + 2 * axis;
      if (reach[axis] > 0) spread += reach[axis] * Math.max(-slopes[at], slopes[at + 1]);
    }
    const lo = central[2 * index];
    const hi = central[2 * index + 1];
    spread += 8 * Number.EPSILON * (spread + Math.max(-lo, hi));
    if (lo - spread > value.lo) value.lo = lo - spread;
    if (hi + spread < value.hi) value.hi = hi + spread;
  }

  /** Bit k of `choices` picks the branch at the kth kink met. Returns how many were met. */
  private sweepBack(choices: number): number {
    const { adjoints, operations } = this;
    adjoints.fill(0).fill(1, 2 * this.result, 2 * this.result + 2);
    this.meter.work += operations.length;
    let kinks = 0;
    for (let n = operations.length - 1; n >= 0; n--) {
      const { index, op, inputs, partials, course } = operations[n];
      const from = 2 * index;
      if (adjoints[from] === 0 && adjoints[from + 1] === 0) continue;
      if (course === Course.Kink && kinks < MAX_KINKS) {
        const choice = (choices >> kinks++) & 1;
        if (op === 'abs') addProduct(adjoints, 2 * inputs[0], from, 1 - 2 * choice, 1 - 2 * choice);
        else addProduct(adjoints, 2 * inputs[choice], from, 1, 1);
        continue;
      }
      for (let i = 0; i < inputs.length; i++) {
        const { lo, hi } = partials[i];
        if (lo !== 0 || hi !== 0) addProduct(adjoints, 2 * inputs[i], from, lo, hi);
      }
    }
    return kinks;
  }
}

function evaluate({ op, rule, value, args }: Operation): void {
  rule(value, args[0], args[1], args[2]);
  coverRange(op, value, args[0], args[1]);
}

function termsOf(steps: Step[], index: number): number[] {
  const step = steps[index];
  return step.op === '+' ? step.args.flatMap((arg) => termsOf(steps, arg)) : [index];
}

function baseOf(steps: Step[], index: number): number {
  const step = steps[index];
  return step.op === 'square' ? step.args[0] : index;
}
