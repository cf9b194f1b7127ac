import { IntList } from '../base/arrays.js';
import { turn } from '../geometry/turn.js';
import { MAX_DEPTH } from '../kernel/surface-terms.js';
import { buildBoxTree, pointBoxes, type TreeNodes } from '../spatial/box-tree.js';

/** Up to this many are simply tried in turn. */
const MAX_LISTED = 32;

/** The corners of a polygon that are not strictly convex, and whether a triangle holds any. */
export class ReflexCorners {
  private corners: Int32Array = new Int32Array(0);
  private axis = 2;
  private sense = 1;
  private readonly list = new IntList();
  private isReflex = new Uint8Array(0);
  private tree: TreeNodes | undefined;
  /** For each node of the tree, whether a search has found all its corners gone. */
  private isEmpty = new Uint8Array(0);
  private readonly stack = new Int32Array(MAX_DEPTH + 1);
  /** The corners of the triangle that is searched, and then a point to compare with them. */
  private readonly points = new Float64Array(12);

  constructor(private readonly vertices: Float64Array) {}

  /** The polygon is viewed along the axis, and runs anticlockwise if the sense is 1. */
  reset(corners: Int32Array, count: number, axis: number, sense: number): void {
    const { vertices, list } = this;
    this.corners = corners;
    this.axis = axis;
    this.sense = sense;
    if (count > this.isReflex.length) this.isReflex = new Uint8Array(2 * count);
    list.length = 0;
    for (let i = 0; i < count; i++) {
      const before = 3 * corners[(i + count - 1) % count];
      const after = 3 * corners[(i + 1) % count];
      this.isReflex[i] = +(sense * turn(vertices, axis, before, 3 * corners[i], after) <= 0);
      if (this.isReflex[i]) list.push(i);
    }
    this.tree = list.length > MAX_LISTED ? this.buildTree() : undefined;
  }

  remove(corner: number): void {
    this.isReflex[corner] = 0;
  }

  /** Whether one lies in the closed triangle of these corners, which turns left. */
  anyIn(a: number, b: number, c: number): boolean {
    const { list, tree, stack, isEmpty } = this;
    this.setPoint(0, a);
    this.setPoint(3, b);
    this.setPoint(6, c);
    if (!tree) {
      for (let i = 0; i < list.length; i++) if (this.spoils(list.data[i], a, b, c)) return true;
      return false;
    }
    stack[0] = 0;
    for (let top = 1; top > 0;) {
      const node = stack[--top];
      if (isEmpty[node] || this.missesBox(tree.boxes, 6 * node)) continue;
      const link = tree.links[2 * node];
      const count = tree.links[2 * node + 1];
      if (count === 0) {
        isEmpty[node] = isEmpty[node + 1] & isEmpty[link];
        stack[top++] = link;
        stack[top++] = node + 1;
        continue;
      }
      let left = 0;
      for (let i = link; i < link + count; i++) {
        const corner = list.data[tree.order[i]];
        if (this.spoils(corner, a, b, c)) return true;
        left += this.isReflex[corner];
      }
      isEmpty[node] = +(left === 0);
    }
    return false;
  }

  private buildTree(): TreeNodes {
    const { vertices, corners, list } = this;
    const places = new Float64Array(3 * list.length).map(
      (_, i) => vertices[3 * corners[list.data[Math.floor(i / 3)]] + (i % 3)],
    );
    const tree = buildBoxTree(pointBoxes(places));
    this.isEmpty = new Uint8Array(tree.links.length / 2);
    return tree;
  }

  private setPoint(at: number, corner: number): void {
    for (let k = 0; k < 3; k++) this.points[at + k] = this.vertices[3 * this.corners[corner] + k];
  }

  private spoils(other: number, a: number, b: number, c: number): boolean {
    const { corners } = this;
    const vertex = corners[other];
    if (!this.isReflex[other]) return false;
    // A polygon that reaches a hole over a bridge visits the bridge's ends twice.
    if (vertex === corners[a] || vertex === corners[b] || vertex === corners[c]) return false;
    this.setPoint(9, other);
    return !this.isBeyond(6, 0) && !this.isBeyond(0, 3) && !this.isBeyond(3, 6);
  }

  /** Whether the box lies beside the triangle's box, or wholly beyond one of its sides. */
  private missesBox(boxes: Float64Array, at: number): boolean {
    const { points, sense } = this;
    const u = (this.axis + 1) % 3;
    const v = (this.axis + 2) % 3;
    for (let k = u; k !== this.axis; k = (k + 1) % 3) {
      if (boxes[at + k] > Math.max(points[k], points[3 + k], points[6 + k])) return true;
      if (boxes[at + 3 + k] < Math.min(points[k], points[3 + k], points[6 + k])) return true;
    }
    for (let from = 0; from < 9; from += 3) {
      const to = (from + 3) % 9;
      // The box's corner that is farthest to the inside.
      points[9 + u] = boxes[at + u + (sense * (points[to + v] - points[from + v]) < 0 ? 3 : 0)];
      points[9 + v] = boxes[at + v + (sense * (points[to + u] - points[from + u]) > 0 ? 3 : 0)];
      if (this.isBeyond(from, to)) return true;
    }
    return false;
  }

  /** Whether the fourth point is strictly outside that side of the triangle. */
  private isBeyond(from: number, to: number): boolean {
    return this.sense * turn(this.points, this.axis, from, to, 9) < 0;
  }
}
