import type { Box, Point } from '../../geometry/box.js';
import { compileExpression, type ScalarField } from '../expression-compile.js';
import type { Program, Step, StepOperator } from '../expression-steps.js';
import type { Expression } from '../expression.js';
import { Interval, INTERVAL_RULES } from '../interval.js';

/** What a switch stands for: one of its arguments, by position, or one of these. */
const OPEN = -1;
const NEGATED = 3;
const SWITCHES = ['min', 'max', 'abs', 'choose'];
/** With more switches than this, branches are found by sampling rather than listed. */
const MOST_LISTED_SWITCHES = 4;
/** The additive sequence of Roberts (2018), which spreads any number of points evenly. */
const STRIDES = [0.8191725134, 0.6710436067, 0.5497004779];

const intervals: Interval[] = [];
const operations = new Map<StepOperator, ScalarField>();

/**
 * A program that sheds the sides of `min`, `max`, `abs` and `?:` that a box does not use, as in
 * Keeter (2020). With none of these switches left, it is one smooth branch.
 */
export class Formula {
  readonly switches: number[];
  private readonly values: Float64Array;
  /** Three for each step. */
  private readonly operands: Int32Array;
  private readonly decided = new Map<string, Formula>();
  private listed: Formula[] | undefined;

  /** `known` makes equal formulas one object. */
  constructor(
    readonly program: Program,
    private readonly known = new Map<string, Formula>(),
  ) {
    const { steps } = program;
    this.switches = [...steps.keys()].filter((i) => SWITCHES.includes(steps[i].op));
    this.values = new Float64Array(steps.length);
    this.operands = new Int32Array(3 * steps.length);
    steps.forEach((step, i) => {
      if (step.op === 'number') this.values[i] = step.value;
      else if (step.op === 'coordinate') this.operands[3 * i] = step.axis;
      else this.operands.set(step.args, 3 * i);
    });
  }

  /** Interpreted, since most formulas run too few times to repay compiling. */
  at(x: number, y: number, z: number): number {
    const { values, operands } = this;
    const { steps, result } = this.program;
    for (let i = 0; i < steps.length; i++) {
      const { op } = steps[i];
      if (op === 'number') continue;
      const first = operands[3 * i];
      if (op === 'coordinate') {
        values[i] = first === 0 ? x : first === 1 ? y : z;
        continue;
      }
      const a = values[first];
      const b = values[operands[3 * i + 1]];
      if (op === '+') values[i] = a + b;
      else if (op === '-') values[i] = a - b;
      else if (op === 'square') values[i] = a * a;
      else if (op === '*') values[i] = a * b;
      else if (op === 'sqrt') values[i] = Math.sqrt(a);
      else values[i] = operationOf(op)(a, b, values[operands[3 * i + 2]]);
    }
    return values[result];
  }

  /** Valid until the next call on any formula. */
  rangeIn(box: Box): Interval {
    const { operands } = this;
    const { steps, result } = this.program;
    while (intervals.length < Math.max(3, steps.length)) intervals.push(new Interval());
    for (let i = 0; i < steps.length; i++) {
      const step = steps[i];
      const out = intervals[i];
      if (step.op === 'number') out.set(step.value, step.value, false);
      else if (step.op === 'coordinate') out.set(box[step.axis], box[step.axis + 3], false);
      else {
        const a = intervals[operands[3 * i]];
        const b = intervals[operands[3 * i + 1]];
        INTERVAL_RULES[step.op](out, a, b, intervals[operands[3 * i + 2]]);
      }
    }
    return intervals[result];
  }

  /** The shortest formula that equals this one throughout the box. */
  within(box: Box): Formula {
    if (this.switches.length === 0) return this;
    this.rangeIn(box);
    return this.decide(this.switches.map((step) => this.sideOver(step)));
  }

  /** The smooth branches that may be in use in the box. */
  branchesIn(box: Box, samples: number): Formula[] {
    if (this.switches.length <= MOST_LISTED_SWITCHES) return this.branches();
    const found = new Set<Formula>();
    for (let n = 0; n < samples; n++) {
      const point = STRIDES.map(
        (stride, axis) => box[axis] + ((0.5 + n * stride) % 1) * (box[axis + 3] - box[axis]),
      );
      found.add(this.branchAt(point as Point));
    }
    return [...found];
  }

