import {
  centreOf,
  diagonalOf,
  emptyBox,
  longestSide,
  NEIGHBOUR_STEPS,
  union,
  type Box,
} from '../geometry/box.js';
import { DisjointSets } from '../base/disjoint-sets.js';

/** A box, as x0, y0, z0, x1, y1, z1, where the topology is not certified, and the likely cause. */
export interface Obstacle {
  box: [number, number, number, number, number, number];
  reason: 'singular' | 'kink' | 'undefined' | 'budget' | 'mesh';
}

const MAX_OBSTACLES = 16;
/** Boxes are grouped on a grid with this many cells along all of them. */
const FINEST_GRID = 64;

/** Groups items whose boxes are near each other, into `most` groups at most. */
export function clustersOf<T extends { box: Box }>(items: T[], most: number): T[][] {
  const extent = boxOfAll(items);
  const widest = items.reduce((side, { box }) => Math.max(side, longestSide(box)), 0);
  for (let side = Math.max(longestSide(extent) / FINEST_GRID, 1.01 * widest); ; side *= 2) {
    const stride = FINEST_GRID + 3;
    const firstIn = new Map<number, number>();
    const sets = new DisjointSets(items.length);
    items.forEach(({ box }, item) => {
      const [i, j, k] = centreOf(box).map((at, axis) => Math.floor((at - extent[axis]) / side));
      const cell = i + stride * (j + stride * k);
      if (firstIn.has(cell)) sets.unite(item, firstIn.get(cell)!);
      else firstIn.set(cell, item);
    });
    for (const [cell, item] of firstIn) {
      for (const [i, j, k] of NEIGHBOUR_STEPS) {
        sets.unite(item, firstIn.get(cell + i + stride * (j + stride * k)) ?? item);
      }
    }
    if (sets.setCount > most) continue;
    const groups: T[][] = [];
    sets.labels().forEach((group, i) => (groups[group] ??= []).push(items[i]));
    return groups;
  }
}

export function boxOfAll(items: { box: Box }[]): Box {
  return items.reduce((all, { box }) => union(all, box), emptyBox());
}

/** A few boxes that hold all those given, the smallest first, each with its commonest reason. */
export function mergeObstacles(obstacles: Obstacle[]): Obstacle[] {
  const merged = clustersOf(obstacles, MAX_OBSTACLES).map((group) => {
    const counts = new Map<Obstacle['reason'], number>();
    for (const { reason } of group) counts.set(reason, (counts.get(reason) ?? 0) + 1);
    const [[reason]] = [...counts].sort((a, b) => b[1] - a[1]);
    return { box: boxOfAll(group), reason };
  });
  return merged.sort((a, b) => diagonalOf(a.box) - diagonalOf(b.box));
}
