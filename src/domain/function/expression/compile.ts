import { InputError } from '../../../base/errors.js';
import { programOf, type Step } from './steps.js';
import { ARITHMETIC, COMPARISONS, isFunctionName, isOneOf, type Expression } from './expression.js';

export type ScalarField = (x: number, y: number, z: number) => number;

/** The code is made of numbers and allow-listed names alone, whatever the tree holds. */
export function compileExpression(expression: Expression): ScalarField {
  const { steps, result } = programOf(expression);
  const lines = steps.map((step, i) => `const v${i} = ${codeOf(step)};`);
  return new Function('x', 'y', 'z', `${lines.join('\n')}\nreturn v${result};`) as ScalarField;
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
  if (step.op === 'coordinate') return 'xyz'.charAt(step.axis);
  const op = step.op;
  const args = step.args.map((index) => `v${index}`);
  const [a, b, c] = args;
  if (op === 'negate') return `-${a}`;
  if (op === 'square') return `${a} * ${a}`;
  if (op === 'choose') return `${a} ? ${b} : ${c}`;
  if (isOneOf(ARITHMETIC, op)) return `${a} ${op} ${b}`;
  if (isOneOf(COMPARISONS, op)) return `${a} ${op} ${b} ? 1 : 0`;
  if (isFunctionName(op)) return `Math.${op}(${args.join(', ')})`;
  throw new InputError(`An expression holds the unknown operator "${op}".`);
}
