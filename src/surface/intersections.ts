import { IntList } from '../base/arrays.js';
import type { TriangleSurface } from './surface.js';
import { TriangleContact } from '../geometry/triangle-contact.js';
import type { BvhData } from '../spatial/bvh.js';

export interface Intersections {
  count: number;
  /** Two triangles for each of the first pairs, in lexicographic order. */
  pairs: Int32Array;
}

/**
 * Finds the pairs (t, u), with from <= t < to and t < u, that meet in more than a shared vertex or
 * edge. Counts all and keeps the first `most`, so the lists of consecutive ranges can be joined.
 * The triangles must be welded and have area.
 */
export function findIntersections(
  surface: TriangleSurface,
  bvh: BvhData,
  from: number,
  to: number,
  most: number,
): Intersections {
  const search = new PartnerSearch(surface, bvh);
  const partners = new IntList();
  const pairs = new IntList();
  let count = 0;
  for (let t = from; t < to; t++) {
    partners.length = 0;
    search.collect(t, partners);
    count += partners.length;
    if (partners.length === 0 || pairs.length >= 2 * most) continue;
    const kept = partners.view().sort();
    for (let i = 0; i < kept.length && pairs.length < 2 * most; i++) pairs.push2(t, kept[i]);
  }
  return { count, pairs: pairs.copy() };
}

class PartnerSearch {
  private readonly contact: TriangleContact;
  private readonly box = new Float64Array(6);
  private readonly stack = new IntList();

  constructor(
    private readonly surface: TriangleSurface,
    private readonly bvh: BvhData,
  ) {
    this.contact = new TriangleContact(surface.vertices);
  }

  /** Appends the later triangles that intersect t. */
  collect(t: number, partners: IntList): void {
    const { box, stack } = this;
    const { boxes, links, order } = this.bvh;
    this.choose(t);
    stack.push(0);
    while (stack.length > 0) {
      for (let node = stack.pop(); ; node++) {
        const at = 6 * node;
        // One branch for six comparisons, each of which would be hard to predict.
        const misses =
          Number(boxes[at] > box[3]) |
          Number(boxes[at + 1] > box[4]) |
          Number(boxes[at + 2] > box[5]) |
          Number(boxes[at + 3] < box[0]) |
          Number(boxes[at + 4] < box[1]) |
          Number(boxes[at + 5] < box[2]);
        if (misses) break;
        const link = links[2 * node];
        const count = links[2 * node + 1];
        for (let i = link; i < link + count; i++) {
          if (order[i] > t && this.meets(order[i])) partners.push(order[i]);
        }
        if (count > 0) break;
        stack.push(link);
      }
    }
  }

  private choose(t: number): void {
    const { vertices: p, triangles } = this.surface;
    const a = 3 * triangles[3 * t];
    const b = 3 * triangles[3 * t + 1];
    const c = 3 * triangles[3 * t + 2];
    this.contact.choose(a, b, c);
    for (let axis = 0; axis < 3; axis++) {
      this.box[axis] = Math.min(p[a + axis], p[b + axis], p[c + axis]);
      this.box[axis + 3] = Math.max(p[a + axis], p[b + axis], p[c + axis]);
    }
  }

  private meets(u: number): boolean {
    const { vertices: p, triangles } = this.surface;
    const a = 3 * triangles[3 * u];
    const b = 3 * triangles[3 * u + 1];
    const c = 3 * triangles[3 * u + 2];
    for (let axis = 0; axis < 3; axis++) {
      const low = this.box[axis];
      const high = this.box[axis + 3];
      if (p[a + axis] < low && p[b + axis] < low && p[c + axis] < low) return false;
      if (p[a + axis] > high && p[b + axis] > high && p[c + axis] > high) return false;
    }
    return this.contact.meets(a, b, c);
  }
}
