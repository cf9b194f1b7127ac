import { IntList } from '../base/arrays.js';
import { orthocentre, Sphere } from '../geometry/centres.js';
import { measureTet, TetMeasure } from '../geometry/quality.js';
import { radiusEdgeSquared, radiusEdgeSquaredOf } from '../geometry/radius-edge.js';
import { qualityOfAngle } from '../geometry/tet-quality.js';
import { pursuedSquared } from '../refine/shape-bound.js';
import { Cavity, NOT_FLAT } from '../triangulation/operations/cavity.js';
import { Shell } from '../triangulation/operations/shell.js';
import { Kind } from '../triangulation/vertex-kind.js';
import type { ImplicitMesh } from './implicit-mesh.js';
import { Trial } from '../triangulation/operations/trial.js';

/** The corners at the ends of each edge. */
const EDGE_ENDS = Uint8Array.of(0, 1, 0, 2, 0, 3, 1, 2, 1, 3, 2, 3);
/** How far a point lies from the tet's centroid, as a share of the way to its centre. */
const STEPS = [1, 0.75, 0.5, 0.25];
/** The midpoints of the six edges follow those choices. */
const CHOICES = STEPS.length + 6;
/** A point must lower the summed cost by this much, so each exception pays for a few at most. */
const LEAST_GAIN = 0.25;
/** Splitting for less flat tets leaves worse ones behind. */
const SLIVER = qualityOfAngle(3);
/** Such a sliver under a crease is worth a few mild exceptions, which can mostly be mended. */
const CAP_COST = 8;

/**
 * Works on the tets that `BandRefiner` leaves above a radius-edge bound, since their centres
 * encroach on the surface. Splitting it regardless breeds more such tets than it removes, so each
 * gets the best of a few points, and only if that leaves fewer or milder exceptions.
 */
export class BandTightener {
  private readonly trial: Trial;
  private readonly cavity: Cavity;
  private readonly shell: Shell;
  private readonly sphere = new Float64Array(Sphere.Stride);
  private readonly shape = new Float64Array(TetMeasure.Length);
  private readonly place = new Float64Array(3);
  private readonly queue = new IntList(1024);
  private readonly boundSquared: number;

  constructor(
    private readonly mesh: ImplicitMesh,
    bound: number,
    private readonly maySplitConstraints: boolean,
    private readonly keepsDelaunay = false,
  ) {
    this.cavity = new Cavity(mesh);
    this.shell = new Shell(mesh);
    this.trial = new Trial(mesh);
    this.boundSquared = pursuedSquared(bound);
  }

  run(): void {
    const { mesh, queue } = this;
    for (let tet = 0, end = mesh.tetCount; tet < end; tet++) this.splitIfCap(tet);
    for (let tet = 0; tet < mesh.tetCount; tet++) queue.push(tet);
    for (let i = 0; i < queue.length; i++) {
      const tet = queue.data[i];
      if (mesh.isAlive(tet) && this.costOf(tet) > 0) this.mend(tet);
    }
  }

  /**
   * A sliver under a blunt crease goes only if the crease is split. Improvement may not do that
   * where it breaks the bound for a step, so it is done here, ahead of the mending.
   */
  private splitIfCap(tet: number): void {
    const { mesh } = this;
    if (!mesh.isAlive(tet) || mesh.regions[tet] === 0 || mesh.qualityOf(tet) > SLIVER) return;
    const { constraints, corners, points } = mesh;
    const vertex = this.trial.beginAdd();
    for (let edge = 0; edge < 6; edge++) {
      // The faces at an edge lie opposite the ends of the opposite edge.
      const first = constraints[4 * tet + EDGE_ENDS[2 * (5 - edge)]];
      const second = constraints[4 * tet + EDGE_ENDS[2 * (5 - edge) + 1]];
      if (first < 0 || second < 0 || first === second) continue;
      const [a, b, c, d] = corners.subarray(4 * tet, 4 * tet + 4);
      measureTet(points, 4 * a, 4 * b, 4 * c, 4 * d, this.shape);
      if (this.shape[edge < 3 ? edge : 8 - edge] > 0) continue;
      if (this.propose(tet, STEPS.length + edge) && this.gainOf(vertex, CAP_COST) > 0)
        return this.cavity.fill(vertex);
      this.trial.undo();
    }
  }

