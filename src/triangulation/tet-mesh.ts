import { PointSet } from '../geometry/point-set.js';
import { FIRST_TETS, FIRST_VERTICES } from '../kernel/capacities.js';
import { kernel, viewAt } from '../kernel/instance.js';
import { KernelList, type Ints } from '../kernel/kernel-list.js';
import { Index } from './codes.js';

export { Index };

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
  corners!: Int32Array;
  /** For each face, the same face as the tet behind it names it. */
  neighbours!: Int32Array;
  /** One tet at each vertex. */
  vertexTet!: Int32Array;
  /** Scratch for searches: a tet is marked when it holds the latest `newMark()`. */
  marks!: Int32Array;

  /** Carries a list into the kernel, or out of it. */
  protected readonly tray = new KernelList();
  private readonly tetCounter = viewAt(Int32Array, kernel.tetCountAt(this.address), 1);

  constructor(address: number) {
    super(address);
    this.viewVertexTets(FIRST_VERTICES);
    this.viewTets(FIRST_TETS);
  }

  /** Tets in use or free. */
  get tetCount(): number {
    return this.tetCounter[0];
  }

  set tetCount(count: number) {
    this.tetCounter[0] = count;
  }

  clear(): void {
    kernel.clearMesh(this.address);
  }

  /** Returns a mark that no tet has yet; nor has any the next integer. */
  newMark(): number {
    return kernel.newMark(this.address);
  }

  isAlive(tet: number): boolean {
    return this.corners[4 * tet] !== Index.None;
  }

  /** Makes room, so that the arrays stay the same objects while `count` tets are added. */
  reserveTets(count: number): void {
    kernel.reserveTets(this.address, count);
  }

  protected override growVertices(capacity: number): void {
    super.growVertices(capacity);
    this.viewVertexTets(capacity);
  }

  /** The kernel calls this when it has moved its arrays. */
  protected growTets(capacity: number): void {
    this.viewTets(capacity);
  }

  private viewVertexTets(capacity: number): void {
    this.vertexTet = viewAt(Int32Array, kernel.vertexTetsOf(this.address), capacity);
  }

  private viewTets(capacity: number): void {
    this.corners = viewAt(Int32Array, kernel.cornersOf(this.address), 4 * capacity);
    this.neighbours = viewAt(Int32Array, kernel.neighboursOf(this.address), 4 * capacity);
    this.marks = viewAt(Int32Array, kernel.marksOf(this.address), capacity);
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
  shortestEdgeSquared({ data, length }: Ints): number {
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
    return kernel.shortestSideSquared(this.address, face);
  }

  /** Lists the corners at a vertex, one for each tet of its star. False if the star is open. */
  star(vertex: number, out: Ints): boolean {
    const isClosed = kernel.star(this.address, vertex, this.tray.address) !== 0;
    this.tray.copyTo(out);
    return isClosed;
  }

  /** The address of a copy of the list, which lasts for one call of the kernel. */
  pass({ data, length }: Ints): number {
    return this.tray.assign(data, length);
  }
}