  private branches(): Formula[] {
    if (this.switches.length === 0) return [this];
    if (this.listed) return this.listed;
    const { op } = this.program.steps[this.switches[this.switches.length - 1]];
    const sides = op === 'abs' ? [0, NEGATED] : op === 'choose' ? [1, 2] : [0, 1];
    const others = this.switches.slice(1).fill(OPEN);
    const branches = sides.flatMap((side) => this.decide([...others, side]).branches());
    return (this.listed = [...new Set(branches)]);
  }

  private branchAt(point: Point): Formula {
    if (this.switches.length === 0) return this;
    this.at(...point);
    return this.decide(this.switches.map((step) => this.sideAt(step))).branchAt(point);
  }

  private sideOver(step: number): number {
    const { op } = this.program.steps[step];
    const a = intervals[this.operands[3 * step]];
    const b = intervals[this.operands[3 * step + 1]];
    if (a.maybeNaN) return OPEN;
    if (op === 'abs') return a.lo >= 0 ? 0 : a.hi <= 0 ? NEGATED : OPEN;
    if (op === 'choose') return !a.holdsZero ? 1 : a.lo === a.hi ? 2 : OPEN;
    if (b.maybeNaN || (a.hi > b.lo && b.hi > a.lo)) return OPEN;
    return a.hi <= b.lo === (op === 'min') ? 0 : 1;
  }

  private sideAt(step: number): number {
    const { op } = this.program.steps[step];
    const a = this.values[this.operands[3 * step]];
    if (op === 'abs') return a < 0 ? NEGATED : 0;
    if (op === 'choose') return a ? 1 : 2;
    return a === this.values[step] ? 0 : 1;
  }

  /** Takes a side for each switch. */
  private decide(sides: number[]): Formula {
    if (sides.every((side) => side === OPEN)) return this;
    const choice = sides.join();
    let formula = this.decided.get(choice);
    if (formula) return formula;
    const sideOf = new Map(this.switches.map((step, i) => [step, sides[i]]));
    const program = withoutUnused(substituted(this.program, sideOf));
    const key = program.steps.map(keyOf).join(' ');
    formula = this.known.get(key) ?? new Formula(program, this.known);
    this.known.set(key, formula);
    this.decided.set(choice, formula);
    return formula;
  }
}

function keyOf(step: Step): string {
  if (step.op === 'number') return String(step.value);
  return step.op === 'coordinate' ? 'xyz'[step.axis] : `${step.op}:${step.args.join()}`;
}

function operationOf(op: Exclude<StepOperator, 'square'>): ScalarField {
  let operation = operations.get(op);
  if (!operation) {
    const axes = op === 'min' || op === 'max' ? [0, 1] : [0, 1, 2];
    const args = axes.map((axis): Expression => ({ op: 'coordinate', axis }));
    operations.set(op, (operation = compileExpression({ op, args })));
  }
  return operation;
}

/**
 * Puts the chosen sides in the place of switches. Zeros are folded too: beside a face, the distance
 * to a box is sqrt(q² + 0 + 0), whose kink at q = 0 must become a switch.
 */
function substituted(program: Program, sideOf: Map<number, number>): Program {
  const steps = [...program.steps];
  const alias = [...steps.keys()];
  const isZero = (i: number): boolean => steps[i].op === 'number' && steps[i].value === 0;
  program.steps.forEach((step, i) => {
    if (!('args' in step)) return;
    const { op } = step;
    const args = step.args.map((arg) => alias[arg]);
    const first = steps[args[0]];
    const side = sideOf.get(i) ?? OPEN;
    if (side === NEGATED) steps[i] = { op: 'negate', args };
    else if (side !== OPEN) alias[i] = args[side];
    else if ((op === 'square' || op === 'sqrt') && isZero(args[0])) alias[i] = args[0];
    else if (op === '+' && args.some(isZero)) alias[i] = args[isZero(args[0]) ? 1 : 0];
    else if (op === 'sqrt' && first.op === 'square') steps[i] = { op: 'abs', args: first.args };
    else steps[i] = { op, args };
  });
  return { steps, result: alias[program.result] };
}

function withoutUnused({ steps, result }: Program): Program {
  const isUsed = new Uint8Array(steps.length);
  isUsed[result] = 1;
  for (let i = result; i >= 0; i--) {
    const step = steps[i];
    if (isUsed[i] && 'args' in step) for (const arg of step.args) isUsed[arg] = 1;
  }
  const kept: Step[] = [];
  const moved = new Int32Array(steps.length);
  steps.forEach((step, i) => {
    if (!isUsed[i]) return;
    moved[i] = kept.length;
    kept.push('args' in step ? { op: step.op, args: step.args.map((arg) => moved[arg]) } : step);
  });
  return { steps: kept, result: moved[result] };
}
