import { MeshingError } from '../../base/errors.js';
import { IntList } from '../../base/arrays.js';
import { LONG_TEST_WORK } from '../../geometry/point-set.js';
import { nextCorner, previousCorner } from '../../surface/topology.js';
import { dotAt } from '../../geometry/vectors.js';
import { findFaces } from '../../triangulation/find-faces.js';
import { Index } from '../../triangulation/tet-mesh.js';
import { Collars } from './collars.js';
import { cutAbreast } from '../cuts.js';
import { noRoomAt } from '../failure.js';
import { SurfaceInMesh } from '../facets/surface-in-mesh.js';

/** The most points that are added: so many, and so many more for each that the surface has. */
const BUDGET = 150_000;
const BUDGET_PER_VERTEX = 4;
/** Tets that may be visited for each point of the budget. Fans of needles make points costly. */
const WORK_PER_POINT = 600;
/** A new point keeps this share of the edge or the circle's radius from the others. */
const CLEARANCE = 1e-6;

/**
 * Splits the surface until each of its triangles is a face of the Delaunay mesh, by the
 * encroachment rules of Shewchuk (1998): segments come before triangles, and a centre that
 * encroaches on a segment splits that instead. After Miller, Pav and Walkington (2002), each facet
 * has a mesh of its own, encroachers are sought among Delaunay neighbours only, and the 3D
 * predicate settles cocircular points. Only what is missing is split.
 */
export class DelaunayConformer extends SurfaceInMesh {
  private readonly collars = new Collars(this.surface);
  private readonly circle = new Float64Array(7);
  private readonly star = new IntList();
  private work = 0;

  run(): void {
    const { mesh, surface } = this;
    const given = surface.vertexCount;
    const budget = BUDGET + BUDGET_PER_VERTEX * given;
    const maxWork = this.workDone() + WORK_PER_POINT * budget;
    const missing = new IntList();
    findFaces(mesh, surface.renumbered(this.vertexOf.data)).forEach((face, t) => {
      if (face === Index.None) missing.push(t);
    });
    for (let sweep = 1; missing.length > 0; sweep++) {
      let isStuck = true;
      for (const t of missing.view()) {
        if (this.isPresent(t)) continue;
        surface.changed.length = 0;
        this.touch(t);
        if (this.mend(t)) isStuck = false;
        if (surface.deferred.length > 0) throw noRoomAt(mesh, this.vertexAt(3 * t));
        this.noteChanges(sweep);
        if (surface.vertexCount - given > budget || this.workDone() > maxWork) {
          const limit = budget.toLocaleString('en-US');
          throw this.refusal(t, `more points than its budget of ${limit} allows`);
        }
      }
      if (isStuck) throw this.refusal(missing.data[0], 'points closer than its digits can tell');
      this.listMissing(sweep, missing);
    }
  }

  private workDone(): number {
    return this.work + LONG_TEST_WORK * this.mesh.longTests;
  }

  /** A triangle can have gone missing only if this sweep touched all its vertices. */
  private listMissing(sweep: number, missing: IntList): void {
    const { sweepOf, surface } = this;
    missing.length = 0;
    this.work += surface.triangleCount / 16;
    for (let t = 0; t < surface.triangleCount; t++) {
      const isTouched =
        sweepOf[this.vertexAt(3 * t)] === sweep &&
        sweepOf[this.vertexAt(3 * t + 1)] === sweep &&
        sweepOf[this.vertexAt(3 * t + 2)] === sweep;
      if (isTouched && !this.isPresent(t)) missing.push(t);
    }
  }

  private isPresent(t: number): boolean {
    const a = this.vertexAt(3 * t);
    return this.mesh.hasSimplex(a, this.vertexAt(3 * t + 1), this.vertexAt(3 * t + 2));
  }

