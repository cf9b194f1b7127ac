import { centreOf, diagonalOf, type Box } from '../geometry/box.js';
import { kernel, openKernel } from '../kernel/instance.js';
import { KernelList } from '../kernel/kernel-list.js';
import { Index, TetMesh } from './tet-mesh.js';

export { Frame } from './codes.js';

/**
 * The weighted Delaunay triangulation, by the insertion of Bowyer and Watson (1981). `dig` finds a
 * point's cavity without changing anything, so that a caller may judge it before `fill` commits.
 */
export class Delaunay extends TetMesh {
  /** The tets in conflict with the point last dug for. They hold the latest mark. */
  readonly cavity = new KernelList(kernel.cavityOf(this.address));
  /** For each face of the cavity's boundary: its vertices, outward, and the face behind it. */
  readonly boundary = new KernelList(kernel.boundaryOf(this.address));
  /** The tets that the last change made. */
  readonly born = new KernelList(kernel.bornOf(this.address));

  /** The address of the kernel's triangulation of a removed vertex's neighbours. */
  private link = 0;

  constructor(address = openKernel().newDelaunay()) {
    super(address);
  }

  /** Starts afresh, for points within the box. */
  reset(box: Box): void {
    this.clear();
    const [x, y, z] = centreOf(box);
    const reach = 8 * diagonalOf(box);
    this.addPoint(x + reach, y + 1.01 * reach, z + 1.03 * reach);
    this.addPoint(x - 1.07 * reach, y + 1.05 * reach, z - reach);
    this.addPoint(x + 1.02 * reach, y - reach, z - 1.09 * reach);
    this.addPoint(x - reach, y - 1.06 * reach, z + 1.04 * reach);
    kernel.addFrame(this.address);
  }

  /**
   * Inserts an added point; false if it is hidden by, or the same as, one that is there. The search
   * starts from the tet `near`, or else from the last one made.
   */
  insert(vertex: number, near: number = Index.None): boolean {
    return kernel.insert(this.address, vertex, near) !== 0;
  }

  /** A tet that holds the point, found by a walk from `start`. */
  locate(vertex: number, start: number): number {
    return kernel.locate(this.address, vertex, start);
  }

  /** Finds the cavity around `seed`; false if that tet does not conflict with the point. */
  dig(vertex: number, seed: number): boolean {
    return kernel.dig(this.address, vertex, seed) !== 0;
  }

  conflictsWith(tet: number, vertex: number): boolean {
    return kernel.conflictsWith(this.address, tet, vertex) !== 0;
  }

  /** Joins the cavity's boundary to the point, which is the first corner of each new tet. */
  fill(vertex: number): void {
    kernel.fill(this.address, vertex);
  }

  /** Links the faces that are twins of each other. */
  linkAll(faces: Int32Array): void {
    kernel.linkAll(this.address, this.tray.assign(faces));
  }

  /** Takes a vertex out. */
  remove(vertex: number): void {
    this.link ||= kernel.newExcerpt(this.address);
    kernel.removeVertex(this.address, this.link, vertex);
  }
}
