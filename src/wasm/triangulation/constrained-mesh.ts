import { Constraint, Index } from '../../triangulation/codes';
import { Bytes, Floats, Ints, resized, zeros } from '../base/arrays';
import { FaceMap } from '../base/face-map';
import { IntList } from '../base/int-list';
import { tetQuality } from '../geometry/tet-quality';
import { Delaunay } from './delaunay';

const UNRATED: f64 = 0;
const UNDECIDED = Index.None - 1;

/**
 * A mesh with regions and *constraints*: faces that lie on the boundary, an interface or the rim,
 * and that no edit may cross. An edit is planned first, and changes nothing until `replace`.
 */
export class ConstrainedMesh extends Delaunay {
  /** For each face, on both of its sides: a `Constraint`, or the patch that it lies on. */
  constraints: Ints = zeros<i32>(4 * this.marks.length);
  regions: StaticArray<u16> = zeros<u16>(this.marks.length);
  kinds: Bytes = zeros<u8>(this.vertexCapacity);
  private qualities: Floats = zeros<f64>(this.marks.length);

  /** Beside inverted tets, new ones that are all positive can still repeat an edge or a face. */
  mayBeInverted: bool = false;

  /** Counts the tets that were rated, for budgets of work. */
  ratings: i64 = 0;

  /** The next `replace`: the tets to go, ... */
  readonly doomed: IntList = new IntList();
  /** ... the four vertices and the region of each new one, ... */
  readonly planned: IntList = new IntList();
  /** ... and the three vertices and the patch of each new constrained face. */
  readonly plannedConstraints: IntList = new IntList();

  /** For each face round the doomed tets: the face behind, and its tag. */
  private readonly outline: IntList = new IntList();
  private readonly outlineTable: FaceMap = new FaceMap();
  private readonly search: IntList = new IntList();

  protected override growVertices(capacity: i32): void {
    super.growVertices(capacity);
    this.kinds = resized<u8>(this.kinds, capacity);
  }

  protected override growTets(capacity: i32): void {
    super.growTets(capacity);
    this.constraints = resized<i32>(this.constraints, 4 * capacity);
    this.regions = resized<u16>(this.regions, capacity);
    this.qualities = resized<f64>(this.qualities, capacity);
  }

  /** Takes every constrained face away, and forgets every quality. */
  clearTags(): void {
    this.constraints.fill(Constraint.None, 0, 4 * this.tetCount);
    this.qualities.fill(UNRATED, 0, this.tetCount);
  }

  /** Tags the faces that have no tet behind them. */
  tagHull(constraint: i32): void {
    const neighbours = this.neighbours;
    const constraints = this.constraints;
    for (let face = 0; face < 4 * this.tetCount; face++) {
      if (neighbours[face] === Index.None) constraints[face] = constraint;
    }
  }

  /** Removes the tets of region 0, which lie outside the domain. */
  carve(): void {
    const corners = this.corners;
    const neighbours = this.neighbours;
    const vertexTet = this.vertexTet;
    const regions = this.regions;
    for (let tet = 0; tet < this.tetCount; tet++) {
      if (!this.isAlive(tet)) continue;
      if (regions[tet] === 0) {
        this.removeTet(tet);
        continue;
      }
      for (let face = 4 * tet; face < 4 * tet + 4; face++) {
        vertexTet[corners[face]] = tet;
        const behind = neighbours[face];
        if (behind !== Index.None && regions[behind >> 2] === 0) neighbours[face] = Index.None;
      }
    }
  }

  setConstraint(face: i32, constraint: i32): void {
    this.constraints[face] = constraint;
    if (this.neighbours[face] !== Index.None) this.constraints[this.neighbours[face]] = constraint;
  }

  rate(a: i32, b: i32, c: i32, d: i32): f64 {
    this.ratings++;
    return tetQuality(this.points, a, b, c, d);
  }

  /** Of the tet that would join a vertex to a face, on the side of the face's own tet. */
  rateOn(vertex: i32, face: i32): f64 {
    const corners = this.corners;
    return this.rate(vertex, corners[face ^ 1], corners[face ^ 2], corners[face ^ 3]);
  }

  @inline
  qualityOf(tet: i32): f64 {
    const corners = this.corners;
    const qualities = this.qualities;
    if (qualities[tet] === UNRATED) {
      qualities[tet] = this.rateOn(corners[4 * tet], 4 * tet);
    }
    return qualities[tet];
  }

  setQuality(tet: i32, quality: f64): void {
    this.qualities[tet] = quality;
  }

  /** Must follow any change to the tet's vertices. */
  unrate(tet: i32): void {
    this.qualities[tet] = UNRATED;
  }