  /** False if nothing could be changed. */
  private mend(t: number): boolean {
    const { surface, collars, circle } = this;
    for (let side = 3 * t; side < 3 * t + 3; side++) {
      if (this.hasEdge(side, nextCorner(side))) continue;
      if (surface.isLocked(side)) throw noRoomAt(this.mesh, this.vertexAt(side));
      if (this.flipToMatch(side)) return true;
      if (surface.isSoft(side)) continue;
      if (this.splitAgainst(side, this.encroacherOf(side))) return true;
    }
    surface.circleOf(t, circle);
    const encroacher = this.nearestToCentre(t);
    for (let side = 3 * t; side < 3 * t + 3; side++) {
      if (surface.isSoft(side)) continue;
      const apex = this.vertexAt(previousCorner(side));
      if (this.encroaches(apex, side) && this.splitAgainst(side, apex)) return true;
      if (this.encroaches(encroacher, side) && this.splitAgainst(side, encroacher)) return true;
    }
    if (this.surfaceVertexOf[encroacher] > 0) {
      collars.proposeImage(t, this.surfaceVertexOf[encroacher] - 1);
      if (this.insertProposed(t)) return true;
    }
    return (collars.proposeOnArc(t) && this.insertProposed(t)) || this.insertCentre(t);
  }

  /** The neighbour that lies deepest in the triangle's smallest ball. */
  private nearestToCentre(t: number): number {
    const { mesh, star, circle } = this;
    const { corners, points } = mesh;
    const a = this.vertexAt(3 * t);
    const b = this.vertexAt(3 * t + 1);
    const c = this.vertexAt(3 * t + 2);
    let nearest = 0;
    let least = Infinity;
    for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
      mesh.star(this.vertexAt(corner), star);
      this.work += star.length;
      for (let i = 0; i < 3 * star.length; i++) {
        const vertex = corners[star.data[(i / 3) | 0] ^ ((i % 3) + 1)];
        const x = points[4 * vertex] - circle[0];
        const y = points[4 * vertex + 1] - circle[1];
        const z = points[4 * vertex + 2] - circle[2];
        if (!(x * x + y * y + z * z < least) || vertex === a || vertex === b || vertex === c)
          continue;
        least = x * x + y * y + z * z;
        nearest = vertex;
      }
    }
    return nearest;
  }

  private encroaches(vertex: number, side: number): boolean {
    const a = this.vertexAt(side);
    return dotAt(this.mesh.points, 4 * vertex, 4 * a, 4 * this.vertexAt(nextCorner(side))) < 0;
  }

  private splitAgainst(side: number, encroacher: number): boolean {
    const known = this.surfaceVertexOf[encroacher] - 1;
    const a = this.vertexAt(side);
    const b = this.vertexAt(nextCorner(side));
    const share =
      known >= 0
        ? this.collars.cutFor(side, known)
        : cutAbreast(this.mesh.points, a, b, encroacher, -1).place;
    return share > CLEARANCE && share < 1 - CLEARANCE && this.splitAt(side, share);
  }

  private insertCentre(t: number): boolean {
    const { surface, locator, circle } = this;
    const centre = surface.propose(circle[0], circle[1], circle[2]);
    locator.locate(t);
    for (const side of locator.hardSides.view()) {
      const from = surface.triangles[side];
      const to = surface.triangles[nextCorner(side)];
      const isBeyond = locator.holder < 0 && surface.areaIn(t, from, to, centre) <= 0;
      if (isBeyond || dotAt(surface.points, 4 * centre, 4 * from, 4 * to) < 0) {
        return this.splitAt(side, this.collars.middleOf(side));
      }
    }
    return this.insertProposed(t);
  }

  private insertProposed(t: number): boolean {
    const { locator } = this;
    const near = this.vertexAt(3 * t);
    locator.locate(t);
    if (locator.holder < 0 || locator.nearestSquared() < CLEARANCE ** 2 * this.circle[3])
      return false;
    if (!locator.insert()) return false;
    this.adopt(near, this.mesh.spacings[near]);
    return true;
  }

  protected override adopt(near: number, spacing: number): void {
    super.adopt(near, spacing);
    this.collars.recordLatest(this.surface.changed);
    this.work += 4 * this.mesh.born.length;
  }

  private refusal(t: number, need: string): MeshingError {
    const place = this.mesh.format(this.vertexAt(3 * t));
    return new MeshingError(
      `A conforming Delaunay mesh of this surface needs ${need}, near ${place}; drop --delaunay or --exude.`,
    );
  }
}
