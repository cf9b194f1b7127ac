import type { FloatList } from '../base/arrays.js';
import { centreOf, type Box, type Point } from '../geometry/box.js';
import { pointOf } from '../geometry/points.js';

/** Values stored for each point that a domain reports: x, y, z and the surface patch. */
export const enum Hit {
  Stride = 4,
  /** For one segment. */
  MaxCount = 16,
}

/**
 * What the refiner asks of a shape. Every answer is a pure function of its arguments, the same on
 * every thread and in any order of calls: reproducibility rests on that.
 */
export interface Domain {
  /** Holds the whole shape. */
  readonly bounds: Box;

  /** The region that holds the point, from 1; 0 is outside. */
  regionAt(x: number, y: number, z: number): number;

  /**
   * Writes the places where the segment passes from one region into another, from its start on, and
   * returns their count. `ends` holds x, y, z of the start, then of the end, and is left as it is.
   * If their regions differ, at least one crossing is found. A domain that has to probe for pairs
   * of crossings does so at intervals of at most `step`.
   */
  crossings(ends: Float64Array, step: number, hits: Float64Array): number;

  /** Whether no surface comes within `radius` of the point. A function may only estimate this. */
  isClear(x: number, y: number, z: number, radius: number): boolean;

  /** False only if the box certainly lies within one region, or outside. */
  mayTouch(box: Box): boolean;

  /**
   * Appends surface points that lie in the half-open box, about `spacing` apart, with neighbours in
   * space close in the list. No part that holds a ball of diameter `spacing * √3` is missed.
   */
  sampleSurface(box: Box, spacing: number, hits: FloatList): void;

  /** Writes a surface point close to the given one, no farther than `reach`; false if none is. */
  project(x: number, y: number, z: number, reach: number, hit: Float64Array): boolean;
}

/** True only if the box certainly holds nothing of the domain. */
export function isOutside(domain: Domain, box: Box): boolean {
  return !domain.mayTouch(box) && domain.regionAt(...centreOf(box)) === 0;
}

export function hitPoint(hits: Float64Array, index: number): Point {
  return pointOf(hits, index, Hit.Stride);
}

/** A buffer for the crossings of one segment. */
export function newHits(): Float64Array {
  return new Float64Array(Hit.Stride * Hit.MaxCount);
}
