import { IntList } from '../base/arrays.js';
import type { TriangleSurface } from './surface.js';
import { TriangleContact } from '../geometry/triangle-contact.js';
import type { BvhData } from '../spatial/bvh.js';
import { TreeSearch } from '../spatial/box-tree.js';
import { emptyBox, type Box } from '../geometry/box.js';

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

/**
 * All the pairs that meet, of which at least one is suspect. `onFound` hears of each triangle's
 * count, and may end the search by throwing.
 */
export function findSuspectPairs(
  surface: TriangleSurface,
  bvh: BvhData,
  isSuspect: Uint8Array,
  onFound?: (count: number) => void,
): Int32Array {
  const search = new PartnerSearch(surface, bvh, isSuspect);
  const partners = new IntList();
  const pairs = new IntList();
  for (let t = 0; t < isSuspect.length; t++) {
    if (!isSuspect[t]) continue;
    partners.length = 0;
    search.collect(t, partners);
    onFound?.(partners.length);
    for (let i = 0; i < partners.length; i++) pairs.push2(t, partners.data[i]);
  }
  return pairs.view();
}

class PartnerSearch extends TreeSearch {
  private readonly contact: TriangleContact;
  private readonly box = emptyBox();
  private chosen = 0;

  constructor(
    private readonly surface: TriangleSurface,
    bvh: BvhData,
    /** The triangles whose own turn comes. By default, all. */
    private readonly isSearched?: Uint8Array,
  ) {
    super(bvh);
    this.contact = new TriangleContact(surface.vertices);
  }

  /** Appends the triangles that intersect t, but for those that had their turn. */
  collect(t: number, partners: IntList): void {
    const { vertices: p, triangles } = this.surface;
    const a = 3 * triangles[3 * t];
    const b = 3 * triangles[3 * t + 1];
    const c = 3 * triangles[3 * t + 2];
    this.chosen = t;
    this.contact.choose(a, b, c);
    for (let axis = 0; axis < 3; axis++) {
      this.box[axis] = Math.min(p[a + axis], p[b + axis], p[c + axis]);
      this.box[axis + 3] = Math.max(p[a + axis], p[b + axis], p[c + axis]);
    }
    this.collectInBox(this.box, partners);
  }

  protected touches(u: number, box: Box): boolean {
    if (u <= this.chosen && this.isSearched?.[u] !== 0) return false;
    const { vertices: p, triangles } = this.surface;
    const a = 3 * triangles[3 * u];
    const b = 3 * triangles[3 * u + 1];
    const c = 3 * triangles[3 * u + 2];
    for (let axis = 0; axis < 3; axis++) {
      const low = box[axis];
      const high = box[axis + 3];
      if (p[a + axis] < low && p[b + axis] < low && p[c + axis] < low) return false;
      if (p[a + axis] > high && p[b + axis] > high && p[c + axis] > high) return false;
    }
    return this.contact.meets(a, b, c);
  }
}
