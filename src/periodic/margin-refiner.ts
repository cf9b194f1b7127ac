import { hitPoint, newHits } from '../domain/domain.js';
import { triangleCentre } from '../geometry/centres.js';
import { measureTet, TetMeasure } from '../geometry/quality.js';
import { depthIn, firstSide, sidesAt, snapped } from '../geometry/periodic-cell.js';
import { distanceBetween, pointOf } from '../geometry/points.js';
import { RADIUS_PER_SIZE } from '../refine/settings.js';
import { isOnSurface, Kind } from '../triangulation/vertex-kind.js';
import {
  inTurn,
  type Candidate,
  type CellTriangulation,
  type TetBall,
} from './cell-triangulation.js';
import type { SideCandidate, SideRefiner } from './side-refiner.js';

const MAX_ROUNDS = 16;
/** In sizes: how deep the new sides can have changed the tets. */
const MARGIN = 1.5;
/** In sizes. A little above what the leaves allow, so that their own tets pass. */
const MAX_RADIUS = 1.1 * RADIUS_PER_SIZE;
const MAX_RATIO = 2;
/** In radii of its empty ball: how far a new point keeps from the sides, and from the surfaces. */
const LEAST_DEPTH = 0.4;
const CLEARANCE = 0.9;
/** In radii of a side's triangle: an apex this near to its centre, or to its plane, splits it. */
const ENCROACHING = 0.7;
const LEAST_HEIGHT = 0.4;
/** A sliver has an angle within 16° of flat. It is refined down to this share of the floor. */
const SLIVER_COSINE = 0.96;
const SLIVER_FLOOR = 0.8;

/**
 * Refines the tets near the sides. A point that would lie just off a side is left out unless the
 * tolerance needs it, which blunts the wedge where a surface meets a side at a small angle.
 */
export class MarginRefiner {
  private readonly hits = newHits();
  private readonly circle = new Float64Array(7);
  private readonly shape = new Float64Array(TetMeasure.Length);
  private readonly balls = new Map<number, TetBall>();

  constructor(
    private readonly mesh: CellTriangulation,
    private readonly sideRefiner: SideRefiner,
  ) {}

