/**
 * The smaller of two finite numbers of like magnitude, to within rounding. Math.min compiles to
 * branches, which hot loops mispredict half the time.
 */
export function lesser(a: number, b: number): number {
  return 0.5 * (a + b - Math.abs(a - b));
}
