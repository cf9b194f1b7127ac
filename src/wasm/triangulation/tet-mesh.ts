import { FIRST_TETS } from '../../kernel/capacities';
import { Index } from '../../triangulation/codes';
import { copyInto, Ints, resized, unfilled, zeros } from '../base/arrays';
import { IntList } from '../base/int-list';
import { PointSet } from '../geometry/point-set';
import * as host from '../host';

/** Tets and their adjacency, in flat arrays. src/triangulation/tet-mesh.ts draws the numbering. */
export class TetMesh extends PointSet {
  /** The vertex at each corner. A free tet has `Index.None` at its first. */
  corners: Ints = unfilled<i32>(4 * FIRST_TETS);
  /** For each face, the same face as the tet behind it names it. */
  neighbours: Ints = unfilled<i32>(4 * FIRST_TETS);
  /** One tet at each vertex. */
  vertexTet: Ints = zeros<i32>(this.vertexCapacity);
  /** Tets in use or free. */
  tetCount: i32 = 0;

  /** Scratch for searches: a tet is marked when it holds the latest `newMark()`. */
  marks: Ints = zeros<i32>(FIRST_TETS);
  protected mark: i32 = 0;
  protected readonly free: IntList = new IntList();

  clear(): void {
    this.marks.fill(0, 0, this.tetCount);
    this.mark = 0;
    this.vertexCount = 0;
    this.tetCount = 0;
    this.free.length = 0;
    this.weighted = false;
  }

  /** Returns a mark that no tet has yet; nor has any the next integer. */
  newMark(): i32 {
    this.mark += 2;
    return this.mark;
  }

  @inline
  isAlive(tet: i32): bool {
    return this.corners[4 * tet] !== Index.None;
  }

  protected override growVertices(capacity: i32): void {
    super.growVertices(capacity);
    this.vertexTet = resized<i32>(this.vertexTet, capacity);
  }

  protected growTets(capacity: i32): void {
    this.corners = copyInto<i32>(unfilled<i32>(4 * capacity), this.corners);
    this.neighbours = copyInto<i32>(unfilled<i32>(4 * capacity), this.neighbours);
    this.marks = resized<i32>(this.marks, capacity);
  }

  /** Makes room, so that the arrays stay the same objects while `count` tets are added. */
  reserveTets(count: i32): void {
    const needed = this.tetCount + count;
    if (needed <= this.marks.length) return;
    // Outgrown arrays are not freed before the job ends, so they at least double.
    const capacity = max(needed, 2 * this.marks.length);
    this.growTets(capacity);
    host.growTets(this.address, capacity);
  }

  /** Adds a tet with no neighbours yet. */
  addTet(a: i32, b: i32, c: i32, d: i32): i32 {
    this.reserveTets(1);
    const tet = this.free.length > 0 ? this.free.pop() : this.tetCount++;
    const corners = this.corners;
    const neighbours = this.neighbours;
    const vertexTet = this.vertexTet;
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

  removeTet(tet: i32): void {
    this.corners[4 * tet] = Index.None;
    this.free.push(tet);
  }

  link(face: i32, other: i32): void {
    this.neighbours[face] = other;
    if (other !== Index.None) this.neighbours[other] = face;
  }

  /** The corner of `tet` at the vertex, or `Index.None`. */
  @inline
  cornerAt(tet: i32, vertex: i32): i32 {
    const corners = this.corners;
    const first = 4 * tet;
    if (corners[first] === vertex) return first;
    if (corners[first + 1] === vertex) return first + 1;
    if (corners[first + 2] === vertex) return first + 2;
    return corners[first + 3] === vertex ? first + 3 : Index.None;
  }

  shortestSideSquared(face: i32): f64 {
    const corners = this.corners;
    const ab = this.distanceSquared(corners[face ^ 1], corners[face ^ 2]);
    const bc = this.distanceSquared(corners[face ^ 2], corners[face ^ 3]);
    const ca = this.distanceSquared(corners[face ^ 3], corners[face ^ 1]);
    return Math.min(Math.min(ab, bc), ca);
  }

  /** Lists the corners at a vertex, one for each tet of its star. False if the star is open. */
  star(vertex: i32, out: IntList): bool {
    const neighbours = this.neighbours;
    const marks = this.marks;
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
