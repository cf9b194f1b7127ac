import { Constraint, Index, MAX_CAVITY_TETS, NOT_FLAT } from '../../../triangulation/codes';
import { Ints, resized, zeros } from '../../base/arrays';
import { FaceMap } from '../../base/face-map';
import { IntList } from '../../base/int-list';
import { ConstrainedMesh } from '../constrained-mesh';
import { Shell } from './shell';

/**
 * Inserts a point into a mesh that need not be Delaunay, after Du and Wang (2004): the cavity stops
 * at constrained faces, and is cut back until the point sees all its faces. Nothing changes before
 * `fill`.
 */
export class Cavity {
  /** The cavity's own side of each face round it. */
  readonly faces: IntList = new IntList();
  /** The tets that hold the point, first in `mesh.cavity`. They are never given up. */
  private baseCount: i32 = 0;
  private mark: i32 = 0;
  /** The edge that the point splits, if any. */
  private shell: Shell | null = null;
  /** The vertex that the point replaces, if any. */
  private pivot: i32 = Index.None;
  /** For `keepsRegular`: the third vertex at each directed edge of the faces. */
  private readonly apexes: FaceMap = new FaceMap();
  private readonly tags: IntList = new IntList();
  private seen: Ints = zeros<i32>(1024);
  private seenMark: i32 = 0;

  constructor(private readonly mesh: ConstrainedMesh) {}

  startAt(tet: i32): void {
    this.begin(null);
    this.take(tet);
    this.baseCount = 1;
  }

  startAround(shell: Shell): void {
    this.begin(shell);
    for (let i = 0; i < shell.tets.length; i++) this.take(shell.tets.data[i]);
    this.baseCount = shell.tets.length;
  }

  /** For a point that takes a vertex's place. The caller tags the constrained faces at it anew. */
  startAtStar(star: IntList): void {
    this.begin(null);
    for (let i = 0; i < star.length; i++) this.take(star.data[i] >> 2);
    this.baseCount = star.length;
    this.pivot = this.mesh.corners[star.data[0]];
  }

  private begin(shell: Shell | null): void {
    this.pivot = Index.None;
    this.shell = shell;
    this.mark = this.mesh.newMark();
    this.mesh.cavity.length = 0;
  }

  take(tet: i32): void {
    this.mesh.marks[tet] = this.mark;
    this.mesh.cavity.push(tet);
  }

  /** Gives up the tets that were taken last. */
  truncate(count: i32): void {
    const cavity = this.mesh.cavity;
    const marks = this.mesh.marks;
    while (cavity.length > count) marks[cavity.pop()] = 0;
  }

  holds(tet: i32): bool {
    return this.mesh.marks[tet] === this.mark;
  }

  /** Takes in the tets whose balls hold the point, as far as no constrained face is in the way. */
  growByConflict(vertex: i32): void {
    const mesh = this.mesh;
    const mark = this.mark;
    const cavity = mesh.cavity;
    const neighbours = mesh.neighbours;
    const constraints = mesh.constraints;
    const marks = mesh.marks;
    for (let i = 0; i < cavity.length && i < MAX_CAVITY_TETS; i++) {
      for (let face = 4 * cavity.data[i]; face < 4 * cavity.data[i] + 4; face++) {
        if (constraints[face] !== Constraint.None) continue;
        const next = neighbours[face] >> 2;
        if (marks[next] >= mark) continue;
        if (mesh.conflictsWith(next, vertex)) this.take(next);
        else marks[next] = mark + 1;
      }
    }
    this.listFaces();
  }

  listFaces(): void {
    const mesh = this.mesh;
    const faces = this.faces;
    const mark = this.mark;
    const cavity = mesh.cavity;
    const neighbours = mesh.neighbours;
    const constraints = mesh.constraints;
    const marks = mesh.marks;
    faces.length = 0;
    for (let i = 0; i < cavity.length; i++) {
      for (let face = 4 * cavity.data[i]; face < 4 * cavity.data[i] + 4; face++) {
        const isConstrained = constraints[face] !== Constraint.None;
        if (isConstrained ? !this.isSplit(face) : marks[neighbours[face] >> 2] !== mark)
          faces.push(face);
      }
    }
  }

