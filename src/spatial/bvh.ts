import { IntList, shared, sharedCopy } from '../base/arrays.js';
import type { Box } from '../geometry/box.js';
import type { TriangleSurface } from '../surface/surface.js';
import { mortonOrder } from './morton-order.js';
import { triangleMayTouchBox, type NearestPoint } from '../geometry/triangle.js';

const LEAF_SIZE = 4;
/** Thirty splits by a bit of the Morton code, and then at most thirty by halving. */
const MAX_DEPTH = 64;
/** Covers the rounding of where a segment leaves a box. */
const EXIT_SLACK = 1 + 8 * Number.EPSILON;

/** A bounding-volume tree in depth-first order, so that a node's left child comes next. */
export interface BvhData {
  /** Six values for each node, ordered as in a `Box`. */
  boxes: Float64Array;
  /** For a leaf, its first place in `order` and its count; otherwise the right child and 0. */
  links: Int32Array;
  order: Int32Array;
}

/** Splits the triangles, of which there must be one at least, by their centres' Morton codes. */
export function buildBvh(surface: TriangleSurface): BvhData {
  const { order, codes } = mortonOrder(tripledCentroids(surface), 3);
  const links = new IntList(2 * order.length);

  function addNode(from: number, to: number): void {
    const at = links.length;
    links.push2(from, to - from);
    if (to - from <= LEAF_SIZE) return;
    const middle = splitPlace(order, codes, from, to);
    addNode(from, middle);
    links.data[at] = links.length / 2;
    links.data[at + 1] = 0;
    addNode(middle, to);
  }

  addNode(0, order.length);
  const boxes = fitBoxes(surface, links.view(), order);
  return { boxes, links: sharedCopy(links.view()), order: sharedCopy(order) };
}

function tripledCentroids({ vertices, triangles }: TriangleSurface): Float64Array {
  const sums = new Float64Array(triangles.length);
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 3 * triangles[at];
    const b = 3 * triangles[at + 1];
    const c = 3 * triangles[at + 2];
    for (let axis = 0; axis < 3; axis++) {
      sums[at + axis] = vertices[a + axis] + vertices[b + axis] + vertices[c + axis];
    }
  }
  return sums;
}

/** Where the highest bit that differs within the range turns on. */
function splitPlace(order: Int32Array, codes: Int32Array, from: number, to: number): number {
  const differing = codes[order[from]] ^ codes[order[to - 1]];
  if (differing === 0) return (from + to) >>> 1;
  const bit = 1 << (31 - Math.clz32(differing));
  let off = from;
  let on = to - 1;
  while (on - off > 1) {
    const middle = (off + on) >>> 1;
    if (codes[order[middle]] & bit) on = middle;
    else off = middle;
  }
  return on;
}

function fitBoxes(
  { vertices, triangles }: TriangleSurface,
  links: Int32Array,
  order: Int32Array,
): Float64Array {
  const boxes = shared(Float64Array, 3 * links.length);
  for (let node = links.length / 2 - 1; node >= 0; node--) {
    const link = links[2 * node];
    const count = links[2 * node + 1];
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      if (count === 0) {
        low = Math.min(boxes[6 * node + 6 + axis], boxes[6 * link + axis]);
        high = Math.max(boxes[6 * node + 9 + axis], boxes[6 * link + 3 + axis]);
      }
      for (let i = link; i < link + count; i++) {
        const at = 3 * order[i];
        for (let corner = at; corner < at + 3; corner++) {
          const value = vertices[3 * triangles[corner] + axis];
          if (value < low) low = value;
          if (value > high) high = value;
        }
      }
      boxes[6 * node + axis] = low;
      boxes[6 * node + 3 + axis] = high;
    }
  }
  return boxes;
}

/** One thread's queries on a shared tree. */
export class Bvh {
  private readonly boxes: Float64Array;
  private readonly links: Int32Array;
  private readonly order: Int32Array;
  private readonly stack = new Int32Array(MAX_DEPTH + 1);
  private readonly inverseDirection = new Float64Array(3);

