import type { Box, Point } from '../../geometry/box.js';
import { compileExpression, type ScalarField } from '../../domain/function/expression/compile.js';
import type { Program, Step, StepOperator } from '../../domain/function/expression/steps.js';
import type { Expression } from '../../domain/function/expression/expression.js';
import { Interval, INTERVAL_RULES } from '../../domain/function/expression/interval.js';

/** What a switch stands for: one of its arguments, by position, or one of these. */
const OPEN = -1;
const NEGATED = 3;
const SWITCHES = ['min', 'max', 'abs', 'choose'];
/** With more switches than this, branches are found by sampling rather than listed. */
const MAX_LISTED_SWITCHES = 4;
/** The additive sequence of Roberts (2018), which spreads any number of points evenly. */
const STRIDES = [0.8191725134, 0.6710436067, 0.5497004779];

const intervals: Interval[] = [];
const operations = new Map<StepOperator, ScalarField>();

/**
 * A program that sheds the sides of `min`, `max`, `abs` and `?:` that a box does not use, as in
 * Keeter (2020). With none of these switches left, it is one smooth branch.
 */
export class Formula {
  readonly switches: number[] = [];
  /** The steps that are distances from an axis. */
  private readonly radii: number[] = [];
  private readonly values: number[];
  /** Three for each step. */
  private readonly operands: number[];
  private readonly decided = new Map<string, Formula>();
  private listed: Formula[] | undefined;

  /** `known` makes equal short formulas one object. */
  constructor(
    readonly program: Program,
    private readonly known = new Map<string, Formula>(),
  ) {
    const { steps } = program;
    this.values = new Array<number>(steps.length).fill(NaN);
    this.operands = new Array<number>(3 * steps.length).fill(0);
    steps.forEach((step, i) => {
      if (step.op === 'number') this.values[i] = step.value;
      else if (step.op === 'coordinate') this.operands[3 * i] = step.axis;
      else for (let n = 0; n < step.args.length; n++) this.operands[3 * i + n] = step.args[n];
      if (SWITCHES.includes(step.op)) this.switches.push(i);
      if (isRadius(step, steps)) this.radii.push(i);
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

  /** The shortest formula that equals this one in the box; undefined if it is positive there. */
  within(box: Box): Formula | undefined {
    if (this.rangeIn(box).lo > 0) return undefined;
    return this.decide(this.switches.map((step) => this.sideOver(step)));
  }

  /** For each sqrt(a² + b²) that may vanish in the box: a, b, and the formula without that root. */
  axesIn(box: Box): Formula[][] {
    if (this.radii.length === 0) return [];
    const { steps, result } = this.program;
    const argsOf = (step: number): number[] => [
      this.operands[3 * step],
      this.operands[3 * step + 1],
    ];
    this.rangeIn(box);
    return this.radii
      .filter((radius) => intervals[radius].lo <= 0)
      .map((radius) => {
        const [a, b] = argsOf(argsOf(radius)[0]).map((square) => argsOf(square)[0]);
        const without = steps.map((step, i): Step =>
          i === radius ? { op: 'number', value: 0 } : step,
        );
        return [a, b, result].map((last) => new Formula({ steps: without, result: last }));
      });
  }

  /** The smooth branches that may be in use in the box. */
  branchesIn(box: Box, samples: number): Formula[] {
    if (this.switches.length <= MAX_LISTED_SWITCHES) return this.branches();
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
    const sideOf = new Array<number>(this.program.steps.length).fill(OPEN);
    this.switches.forEach((step, i) => (sideOf[step] = sides[i]));
    formula = this.interned(substituted(this.program, sideOf));
    this.decided.set(choice, formula);
    return formula;
  }

  private interned(program: Program): Formula {
    const formula = new Formula(program, this.known);
    if (formula.switches.length > MAX_LISTED_SWITCHES) return formula;
    const key = `${program.steps.map(keyOf).join(' ')} ${program.result}`;
    if (!this.known.has(key)) this.known.set(key, formula);
    return this.known.get(key)!;
  }
}

function isRadius(step: Step, steps: Step[]): boolean {
  if (step.op !== 'sqrt') return false;
  const sum = steps[step.args[0]];
  return sum.op === '+' && sum.args.every((arg) => steps[arg].op === 'square');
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
function substituted(program: Program, sideOf: number[]): Program {
  const steps: Step[] = [];
  const moved = new Array<number>(program.steps.length).fill(-1);
  const add = (step: Step): number => steps.push(step) - 1;
  const isZero = (i: number): boolean => steps[i].op === 'number' && steps[i].value === 0;

  function rewrite(step: Step, side: number): number {
    if (!('args' in step)) return add(step);
    if (side !== OPEN && side !== NEGATED) return moved[step.args[side]];
    const op = side === NEGATED ? 'negate' : step.op;
    const args = step.args.map((arg) => moved[arg]);
    const first = steps[args[0]];
    if ((op === 'square' || op === 'sqrt') && isZero(args[0])) return args[0];
    if (op === '+' && args.some(isZero)) return args[isZero(args[0]) ? 1 : 0];
    if (op === 'sqrt' && first.op === 'square') return add({ op: 'abs', args: first.args });
    return add({ op, args });
  }

  usedSteps(program, sideOf).forEach((isUsed, i) => {
    if (isUsed) moved[i] = rewrite(program.steps[i], sideOf[i]);
  });
  return { steps, result: moved[program.result] };
}

function usedSteps({ steps, result }: Program, sideOf: number[]): boolean[] {
  const used = new Array<boolean>(result + 1).fill(false);
  used[result] = true;
  for (let i = result; i >= 0; i--) {
    const step = steps[i];
    if (!used[i] || !('args' in step)) continue;
    const side = sideOf[i];
    if (side !== OPEN && side !== NEGATED) used[step.args[side]] = true;
    else for (const arg of step.args) used[arg] = true;
  }
  return used;
}
