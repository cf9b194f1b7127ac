import { IntList, resized } from '../base/arrays.js';
import { tetQuality } from '../geometry/tet-quality.js';
import { FaceMap } from '../base/face-map.js';
import { Delaunay } from './delaunay.js';
import { Index } from './tet-mesh.js';

/** A face's tag, where it is not the number of a surface patch. */
export const enum Constraint {
  None = -1,
  /** On the rim of a block, where the tet behind is another block's, or on the frame. */
  Frozen = -2,
}

const UNRATED = 0;

/**
 * A mesh with regions and *constraints*: faces that lie on the boundary, an interface or the rim,
 * and that no edit may cross. An edit is planned first, and changes nothing until `replace`.
 */
export class ConstrainedMesh extends Delaunay {
  /** For each face, on both of its sides: a `Constraint`, or the patch that it lies on. */
  constraints: Int32Array = new Int32Array(4 * 4096);
  regions: Uint16Array = new Uint16Array(4096);
  kinds: Uint8Array = new Uint8Array(1024);
  private qualities: Float64Array = new Float64Array(4096);

  /** Beside inverted tets, new ones that are all positive can still repeat an edge or a face. */
  mayBeInverted = false;

  /** Counts the tets that were rated, for budgets of work. */
  ratings = 0;

  /** The next `replace`: the tets to go, ... */
  readonly doomed = new IntList();
  /** ... the four vertices and the region of each new one, ... */
  readonly planned = new IntList();
  /** ... and the three vertices and the patch of each new constrained face. */
  readonly plannedConstraints = new IntList();

  /** For each face round the doomed tets: the face behind, and its tag. */
  private readonly outline = new IntList();
  private readonly outlineTable = new FaceMap();
  private readonly search = new IntList();

  protected override growVertices(capacity: number): void {
    super.growVertices(capacity);
    this.kinds = resized(this.kinds, capacity);
  }

  protected override growTets(capacity: number): void {
    super.growTets(capacity);
    this.constraints = resized(this.constraints, 4 * capacity);
    this.regions = resized(this.regions, capacity);
    this.qualities = resized(this.qualities, capacity);
  }

  /** Takes every constrained face away, and forgets every quality. */
  clearTags(): void {
    this.constraints.fill(Constraint.None, 0, 4 * this.tetCount);
    this.qualities.fill(UNRATED, 0, this.tetCount);
  }

  /** Tags the faces that have no tet behind them. */
  tagHull(constraint: Constraint): void {
    const { neighbours, constraints } = this;
    for (let face = 0; face < 4 * this.tetCount; face++) {
      if (neighbours[face] === Index.None) constraints[face] = constraint;
    }
  }

  setConstraint(face: number, constraint: number): void {
    this.constraints[face] = constraint;
    if (this.neighbours[face] !== Index.None) this.constraints[this.neighbours[face]] = constraint;
  }

  rate(a: number, b: number, c: number, d: number): number {
    this.ratings++;
    return tetQuality(this.points, 4 * a, 4 * b, 4 * c, 4 * d);
  }

  /** Of the tet that would join a vertex to a face, on the side of the face's own tet. */
  rateOn(vertex: number, face: number): number {
    const { corners } = this;
    return this.rate(vertex, corners[face ^ 1], corners[face ^ 2], corners[face ^ 3]);
  }

  qualityOf(tet: number): number {
    const { corners, qualities } = this;
    if (qualities[tet] === UNRATED) {
      qualities[tet] = this.rateOn(corners[4 * tet], 4 * tet);
    }
    return qualities[tet];
  }

  setQuality(tet: number, quality: number): void {
    this.qualities[tet] = quality;
  }

  /** Must follow any change to the tet's vertices. */
  unrate(tet: number): void {
    this.qualities[tet] = UNRATED;
  }

  /**
   * A tet with the vertices a, b and c, or `Index.None`; give b twice to find an edge. The search
   * starts from whichever of a and b turns out to have the smaller star.
   */
  findTet(a: number, b: number, c: number): number {
    for (let patience = 128; ; patience *= 8) {
      let found = this.searchStar(a, b, c, patience);
      if (found < Index.None) found = this.searchStar(b, a, c, patience);
      if (found >= Index.None) return found;
    }
  }

  /** Whether the edge ab, or the face abc, is in the mesh. */
  hasSimplex(a: number, b: number, c = b): boolean {
    return this.findTet(a, b, c) !== Index.None;
  }

  /** The face abc as the tet names it that has it anticlockwise from outside, or `Index.None`. */
  findFace(a: number, b: number, c: number): number {
    const tet = this.findTet(a, b, c);
    if (tet === Index.None) return tet;
    const first = this.cornerAt(tet, a);
    const second = this.cornerAt(tet, b);
    const face = first ^ second ^ this.cornerAt(tet, c);
    return (second ^ face) === ((first ^ face) % 3) + 1 ? face : this.neighbours[face];
  }