  constructor(
    private readonly surface: TriangleSurface,
    data: BvhData,
  ) {
    this.boxes = data.boxes;
    this.links = data.links;
    this.order = data.order;
  }

  /** Appends every triangle that touches the closed box, and some that only come close. */
  collectInBox(box: Box, found: IntList): void {
    this.searchBox(box, found);
  }

  /** Whether `collectInBox` would find a triangle. */
  anyInBox(box: Box): boolean {
    return this.searchBox(box, undefined);
  }

  /** Appends the triangles of every leaf that the segment between two stored points touches. */
  collectAlong(ends: Float64Array, found: IntList): void {
    const { links, order, stack } = this;
    for (let axis = 0; axis < 3; axis++) {
      this.inverseDirection[axis] = 1 / (ends[axis + 3] - ends[axis]);
    }
    stack[0] = 0;
    for (let top = 1; top > 0;) {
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

  /** Completes a search that has been started; false if no triangle is within its reach. */
  findNearest(search: NearestPoint): boolean {
    return this.searchBall(search, false);
  }

  /** Like `findNearest`, but stops at the first triangle within reach. */
  anyWithin(search: NearestPoint): boolean {
    return this.searchBall(search, true);
  }

  /** Without a list to fill, returns true at the first triangle. */
  private searchBox(box: Box, found: IntList | undefined): boolean {
    const { boxes, links, order, stack } = this;
    const { vertices, triangles } = this.surface;
    stack[0] = 0;
    for (let top = 1; top > 0;) {
      const node = stack[--top];
      const at = 6 * node;
      if (boxes[at] > box[3] || boxes[at + 1] > box[4] || boxes[at + 2] > box[5]) continue;
      if (boxes[at + 3] < box[0] || boxes[at + 4] < box[1] || boxes[at + 5] < box[2]) continue;
      const link = links[2 * node];
      const count = links[2 * node + 1];
      for (let i = link; i < link + count; i++) {
        if (!triangleMayTouchBox(vertices, triangles, order[i], box)) continue;
        if (!found) return true;
        found.push(order[i]);
      }
      if (count > 0) continue;
      stack[top++] = link;
      stack[top++] = node + 1;
    }
    return false;
  }

  private searchBall(search: NearestPoint, firstWillDo: boolean): boolean {
    const { boxes, links, order, stack } = this;
    const { x, y, z } = search;
    stack[0] = 0;
    for (let top = 1; top > 0;) {
      const node = stack[--top];
      const at = 6 * node;
      const dx = gap(x, boxes[at], boxes[at + 3]);
      const dy = gap(y, boxes[at + 1], boxes[at + 4]);
      const dz = gap(z, boxes[at + 2], boxes[at + 5]);
      if (!(dx * dx + dy * dy + dz * dz <= search.squaredDistance)) continue;
      const link = links[2 * node];
      const count = links[2 * node + 1];
      for (let i = link; i < link + count; i++) search.offer(order[i]);
      if (firstWillDo && search.triangle >= 0) return true;
      if (count > 0) continue;
      const leftFirst = this.isNearer(node + 1, link, search);
      stack[top++] = leftFirst ? link : node + 1;
      stack[top++] = leftFirst ? node + 1 : link;
    }
    return search.triangle >= 0;
  }

  /** Compares the centres of two nodes. */
  private isNearer(node: number, other: number, search: NearestPoint): boolean {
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
      const nearWall = inverse < 0 ? 3 : 0;
      const near = (boxes[6 * node + nearWall + axis] - ends[axis]) * inverse;
      const far = (boxes[6 * node + 3 - nearWall + axis] - ends[axis]) * inverse;
      // A segment in the plane of a wall gives NaN, which rightly narrows nothing.
      if (near > entry) entry = near;
      if (far < exit) exit = far;
    }
    return entry <= exit * EXIT_SLACK;
  }
}

function gap(value: number, low: number, high: number): number {
  return value < low ? low - value : value > high ? value - high : 0;
}
