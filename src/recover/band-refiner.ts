import type { SizeField } from '../sizing/size-field.js';
import { IntList } from '../base/arrays.js';
import { orthocentre, Sphere, triangleCentre } from '../geometry/centres.js';
import { pursuedSquared } from '../refine/shape-bound.js';
import { Cavity } from '../triangulation/operations/cavity.js';
import { Shell } from '../triangulation/operations/shell.js';
import { Kind } from '../triangulation/vertex-kind.js';
import { Constraint } from '../triangulation/constrained-mesh.js';
import type { ImplicitMesh } from './implicit-mesh.js';
import { floorFor, HOPELESS_SHARE, SPACING_GROWTH } from './spacing.js';
import { Trial } from '../triangulation/operations/trial.js';
import { sweepUntilQuiet } from './sweeps.js';

export interface BandRules {
  /** The largest circumradius, in sizes and in shortest edges. */
  radiusPerSize: number;
  ratio: number;
  /** The user's bound on the ratio. */
  bound?: number;
  maySplitConstraints: boolean;
}

/** A centre encroaches on a face within this share of its smallest ball's squared radius. */
const ENCROACHMENT = 0.8;
/** Under a bound, only `BandTightener` splits the surface for a lesser ratio: it looks first. */
const MILD_RATIO = 4;

/**
 * Constrained Delaunay refinement after Si (2006). A bad tet gets its circumcentre; if that
 * encroaches on the surface, the surface is split instead; and a point within another's protecting
 * ball is refused, so that refinement ends whatever the input's angles.
 */
export class BandRefiner {
  /** Hears of each face at which the rim was in the way. `mesh.cavity` then holds the tets concerned. */
  onBlocked: (face: number) => void = () => {};
  private readonly trial: Trial;
  private readonly cavity: Cavity;
  private readonly shell: Shell;
  private readonly sphere = new Float64Array(Sphere.Stride);
  private readonly circle = new Float64Array(7);
  private readonly queue = new IntList(1024);
  private readonly ratioSquared: number;
  /** A Delaunay mesh keeps the flat tets of cocircular points, where every trial is costly. */
  private readonly maxLongTests: number;

  constructor(
    private readonly mesh: ImplicitMesh,
    private readonly size: SizeField,
    private readonly rules: BandRules,
    private readonly keepsDelaunay = false,
  ) {
    this.cavity = new Cavity(mesh);
    this.shell = new Shell(mesh);
    this.trial = new Trial(mesh);
    this.ratioSquared = Math.min(rules.ratio ** 2, pursuedSquared(rules.bound ?? Infinity));
    this.maxLongTests = keepsDelaunay ? mesh.longTests + 1e5 + mesh.tetCount : Infinity;
  }

  /** Tests the given tets, or else all, and then the new ones. */
  run(tets?: Int32Array): void {
    sweepUntilQuiet(tets ?? this.mesh.tetCount, this.queue, (tet) => this.test(tet));
  }

  private test(tet: number): void {
    const { mesh, sphere, rules } = this;
    if (!mesh.isAlive(tet) || mesh.regions[tet] === 0) return;
    orthocentre(mesh.points, mesh.corners, tet, sphere, 0);
    const radiusSquared = sphere[Sphere.RadiusSquared];
    const size = this.sizeAt(mesh.corners[4 * tet]);
    const isLarge = radiusSquared > (rules.radiusPerSize * size) ** 2;
    const isSkinny = radiusSquared > this.ratioSquared * sphere[Sphere.ShortestEdgeSquared];
    if (isLarge || (isSkinny && mesh.longTests < this.maxLongTests))
      this.refine(tet, size, isLarge);
  }

