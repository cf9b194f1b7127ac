import { concatenated, IntList, lookUp } from '../../base/arrays.js';
import { holds, type Box } from '../../geometry/box.js';
import { orthocentre, Sphere } from '../../geometry/centres.js';
import { releaseScratch } from '../../kernel/instance.js';
import type { Block } from '../../triangulation/block.js';
import { Constraint } from '../../triangulation/constrained-mesh.js';
import { Frame } from '../../triangulation/delaunay.js';
import { carve } from '../../triangulation/exterior.js';
import { findFaces } from '../../triangulation/find-faces.js';
import { blockOf } from '../../triangulation/split-block.js';
import { Index } from '../../triangulation/tet-mesh.js';
import { isOnSurface } from '../../triangulation/vertex-kind.js';
import type { BandSamples } from '../band-samples.js';
import { Conformer } from '../constrained/conform.js';
import { Effort } from '../effort.js';
import { Face, FaceList } from '../face-list.js';
import { UNKNOWN_FRONT } from '../facets/fronts.js';
import { facesOf } from '../facets/surface-block.js';
import { failureAt, isRecoveryFailure, runawayPoints } from '../failure.js';
import type { ImplicitMesh } from '../implicit-mesh.js';
import { FRUGAL_SHARE, type Recovery } from '../methods.js';
import { GapMesh, lookUpCorners, type GapJob } from './gap-mesh.js';
import type { Gap } from './gap.js';
import { listTetsNear } from './tets-near.js';

/** What is known of each facet. */
export interface Facets {
  facetAxes: Uint8Array;
  /** The region in front of it, or `UNKNOWN_FRONT`. */
  fronts: Int32Array;
  /** In a complex, the XOR of the regions on its sides. */
  regionMasks?: Uint16Array;
}

export interface FillJob extends GapJob, Facets, Pick<Recovery, 'methods'> {
  box: Box;
}

/** The n-th added sample appears here as ~n. */
type FillResult = {
  added: BandSamples;
  block: Block;
  /** What is left of the block's own faces and samples, with the new rim. */
  gap: Gap;
  /** The surface's samples that both the new tets and the gap have. */
  locked: Int32Array;
};

/** A tet's state, where it is not its region. */
const enum State {
  Unknown = 0,
  /** Left to a later round. */
  Deferred = -1,
  /** Outside the domain, or behind the rim. */
  Beyond = -2,
}

/** So many rings of triangles round a missing one stay in the gap, as room to recover it in. */
const ROOM_RINGS = 2;

/**
 * Fills what one cell can of a gap. The surface is adapted to the Delaunay mesh of the cell's
 * samples, and the tets between the faces that are then in place are finished. They have their
 * vertices in the cell, so no two cells' tets overlap. Those on the new rim have their balls in it
 * too, so its faces are Delaunay among all samples, and the next round finds them again.
 */
export function fillBlock(job: FillJob): FillResult {
  if (job.methods[0] !== 'frugal') return fill(job, false);
  try {
    return fill(job, true);
  } catch (error) {
    if (!isRecoveryFailure(error)) throw error;
    releaseScratch();
    // The clusters have other methods, for the triangles that are then missing.
    return fill(job, false);
  }
}

function fill(job: FillJob, mayAddPoints: boolean): FillResult {
  const gap = new GapMesh(job);
  const { mesh, surface, vertexOf } = gap;
  const effort = new Effort(mesh, FRUGAL_SHARE);
  const conformer = new Conformer(mesh, surface, vertexOf, mayAddPoints, effort);
  conformer.run(runawayPoints(surface.vertexCount));
  const faces = concatenated([facesOf(surface, vertexOf.data), gap.rim, gap.foreign]);
  const ownEnd = faces.length - gap.foreign.length;
  const filler = new Filler(mesh, job, faces, ownEnd);
  filler.run();

  const { ids, added } = gap.number();
  const left = filler.facesLeft();
  const isUsed = filler.usedVertices();
  const locked = lockedAmong(mesh, [left, gap.foreign], isUsed);
  const interior = gap.interior.filter((vertex) => !isUsed[vertex]);
  carve(mesh);
  lookUpCorners(left, ids);
  return {
    added,
    block: blockOf(mesh, ids),
    gap: { faces: left, interior: lookUp(interior, ids, interior) },
    locked: lookUp(locked, ids, locked),
  };
}