  run(): void {
    const { mesh, sideRefiner } = this;
    let isNew = new Uint8Array(mesh.vertexCount).map((_, vertex) => {
      const point = mesh.placeOf(vertex);
      return +(depthIn(mesh.cell.box, point) < MARGIN * mesh.context.size.at(...point));
    });
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const known = mesh.vertexCount;
      const { inner, onSides } = this.findCandidates(isNew);
      if (sideRefiner.insertAll(onSides)) sideRefiner.run();
      for (const { point, kind, radius } of inTurn(inner))
        mesh.tryInsert(point, kind, CLEARANCE * radius);
      if (mesh.vertexCount === known) return;
      isNew = new Uint8Array(mesh.vertexCount).fill(1, known);
    }
  }

  private findCandidates(isNew: Uint8Array): { inner: Candidate[]; onSides: SideCandidate[] } {
    const { mesh } = this;
    const { corners } = mesh;
    const inner: (Candidate | undefined)[] = [];
    const onSides: (SideCandidate | undefined)[] = [];
    this.balls.clear();
    for (let tet = 0, at = 0; tet < mesh.tetCount; tet++, at += 4) {
      if (!mesh.isInCell(tet)) continue;
      const hasChanged =
        isNew[corners[at]] |
        isNew[corners[at + 1]] |
        isNew[corners[at + 2]] |
        isNew[corners[at + 3]];
      if (!hasChanged) continue;
      if (this.isStuckSliver(tet)) {
        const { within, onSide } = this.forSliver(tet);
        inner.push(within);
        onSides.push(onSide);
      }
      inner.push(this.forTet(tet));
      for (let face = at; face < at + 4; face++) {
        if (mesh.sideOf(face) >= 0) onSides.push(this.forSideFace(face));
        else inner.push(this.forFacet(face));
      }
    }
    return {
      inner: inner.filter((it) => it !== undefined),
      onSides: onSides.filter((it) => it !== undefined),
    };
  }

  private ballOf(tet: number): TetBall {
    if (!this.balls.has(tet)) this.balls.set(tet, this.mesh.ballOf(tet));
    return this.balls.get(tet)!;
  }

  private forTet(tet: number): Candidate | undefined {
    const { mesh } = this;
    const { centre, radius, shortestEdge, region } = this.ballOf(tet);
    if (region === 0 || depthIn(mesh.cell.box, centre) < LEAST_DEPTH * radius) return undefined;
    const size = mesh.sizeAt(centre);
    const isBad = radius > Math.min(MAX_RADIUS * size, MAX_RATIO * shortestEdge);
    return isBad &&
      radius > mesh.floorFor(size) &&
      mesh.context.domain.isClear(...centre, LEAST_DEPTH * radius)
      ? { point: centre, radius, kind: Kind.Interior }
      : undefined;
  }

  /** Improvement leaves the sides alone, and so can do little for a sliver that hangs on them. */
  private isStuckSliver(tet: number): boolean {
    const { mesh, shape } = this;
    const vertices = [...mesh.corners.subarray(4 * tet, 4 * tet + 4)];
    const onSides = vertices.filter((vertex) => mesh.sides[vertex] > 0);
    const isFree = (vertex: number): boolean =>
      !mesh.sides[vertex] && !isOnSurface(mesh.kinds[vertex]);
    if (onSides.length < 3 || vertices.some(isFree)) return false;
    const [a, b, c, d] = vertices;
    measureTet(mesh.points, 4 * a, 4 * b, 4 * c, 4 * d, shape);
    return (
      shape.subarray(0, 6).some((cosine) => Math.abs(cosine) > SLIVER_COSINE) &&
      (this.ballOf(tet).region > 0 ||
        onSides.some((vertex) => mesh.field.regionAt(mesh.placeOf(vertex)) > 0))
    );
  }

  /** Any point in its ball removes it: the centre, or a surface or a side that is near that. */
  private forSliver(tet: number): { within?: Candidate; onSide?: SideCandidate } {
    const { mesh, hits } = this;
    const { box } = mesh.cell;
    const { centre, radius: own } = this.ballOf(tet);
    if (own < SLIVER_FLOOR * mesh.floorFor(mesh.sizeAt(centre))) return {};
    const reach = LEAST_DEPTH * own;
    const isNearSurface = mesh.context.domain.project(...centre, reach, hits);
    const point = isNearSurface ? hitPoint(hits, 0) : centre;
    const foot = snapped(box, point, reach);
    const side = firstSide(sidesAt(box, foot));
    const radius = Math.max(own - distanceBetween(centre, foot), own / 2);
    return side >= 0
      ? { onSide: { point: foot, side, radius, kind: Kind.Interior } }
      : { within: { point, radius, kind: isNearSurface ? Kind.Surface : Kind.Interior } };
  }

  private forSideFace(face: number): SideCandidate | undefined {
    const { mesh } = this;
    const triangle = mesh.sideTriangle(face);
    const { centre, radius, side } = triangle;
    const apex = mesh.placeOf(mesh.corners[face]);
    const isEncroached =
      distanceBetween(centre, apex) < ENCROACHING * radius ||
      Math.abs(apex[side % 3] - centre[side % 3]) < LEAST_HEIGHT * radius;
    return isEncroached &&
      radius > mesh.floorFor(mesh.sizeAt(centre)) &&
      mesh.field.patternAt(centre, side % 3) > 0
      ? this.sideRefiner.centreOf(triangle)
      : undefined;
  }

  private forFacet(face: number): Candidate | undefined {
    const { mesh, hits, circle } = this;
    const { corners, kinds, sides } = mesh;
    const here = this.ballOf(face >> 2);
    const there = this.ballOf(mesh.neighbours[face] >> 2);
    if (here.region === there.region) return undefined;
    const ends = Float64Array.of(...here.centre, ...there.centre);
    if (mesh.context.domain.crossings(ends, mesh.sizeAt(here.centre) / 2, hits) === 0)
      return undefined;
    const point = hitPoint(hits, 0);
    const size = mesh.sizeAt(point);
    const vertices = [corners[face ^ 1], corners[face ^ 2], corners[face ^ 3]];
    triangleCentre(mesh.points, vertices[0], vertices[1], vertices[2], circle);
    const stray = distanceBetween(point, pointOf(circle, 0));
    const radius = Math.sqrt(circle[3] + stray * stray);
    if (!(radius > mesh.floorFor(size))) return undefined;

    const depth = depthIn(mesh.cell.box, point);
    const tolerance = mesh.toleranceFor(size);
    const isWanted =
      depth < LEAST_DEPTH * radius
        ? stray > tolerance && depth > tolerance
        : stray > tolerance ||
          radius > MAX_RADIUS * size ||
          vertices.some((vertex) => !isOnSurface(kinds[vertex]) && !sides[vertex]);
    return isWanted ? { point, radius, kind: Kind.Surface } : undefined;
  }
}
