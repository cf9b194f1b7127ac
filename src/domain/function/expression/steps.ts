import type { Expression, Operator } from './expression.js';

/** Operators that take earlier steps: those of the language, and a product of equal factors. */
export type StepOperator = Exclude<Operator, 'hypot'> | 'square';

/** One assignment of a straight-line program. `args` are indices of earlier steps. */
export type Step =
  | { op: 'number'; value: number }
  | { op: 'coordinate'; axis: number }
  | { op: StepOperator; args: number[] };

export interface Program {
  steps: Step[];
  result: number;
}

/** Integer powers up to this become multiplications. */
const LARGEST_EXPANDED_POWER = 64;

/**
 * Flattens a tree, computing each repeated part once. Point and interval evaluation both run this
 * program, so the intervals enclose the very values that points get.
 */
export function programOf(expression: Expression): Program {
  const steps: Step[] = [];
  const known = new Map<string, number>();

  function intern(key: string, step: Step): number {
    if (!known.has(key)) known.set(key, steps.push(step) - 1);
    return known.get(key)!;
  }

  function constant(value: number): number {
    return intern(Object.is(value, -0) ? '-0' : String(value), { op: 'number', value });
  }

  function apply(op: StepOperator, ...args: number[]): number {
    if (op === '*' && args[0] === args[1]) return apply('square', args[0]);
    if (op === 'negate') {
      const operand = steps[args[0]];
      if (operand.op === 'number') return constant(-operand.value);
    }
    return intern(`${op}(${args.join()})`, { op, args });
  }

  function integerPower(base: number, exponent: number): number {
    if (exponent < 0) return apply('/', constant(1), integerPower(base, -exponent));
    if (exponent === 0) return constant(1);
    if (exponent === 1) return base;
    if (exponent % 2 === 1) return apply('*', base, integerPower(base, exponent - 1));
    return apply('square', integerPower(base, exponent / 2));
  }

  function power(base: number, exponent: number): number {
    const step = steps[exponent];
    if (step.op === 'number') {
      if (step.value === 0.5) return apply('sqrt', base);
      if (Number.isInteger(step.value) && Math.abs(step.value) <= LARGEST_EXPANDED_POWER) {
        return integerPower(base, step.value);
      }
    }
    return apply('pow', base, exponent);
  }

  function visit(node: Expression): number {
    if (node.op === 'number') return constant(node.value);
    if (node.op === 'coordinate') return intern(`axis ${node.axis}`, node);
    const op = node.op;
    const args = node.args.map(visit);
    if (op === 'pow') return power(args[0], args[1]);
    if (op === 'min' || op === 'max') return args.reduce((a, b) => apply(op, a, b));
    if (op !== 'hypot') return apply(op, ...args);
    // Math.hypot is many times slower, to guard against overflows that no shape meets.
    const squares = args.map((arg) => apply('square', arg));
    const sum = squares.reduce((a, b) => apply('+', a, b));
    return apply('sqrt', sum);
  }

  return { steps, result: visit(expression) };
}