  /** Whether the face has the edge that the point splits, or the vertex that it replaces. */
  private isSplit(face: i32): bool {
    const mesh = this.mesh;
    const shell = this.shell;
    if (this.pivot !== Index.None) {
      const corner = mesh.cornerAt(face >> 2, this.pivot);
      return corner >= 0 && corner !== face;
    }
    return shell !== null && hasEdge(mesh, face, shell.a, shell.b);
  }

  /** Gives up tets until every new tet is positive; false if that fails, or buries a vertex. */
  makeStarShaped(vertex: i32): bool {
    const mesh = this.mesh;
    const faces = this.faces;
    const mark = this.mark;
    const cavity = mesh.cavity;
    const corners = mesh.corners;
    const neighbours = mesh.neighbours;
    const constraints = mesh.constraints;
    const marks = mesh.marks;
    let gaveUp = false;
    for (let i = 0; i < faces.length; i++) {
      const face = faces.data[i];
      const tet = face >> 2;
      if (marks[tet] !== mark) continue;
      const a = corners[face ^ 1];
      const b = corners[face ^ 2];
      const c = corners[face ^ 3];
      const isPositive = mesh.orient(vertex, a, b, c) > 0;
      if (
        isPositive &&
        (constraints[face] === Constraint.None || mesh.rate(vertex, a, b, c) > NOT_FLAT)
      )
        continue;
      if (this.isBase(tet)) {
        if (isPositive) continue;
        return false;
      }
      gaveUp = true;
      marks[tet] = 0;
      for (let side = 4 * tet; side < 4 * tet + 4; side++) {
        if (constraints[side] === Constraint.None) faces.push(neighbours[side]);
      }
    }
    if (gaveUp) {
      let kept = 0;
      for (let i = 0; i < cavity.length; i++) {
        if (marks[cavity.data[i]] === mark) cavity.data[kept++] = cavity.data[i];
      }
      cavity.length = kept;
      this.listFaces();
    }
    return this.buriesNothing();
  }

  /**
   * Whether `fill` would leave a regular triangulation regular: all new tets are positive, and no
   * orthosphere holds the vertex behind a face. The mesh must have its exterior.
   */
  keepsRegular(vertex: i32): bool {
    const mesh = this.mesh;
    const faces = this.faces;
    const apexes = this.apexes;
    const corners = mesh.corners;
    const neighbours = mesh.neighbours;
    if (mesh.cavity.length >= MAX_CAVITY_TETS) return false;
    apexes.clear();
    for (let i = 0; i < faces.length; i++) {
      const face = faces.data[i];
      const a = corners[face ^ 1];
      const b = corners[face ^ 2];
      const c = corners[face ^ 3];
      if (mesh.orient(vertex, a, b, c) <= 0) return false;
      const behind = neighbours[face] >> 2;
      if (behind >= 0 && (this.holds(behind) || mesh.conflictsWith(behind, vertex))) return false;
      for (let k = 1; k < 4; k++) {
        const next = (k % 3) + 1;
        const start = corners[face ^ k];
        const to = corners[face ^ next];
        if (apexes.get(start, to, Index.None) >= 0) return false;
        apexes.set(start, to, Index.None, corners[face ^ k ^ next]);
        const opposite = apexes.get(to, start, Index.None);
        if (opposite >= 0 && mesh.conflicts(vertex, a, b, c, opposite)) return false;
      }
    }
    return this.buriesNothing();
  }

  /** Whether the edge lies on the cavity's surface, and so survives. */
  keepsEdge(a: i32, b: i32): bool {
    const mesh = this.mesh;
    const faces = this.faces;
    for (let i = 0; i < faces.length; i++) {
      if (hasEdge(mesh, faces.data[i], a, b)) return true;
    }
    return false;
  }

