import type { Point } from '../geometry/box.js';
import { centroidOf } from '../geometry/quality.js';
import { radiusEdgeSquaredOf } from '../geometry/radius-edge.js';
import type { Block } from '../triangulation/block.js';

/** How some tets stand to a radius-edge bound. */
export interface Excess {
  /** The tets above the bound. */
  count: number;
  /** The largest ratio of all, and where that is. */
  ratio: number;
  place: Point;
}

export interface ExcessJob {
  points: Float64Array;
  block: Block;
  bound: number;
}

export function findExcess({ points, block: { tets }, bound }: ExcessJob): Excess {
  let count = 0;
  let largest = 0;
  let worst = 0;
  for (let at = 0; at < tets.length; at += 4) {
    const squared = radiusEdgeSquaredOf(points, tets, at);
    if (squared > bound * bound) count++;
    if (squared <= largest) continue;
    largest = squared;
    worst = at;
  }
  // JSON has no infinity.
  const ratio = Math.min(Math.sqrt(largest), Number.MAX_VALUE);
  return { count, ratio, place: centroidOf(points, 4, tets.subarray(worst, worst + 4)) };
}

export function addExcess(total: Excess, block: Excess): Excess {
  return { ...(block.ratio > total.ratio ? block : total), count: total.count + block.count };
}
