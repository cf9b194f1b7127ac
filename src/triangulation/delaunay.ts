import { IntList, resized } from '../base/arrays.js';
import { centreOf, diagonalOf, type Box } from '../geometry/box.js';
import { FaceMap } from '../base/face-map.js';
import { Index, TetMesh } from './tet-mesh.js';

/** Vertices 0 to 3 form a far tet around everything, so that no case is special to the hull. */
export const enum Frame {
  Vertices = 4,
}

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
  readonly cavity = new IntList();
  /** For each face of the cavity's boundary: its vertices, outward, and the face behind it. */
  readonly boundary = new IntList(1024);
  /** The tets that the last change made. */
  readonly born = new IntList();

  private lastTet = 0;
  /** Per vertex: the latest `fill`'s base plus its number within that cavity. */
  private cavityNumbers: Int32Array = new Int32Array(1024);
  private numberBase = 1;
  private readonly edgeTable = new Int32Array(EdgeTable.Side * EdgeTable.Side);
  protected readonly unlinked = new FaceMap();
  private helper: Delaunay | undefined = undefined;

  /** Starts afresh, for points within the box. */
  reset(box: Box): void {
    this.clear();
    const [x, y, z] = centreOf(box);
    const reach = 8 * diagonalOf(box);
    this.addPoint(x + reach, y + 1.01 * reach, z + 1.03 * reach);
    this.addPoint(x - 1.07 * reach, y + 1.05 * reach, z - reach);
    this.addPoint(x + 1.02 * reach, y - reach, z - 1.09 * reach);
    this.addPoint(x - reach, y - 1.06 * reach, z + 1.04 * reach);
    this.lastTet = this.addTet(0, 1, 2, 3);
  }

  override clear(): void {
    this.cavityNumbers.fill(0);
    this.numberBase = 1;
    super.clear();
  }

  protected override growVertices(capacity: number): void {
    super.growVertices(capacity);
    this.cavityNumbers = resized(this.cavityNumbers, capacity);
  }

  /** Inserts an added point; false if it is hidden by, or the same as, one that is there. */
  insert(vertex: number, near = this.lastTet): boolean {
    if (!this.dig(vertex, this.locate(vertex, near))) return false;
    this.fill(vertex);
    return true;
  }

  /** A tet that holds the point. The visibility walk cannot cycle in a Delaunay triangulation. */
  locate(vertex: number, start: number): number {
    const { corners, neighbours } = this;
    let entry = 4 * start;
    if (this.orient(vertex, corners[entry + 1], corners[entry + 2], corners[entry + 3]) < 0) {
      entry = neighbours[entry];
    }
    for (let k = 1; k < 4; k++) {
      const face = entry ^ k;
      if (this.orient(vertex, corners[face ^ 1], corners[face ^ 2], corners[face ^ 3]) < 0) {
        entry = neighbours[face];
        k = 0;
      }
    }
    return entry >> 2;
  }

  /** Finds the cavity around `seed`; false if that tet does not conflict with the point. */
  dig(vertex: number, seed: number): boolean {
    const { corners, neighbours, marks, cavity, boundary } = this;
    if (!this.conflictsWith(seed, vertex)) return false;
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

  conflictsWith(tet: number, vertex: number): boolean {
    const corners = this.corners;
    const at = 4 * tet;
    return this.conflicts(corners[at], corners[at + 1], corners[at + 2], corners[at + 3], vertex);
  }

  /** Joins the cavity's boundary to the point, which is the first corner of each new tet. */
  fill(vertex: number): void {
    const count = this.boundary.length >> 2;
    this.reserveTets(count);
    this.born.length = 0;
    this.born.reserve(count);
    const { corners, neighbours, vertexTet, cavity, free } = this;
    const boundary = this.boundary.data;
    const born = this.born.data;
    for (let i = 0; i < count; i++) {
      let tet: number;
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
    this.lastTet = vertexTet[vertex] = born[0];
    if (count <= EdgeTable.MaxFaces) this.linkSmallFan(count);
    else this.linkLargeFan(count);
  }

  /** The new tet on the boundary's edge a→b meets the one on b→a. */
  private linkSmallFan(count: number): void {
    const { neighbours, edgeTable, cavityNumbers } = this;
    const boundary = this.boundary.data;
    const born = this.born.data;
    const base = this.numberBase;
    let next = base;
    for (let i = 0; i < count; i++) {
      for (let at = 4 * i; at < 4 * i + 3; at++) {
        // Without a branch: whether a vertex is new here cannot be predicted.
        const known = cavityNumbers[boundary[at]];
        const isNew = (known - base) >> 31;
        const number = (known & ~isNew) | (next & isNew);
        next -= isNew;
        cavityNumbers[boundary[at]] = number;
        boundary[at] = number - base;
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

  private linkLargeFan(count: number): void {
    this.unlinked.clear();
    for (let i = 0; i < count; i++) {
      const first = 4 * this.born.data[i];
      for (let face = first + 1; face < first + 4; face++) this.linkToTwin(face);
    }
  }

  /** Links the faces that are twins of each other. */
  linkAll(faces: Int32Array): void {
    this.unlinked.clear();
    for (const face of faces) this.linkToTwin(face);
  }

  /** Links a face to its twin among the `unlinked`, or leaves it there for its twin to find. */
  protected linkToTwin(face: number): void {
    const { corners, unlinked } = this;
    const twin = unlinked.get(corners[face ^ 1], corners[face ^ 3], corners[face ^ 2]);
    if (twin >= 0) this.link(face, twin);
    else unlinked.setAt(corners, face, face);
  }

  /**
   * Takes a vertex out. The hole's filling is the cavity that the vertex would dig in a
   * triangulation of its neighbours alone; the tie-break makes the two agree.
   */
  remove(vertex: number): void {
    const { corners, neighbours, cavity, born, unlinked } = this;
    this.star(vertex, cavity);
    const around = new Set<number>([0, 1, 2, 3]);
    unlinked.clear();
    for (const face of cavity.view()) {
      for (let k = 1; k < 4; k++) around.add(corners[face ^ k]);
      const behind = neighbours[face];
      if (behind !== Index.None) unlinked.setAt(corners, behind, behind);
    }
    const original = [...around, vertex];
    const helper = (this.helper ??= new Delaunay());
    helper.clear();
    const p = this.points;
    for (const v of original) helper.addPoint(p[4 * v], p[4 * v + 1], p[4 * v + 2], p[4 * v + 3]);
    helper.lastTet = helper.addTet(0, 1, 2, 3);
    const last = original.length - 1;
    for (let v: number = Frame.Vertices; v < last; v++) helper.insert(v);
    helper.dig(last, helper.locate(last, helper.lastTet));

    for (const corner of cavity.view()) this.removeTet(corner >> 2);
    born.length = 0;
    for (const filling of helper.cavity.view()) {
      const [a, b, c, d] = helper.corners.subarray(4 * filling, 4 * filling + 4);
      const tet = this.addTet(original[a], original[b], original[c], original[d]);
      born.push(tet);
      for (let face = 4 * tet; face < 4 * tet + 4; face++) this.linkToTwin(face);
    }
    this.lastTet = born.data[0];
    this.vertexTet[vertex] = Index.None;
  }
}
