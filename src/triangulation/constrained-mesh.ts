import { FIRST_TETS, FIRST_VERTICES } from '../kernel/capacities.js';
import { kernel, openKernel, viewAt } from '../kernel/instance.js';
import { KernelList } from '../kernel/kernel-list.js';
import { Constraint, Index } from './codes.js';
import { Delaunay } from './delaunay.js';

export { Constraint };

/**
 * A mesh with regions and *constraints*: faces that lie on the boundary, an interface or the rim,
 * and that no edit may cross. An edit is planned first, and changes nothing until `replace`.
 */
export class ConstrainedMesh extends Delaunay {
  /** For each face, on both of its sides: a `Constraint`, or the patch that it lies on. */
  constraints!: Int32Array;
  regions!: Uint16Array;
  kinds!: Uint8Array;

  /** Of the next `replace`: the tets to go, ... */
  readonly doomed = new KernelList(kernel.doomedOf(this.address));
  /** ... and the three vertices and the patch of each new constrained face. */
  readonly plannedConstraints = new KernelList(kernel.plannedConstraintsOf(this.address));

  constructor(address = openKernel().newConstrainedMesh()) {
    super(address);
    this.viewKinds(FIRST_VERTICES);
    this.viewTags(FIRST_TETS);
  }

  /** Beside inverted tets, new ones that are all positive can still repeat an edge or a face. */
  set mayBeInverted(mayBe: boolean) {
    kernel.setMayBeInverted(this.address, +mayBe);
  }

  protected override growVertices(capacity: number): void {
    super.growVertices(capacity);
    this.viewKinds(capacity);
  }

  protected override growTets(capacity: number): void {
    super.growTets(capacity);
    this.viewTags(capacity);
  }

  private viewKinds(capacity: number): void {
    this.kinds = viewAt(Uint8Array, kernel.kindsOf(this.address), capacity);
  }

  private viewTags(capacity: number): void {
    this.constraints = viewAt(Int32Array, kernel.constraintsOf(this.address), 4 * capacity);
    this.regions = viewAt(Uint16Array, kernel.regionsOf(this.address), capacity);
  }

  /** Takes every constrained face away, and forgets every quality. */
  clearTags(): void {
    kernel.clearTags(this.address);
  }

  /** Tags the faces that have no tet behind them. */
  tagHull(constraint: Constraint): void {
    kernel.tagHull(this.address, constraint);
  }

  setConstraint(face: number, constraint: number): void {
    this.constraints[face] = constraint;
    if (this.neighbours[face] !== Index.None) this.constraints[this.neighbours[face]] = constraint;
  }

  /** The squared sine of the tet's worst dihedral angle; negative unless the tet is positive. */
  rate(a: number, b: number, c: number, d: number): number {
    return kernel.rate(this.address, a, b, c, d);
  }

  /** Of the tet that would join a vertex to a face, on the side of the face's own tet. */
  rateOn(vertex: number, face: number): number {
    const { corners } = this;
    return this.rate(vertex, corners[face ^ 1], corners[face ^ 2], corners[face ^ 3]);
  }

  /** Counts the tets that were rated, for budgets of work. */
  get ratings(): number {
    return kernel.ratingsOf(this.address);
  }

  qualityOf(tet: number): number {
    return kernel.qualityOf(this.address, tet);
  }

  /** Must follow any change to the tet's vertices. */
  unrate(tet: number): void {
    kernel.unrate(this.address, tet);
  }

  /** A tet with the vertices a, b and c, or `Index.None`; give b twice to find an edge. */
  findTet(a: number, b: number, c: number): number {
    return kernel.findTet(this.address, a, b, c);
  }

  /** Whether the edge ab, or the face abc, is in the mesh. */
  hasSimplex(a: number, b: number, c = b): boolean {
    return this.findTet(a, b, c) !== Index.None;
  }

  /** The face abc as the tet names it that has it anticlockwise from outside, or `Index.None`. */
  findFace(a: number, b: number, c: number): number {
    return kernel.findFace(this.address, a, b, c);
  }

  beginPlan(): void {
    kernel.beginPlan(this.address);
  }

  plan(a: number, b: number, c: number, d: number, region: number): void {
    kernel.plan(this.address, a, b, c, d, region);
  }

  /** Carries the plan out, and lists the new tets in `born`. */
  replace(): void {
    kernel.replace(this.address);
  }
}
