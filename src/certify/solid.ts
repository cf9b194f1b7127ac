import { FloatList } from '../base/arrays.js';
import { overlaps, type Box } from '../geometry/box.js';
import type { Expression } from '../domain/function/expression/expression.js';
import type { Interval } from '../domain/function/expression/interval.js';
import { IntervalGradient, type Meter } from './gradient.js';

export const enum Side {
  Inside = -1,
  Unknown = 0,
  Outside = 1,
}

/** An expression's outermost `min` and `max`, as unions and intersections of functions. */
export type CsgTree = IntervalGradient | { decisive: Side; parts: CsgTree[] };

/** What is known on a cell that the surface may meet. */
export interface View {
  /** Without the parts that have one sign there. */
  csg: CsgTree;
  /** A box round the gradient of each branch that remains; none if there may be a jump. */
  gradients: Float64Array;
  maybeUndefined: boolean;
}

const NO_GRADIENTS = new Float64Array();

/** Where an expression is negative within its bounds, whose sides count as six more branches. */
export class BoundedSolid {
  readonly meter: Meter = { work: 0 };
  readonly csg: CsgTree;
  private readonly whole: IntervalGradient;
  private readonly isOneFunction: boolean;
  private readonly gradients = new FloatList();
  private mayJump = false;
  private maybeUndefined = false;

  constructor(
    expression: Expression,
    readonly bounds: Box,
  ) {
    const halfSpaces = bounds.map((value, i): Expression => {
      const args: Expression[] = [
        { op: 'number', value },
        { op: 'coordinate', axis: i % 3 },
      ];
      return { op: '-', args: i < 3 ? args : args.reverse() };
    });
    const parts = [expression, ...halfSpaces].map((part) => this.csgOf(part, false));
    this.csg = { decisive: Side.Outside, parts };
    this.whole =
      parts[0] instanceof IntervalGradient
        ? parts[0]
        : new IntervalGradient(expression, this.meter);
    this.isOneFunction = this.whole === parts[0];
  }

  private csgOf(node: Expression, isNegated: boolean): CsgTree {
    if (node.op === 'negate') return this.csgOf(node.args[0], !isNegated);
    if (node.op !== 'min' && node.op !== 'max') {
      return new IntervalGradient(isNegated ? { op: 'negate', args: [node] } : node, this.meter);
    }
    return {
      decisive: (node.op === 'min') !== isNegated ? Side.Inside : Side.Outside,
      parts: node.args.map((arg) => this.csgOf(arg, isNegated)),
    };
  }

  /** The side that the whole closed cell is on, if that can be shown. */
  view(csg: CsgTree, cell: Box): Side | View {
    if (!overlaps(cell, this.bounds)) return Side.Outside;
    this.gradients.length = 0;
    this.mayJump = this.maybeUndefined = false;
    const left = this.prune(csg, cell);
    if (this.maybeUndefined) {
      // NaN in any part is outside, so no part but a side of the bounds can be dropped.
      const { whole } = this;
      if (!this.isOneFunction) whole.differentiate(cell);
      if (whole.value.lo > 0 || whole.isUndefinedThroughout()) return Side.Outside;
      const isPruned = this.isOneFunction && typeof left !== 'number';
      return { csg: isPruned ? left : csg, gradients: NO_GRADIENTS, maybeUndefined: true };
    }
    if (typeof left === 'number') return left;
    const gradients = this.mayJump ? NO_GRADIENTS : this.gradients.copy();
    return { csg: left, gradients, maybeUndefined: false };
  }

  /** For a point, given as a box, in a cell where the function is defined. */
  sideAt(csg: CsgTree, point: Box): Side {
    if (csg instanceof IntervalGradient) {
      csg.enclose(point);
      return sideOf(csg.value);
    }
    let side = -csg.decisive as Side;
    for (const part of csg.parts) {
      const found = this.sideAt(part, point);
      if (found === csg.decisive) return found;
      if (found === Side.Unknown) side = found;
    }
    return side;
  }

  isUndefinedAt(point: Box): boolean {
    this.whole.enclose(point);
    return this.whole.value.maybeNaN;
  }

  private prune(csg: CsgTree, cell: Box): Side | CsgTree {
    if (csg instanceof IntervalGradient) return this.pruneFunction(csg, cell);
    const { mayJump } = this;
    const { length } = this.gradients;
    const parts: CsgTree[] = [];
    let isDecided = false;
    for (const part of csg.parts) {
      const left = this.prune(part, cell);
      if (typeof left !== 'number') parts.push(left);
      else isDecided ||= left === csg.decisive;
    }
    if (isDecided) {
      this.gradients.length = length;
      this.mayJump = mayJump;
      return csg.decisive;
    }
    if (parts.length === 0) return -csg.decisive as Side;
    return parts.length === 1 ? parts[0] : { decisive: csg.decisive, parts };
  }

  private pruneFunction(f: IntervalGradient, cell: Box): Side | CsgTree {
    f.enclose(cell);
    const isContinuous = sideOf(f.value) === Side.Unknown && f.differentiate(cell);
    const side = sideOf(f.value);
    if (side !== Side.Unknown) return side;
    this.maybeUndefined ||= f.value.maybeNaN;
    if (isContinuous) f.appendGradients(this.gradients);
    else this.mayJump = true;
    return f;
  }
}

function sideOf({ lo, hi, maybeNaN }: Interval): Side {
  if (maybeNaN) return Side.Unknown;
  return lo > 0 ? Side.Outside : hi < 0 ? Side.Inside : Side.Unknown;
}
