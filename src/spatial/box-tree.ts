import { IntList } from '../base/arrays.js';
import type { Box } from '../geometry/box.js';
import { SurfaceKernel } from '../kernel/surface-instance.js';
import { MAX_DEPTH } from '../kernel/surface-terms.js';

/** Covers the rounding of where a segment leaves a box. */
const EXIT_SLACK = 1 + 8 * Number.EPSILON;

/**
 * A bounding-volume hierarchy on shared buffers. The nodes are in depth-first order, so a node's
 * left child comes next.
 */
export interface TreeNodes {
  /** Six values for each node, ordered as in a `Box`. */
  boxes: Float64Array;
  /** For a leaf, its first place in `order` and its count; otherwise the right child and 0. */
  links: Int32Array;
  /** The items, leaf by leaf. */
  order: Int32Array;
}

/** A search for the item nearest to x, y, z, which narrows as items are offered to it. */
interface NearestSearch {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** To the nearest item so far, or the reach before there is one. */
  readonly squaredDistance: number;
  readonly hasFound: boolean;
  offer(item: number): void;
}

/** The tree of some triangles, which the kernel builds. */
export function buildNodes(surface: { vertices: Float64Array; triangles: Int32Array }): TreeNodes {
  const count = surface.triangles.length / 3;
  const kernel = new SurfaceKernel();
  kernel.setReference(surface);
  const nodeCount = count > 0 ? kernel.calls.listNodes() : 0;
  return {
    boxes: kernel.share(Float64Array, 'treeBoxes', 6 * nodeCount),
    links: kernel.share(Int32Array, 'treeLinks', 2 * nodeCount),
    order: kernel.share(Int32Array, 'treeOrder', count),
  };
}

/** One thread's searches in a shared tree, which may be empty. They allocate nothing. */
export abstract class TreeSearch {
  private readonly boxes: Float64Array;
  private readonly links: Int32Array;
  private readonly order: Int32Array;
  private readonly stack = new Int32Array(MAX_DEPTH + 1);
  private readonly inverseDirection = new Float64Array(3);
  private readonly found = new IntList();

  constructor({ boxes, links, order }: TreeNodes) {
    this.boxes = boxes;
    this.links = links;
    this.order = order;
  }

  /** Whether a search in the closed box should find the item, whose leaf touches that box. */
  protected abstract touches(item: number, box: Box): boolean;

  /** Appends the items that touch the box. */
  collectInBox(box: Box, found: IntList): void {
    this.searchBox(box, found);
  }

  /** The same as a view, which is valid until the next call. */
  inBox(box: Box): Int32Array {
    this.found.length = 0;
    this.searchBox(box, this.found);
    return this.found.view();
  }

  anyInBox(box: Box): boolean {
    return this.searchBox(box, undefined);
  }

  /** Appends the items of every leaf that the segment between two stored points touches. */
  collectAlong(ends: Float64Array, found: IntList): void {
    const { links, order, stack } = this;
    for (let axis = 0; axis < 3; axis++) {
      this.inverseDirection[axis] = 1 / (ends[axis + 3] - ends[axis]);
    }
    for (let top = this.stackRoot(); top > 0;) {
      const node = stack[--top];
      if (!this.meetsSegment(node, ends)) continue;
      const link = links[2 * node];
      const count = links[2 * node + 1];
      for (let i = link; i < link + count; i++) found.push(order[i]);
      if (count > 0) continue;
      stack[top++] = link;
      stack[top++] = node + 1;
    }
  }

  /** Completes a search that has been started; false if no item is within its reach. */
  findNearest(search: NearestSearch): boolean {
    return this.searchBall(search, false);
  }

  /** Like `findNearest`, but stops at the first item within reach. */
  anyWithin(search: NearestSearch): boolean {
    return this.searchBall(search, true);
  }

  /** Returns the height of the stack. */
  private stackRoot(): number {
    this.stack[0] = 0;
    return this.order.length > 0 ? 1 : 0;
  }

