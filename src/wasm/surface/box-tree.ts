import { MAX_DEPTH } from '../../kernel/surface-terms';
import { Floats, Ints, resized, zeros } from '../base/arrays';
import { IntList } from '../base/int-list';

const LEAF_SIZE = 4;
/** Below this depth, nodes are halved by count, so that the depth is bounded. */
const SPATIAL_DEPTH = MAX_DEPTH / 2;

/**
 * A tree of boxes that follows its triangles as they change: its boxes grow with them, and a new
 * triangle joins a leaf. The nodes are in depth-first order, so a node's left child comes next.
 */
@final
export class BoxTree {
  /** Six values for each triangle: the lowest corner of its box, and the highest. */
  readonly boxes: Floats;
  nodeBoxes: Floats;
  /** The right child of each node; 0 for a leaf. */
  rights: Ints;
  /** The first triangle of each leaf, and the next of each triangle; -1 ends a list. */
  heads: Ints;
  readonly next: Ints;
  readonly leafOf: Ints;
  private parents: Ints;
  private readonly order: IntList = new IntList();
  private readonly stack: Ints = zeros<i32>(MAX_DEPTH + 1);
  nodeCount: i32 = 0;

  constructor(
    private readonly vertices: Floats,
    private readonly triangles: Ints,
    slots: i32,
  ) {
    // A tree has about 0.7 nodes for each triangle.
    const nodes = slots + 1;
    this.boxes = zeros<f64>(6 * slots);
    this.next = zeros<i32>(slots);
    this.leafOf = zeros<i32>(slots);
    this.nodeBoxes = zeros<f64>(6 * nodes);
    this.rights = zeros<i32>(nodes);
    this.heads = zeros<i32>(nodes);
    this.parents = zeros<i32>(nodes);
  }

  /** For the next `build`. */
  add(t: i32): void {
    this.fit(t);
    this.order.push(t);
  }

  /** Over the triangles that were added since the last time. */
  build(): void {
    this.nodeCount = 0;
    this.addNode(0, this.order.length, -1, 0);
    this.order.length = 0;
  }

  private addNode(from: i32, to: i32, parent: i32, depth: i32): i32 {
    if (this.nodeCount === this.rights.length) this.growNodes();
    const node = this.nodeCount++;
    this.parents[node] = parent;
    this.heads[node] = -1;
    this.rights[node] = 0;
    empty(this.nodeBoxes, node);
    if (to - from <= LEAF_SIZE) {
      for (let i = from; i < to; i++) {
        this.join(this.order.data[i], node);
        widen(this.nodeBoxes, node, this.boxes, this.order.data[i]);
      }
      return node;
    }
    let middle = depth < SPATIAL_DEPTH ? this.partition(from, to) : from;
    if (middle === from || middle === to) middle = (from + to) >> 1;
    const left = this.addNode(from, middle, node, depth + 1);
    const right = this.addNode(middle, to, node, depth + 1);
    this.rights[node] = right;
    widen(this.nodeBoxes, node, this.nodeBoxes, left);
    widen(this.nodeBoxes, node, this.nodeBoxes, right);
    return node;
  }

  private growNodes(): void {
    const nodes = 2 * this.nodeCount;
    this.nodeBoxes = resized<f64>(this.nodeBoxes, 6 * nodes);
    this.rights = resized<i32>(this.rights, nodes);
    this.heads = resized<i32>(this.heads, nodes);
    this.parents = resized<i32>(this.parents, nodes);
  }

