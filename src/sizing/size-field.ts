import type { Box } from '../geometry/box.js';
import {
  compileExpression,
  compileInterval,
  type IntervalField,
  type ScalarField,
} from '../domain/function/expression/compile.js';
import type { Expression } from '../domain/function/expression/expression.js';
import { SizeTree, type SizeTreeData } from './size-tree.js';

/** A size field as plain data: the least of `largest`, the expression and the trees. */
export interface SizeData {
  expression?: Expression;
  trees?: SizeTreeData[];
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
  private readonly trees: SizeTree[];
  private readonly enclosure = new Float64Array(2);

  constructor({ expression, trees = [], smallest, largest }: SizeData) {
    this.smallest = smallest;
    this.largest = largest;
    this.isUniform = expression === undefined && trees.length === 0;
    this.trees = trees.map((tree) => new SizeTree(tree));
    this.formula = expression && compileExpression(expression);
    this.enclose = expression && compileInterval(expression);
  }

  at(x: number, y: number, z: number): number {
    if (this.isUniform) return this.largest;
    let size = this.formula === undefined ? this.largest : this.clamped(this.formula(x, y, z));
    for (let i = 0; i < this.trees.length; i++) size = Math.min(size, this.trees[i].at(x, y, z));
    return this.clamped(size);
  }

  /** Bounds on the size within the box. */
  range(box: Box): [smallest: number, largest: number] {
    this.enclose?.(box, this.enclosure);
    let least = this.enclose ? this.clamped(this.enclosure[0]) : this.largest;
    let most = this.enclose ? this.clamped(this.enclosure[1]) : this.largest;
    for (const tree of this.trees) {
      const [low, high] = tree.range(box);
      least = Math.min(least, low);
      most = Math.min(most, high);
    }
    return [this.clamped(least), this.clamped(most)];
  }

  private clamped(size: number): number {
    return size < this.largest ? Math.max(size, this.smallest) : this.largest;
  }
}
