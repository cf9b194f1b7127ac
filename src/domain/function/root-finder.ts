import type { ScalarField } from './expression/compile.js';

/** After this many steps, every other one halves the bracket whatever the secant says. */
const TRUSTED_STEPS = 12;

/** Finds where a function stops being negative along a segment; NaN counts as not negative. */
export class RootFinder {
  /** x, y, z and the value at one end, then at the other. Exactly one value is negative. */
  readonly bracket = new Float64Array(8);

  constructor(private readonly f: ScalarField) {}

  setEnd(end: number, x: number, y: number, z: number, value: number): void {
    const bracket = this.bracket;
    bracket[4 * end] = x;
    bracket[4 * end + 1] = y;
    bracket[4 * end + 2] = z;
    bracket[4 * end + 3] = value;
  }

  /**
   * Writes the root as a hit, to the precision of the coordinates. Secant steps are taken while
   * they stay in the bracket and keep shrinking, as in Brent's method; bisection covers jumps.
   */
  solve(hits: Float64Array, at: number): void {
    const { f, bracket } = this;
    const x = bracket[0];
    const y = bracket[1];
    const z = bracket[2];
    const dx = bracket[4] - x;
    const dy = bracket[5] - y;
    const dz = bracket[6] - z;
    const length = Math.max(Math.abs(dx), Math.abs(dy), Math.abs(dz));
    const magnitude = Math.max(Math.abs(x), Math.abs(y), Math.abs(z), length);
    const tolerance = (Number.EPSILON * magnitude) / length;

    // The root lies between `best` and `across`; `previous` is the secant's second point.
    let best = 0;
    let bestValue = bracket[3];
    let across = 1;
    let acrossValue = bracket[7];
    let previous = across;
    let previousValue = acrossValue;
    let lastStep = 2;
    let stepBefore = 2;
    for (let count = 0; ; count++) {
      if (Math.abs(acrossValue) < Math.abs(bestValue) || bestValue !== bestValue) {
        previous = best;
        previousValue = bestValue;
        best = across;
        bestValue = acrossValue;
        across = previous;
        acrossValue = previousValue;
      }
      const half = (across - best) / 2;
      if (!(Math.abs(half) > tolerance)) break;

      let step = (bestValue * (previous - best)) / (bestValue - previousValue);
      const converging = step / half >= 0 && step / half < 1.5 && Math.abs(step) < stepBefore / 2;
      const trusted = count < TRUSTED_STEPS || count % 2 === 1;
      if (!converging || !trusted || Math.abs(previousValue) === Infinity) step = half;
      stepBefore = lastStep;
      lastStep = Math.abs(step);
      if (lastStep < tolerance) step = half > 0 ? tolerance : -tolerance;

      previous = best;
      previousValue = bestValue;
      best += step;
      bestValue = f(x + best * dx, y + best * dy, z + best * dz);
      if (bestValue < 0 === acrossValue < 0) {
        across = previous;
        acrossValue = previousValue;
      }
    }
    hits[at] = x + best * dx;
    hits[at + 1] = y + best * dy;
    hits[at + 2] = z + best * dz;
    hits[at + 3] = 0;
  }
}