  /** Parts the triangles at the middle of the axis along which a sample of them spreads most. */
  private partition(from: i32, to: i32): i32 {
    const order = this.order.data;
    const step = 1 + ((to - from) >> 4);
    let axis = 0;
    let place: f64 = 0;
    let widest: f64 = -1;
    for (let tried = 0; tried < 3; tried++) {
      let low: f64 = Infinity;
      let high: f64 = -Infinity;
      for (let i = from; i < to; i += step) {
        const centre = this.doubledCentre(order[i], tried);
        if (centre < low) low = centre;
        if (centre > high) high = centre;
      }
      if (high - low <= widest) continue;
      widest = high - low;
      axis = tried;
      place = (low + high) / 2;
    }
    let middle = from;
    for (let i = from; i < to; i++) {
      const t = order[i];
      order[i] = order[middle];
      order[middle] = t;
      middle += i32(this.doubledCentre(t, axis) < place);
    }
    return middle;
  }

  private doubledCentre(t: i32, axis: i32): f64 {
    return this.boxes[6 * t + axis] + this.boxes[6 * t + 3 + axis];
  }

  /** Lists the triangles whose boxes overlap the given one of `boxes`. */
  listIn(boxes: Floats, i: i32, out: IntList): void {
    const stack = this.stack;
    out.length = 0;
    stack[0] = 0;
    for (let top = 1; top > 0;) {
      for (let node = stack[--top]; overlap(this.nodeBoxes, node, boxes, i); node++) {
        for (let t = this.heads[node]; t >= 0; t = this.next[t]) {
          if (overlap(this.boxes, t, boxes, i) && this.triangles[3 * t] >= 0) out.push(t);
        }
        if (this.rights[node] === 0) break;
        stack[top++] = this.rights[node];
      }
    }
  }

  join(t: i32, leaf: i32): void {
    this.leafOf[t] = leaf;
    this.next[t] = this.heads[leaf];
    this.heads[leaf] = t;
  }

  /** Brings a triangle's own box up to date. */
  fit(t: i32): void {
    const p = this.vertices;
    const a = 3 * this.triangles[3 * t];
    const b = 3 * this.triangles[3 * t + 1];
    const c = 3 * this.triangles[3 * t + 2];
    for (let axis = 0; axis < 3; axis++) {
      const x = p[a + axis];
      const y = p[b + axis];
      const z = p[c + axis];
      // WebAssembly's own `min` and `max` take several times as long, for the sake of NaN.
      const low = x < y ? x : y;
      const high = x < y ? y : x;
      this.boxes[6 * t + axis] = z < low ? z : low;
      this.boxes[6 * t + 3 + axis] = z > high ? z : high;
    }
  }

  /** The same for all the boxes that hold it. */
  refit(t: i32): void {
    this.fit(t);
    let node = this.leafOf[t];
    while (node >= 0 && widen(this.nodeBoxes, node, this.boxes, t)) node = this.parents[node];
  }
}

export function empty(boxes: Floats, i: i32): void {
  for (let axis = 0; axis < 3; axis++) {
    boxes[6 * i + axis] = Infinity;
    boxes[6 * i + 3 + axis] = -Infinity;
  }
}

export function overlap(boxes: Floats, i: i32, others: Floats, j: i32): bool {
  const a = 6 * i;
  const b = 6 * j;
  // One branch for six comparisons, each of which would be hard to predict.
  return bool(
    i32(boxes[a] <= others[b + 3]) &
      i32(others[b] <= boxes[a + 3]) &
      i32(boxes[a + 1] <= others[b + 4]) &
      i32(others[b + 1] <= boxes[a + 4]) &
      i32(boxes[a + 2] <= others[b + 5]) &
      i32(others[b + 2] <= boxes[a + 5]),
  );
}

/** Grows one box to hold another; false if it already did. */
export function widen(boxes: Floats, i: i32, others: Floats, j: i32): bool {
  let hasGrown = false;
  for (let axis = 0; axis < 3; axis++) {
    if (others[6 * j + axis] < boxes[6 * i + axis]) {
      boxes[6 * i + axis] = others[6 * j + axis];
      hasGrown = true;
    }
    if (others[6 * j + 3 + axis] > boxes[6 * i + 3 + axis]) {
      boxes[6 * i + 3 + axis] = others[6 * j + 3 + axis];
      hasGrown = true;
    }
  }
  return hasGrown;
}