  private refine(tet: number, size: number, isLarge: boolean): void {
    const { mesh, sphere, cavity } = this;
    let spacing = Infinity;
    for (let k = 0; k < 4; k++)
      spacing = Math.min(spacing, mesh.spacings[mesh.corners[4 * tet + k]]);
    const shortest = Math.sqrt(Math.max(0, sphere[Sphere.ShortestEdgeSquared]));
    const floor = floorFor(spacing, size);
    if (!isLarge && shortest < HOPELESS_SHARE * floor) return;
    // A centre this far off lies beyond some constrained face, and would only dig a vast cavity.
    if (!(sphere[Sphere.RadiusSquared] < 1e4 * this.size.largest ** 2)) return;

    this.trial.beginAdd();
    const vertex = mesh.addPoint(sphere[0], sphere[1], sphere[2]);
    cavity.startAt(tet);
    cavity.growByConflict(vertex);
    const encroached = this.encroachedFace();
    const clearance = isLarge
      ? Math.min(0.5 * size, Math.max(floor, shortest))
      : Math.max(floor, shortest);
    if (encroached < 0 && this.insert(vertex, Kind.Interior, clearance)) return;
    this.trial.undo();
    if (encroached < 0) return;
    if (mesh.constraints[encroached] === Constraint.Frozen) return this.onBlocked(encroached);
    if (!this.rules.maySplitConstraints) return;
    const isMild = sphere[Sphere.RadiusSquared] < (MILD_RATIO * shortest) ** 2;
    if (this.rules.bound && isMild && !isLarge) return;
    // No new edge is shorter than the one that caused it, so splits cannot spiral down.
    const least = shortest < HOPELESS_SHARE * floor ? 0.75 * size : Math.max(floor, shortest);
    if (this.splitLongestEdge(encroached, Math.min(least, 0.75 * size))) this.queue.push(tet);
  }

  /** The constrained face that the centre encroaches on most, or lies beyond; or -1. */
  private encroachedFace(): number {
    const { mesh, sphere, circle } = this;
    const { faces } = this.cavity;
    const { corners, constraints, points } = mesh;
    let worst = -1;
    let least = ENCROACHMENT;
    for (let i = 0; i < faces.length; i++) {
      const face = faces.data[i];
      if (constraints[face] === Constraint.None) continue;
      triangleCentre(points, corners[face ^ 1], corners[face ^ 2], corners[face ^ 3], circle);
      const x = sphere[0] - circle[0];
      const y = sphere[1] - circle[1];
      const z = sphere[2] - circle[2];
      const share = (x * x + y * y + z * z) / circle[3];
      const isBeyond = x * circle[4] + y * circle[5] + z * circle[6] >= 0;
      const score = isBeyond ? -1 / (1 + share) : share;
      if (!(score < least)) continue;
      least = score;
      worst = face;
    }
    return worst;
  }

  private splitLongestEdge(face: number, least: number): boolean {
    const { mesh, shell, cavity } = this;
    let a = 0;
    let b = 0;
    let longest = 0;
    for (let k = 1; k < 4; k++) {
      const from = mesh.corners[face ^ k];
      const to = mesh.corners[face ^ ((k % 3) + 1)];
      if (mesh.distanceSquared(from, to) <= longest) continue;
      longest = mesh.distanceSquared(from, to);
      a = from;
      b = to;
    }
    if (longest < 4 * least * least) return false;
    if (!shell.gather(face >> 2, a, b)) {
      if (shell.isFrozen) this.onBlocked(face);
      return false;
    }
    this.trial.beginAdd();
    const vertex = mesh.addMidpoint(a, b);
    cavity.startAround(shell);
    cavity.growByConflict(vertex);
    if (this.insert(vertex, shell.splitKind, 0.5 * least)) return true;
    this.trial.undo();
    return false;
  }

  private insert(vertex: number, kind: Kind, clearance: number): boolean {
    const { mesh, cavity, queue } = this;
    if (!cavity.admits(vertex, this.keepsDelaunay)) return false;
    const { corners, spacings } = mesh;
    let nearest = 0;
    let least = Infinity;
    for (let i = 0; i < mesh.cavity.length; i++) {
      for (let corner = 4 * mesh.cavity.data[i]; corner < 4 * mesh.cavity.data[i] + 4; corner++) {
        const distance = mesh.distanceSquared(vertex, corners[corner]);
        if (distance >= least) continue;
        least = distance;
        nearest = corners[corner];
      }
    }
    if (least < clearance * clearance) return false;
    mesh.kinds[vertex] = kind;
    spacings[vertex] = spacings[nearest] + SPACING_GROWTH * Math.sqrt(least);
    cavity.fill(vertex);
    for (let i = 0; i < mesh.born.length; i++) queue.push(mesh.born.data[i]);
    return true;
  }

  private sizeAt(vertex: number): number {
    const { points } = this.mesh;
    return this.size.at(points[4 * vertex], points[4 * vertex + 1], points[4 * vertex + 2]);
  }
}
