import { power } from '../../../base/power.js';
import { InputError } from '../../../base/errors.js';
import { programOf, type Step } from './steps.js';
import type { Box } from '../../../geometry/box.js';
import { Interval, INTERVAL_RULES, type IntervalRule } from './interval.js';
import {
  ARITHMETIC,
  COMPARISONS,
  isFunctionName,
  isOneOf,
  VARIABLES,
  type Expression,
} from './expression.js';

export type ScalarField = (x: number, y: number, z: number) => number;

export function compileExpression(expression: Expression): ScalarField {
  return compile(expression, VARIABLES.slice(0, 3));
}

/** The function takes all the `VARIABLES`. */
export function compileTest(expression: Expression): (...values: number[]) => number {
  return compile(expression, VARIABLES);
}

export function usesVariable(expression: Expression, name: (typeof VARIABLES)[number]): boolean {
  if (expression.op === 'number') return false;
  if (expression.op === 'coordinate') return VARIABLES[expression.axis] === name;
  return expression.args.some((arg) => usesVariable(arg, name));
}

/** The code is made of numbers and allow-listed names alone, whatever the tree holds. */
function compile(expression: Expression, parameters: readonly string[]) {
  const { steps, result } = programOf(expression);
  const lines = steps.map((step, i) => `const v${i} = ${codeOf(step)};`);
  const code = `(${parameters.join(', ')}) => {\n${lines.join('\n')}\nreturn v${result};\n}`;
  return new Function('power', `return ${code};`)(power) as (...values: number[]) => number;
}

/** The value of an expression that names no coordinate. */
export function constantValue(expression: Expression): number | undefined {
  if (expression.op === 'number') return expression.value;
  return usesCoordinates(expression) ? undefined : compileExpression(expression)(0, 0, 0);
}

function usesCoordinates(expression: Expression): boolean {
  if (expression.op === 'number') return false;
  return expression.op === 'coordinate' || expression.args.some(usesCoordinates);
}

function codeOf(step: Step): string {
  if (step.op === 'number') return Object.is(step.value, -0) ? '-0' : String(Number(step.value));
  if (step.op === 'coordinate') return VARIABLES[step.axis];
  const op = step.op;
  const args = step.args.map((index) => `v${index}`);
  const [a, b, c] = args;
  if (op === 'negate') return `-${a}`;
  if (op === 'square') return `${a} * ${a}`;
  if (op === 'pow') return `power(${a}, ${b})`;
  if (op === 'choose') return `${a} ? ${b} : ${c}`;
  if (isOneOf(ARITHMETIC, op)) return `${a} ${op} ${b}`;
  if (isOneOf(COMPARISONS, op)) return `${a} ${op} ${b} ? 1 : 0`;
  if (isFunctionName(op)) return `Math.${op}(${args.join(', ')})`;
  throw new InputError(`An expression holds the unknown operator "${op}".`);
}

export type IntervalField = (box: Box, out: Float64Array) => void;

interface Instruction {
  rule: IntervalRule;
  target: Interval;
  a: Interval;
  b: Interval;
  c: Interval;
}

/**
 * Gives a function that writes bounds `out[0]` and `out[1]` on the expression over a closed box.
 * NaN counts as +Infinity, so a finite upper bound also proves that the value is defined.
 */
export function compileInterval(expression: Expression): IntervalField {
  const { steps, result } = programOf(expression);
  const coordinates = [new Interval(), new Interval(), new Interval()];
  const values: Interval[] = [];
  const instructions: Instruction[] = [];
  for (const step of steps) {
    const target = step.op === 'coordinate' ? coordinates[step.axis] : new Interval();
    values.push(target);
    if (step.op === 'number') {
      target.set(step.value, step.value, false);
    } else if (step.op !== 'coordinate') {
      const [a, b = a, c = a] = step.args.map((index) => values[index]);
      instructions.push({ rule: INTERVAL_RULES[step.op], target, a, b, c });
    }
  }
  const value = values[result];

  return (box, out) => {
    for (let axis = 0; axis < 3; axis++) coordinates[axis].set(box[axis], box[axis + 3], false);
    for (let i = 0; i < instructions.length; i++) {
      const { rule, target, a, b, c } = instructions[i];
      rule(target, a, b, c);
    }
    out[0] = value.lo;
    out[1] = value.maybeNaN ? Infinity : value.hi;
  };
}
