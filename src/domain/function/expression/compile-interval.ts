import type { Box } from '../../../geometry/box.js';
import { programOf } from './steps.js';
import type { Expression } from './expression.js';
import { Interval, INTERVAL_RULES, type IntervalRule } from './interval.js';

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
