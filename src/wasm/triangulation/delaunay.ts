import { Index } from '../../triangulation/codes';
import { Ints, resized, zeros } from '../base/arrays';
import { FaceMap } from '../base/face-map';
import { IntList } from '../base/int-list';
import { TetMesh } from './tet-mesh';

/** Cavities with up to this many faces are linked through a direct table of their edges. */
const enum EdgeTable {
  Side = 64,
  /** A cavity that is open at the mesh's hull has one vertex more than a closed one. */
  MaxFaces = 2 * Side - 6,
}

/**
 * The weighted Delaunay triangulation, by the insertion of Bowyer and Watson (1981). `dig` finds a
 * point's cavity without changing anything, so that a caller may judge it before `fill` commits.
 */
export class Delaunay extends TetMesh {
  /** The tets in conflict with the point last dug for. They hold the latest mark. */
  readonly cavity: IntList = new IntList();
  /** For each face of the cavity's boundary: its vertices, outward, and the face behind it. */
  readonly boundary: IntList = new IntList(1024);
  /** The tets that the last change made. */
  readonly born: IntList = new IntList();

  /** Where the next walk starts. */
  lastTet: i32 = 0;
  /** Per vertex: the latest `fill`'s base plus its number within that cavity. */
  private cavityNumbers: Ints = zeros<i32>(this.vertexCapacity);
  private numberBase: i32 = 1;
  private readonly edgeTable: Ints = zeros<i32>(EdgeTable.Side * EdgeTable.Side);
  /** The faces that wait for their twins. */
  readonly unlinked: FaceMap = new FaceMap();

  /** Joins the four points that there are. */
  addFrame(): void {
    this.lastTet = this.addTet(0, 1, 2, 3);
  }

  override clear(): void {
    this.cavityNumbers.fill(0, 0, this.vertexCount);
    this.numberBase = 1;
    super.clear();
  }

  protected override growVertices(capacity: i32): void {
    super.growVertices(capacity);
    this.cavityNumbers = resized<i32>(this.cavityNumbers, capacity);
  }

  /** Inserts an added point; false if it is hidden by, or the same as, one that is there. */
  insert(vertex: i32, near: i32): bool {
    if (!this.dig(vertex, this.locate(vertex, near === Index.None ? this.lastTet : near)))
      return false;
    this.fill(vertex);
    return true;
  }

  /**
   * A tet that holds the point, or `Index.None` beyond the frame. The visibility walk cannot cycle
   * in a Delaunay triangulation.
   */
  locate(vertex: i32, start: i32): i32 {
    const corners = this.corners;
    const neighbours = this.neighbours;
    let entry = 4 * start;
    if (this.orient(vertex, corners[entry + 1], corners[entry + 2], corners[entry + 3]) < 0) {
      entry = neighbours[entry];
    }
    for (let k = 1; k < 4 && entry !== Index.None; k++) {
      const face = entry ^ k;
      if (this.orient(vertex, corners[face ^ 1], corners[face ^ 2], corners[face ^ 3]) < 0) {
        entry = neighbours[face];
        k = 0;
      }
    }
    return entry >> 2;
  }

  /** Finds the cavity around `seed`; false if that tet does not conflict with the point. */
  dig(vertex: i32, seed: i32): bool {
    const corners = this.corners;
    const neighbours = this.neighbours;
    const marks = this.marks;
    const cavity = this.cavity;
    const boundary = this.boundary;
    if (seed === Index.None || !this.conflictsWith(seed, vertex)) return false;
    const inside = this.newMark();
    const outside = inside + 1;
    cavity.length = 0;
    boundary.length = 0;
    cavity.push(seed);
    marks[seed] = inside;
    for (let i = 0; i < cavity.length; i++) {
      const first = 4 * cavity.data[i];
      for (let face = first; face < first + 4; face++) {
        const behind = neighbours[face];
        if (behind !== Index.None) {
          const next = behind >> 2;
          const seen = marks[next];
          if (seen === inside) continue;
          if (seen !== outside) {
            const at = behind & ~3;
            if (
              this.conflicts(corners[at], corners[at + 1], corners[at + 2], corners[at + 3], vertex)
            ) {
              marks[next] = inside;
              cavity.push(next);
              continue;
            }
            marks[next] = outside;
          }
        }
        boundary.push4(corners[face ^ 1], corners[face ^ 2], corners[face ^ 3], behind);
      }
    }
    return true;
  }

