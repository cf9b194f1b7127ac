import { Sphere } from '../geometry/centres.js';
import { SAFE_SHARE } from '../geometry/radius-edge.js';

/** Below this ratio a new edge is hardly longer than its cause, so fine spots spread without end. */
const LOWEST_PURSUED = 1.05;
/** In λ: no smaller ball is split for the bound, since at a singular point that never settles. */
const FLOOR = 1 / 64;
const LEAST_ALLOWANCE = 8;

/** The square of the ratio that refinement and improvement keep to for a bound. */
export function pursuedSquared(bound: number): number {
  return (SAFE_SHARE * Math.max(bound, LOWEST_PURSUED)) ** 2;
}

/** The most points that the leaves may add for a radius-edge bound. */
export function pointBudget(expectedSamples: number): number {
  return Math.round(50_000 + 2 * expectedSamples);
}

/** One job's share of what is left of the budget. A few points would not be worth a job. */
export function allowanceOf(left: number, jobs: number): number {
  const share = Math.floor(left / jobs);
  return share < LEAST_ALLOWANCE ? 0 : share;
}

/** Whether a tet is to be split for the bound, given its `Sphere` at `at`, and λ there. */
export function isWorthSplitting(
  bound: number,
  spheres: Float64Array,
  at: number,
  lambda: number,
): boolean {
  const least = pursuedSquared(bound) * spheres[at + Sphere.ShortestEdgeSquared];
  return spheres[at + Sphere.RadiusSquared] > Math.max(least, (FLOOR * lambda) ** 2);
}
