import { LONG_TEST_WORK } from '../../geometry/point-set.js';
import { radiusEdgeSquared, radiusEdgeSquaredOf } from '../../geometry/radius-edge.js';
import { pursuedSquared } from '../../refine/shape-bound.js';
import { Cavity } from '../../triangulation/operations/cavity.js';
import type { Shell } from '../../triangulation/operations/shell.js';
import { Index } from '../../triangulation/tet-mesh.js';
import { Kind } from '../../triangulation/vertex-kind.js';
import { ConstraintFan } from '../../triangulation/operations/constraint-fan.js';
import type { ConstrainedMesh } from '../../triangulation/constrained-mesh.js';
import { Trial } from '../../triangulation/operations/trial.js';

/** A change must raise the worst quality by this factor, so that changes come to an end. */
const LEAST_GAIN = 1.02;
export const MAX_STAR_TETS = 160;

/**
 * Tries weighted points in place of one vertex, or as a new one, and keeps the best. A point counts
 * only if the triangulation stays regular, keeps every constrained face, and has a better worst
 * tet.
 */
export class Reconnector {
  private readonly trial: Trial;
  readonly fan: ConstraintFan;
  readonly cavity: Cavity;
  private visits = 0;
  /** The worst quality round the best point so far. */
  private best = 0;
  private readonly bestPoint = new Float64Array(4);
  private vertex: number = Index.None;
  private tet = 0;
  private shell: Shell | undefined;

  /** The tets above the radius-edge `bound` never become more. */
  constructor(
    private readonly mesh: ConstrainedMesh,
    private readonly bound = Infinity,
  ) {
    this.fan = new ConstraintFan(mesh);
    this.cavity = new Cavity(mesh);
    this.trial = new Trial(mesh);
  }

  /** In tets that trials have visited. */
  get work(): number {
    return this.visits + LONG_TEST_WORK * this.mesh.longTests;
  }

  /** `fan` must have been gathered for the vertex. False if its star is too large to try. */
  beginAtVertex(vertex: number): boolean {
    this.vertex = vertex;
    this.shell = undefined;
    this.best = 0;
    this.visits += this.fan.star.length;
    return this.fan.star.length <= MAX_STAR_TETS;
  }

  beginAtTet(tet: number): void {
    this.fan.star.length = this.fan.constraints.length = 0;
    this.beginAtVertex(Index.None);
    this.tet = tet;
  }

  /** New points must lie on the shell's edge, which is on a constrained face. */
  beginOnEdge(shell: Shell): void {
    this.beginAtTet(Index.None);
    this.shell = shell;
  }

  /** After `beginAtTet`. Passes over a point that would leave that tet as it is. */
  offerInBall(x: number, y: number, z: number): void {
    const { mesh } = this;
    this.trial.beginAdd();
    const isInBall = mesh.conflictsWith(this.tet, mesh.addPoint(x, y, z));
    this.trial.undo();
    if (isInBall) this.offer(x, y, z, 0);
  }

  offer(x: number, y: number, z: number, weight: number): void {
    const { mesh, bestPoint } = this;
    this.trial.beginAdd();
    const point = mesh.addPoint(x, y, z, weight);
    this.dig(point);
    const threshold = Math.max(this.best, LEAST_GAIN * this.worstBefore());
    const quality = this.worstAfter(point, threshold);
    if (
      quality > threshold &&
      this.keepsBound(point) &&
      this.cavity.keepsRegular(point) &&
      this.keepsOwnConstraints()
    ) {
      this.best = quality;
      for (let i = 0; i < 4; i++) bestPoint[i] = mesh.points[4 * point + i];
    }
    this.trial.undo();
  }

  /** False if no point counted. The new tets are in `mesh.born`. */
  commit(): boolean {
    const { mesh, bestPoint, vertex } = this;
    if (this.best === 0) return false;
    this.trial.beginAdd();
    const point = mesh.addPoint(bestPoint[0], bestPoint[1], bestPoint[2], bestPoint[3]);
    this.dig(point);
    if (vertex === Index.None) {
      mesh.kinds[point] = this.shell?.splitKind ?? Kind.Interior;
      this.cavity.fill(point);
      return true;
    }
    this.trial.undo();
    mesh.points.set(bestPoint, 4 * vertex);
    this.cavity.fill(vertex);
    const { data, length } = this.fan.constraints;
    for (let at = 0; at < length; at += 3) {
      mesh.setConstraint(mesh.findFace(vertex, data[at], data[at + 1]), data[at + 2]);
    }
    return true;
  }

  private dig(point: number): void {
    if (this.shell) this.cavity.startAround(this.shell);
    else if (this.vertex === Index.None) this.cavity.startAt(this.tet);
    else this.cavity.startAtStar(this.fan.star);
    this.cavity.growByConflict(point);
    this.visits += this.cavity.faces.length;
  }

  private worstBefore(): number {
    const { mesh } = this;
    let worst = 1;
    for (let i = 0; i < mesh.cavity.length; i++) {
      const tet = mesh.cavity.data[i];
      if (mesh.regions[tet] !== 0) worst = Math.min(worst, mesh.qualityOf(tet));
    }
    return worst;
  }

  /** Stops early at or below the threshold. */
  private worstAfter(point: number, threshold: number): number {
    const { mesh } = this;
    const { data, length } = this.cavity.faces;
    let worst = 1;
    for (let i = 0; i < length && worst > threshold; i++) {
      if (mesh.regions[data[i] >> 2] !== 0) worst = Math.min(worst, mesh.rateOn(point, data[i]));
    }
    return worst;
  }

  private keepsBound(point: number): boolean {
    if (this.bound === Infinity) return true;
    const { cavity, corners, points, regions } = this.mesh;
    const { faces } = this.cavity;
    const most = pursuedSquared(this.bound);
    let allowed = 0;
    for (let i = 0; i < cavity.length; i++) {
      const tet = cavity.data[i];
      if (regions[tet] !== 0 && radiusEdgeSquaredOf(points, corners, 4 * tet) > most) allowed++;
    }
    for (let i = 0; i < faces.length; i++) {
      const face = faces.data[i];
      if (regions[face >> 2] === 0) continue;
      const a = 4 * corners[face ^ 1];
      const b = 4 * corners[face ^ 2];
      if (radiusEdgeSquared(points, 4 * point, a, b, 4 * corners[face ^ 3]) > most) allowed--;
    }
    return allowed >= 0;
  }

  private keepsOwnConstraints(): boolean {
    const { data, length } = this.fan.constraints;
    for (let at = 0; at < length; at += 3) {
      if (!this.cavity.keepsEdge(data[at], data[at + 1])) return false;
    }
    return true;
  }
}
