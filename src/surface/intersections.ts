// Pairs of triangles that meet in more than a shared vertex or edge. They must be welded and have area.
import { concatenated, IntList } from '../base/arrays.js';
import { SurfaceKernel } from '../kernel/surface-instance.js';
import { excerptIn, partsOf, type IndexedSurface, type Part } from './parts.js';
import type { TriangleSurface } from './surface.js';

export interface Intersections {
  count: number;
  /** Two triangles for each of the first pairs, in lexicographic order. */
  pairs: Int32Array;
}

/** Counts all the pairs, and keeps the first `most`. */
export function findIntersections(surface: IndexedSurface, most: number): Intersections {
  const parts = partsOf(surface.bvh).map((part) => intersectPart(surface, part, most));
  return joinIntersections(parts, most);
}

/** The same for the pairs whose lower triangle is in the part. */
export function intersectPart(surface: IndexedSurface, part: Part, most: number): Intersections {
  const near = excerptIn(surface, part.box);
  const { ids } = near;
  const own = surface.bvh.order.slice(part.from, part.to).sort();
  const asks = new Uint8Array(ids.length);
  for (let i = 0, next = 0; i < ids.length; i++) {
    if (ids[i] === own[next]) [asks[i], next] = [1, next + 1];
  }
  const pairs = new IntList();
  let count = 0;
  forEachBatch(near, asks, new Uint8Array(ids.length).fill(1), (batch) => {
    if (count < most) batch.forEach((t) => pairs.push(ids[t]));
    count += batch.length / 2;
  });
  return { count, pairs: sortedPairs(pairs.view(), most) };
}

export function joinIntersections(parts: Intersections[], most: number): Intersections {
  const pairs = concatenated([new Int32Array(0), ...parts.map((part) => part.pairs)]);
  return {
    count: parts.reduce((sum, part) => sum + part.count, 0),
    pairs: sortedPairs(pairs, most),
  };
}

/**
 * All the pairs of which at least one is suspect. `onFound` hears of the counts as they are found,
 * and may end the search by throwing.
 */
export function findSuspectPairs(
  surface: TriangleSurface,
  isSuspect: Uint8Array,
  onFound?: (count: number) => void,
): Int32Array {
  const pairs = new IntList();
  if (!isSuspect.includes(1)) return pairs.view();
  forEachBatch(surface, new Uint8Array(isSuspect.length).fill(1), isSuspect, (batch) => {
    onFound?.(batch.length / 2);
    for (let at = 0; at < batch.length; at += 2) {
      const suspect = isSuspect[batch[at]] ? at : at + 1;
      pairs.push2(batch[suspect], batch[suspect ^ 1]);
    }
  });
  return sortedPairs(pairs.view(), Infinity);
}

function forEachBatch(
  surface: TriangleSurface,
  asks: Uint8Array,
  answers: Uint8Array,
  take: (pairs: Int32Array) => void,
): void {
  const kernel = new SurfaceKernel();
  kernel.setReference(surface);
  kernel.calls.openCrossings();
  kernel.write({ asks, answers });
  for (let count; (count = kernel.calls.findPairs()) > 0;) {
    take(kernel.view(Int32Array, 'pairs', 2 * count));
  }
}

function sortedPairs(pairs: Int32Array, most: number): Int32Array {
  const order = new Int32Array(pairs.length / 2).map((_, i) => 2 * i);
  order.sort((i, j) => pairs[i] - pairs[j] || pairs[i + 1] - pairs[j + 1]);
  const kept = new Int32Array(2 * Math.min(order.length, most));
  return kept.map((_, at) => pairs[order[at >> 1] + (at & 1)]);
}