  private mend(tet: number): void {
    const { mesh, cavity, queue } = this;
    orthocentre(mesh.points, mesh.corners, tet, this.sphere, 0);
    const vertex = this.trial.beginAdd();
    let best = -1;
    let bestGain = LEAST_GAIN;
    for (let choice = 0; choice < CHOICES; choice++) {
      const gain = this.propose(tet, choice) ? this.gainOf(vertex) : 0;
      this.trial.undo();
      if (gain <= bestGain) continue;
      best = choice;
      bestGain = gain;
    }
    if (best < 0) return;
    this.propose(tet, best);
    cavity.fill(vertex);
    for (let i = 0; i < mesh.born.length; i++) queue.push(mesh.born.data[i]);
  }

  /** Adds the chosen point, and digs its cavity. False if it cannot be inserted. */
  private propose(tet: number, choice: number): boolean {
    const { mesh, cavity } = this;
    const vertex = mesh.vertexCount;
    if (choice < STEPS.length) this.startInside(tet, STEPS[choice]);
    else if (!this.startOnEdge(tet, choice - STEPS.length)) return false;
    cavity.growByConflict(vertex);
    return cavity.admits(vertex, this.keepsDelaunay);
  }

  private startInside(tet: number, step: number): void {
    const { mesh, sphere, place } = this;
    const { points, corners } = mesh;
    // The centre of a flat tet is too far off to be a guide to distance.
    const reach = 2 * Math.max(this.edgeSquared(tet, 0), this.edgeSquared(tet, 5));
    const share = step * Math.min(1, Math.sqrt(reach / sphere[Sphere.RadiusSquared]));
    for (let axis = 0; axis < 3; axis++) {
      let centroid = 0;
      for (let k = 0; k < 4; k++) centroid += 0.25 * points[4 * corners[4 * tet + k] + axis];
      place[axis] = centroid + (share * (sphere[axis] - centroid) || 0);
    }
    const vertex = mesh.addPoint(place[0], place[1], place[2]);
    mesh.kinds[vertex] = Kind.Interior;
    this.cavity.startAt(tet);
  }

  private startOnEdge(tet: number, edge: number): boolean {
    const { mesh, shell } = this;
    const a = mesh.corners[4 * tet + EDGE_ENDS[2 * edge]];
    const b = mesh.corners[4 * tet + EDGE_ENDS[2 * edge + 1]];
    if (!this.maySplitConstraints || !shell.gather(tet, a, b) || shell.constraints.length === 0)
      return false;
    const vertex = mesh.addMidpoint(a, b);
    mesh.kinds[vertex] = shell.splitKind;
    this.cavity.startAround(shell);
    return true;
  }

  private edgeSquared(tet: number, edge: number): number {
    const { corners } = this.mesh;
    return this.mesh.distanceSquared(
      corners[4 * tet + EDGE_ENDS[2 * edge]],
      corners[4 * tet + EDGE_ENDS[2 * edge + 1]],
    );
  }

  /** How much filling the cavity would lower the summed cost, plus `credit`. */
  private gainOf(vertex: number, credit = 0): number {
    const { mesh } = this;
    const { cavity, corners, points } = mesh;
    const { faces } = this.cavity;
    let gain = credit;
    for (let i = 0; i < cavity.length; i++) gain += this.costOf(cavity.data[i]);
    for (let i = 0; i < faces.length && gain > 0; i++) {
      if (mesh.regions[faces.data[i] >> 2] === 0) continue;
      const a = corners[faces.data[i] ^ 1];
      const b = corners[faces.data[i] ^ 2];
      const c = corners[faces.data[i] ^ 3];
      // Without a floor, a ratio could be mended with slivers.
      if (mesh.rate(vertex, a, b, c) < NOT_FLAT) return 0;
      gain -= this.costOfRatio(radiusEdgeSquared(points, 4 * vertex, 4 * a, 4 * b, 4 * c));
    }
    return gain;
  }

  private costOf(tet: number): number {
    if (this.mesh.regions[tet] === 0) return 0;
    return this.costOfRatio(radiusEdgeSquaredOf(this.mesh.points, this.mesh.corners, 4 * tet));
  }

  /** From 1 just above the bound, to 3 for a flat tet. */
  private costOfRatio(squared: number): number {
    return squared > this.boundSquared ? 3 - 2 * Math.sqrt(this.boundSquared / squared) : 0;
  }
}
