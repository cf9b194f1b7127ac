import { IntList, resized, shared, sharedCopy } from '../base/arrays.js';
import { PointSet } from '../geometry/point-set.js';

/** No tet, corner or vertex. */
export const enum Index {
  None = -1,
}

/**
 * Tets and their adjacency, in flat arrays. This is the one home of the numbering.
 *
 * A *corner* c = 4·tet + i names both the tet's i-th vertex and the face opposite it.
 *
 *            3             Tets are positive: det(v1 - v0, v2 - v0, v3 - v0) > 0.
 *          / | \
 *         /  0  \          The face opposite c has the corners c^1, c^2, c^3, anticlockwise from
 *        / /   \ \         outside. So (c, c^1, c^2, c^3) is the same tet, still positive, and no
 *       1 ------- 2        lookup table is needed.
 */
export class TetMesh extends PointSet {
  /** The vertex at each corner. A free tet has `Index.None` at its first. */
  corners: Int32Array = shared(Int32Array, 4 * 4096);
  /** For each face, the same face as the tet behind it names it. */
  neighbours: Int32Array = shared(Int32Array, 4 * 4096);
  /** One tet at each vertex. */
  vertexTet: Int32Array = new Int32Array(1024);
  /** Tets in use or free. */
  tetCount = 0;

  /** Scratch for searches: a tet is marked when it holds the latest `newMark()`. */
  marks: Int32Array = new Int32Array(4096);
  protected mark = 0;
  protected readonly free = new IntList();

  clear(): void {
    this.marks.fill(0, 0, this.tetCount);
    this.mark = 0;
    this.vertexCount = 0;
    this.tetCount = 0;
    this.free.length = 0;
    this.weighted = false;
  }

  /** For `Trial`. */
  truncateVertices(count: number): void {
    this.vertexCount = count;
  }

  /** Returns a mark that no tet has yet; nor has any the next integer. */
  newMark(): number {
    return (this.mark += 2);
  }

  isAlive(tet: number): boolean {
    return this.corners[4 * tet] !== Index.None;
  }

  protected override growVertices(capacity: number): void {
    super.growVertices(capacity);
    this.vertexTet = resized(this.vertexTet, capacity);
  }

  protected growTets(capacity: number): void {
    this.corners = sharedCopy(this.corners, 4 * capacity);
    this.neighbours = sharedCopy(this.neighbours, 4 * capacity);
    this.marks = resized(this.marks, capacity);
  }

  /** Makes room, so that the arrays stay the same objects while `count` tets are added. */
  reserveTets(count: number): void {
    const needed = this.tetCount + count;
    if (needed > this.marks.length) this.growTets(Math.ceil(1.5 * needed));
  }

  /** Adds a tet with no neighbours yet. */
  addTet(a: number, b: number, c: number, d: number): number {
    this.reserveTets(1);
    const tet = this.free.length > 0 ? this.free.pop() : this.tetCount++;
    const { corners, neighbours, vertexTet } = this;
    corners[4 * tet] = a;
    corners[4 * tet + 1] = b;
    corners[4 * tet + 2] = c;
    corners[4 * tet + 3] = d;
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
      neighbours[corner] = Index.None;
      vertexTet[corners[corner]] = tet;
    }
    return tet;
  }

  removeTet(tet: number): void {
    this.corners[4 * tet] = Index.None;
    this.free.push(tet);
  }

  link(face: number, other: number): void {
    this.neighbours[face] = other;
    if (other !== Index.None) this.neighbours[other] = face;
  }

  /** The corner of `tet` at the vertex, or `Index.None`. */
  cornerAt(tet: number, vertex: number): number {
    const corners = this.corners;
    const first = 4 * tet;
    if (corners[first] === vertex) return first;
    if (corners[first + 1] === vertex) return first + 1;
    if (corners[first + 2] === vertex) return first + 2;
    return corners[first + 3] === vertex ? first + 3 : Index.None;
  }

  /** Of the edges at a vertex, given its `star`. */
  shortestEdgeSquared({ data, length }: IntList): number {
    const { corners } = this;
    let least = Infinity;
    for (let i = 0; i < length; i++) {
      for (let k = 1; k < 4; k++) {
        least = Math.min(least, this.distanceSquared(corners[data[i]], corners[data[i] ^ k]));
      }
    }
    return least;
  }

  shortestSideSquared(face: number): number {
    const { corners } = this;
    return Math.min(
      this.distanceSquared(corners[face ^ 1], corners[face ^ 2]),
      this.distanceSquared(corners[face ^ 2], corners[face ^ 3]),
      this.distanceSquared(corners[face ^ 3], corners[face ^ 1]),
    );
  }

  /** Lists the corners at a vertex, one for each tet of its star. False if the star is open. */
  star(vertex: number, out: IntList): boolean {
    const { neighbours, marks } = this;
    const mark = this.newMark();
    let closed = true;
    out.length = 0;
    out.push(this.cornerAt(this.vertexTet[vertex], vertex));
    marks[this.vertexTet[vertex]] = mark;
    for (let i = 0; i < out.length; i++) {
      const corner = out.data[i];
      for (let k = 1; k < 4; k++) {
        const next = neighbours[corner ^ k] >> 2;
        if (next < 0) {
          closed = false;
        } else if (marks[next] !== mark) {
          marks[next] = mark;
          out.push(this.cornerAt(next, vertex));
        }
      }
    }
    return closed;
  }
}