  /** Without a list to fill, returns true at the first item. */
  private searchBox(box: Box, found: IntList | undefined): boolean {
    const { boxes, links, order, stack } = this;
    for (let top = this.stackRoot(); top > 0;) {
      for (let node = stack[--top]; ; node++) {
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
          if (!this.touches(order[i], box)) continue;
          if (!found) return true;
          found.push(order[i]);
        }
        if (count > 0) break;
        stack[top++] = link;
      }
    }
    return false;
  }

  private searchBall(search: NearestSearch, firstWillDo: boolean): boolean {
    const { boxes, links, order, stack } = this;
    const { x, y, z } = search;
    for (let top = this.stackRoot(); top > 0;) {
      const node = stack[--top];
      const at = 6 * node;
      const dx = gap(x, boxes[at], boxes[at + 3]);
      const dy = gap(y, boxes[at + 1], boxes[at + 4]);
      const dz = gap(z, boxes[at + 2], boxes[at + 5]);
      if (!(dx * dx + dy * dy + dz * dz <= search.squaredDistance)) continue;
      const link = links[2 * node];
      const count = links[2 * node + 1];
      for (let i = link; i < link + count; i++) search.offer(order[i]);
      if (firstWillDo && search.hasFound) return true;
      if (count > 0) continue;
      const leftFirst = this.isNearer(node + 1, link, search);
      stack[top++] = leftFirst ? link : node + 1;
      stack[top++] = leftFirst ? node + 1 : link;
    }
    return search.hasFound;
  }

  /** Compares the centres of two nodes. */
  private isNearer(node: number, other: number, search: NearestSearch): boolean {
    const boxes = this.boxes;
    let excess = 0;
    for (let axis = 0; axis < 3; axis++) {
      const doubled = 2 * (axis === 0 ? search.x : axis === 1 ? search.y : search.z);
      const toNode = boxes[6 * node + axis] + boxes[6 * node + 3 + axis] - doubled;
      const toOther = boxes[6 * other + axis] + boxes[6 * other + 3 + axis] - doubled;
      excess += toNode * toNode - toOther * toOther;
    }
    return excess <= 0;
  }

  private meetsSegment(node: number, ends: Float64Array): boolean {
    const { boxes, inverseDirection } = this;
    let entry = 0;
    let exit = 1;
    for (let axis = 0; axis < 3; axis++) {
      const inverse = inverseDirection[axis];
      const nearSide = inverse < 0 ? 3 : 0;
      const near = (boxes[6 * node + nearSide + axis] - ends[axis]) * inverse;
      const far = (boxes[6 * node + 3 - nearSide + axis] - ends[axis]) * inverse;
      // A segment in the plane of a side gives NaN, which rightly narrows nothing.
      if (near > entry) entry = near;
      if (far < exit) exit = far;
    }
    return entry <= exit * EXIT_SLACK;
  }
}

function gap(value: number, low: number, high: number): number {
  return value < low ? low - value : value > high ? value - high : 0;
}

export interface BoxTreeData extends TreeNodes {
  /** Two opposite corners of each item's box, in any order: a `Box`, or the ends of a segment. */
  corners: Float64Array;
}

export function buildBoxTree(corners: Float64Array): BoxTreeData {
  // A triangle on two opposite corners has the same box.
  const triangles = new Int32Array(corners.length / 2);
  for (let i = 0; i < triangles.length; i++) triangles[i] = 2 * ((i / 3) | 0) + (i & 1);
  return { ...buildNodes({ vertices: corners, triangles }), corners };
}

/** Points, three values each, as boxes of no extent. */
export function pointBoxes(points: ArrayLike<number>): Float64Array {
  return new Float64Array(2 * points.length).map((_, i) => points[3 * Math.floor(i / 6) + (i % 3)]);
}

/** The tree over plain boxes. */
export class BoxTree extends TreeSearch {
  private readonly corners: Float64Array;

  constructor(data: BoxTreeData) {
    super(data);
    this.corners = data.corners;
  }

  protected touches(item: number, box: Box): boolean {
    for (let axis = 0; axis < 3; axis++) {
      const a = this.corners[6 * item + axis];
      const b = this.corners[6 * item + 3 + axis];
      if (!(Math.min(a, b) <= box[axis + 3] && Math.max(a, b) >= box[axis])) return false;
    }
    return true;
  }
}
