// The kernel works on copies. So a large surface is taken in parts, each with what is near it.
import { gather } from '../base/arrays.js';
import type { Box } from '../geometry/box.js';
import { Bvh, type BvhData } from '../spatial/bvh.js';
import { compactSurface } from './compact-surface.js';
import type { TriangleSurface } from './surface.js';

const TRIANGLES_PER_PART = 30_000;

export interface IndexedSurface extends TriangleSurface {
  bvh: BvhData;
}

/** A branch of a surface's tree. */
export interface Part {
  /** Its range in the tree's order. */
  from: number;
  to: number;
  box: Box;
}

/** Some of a surface's triangles, with just their own vertices. */
interface Excerpt extends TriangleSurface {
  /** Their numbers in the surface, ascending. */
  ids: Int32Array;
}

export function partsOf({ boxes, links, order }: BvhData): Part[] {
  function partsBelow(node: number, from: number, to: number): Part[] {
    if (to - from <= TRIANGLES_PER_PART) {
      return [{ from, to, box: [...boxes.subarray(6 * node, 6 * node + 6)] as Box }];
    }
    const right = links[2 * node];
    let leaf = right;
    while (links[2 * leaf + 1] === 0) leaf++;
    const middle = links[2 * leaf];
    return [...partsBelow(node + 1, from, middle), ...partsBelow(right, middle, to)];
  }
  return order.length > 0 ? partsBelow(0, 0, order.length) : [];
}

export function excerptOf(surface: IndexedSurface, { from, to }: Part): Excerpt {
  return excerpt(surface, surface.bvh.order.subarray(from, to));
}

/** At least the triangles that touch the box. */
export function excerptIn(surface: IndexedSurface, box: Box): Excerpt {
  const { boxes, order } = surface.bvh;
  const holdsAll = box.every((side, i) => (i < 3 ? side <= boxes[i] : side >= boxes[i]));
  const isWhole = holdsAll || order.length <= TRIANGLES_PER_PART;
  return excerpt(surface, isWhole ? order : new Bvh(surface, surface.bvh).inBox(box));
}

function excerpt({ vertices, triangles }: TriangleSurface, listed: Int32Array): Excerpt {
  const ids = listed.toSorted();
  if (3 * ids.length === triangles.length) return { vertices, triangles, ids };
  return { ...compactSurface(vertices, gather(triangles, 3, ids), 3), ids };
}