  /**
   * A tet with the vertices a, b and c, or `Index.None`; give b twice to find an edge. The search
   * starts from whichever of a and b turns out to have the smaller star.
   */
  findTet(a: i32, b: i32, c: i32): i32 {
    let found = UNDECIDED;
    for (let patience = 128; found === UNDECIDED; patience *= 8) {
      found = this.searchStar(a, b, c, patience);
      if (found === UNDECIDED) found = this.searchStar(b, a, c, patience);
    }
    return found;
  }

  /** Whether the edge ab, or the face abc, is in the mesh. */
  hasSimplex(a: i32, b: i32, c: i32): bool {
    return this.findTet(a, b, c) !== Index.None;
  }

  /** The face abc as the tet names it that has it anticlockwise from outside, or `Index.None`. */
  findFace(a: i32, b: i32, c: i32): i32 {
    const tet = this.findTet(a, b, c);
    if (tet === Index.None) return tet;
    const first = this.cornerAt(tet, a);
    const second = this.cornerAt(tet, b);
    const face = first ^ second ^ this.cornerAt(tet, c);
    return (second ^ face) === ((first ^ face) % 3) + 1 ? face : this.neighbours[face];
  }

  /** `UNDECIDED` if it gives up. */
  private searchStar(a: i32, b: i32, c: i32, patience: i32): i32 {
    const corners = this.corners;
    const neighbours = this.neighbours;
    const marks = this.marks;
    const search = this.search;
    const mark = this.newMark();
    search.length = 0;
    search.push(this.vertexTet[a]);
    marks[this.vertexTet[a]] = mark;
    for (let i = 0; i < search.length; i++) {
      if (i === patience) return UNDECIDED;
      const tet = search.data[i];
      let found = 0;
      for (let face = 4 * tet; face < 4 * tet + 4; face++) {
        const vertex = corners[face];
        found += i32(vertex === b) + i32(vertex === c);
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
    this.doomed.length = 0;
    this.planned.length = 0;
    this.plannedConstraints.length = 0;
  }

  plan(a: i32, b: i32, c: i32, d: i32, region: i32): void {
    this.planned.push4(a, b, c, d);
    this.planned.push(region);
  }

  /** Declines a plan that would repeat an edge or a face, as only one beside inverted tets can. */
  replaceIfSound(): bool {
    if (this.mayBeInverted && this.planRepeats()) return false;
    this.replace();
    return true;
  }

  private planRepeats(): bool {
    const data = this.planned.data;
    const length = this.planned.length;
    for (let at = 0; at < length; at += 5) {
      for (let i = 0; i < 4; i++) {
        const a = data[at + (i ^ 1)];
        const b = data[at + (i ^ 2)];
        const c = data[at + (i ^ 3)];
        if (this.survives(a, b, c) || this.survives(a, b, b) || this.survives(a, c, c)) return true;
      }
    }
    return false;
  }

  /** Whether the edge or face is in the mesh, and in no doomed tet. */
  private survives(a: i32, b: i32, c: i32): bool {
    for (let i = 0; i < this.doomed.length; i++) {
      const tet = this.doomed.data[i];
      if (this.cornerAt(tet, a) >= 0 && this.cornerAt(tet, b) >= 0 && this.cornerAt(tet, c) >= 0)
        return false;
    }
    return this.hasSimplex(a, b, c);
  }

  /** Carries the plan out, and lists the new tets in `born`. */
  replace(): void {
    const doomed = this.doomed;
    const planned = this.planned;
    const born = this.born;
    const outline = this.outline;
    const outlineTable = this.outlineTable;
    this.traceOutline();
    for (let i = 0; i < doomed.length; i++) this.removeTet(doomed.data[i]);
    this.unlinked.clear();
    born.length = 0;
    for (let at = 0; at < planned.length; at += 5) {
      const plan = planned.data;
      const tet = this.addTet(plan[at], plan[at + 1], plan[at + 2], plan[at + 3]);
      const corners = this.corners;
      const constraints = this.constraints;
      this.regions[tet] = u16(plan[at + 4]);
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
    const corners = this.corners;
    const neighbours = this.neighbours;
    const marks = this.marks;
    const doomed = this.doomed;
    const outline = this.outline;
    const outlineTable = this.outlineTable;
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
  private expose(face: i32): void {
    this.neighbours[face] = Index.None;
    for (let k = 1; k < 4; k++) this.vertexTet[this.corners[face ^ k]] = face >> 2;
    this.tagIfPlanned(face);
  }

  private tagIfPlanned(face: i32): void {
    const corners = this.corners;
    const plannedConstraints = this.plannedConstraints;
    const data = plannedConstraints.data;
    for (let at = 0; at < plannedConstraints.length; at += 4) {
      let shared = 0;
      for (let k = 1; k < 4; k++) {
        const vertex = corners[face ^ k];
        shared += i32(vertex === data[at] || vertex === data[at + 1] || vertex === data[at + 2]);
      }
      if (shared < 3) continue;
      this.setConstraint(face, data[at + 3]);
      return;
    }
  }
}