  /** Less than `Index.None` if it gives up. */
  private searchStar(a: number, b: number, c: number, patience: number): number {
    const { corners, neighbours, marks, search } = this;
    const mark = this.newMark();
    search.length = 0;
    search.push(this.vertexTet[a]);
    marks[this.vertexTet[a]] = mark;
    for (let i = 0; i < search.length; i++) {
      if (i === patience) return Index.None - 1;
      const tet = search.data[i];
      let found = 0;
      for (let face = 4 * tet; face < 4 * tet + 4; face++) {
        const vertex = corners[face];
        found += +(vertex === b) + +(vertex === c);
        const next = neighbours[face] >> 2;
        if (vertex === a || next < 0 || marks[next] === mark) continue;
        marks[next] = mark;
        search.push(next);
      }
      if (found === 2) return tet;
    }
    return Index.None;
  }

  beginPlan(): void {
    this.doomed.length = this.planned.length = this.plannedConstraints.length = 0;
  }

  plan(a: number, b: number, c: number, d: number, region: number): void {
    this.planned.push4(a, b, c, d);
    this.planned.push(region);
  }

  /** Declines a plan that would repeat an edge or a face, as only one beside inverted tets can. */
  replaceIfSound(): boolean {
    if (this.mayBeInverted && this.planRepeats()) return false;
    this.replace();
    return true;
  }

  private planRepeats(): boolean {
    const { data, length } = this.planned;
    const repeats = (a: number, b: number, c: number): boolean =>
      !this.doomed.view().some((tet) => [a, b, c].every((v) => this.cornerAt(tet, v) >= 0)) &&
      this.hasSimplex(a, b, c);
    for (let at = 0; at < length; at += 5) {
      for (let i = 0; i < 4; i++) {
        const [a, b, c] = [data[at + (i ^ 1)], data[at + (i ^ 2)], data[at + (i ^ 3)]];
        if (repeats(a, b, c) || repeats(a, b, b) || repeats(a, c, c)) return true;
      }
    }
    return false;
  }

  /** Carries the plan out, and lists the new tets in `born`. */
  replace(): void {
    const { doomed, planned, born, outline, outlineTable } = this;
    this.traceOutline();
    for (let i = 0; i < doomed.length; i++) this.removeTet(doomed.data[i]);
    this.unlinked.clear();
    born.length = 0;
    for (let at = 0; at < planned.length; at += 5) {
      const plan = planned.data;
      const tet = this.addTet(plan[at], plan[at + 1], plan[at + 2], plan[at + 3]);
      const { corners, constraints } = this;
      this.regions[tet] = plan[at + 4];
      this.unrate(tet);
      born.push(tet);
      for (let face = 4 * tet; face < 4 * tet + 4; face++) {
        const entry = outlineTable.getAt(corners, face);
        constraints[face] = Constraint.None;
        if (entry >= 0) {
          this.link(face, outline.data[entry]);
          constraints[face] = outline.data[entry + 1];
          outline.data[entry] = Index.None;
        } else {
          this.linkToTwin(face);
        }
        if (this.plannedConstraints.length > 0) this.tagIfPlanned(face);
      }
    }
    for (let at = 0; at < outline.length; at += 2) {
      if (outline.data[at] !== Index.None) this.expose(outline.data[at]);
    }
  }

  private traceOutline(): void {
    const { corners, neighbours, marks, doomed, outline, outlineTable } = this;
    const mark = this.newMark();
    for (let i = 0; i < doomed.length; i++) marks[doomed.data[i]] = mark;
    outline.length = 0;
    outlineTable.clear();
    for (let i = 0; i < doomed.length; i++) {
      for (let face = 4 * doomed.data[i]; face < 4 * doomed.data[i] + 4; face++) {
        const behind = neighbours[face];
        if (behind !== Index.None && marks[behind >> 2] === mark) continue;
        outlineTable.setAt(corners, face, outline.length);
        outline.push2(behind, this.constraints[face]);
      }
    }
  }

  /** The tets in front of this face are gone, and nothing took their place. */
  private expose(face: number): void {
    this.neighbours[face] = Index.None;
    for (let k = 1; k < 4; k++) this.vertexTet[this.corners[face ^ k]] = face >> 2;
    this.tagIfPlanned(face);
  }

  private tagIfPlanned(face: number): void {
    const { corners, plannedConstraints } = this;
    const data = plannedConstraints.data;
    for (let at = 0; at < plannedConstraints.length; at += 4) {
      let shared = 0;
      for (let k = 1; k < 4; k++) {
        const vertex = corners[face ^ k];
        shared += +(vertex === data[at] || vertex === data[at + 1] || vertex === data[at + 2]);
      }
      if (shared === 3) return this.setConstraint(face, data[at + 3]);
    }
  }
}