function lockedAmong({ kinds }: ImplicitMesh, lists: Int32Array[], isUsed: Uint8Array): Int32Array {
  const locked = new Set<number>();
  for (const faces of lists) {
    for (let at = 0; at < faces.length; at += Face.Stride) {
      for (let i = at; i < at + 3; i++) {
        if (isUsed[faces[i]] && isOnSurface(kinds[faces[i]])) locked.add(faces[i]);
      }
    }
  }
  return Int32Array.from(locked);
}

/** Decides which tets are finished, and gives those their regions. The others get region 0. */
class Filler {
  private readonly states: Int32Array;
  /** For each listed face, the mesh's as the tet behind it names it, or `Index.None`. */
  private readonly found: Int32Array;
  /** Finished tets that may lie on the new rim. */
  private readonly frontier = new IntList(1024);

  /** The faces are over the mesh's vertices. Those from `ownEnd` on are foreign. */
  constructor(
    private readonly mesh: ImplicitMesh,
    private readonly job: FillJob,
    private readonly faces: Int32Array,
    private readonly ownEnd: number,
  ) {
    this.states = new Int32Array(mesh.tetCount);
    this.found = findFaces(mesh, faces, Face.Stride);
    // Clusters need no fronts, so these are left to them as if they were missing.
    for (let i = 0; i < this.found.length; i++) {
      if (this.frontOf(Face.Stride * i) === UNKNOWN_FRONT) this.found[i] = Index.None;
    }
  }

  run(): void {
    const { mesh, states } = this;
    this.tagFaces();
    this.deferAt(this.unsettledVertices());
    this.deferCrossed();
    this.flood();
    this.deferUncertain();
    for (let tet = 0; tet < states.length; tet++) mesh.regions[tet] = Math.max(0, states[tet]);
  }

  private frontOf(at: number): number {
    return this.faces[at + Face.Region] || this.job.fronts[this.faces[at + Face.Tag]];
  }

  private backOf(at: number): number {
    if (this.faces[at + Face.Region] > 0) return 0;
    return this.frontOf(at) ^ (this.job.regionMasks?.[this.faces[at + Face.Tag]] ?? 1);
  }

  private tagFaces(): void {
    const { mesh, faces, found } = this;
    mesh.clearTags();
    for (let i = 0, at = 0; i < found.length; i++, at += Face.Stride) {
      if (found[i] === Index.None) continue;
      if (mesh.constraints[found[i]] !== Constraint.None)
        throw failureAt(mesh, faces[at], 'it overlaps itself');
      mesh.setConstraint(found[i], faces[at + Face.Tag]);
    }
  }

  /** Flags those outside the cell, and those whose triangles a later round may have to change. */
  private unsettledVertices(): Uint8Array {
    const { mesh, faces, found, ownEnd } = this;
    const { points } = mesh;
    let flags = new Uint8Array(mesh.vertexCount);
    for (let i = 0, at = 0; i < found.length; i++, at += Face.Stride) {
      if (found[i] === Index.None) flagFace(faces, at, flags);
    }
    for (let ring = 0; ring < ROOM_RINGS; ring++) {
      if (ring === ROOM_RINGS - 1) this.flagForeignTriangles(flags);
      const wider = flags.slice();
      for (let at = 0; at < ownEnd && faces[at + Face.Region] === 0; at += Face.Stride) {
        if (flags[faces[at]] | flags[faces[at + 1]] | flags[faces[at + 2]])
          flagFace(faces, at, wider);
      }
      flags = wider;
    }
    for (let at = 4 * Frame.Vertices; at < 4 * flags.length; at += 4) {
      if (!holds(this.job.box, points[at], points[at + 1], points[at + 2])) flags[at >> 2] = 1;
    }
    return flags.fill(1, 0, Frame.Vertices);
  }

  private flagForeignTriangles(flags: Uint8Array): void {
    const { faces } = this;
    for (let at = this.ownEnd; at < faces.length; at += Face.Stride) {
      if (faces[at + Face.Region] === 0) flagFace(faces, at, flags);
    }
  }

  private deferAt(flags: Uint8Array): void {
    const { states } = this;
    const { corners } = this.mesh;
    for (let at = 0; at < 4 * states.length; at += 4) {
      if (corners[at] === Index.None) continue;
      const flag =
        flags[corners[at]] |
        flags[corners[at + 1]] |
        flags[corners[at + 2]] |
        flags[corners[at + 3]];
      if (flag) states[at >> 2] = State.Deferred;
    }
  }

  private deferCrossed(): void {
    const { mesh, faces, found, states } = this;
    const near = new IntList();
    for (let i = 0, at = 0; i < found.length; i++, at += Face.Stride) {
      if (found[i] !== Index.None) continue;
      listTetsNear(mesh, faces[at], faces[at + 1], faces[at + 2], near);
      for (let n = 0; n < near.length; n++) states[near.data[n]] = State.Deferred;
    }
  }

