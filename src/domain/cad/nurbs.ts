// Piegl and Tiller, "The NURBS Book" (1997).
import type { Point } from '../../geometry/box.js';
import type { Curve, Surface } from './model.js';

/** The B-spline functions along one parameter. */
export class Basis {
  /** Of the functions that are not zero at the parameter last asked for. */
  readonly values: Float64Array;
  private readonly knots: number[];
  private readonly last: number;

  /** A periodic basis uses its first poles again after its last. */
  constructor(
    readonly degree: number,
    readonly poleCount: number,
    knots: [value: number, multiplicity: number][],
    private readonly isPeriodic: boolean,
  ) {
    this.values = new Float64Array(degree + 1);
    const flat = knots.flatMap(([value, times]) => Array<number>(times).fill(value));
    const extra = isPeriodic ? degree + 1 - knots[0][1] : 0;
    const period = flat.at(-1)! - flat[0];
    this.knots = Array.from({ length: flat.length + 2 * extra }, (_, i) => {
      const turns = isPeriodic ? Math.floor((i - extra) / poleCount) : 0;
      return flat[i - extra - turns * poleCount] + turns * period;
    });
    this.last = this.knots.length - degree - 2;
  }

  static bezier(degree: number): Basis {
    const knots = [0, 1].map((value): [number, number] => [value, degree + 1]);
    return new Basis(degree, degree + 1, knots, false);
  }

  /** Fills `values`, and returns the pole of the first. The end spans go on beyond the range. */
  evaluate(t: number): number {
    const { knots, degree, values } = this;
    if (this.isPeriodic) {
      const period = knots[this.last + 1] - knots[degree];
      t -= period * Math.floor((t - knots[degree]) / period);
    }
    let span = degree;
    for (let high = this.last; span < high;) {
      const middle = (span + high + 1) >> 1;
      if (knots[middle] <= t) span = middle;
      else high = middle - 1;
    }
    values[0] = 1;
    for (let j = 1; j <= degree; j++) {
      let carried = 0;
      for (let r = 0; r < j; r++) {
        const right = knots[span + r + 1] - t;
        const left = t - knots[span + 1 + r - j];
        const share = values[r] / (right + left);
        values[r] = carried + right * share;
        carried = left * share;
      }
      values[j] = carried;
    }
    return span - degree;
  }
}

/** `poles` holds x, y, z and a weight for each, with v running fastest. */
export function splineSurface(alongU: Basis, alongV: Basis, poles: Float64Array): Surface {
  return (u, v) => {
    const firstRow = alongU.evaluate(u);
    const firstColumn = alongV.evaluate(v);
    const sum: Point = [0, 0, 0];
    let total = 0;
    for (let i = 0; i <= alongU.degree; i++) {
      const row = ((firstRow + i) % alongU.poleCount) * alongV.poleCount;
      for (let j = 0; j <= alongV.degree; j++) {
        const at = 4 * (row + ((firstColumn + j) % alongV.poleCount));
        const weight = alongU.values[i] * alongV.values[j] * poles[at + 3];
        sum[0] += weight * poles[at];
        sum[1] += weight * poles[at + 1];
        sum[2] += weight * poles[at + 2];
        total += weight;
      }
    }
    return [sum[0] / total, sum[1] / total, sum[2] / total];
  };
}

export function splineCurve(basis: Basis, poles: Float64Array): Curve {
  const surface = splineSurface(basis, Basis.bezier(0), poles);
  return (t) => surface(t, 0);
}
