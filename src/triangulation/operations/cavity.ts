import { kernel } from '../../kernel/instance.js';
import { KernelList, type Ints } from '../../kernel/kernel-list.js';
import type { ConstrainedMesh } from '../constrained-mesh.js';
import type { Shell } from './shell.js';

export { MAX_CAVITY_TETS, NOT_FLAT } from '../codes.js';

/** Inserts a point into a mesh that need not be Delaunay. Nothing changes before `fill`. */
export class Cavity {
  /** The cavity's own side of each face round it. */
  readonly faces: KernelList;
  private readonly address: number;

  constructor(private readonly mesh: ConstrainedMesh) {
    this.address = kernel.newCavity(mesh.address);
    this.faces = new KernelList(kernel.cavityFaces(this.address));
  }

  startAt(tet: number): void {
    kernel.startCavityAt(this.address, tet);
  }

  startAround(shell: Shell): void {
    kernel.startCavityAround(this.address, shell.address);
  }

  /** For a point that takes a vertex's place. The caller tags the constrained faces at it anew. */
  startAtStar(star: Ints): void {
    kernel.startCavityAtStar(this.address, this.mesh.pass(star));
  }

  take(tet: number): void {
    kernel.takeIntoCavity(this.address, tet);
  }

  holds(tet: number): boolean {
    return kernel.cavityHolds(this.address, tet) !== 0;
  }

  /** Takes in the tets whose balls hold the point, as far as no constrained face is in the way. */
  growByConflict(vertex: number): void {
    kernel.growByConflict(this.address, vertex);
  }

  listFaces(): void {
    kernel.listCavityFaces(this.address);
  }

  admits(vertex: number, mustStayRegular: boolean): boolean {
    return mustStayRegular ? this.keepsRegular(vertex) : this.makeStarShaped(vertex);
  }

  /** Gives up tets until every new tet is positive; false if that fails, or buries a vertex. */
  makeStarShaped(vertex: number): boolean {
    return kernel.makeStarShaped(this.address, vertex) !== 0;
  }

  /** Whether `fill` would leave a regular triangulation regular. The mesh needs its exterior. */
  keepsRegular(vertex: number): boolean {
    return kernel.keepsRegular(this.address, vertex) !== 0;
  }

  /** Whether the edge lies on the cavity's surface, and so survives. */
  keepsEdge(a: number, b: number): boolean {
    return kernel.keepsEdge(this.address, a, b) !== 0;
  }

  /** Joins the listed faces to the point. The new tets are in `mesh.born`. */
  fill(vertex: number): void {
    kernel.fillCavity(this.address, vertex);
  }
}