  private isBase(tet: i32): bool {
    for (let i = 0; i < this.baseCount; i++) {
      if (this.mesh.cavity.data[i] === tet) return true;
    }
    return false;
  }

  /** Whether all vertices, and the sides of all faces that are split, stay on the boundary. */
  buriesNothing(): bool {
    const shell = this.shell;
    // A cavity can wrap round the free border of a sheet, which has tets on both sides.
    if (shell !== null && shell.isClosed) {
      for (let at = 0; at < shell.constraints.length; at += 2) {
        const third = shell.ring.data[shell.constraints.data[at]];
        if (!this.keepsEdge(shell.a, third) || !this.keepsEdge(shell.b, third)) return false;
      }
    }
    return this.keepsVertices();
  }

  private keepsVertices(): bool {
    const mesh = this.mesh;
    const faces = this.faces;
    const cavity = mesh.cavity;
    const corners = mesh.corners;
    if (this.seen.length < mesh.vertexCount)
      this.seen = resized<i32>(this.seen, 2 * mesh.vertexCount);
    const seen = this.seen;
    const mark = ++this.seenMark;
    for (let i = 0; i < faces.length; i++) {
      for (let k = 1; k < 4; k++) seen[corners[faces.data[i] ^ k]] = mark;
    }
    for (let i = 0; i < cavity.length; i++) {
      for (let k = 0; k < 4; k++) {
        const vertex = corners[4 * cavity.data[i] + k];
        if (seen[vertex] !== mark && vertex !== this.pivot) return false;
      }
    }
    return true;
  }

  /** Joins the listed faces to the point. The new tets are in `mesh.born`. */
  fill(vertex: i32): void {
    const mesh = this.mesh;
    const faces = this.faces;
    const tags = this.tags;
    const shell = this.shell;
    const corners = mesh.corners;
    const neighbours = mesh.neighbours;
    const boundary = mesh.boundary;
    boundary.length = 0;
    tags.length = 0;
    for (let i = 0; i < faces.length; i++) {
      const face = faces.data[i];
      boundary.push4(corners[face ^ 1], corners[face ^ 2], corners[face ^ 3], neighbours[face]);
      tags.push2(mesh.constraints[face], mesh.regions[face >> 2]);
    }
    mesh.fill(vertex);
    const constraints = mesh.constraints;
    const regions = mesh.regions;
    const born = mesh.born;
    for (let i = 0; i < born.length; i++) {
      const tet = born.data[i];
      constraints[4 * tet] = tags.data[2 * i];
      for (let k = 1; k < 4; k++) constraints[4 * tet + k] = Constraint.None;
      regions[tet] = u16(tags.data[2 * i + 1]);
      mesh.unrate(tet);
      if (shell !== null && shell.constraints.length > 0) this.tagHalves(tet, shell);
    }
  }

  /** Each constrained face at the split edge has become two. */
  private tagHalves(tet: i32, shell: Shell): void {
    const mesh = this.mesh;
    const end = max(mesh.cornerAt(tet, shell.a), mesh.cornerAt(tet, shell.b));
    if (end === Index.None) return;
    for (let at = 0; at < shell.constraints.length; at += 2) {
      const place = shell.constraints.data[at];
      const third = mesh.cornerAt(tet, shell.ring.data[place]);
      if (third === Index.None) continue;
      const face = (4 * tet) ^ end ^ third;
      mesh.constraints[face] = shell.constraints.data[at + 1];
      const isOpen = !shell.isClosed && (place === 0 || place === shell.tets.length);
      if (isOpen) mesh.neighbours[face] = Index.None;
    }
  }
}

function hasEdge(mesh: ConstrainedMesh, face: i32, a: i32, b: i32): bool {
  const first = mesh.cornerAt(face >> 2, a);
  const second = mesh.cornerAt(face >> 2, b);
  return first >= 0 && second >= 0 && first !== face && second !== face;
}