  conflictsWith(tet: i32, vertex: i32): bool {
    const corners = this.corners;
    const at = 4 * tet;
    return this.conflicts(corners[at], corners[at + 1], corners[at + 2], corners[at + 3], vertex);
  }

  /** Joins the cavity's boundary to the point, which is the first corner of each new tet. */
  fill(vertex: i32): void {
    const count = this.boundary.length >> 2;
    this.reserveTets(count);
    this.born.length = 0;
    this.born.reserve(count);
    const corners = this.corners;
    const neighbours = this.neighbours;
    const vertexTet = this.vertexTet;
    const cavity = this.cavity;
    const free = this.free;
    const boundary = this.boundary.data;
    const born = this.born.data;
    for (let i = 0; i < count; i++) {
      let tet: i32;
      if (i < cavity.length) tet = cavity.data[i];
      else tet = free.length > 0 ? free.pop() : this.tetCount++;
      born[i] = tet;
      const at = 4 * tet;
      const a = boundary[4 * i];
      const b = boundary[4 * i + 1];
      const c = boundary[4 * i + 2];
      const behind = boundary[4 * i + 3];
      corners[at] = vertex;
      corners[at + 1] = a;
      corners[at + 2] = b;
      corners[at + 3] = c;
      vertexTet[a] = tet;
      vertexTet[b] = tet;
      vertexTet[c] = tet;
      neighbours[at] = behind;
      if (behind !== Index.None) neighbours[behind] = at;
    }
    for (let i = count; i < cavity.length; i++) this.removeTet(cavity.data[i]);
    this.born.length = count;
    vertexTet[vertex] = born[0];
    this.lastTet = born[0];
    if (count <= EdgeTable.MaxFaces) this.linkSmallFan(count);
    else this.linkLargeFan(count);
  }

  /** The new tet on the boundary's edge a→b meets the one on b→a. */
  private linkSmallFan(count: i32): void {
    const neighbours = this.neighbours;
    const edgeTable = this.edgeTable;
    const cavityNumbers = this.cavityNumbers;
    const boundary = this.boundary.data;
    const born = this.born.data;
    const base = this.numberBase;
    let next = base;
    for (let i = 0; i < count; i++) {
      for (let at = 4 * i; at < 4 * i + 3; at++) {
        // Without a branch: whether a vertex is new here cannot be predicted.
        const known = cavityNumbers[boundary[at]];
        const isNew = (known - base) >> 31;
        const place = (known & ~isNew) | (next & isNew);
        next -= isNew;
        cavityNumbers[boundary[at]] = place;
        boundary[at] = place - base;
      }
      const a = boundary[4 * i];
      const b = boundary[4 * i + 1];
      const c = boundary[4 * i + 2];
      edgeTable[b * EdgeTable.Side + c] = 4 * born[i] + 1;
      edgeTable[c * EdgeTable.Side + a] = 4 * born[i] + 2;
      edgeTable[a * EdgeTable.Side + b] = 4 * born[i] + 3;
    }
    this.numberBase = next;
    for (let i = 0; i < count; i++) {
      const a = boundary[4 * i];
      const b = boundary[4 * i + 1];
      const c = boundary[4 * i + 2];
      const at = 4 * born[i];
      neighbours[at + 1] = edgeTable[c * EdgeTable.Side + b];
      neighbours[at + 2] = edgeTable[a * EdgeTable.Side + c];
      neighbours[at + 3] = edgeTable[b * EdgeTable.Side + a];
    }
  }

  private linkLargeFan(count: i32): void {
    this.unlinked.clear();
    for (let i = 0; i < count; i++) {
      const first = 4 * this.born.data[i];
      for (let face = first + 1; face < first + 4; face++) this.linkToTwin(face);
    }
  }

  /** Links a face to its twin among the `unlinked`, or leaves it there for its twin to find. */
  linkToTwin(face: i32): void {
    const corners = this.corners;
    const unlinked = this.unlinked;
    const twin = unlinked.get(corners[face ^ 1], corners[face ^ 3], corners[face ^ 2]);
    if (twin >= 0) this.link(face, twin);
    else unlinked.setAt(corners, face, face);
  }
}
