import type { Box } from '../geometry/box.js';
import { compileExpression, type ScalarField } from './expression-compile.js';
import { compileInterval, type IntervalField } from './expression-interval.js';
import type { Expression } from './expression.js';

/** A size field as plain data. Without an expression, the size is `largest` everywhere. */
export interface SizeData {
  expression?: Expression;
  /** What the field spans within the domain. Outside it, an expression may give anything. */
  smallest: number;
  largest: number;
}

/** The wanted mean edge length, always within the data's span. */
export class SizeField {
  readonly smallest: number;
  readonly largest: number;
  readonly isUniform: boolean;
  private readonly formula: ScalarField | undefined;
  private readonly enclose: IntervalField | undefined;
  private readonly enclosure = new Float64Array(2);

  constructor({ expression, smallest, largest }: SizeData) {
    this.smallest = smallest;
    this.largest = largest;
    this.isUniform = expression === undefined;
    this.formula = expression && compileExpression(expression);
    this.enclose = expression && compileInterval(expression);
  }

  at(x: number, y: number, z: number): number {
    return this.formula === undefined ? this.largest : this.clamped(this.formula(x, y, z));
  }

  /** Bounds on the size within the box. */
  range(box: Box): [smallest: number, largest: number] {
    if (this.enclose === undefined) return [this.largest, this.largest];
    this.enclose(box, this.enclosure);
    return [this.clamped(this.enclosure[0]), this.clamped(this.enclosure[1])];
  }

  private clamped(size: number): number {
    return size < this.largest ? Math.max(size, this.smallest) : this.largest;
  }
}