  /** No face crosses a tet that is not deferred, so a region spreads from each face that is found. */
  private flood(): void {
    const { found, states } = this;
    const { neighbours, constraints } = this.mesh;
    const stack = new IntList(1024);
    for (let i = 0, at = 0; i < found.length; i++, at += Face.Stride) {
      if (found[i] === Index.None) continue;
      this.label(found[i] >> 2, this.backOf(at), stack);
      this.label(neighbours[found[i]] >> 2, this.frontOf(at), stack);
    }
    while (stack.length > 0) {
      const tet = stack.pop();
      for (let face = 4 * tet; face < 4 * tet + 4; face++) {
        if (constraints[face] !== Constraint.None) continue;
        if (states[neighbours[face] >> 2] === State.Deferred) this.frontier.push(tet);
        else this.label(neighbours[face] >> 2, states[tet], stack);
      }
    }
  }

  private label(tet: number, region: number, stack: IntList): void {
    const { mesh, states } = this;
    const state = region || State.Beyond;
    if (states[tet] === state || states[tet] === State.Deferred) return;
    if (states[tet] !== State.Unknown)
      throw failureAt(mesh, mesh.corners[4 * tet], 'it is not closed');
    states[tet] = state;
    if (region > 0) stack.push(tet);
  }

  /** Moves the new rim back, until each tet on it has its ball within the cell. */
  private deferUncertain(): void {
    const { frontier, states } = this;
    const { points, corners, neighbours, constraints } = this.mesh;
    const sphere = new Float64Array(Sphere.Stride);
    while (frontier.length > 0) {
      const tet = frontier.pop();
      if (states[tet] <= 0) continue;
      orthocentre(points, corners, tet, sphere, 0);
      if (holdsBall(this.job.box, sphere)) continue;
      states[tet] = State.Deferred;
      for (let face = 4 * tet; face < 4 * tet + 4; face++) {
        if (constraints[face] === Constraint.None) frontier.push(neighbours[face] >> 2);
      }
    }
  }

  /** The own faces that still lack a tet, and the new rim. */
  facesLeft(): Int32Array {
    const { faces, found, states } = this;
    const { corners, neighbours, constraints } = this.mesh;
    const left = new FaceList(1024);
    for (let i = 0, at = 0; at < this.ownEnd; i++, at += Face.Stride) {
      const hasBack = found[i] !== Index.None && states[found[i] >> 2] > 0;
      const hasFront = found[i] !== Index.None && states[neighbours[found[i]] >> 2] > 0;
      const front = hasFront ? 0 : this.frontOf(at);
      const back = hasBack ? 0 : this.backOf(at);
      if (front === 0 && back === 0) continue;
      if (hasBack) left.add(faces[at], faces[at + 1], faces[at + 2], faces[at + Face.Tag], front);
      else if (hasFront)
        left.add(faces[at], faces[at + 2], faces[at + 1], faces[at + Face.Tag], back);
      else left.addFrom(faces, at);
    }
    for (let tet = 0; tet < states.length; tet++) {
      for (let face = 4 * tet; face < 4 * tet + 4 && states[tet] > 0; face++) {
        if (constraints[face] !== Constraint.None || states[neighbours[face] >> 2] > 0) continue;
        const [a, b, c] = [corners[face ^ 1], corners[face ^ 2], corners[face ^ 3]];
        left.add(a, b, c, Constraint.Frozen, states[tet]);
      }
    }
    return left.copy();
  }

  /** Flags the vertices of the finished tets. */
  usedVertices(): Uint8Array {
    const { states } = this;
    const { corners, vertexCount } = this.mesh;
    const isUsed = new Uint8Array(vertexCount);
    for (let corner = 0; corner < 4 * states.length; corner++) {
      if (states[corner >> 2] > 0) isUsed[corners[corner]] = 1;
    }
    return isUsed;
  }
}

function flagFace(faces: Int32Array, at: number, flags: Uint8Array): void {
  flags[faces[at]] = flags[faces[at + 1]] = flags[faces[at + 2]] = 1;
}

/** Rounding can only cost time here: a rim that is not Delaunay makes its cluster grow. */
function holdsBall(box: Box, sphere: Float64Array): boolean {
  const radius = 1.000001 * Math.sqrt(sphere[Sphere.RadiusSquared]);
  for (let axis = 0; axis < 3; axis++) {
    if (!(sphere[axis] - radius > box[axis] && sphere[axis] + radius < box[axis + 3])) return false;
  }
  return true;
}
