import type { SizeField } from '../../sizing/size-field.js';
import { nextCorner, previousCorner } from '../../surface/topology.js';
import { distanceSquaredAt } from '../../geometry/vectors.js';
import { floorFor, HOPELESS_SHARE, SPACING_GROWTH } from '../spacing.js';
import { SurfaceLocator } from './surface-locator.js';
import type { SurfaceMesh } from './surface-mesh.js';
import { cosineAt } from '../encroacher.js';
import { sweepUntilQuiet } from '../sweeps.js';

/** The largest circle that is left, in sizes. It gives a mean edge of one size. */
export const MAX_CIRCLE_RADIUS = 0.75;
/** Radius over shortest edge: a smallest angle of about 21°. */
const WORST_RATIO = 1.4;
/** A point encroaches on a hard edge that it sees at more than about 105°. */
const ENCROACHING_COSINE = -0.25;
/** An angle above this, about 125°, splits the opposite hard edge. */
const OBTUSE_COSINE = -0.57;
/** The same, about 143°, beside a point that has just split a long edge. */
const ALIGNING_COSINE = -0.8;

/** Subdivides a surface to the size, and for shape as in Ruppert (1995), facet by facet. */
export class SurfaceRefiner {
  private readonly locator: SurfaceLocator;
  private readonly circle = new Float64Array(7);
  private readonly lengths = new Float64Array(3);

  constructor(
    private readonly mesh: SurfaceMesh,
    private readonly size: SizeField,
  ) {
    this.locator = new SurfaceLocator(mesh);
  }

  run(): void {
    const { mesh } = this;
    while (this.splitLongEdges(1));
    sweepUntilQuiet(mesh.triangleCount, mesh.changed, (t) => this.test(t));
  }

  /**
   * Subdivides only until no triangle is much wider than `scale` sizes, so that the surface can be
   * cut into blocks. Hard edges get some of the very points that `run` would give them.
   */
  roughOut(scale: number): void {
    const { mesh } = this;
    while (this.splitLongEdges(scale));
    sweepUntilQuiet(mesh.triangleCount, mesh.changed, (t) => this.testRoughly(t, scale));
  }

  measureSpacings(): void {
    const { points, triangles, spacings, triangleCount } = this.mesh;
    spacings.fill(this.size.largest);
    for (let side = 0; side < 3 * triangleCount; side++) {
      const a = triangles[side];
      const b = triangles[nextCorner(side)];
      const length = Math.sqrt(distanceSquaredAt(points, 4 * a, 4 * b));
      if (length < spacings[a]) spacings[a] = length;
      if (length < spacings[b]) spacings[b] = length;
    }
  }

  /** One sweep, which halves each long hard edge on the way to equal pieces. */
  private splitLongEdges(mostPieces: number): boolean {
    const { mesh } = this;
    const before = mesh.vertexCount;
    const shortSquared = ((mostPieces + 0.3) * this.size.smallest) ** 2;
    for (let side = 0, end = 3 * mesh.triangleCount; side < end; side++) {
      if (mesh.rings[side] < side || mesh.lengthSquaredOf(side) < shortSquared) continue;
      if (mesh.isSoft(side)) continue;
      const size = this.sizeAt(mesh.proposeOnSide(side, 0.5));
      const pieces = Math.round(Math.sqrt(mesh.lengthSquaredOf(side)) / size + 0.1);
      if (pieces <= mostPieces) continue;
      const share = Math.floor(pieces / 2) / pieces;
      mesh.changed.length = 0;
      this.splitSide(side, share, 0);
      // Close edges get their points beside this one, before they choose others of their own.
      for (let i = 0; i < mesh.changed.length; i++)
        this.splitIfObtuse(mesh.changed.data[i], 0.25 * size, ALIGNING_COSINE);
    }
    return mesh.vertexCount > before;
  }

  private testRoughly(t: number, scale: number): void {
    const { mesh, circle, locator } = this;
    const reach = scale * this.sizeAt(mesh.triangles[3 * t]);
    mesh.circleOf(t, circle);
    if (!(circle[3] > reach * reach && circle[3] < Infinity)) return;
    const vertex = mesh.propose(circle[0], circle[1], circle[2]);
    locator.locate(t);
    if (locator.holder < 0 || locator.nearestSquared() < 0.25 * reach * reach) return;
    for (let i = 0; i < locator.hardSides.length; i++) {
      if (this.cosineAt(vertex, locator.hardSides.data[i]) < ENCROACHING_COSINE) return;
    }
    this.inheritSpacing(vertex, locator.holder);
    locator.insert();
  }

  private test(t: number): void {
    const { mesh, circle, lengths } = this;
    const { triangles, spacings } = mesh;
    let shortest = 0;
    let longest = 0;
    for (let k = 0; k < 3; k++) {
      lengths[k] = mesh.lengthSquaredOf(3 * t + k);
      if (lengths[k] < lengths[shortest]) shortest = k;
      if (lengths[k] > lengths[longest]) longest = k;
    }
    mesh.circleOf(t, circle);
    const short = 3 * t + shortest;
    const long = 3 * t + longest;
    const size = this.sizeAt(triangles[short]);
    const isLarge =
      lengths[longest] > size * size && !(circle[3] < (MAX_CIRCLE_RADIUS * size) ** 2);
    const isSkinny = !(circle[3] < WORST_RATIO * WORST_RATIO * lengths[shortest]);
    if (!isLarge && !isSkinny) return;

    const spacing = Math.max(spacings[triangles[short]], spacings[triangles[nextCorner(short)]]);
    const floor = floorFor(spacing, size);
    const isHopeless = lengths[shortest] < (HOPELESS_SHARE * floor) ** 2;
    const deferred = mesh.deferred.length;
    if (this.splitIfObtuse(t, floor, OBTUSE_COSINE) || mesh.deferred.length > deferred) return;
    const isInputAngle = !mesh.isSoft(nextCorner(short)) && !mesh.isSoft(previousCorner(short));
    if (!isLarge && (isInputAngle || isHopeless)) return;
    if (this.insertCentre(t, isLarge ? 0.45 * size : floor)) mesh.changed.push(t);
    else if (lengths[longest] > 4 * size * size && mesh.deferred.length === deferred)
      this.halve(long);
  }

  /** Beside a long locked edge, the midpoints would close in on that for ever. */
  private halve(side: number): void {
    const { triangles, locks, deferred } = this.mesh;
    const a = triangles[side];
    const b = triangles[nextCorner(side)];
    if (locks[a] || locks[b]) deferred.push(locks[a] ? a : b);
    else this.splitSide(side, 0.5, 0);
  }

  /** Splits a hard side at the foot of the opposite corner, if the angle there is that wide. */
  private splitIfObtuse(t: number, floor: number, cosine: number): boolean {
    const { mesh } = this;
    const { triangles } = mesh;
    for (let side = 3 * t; side < 3 * t + 3; side++) {
      const apex = triangles[previousCorner(side)];
      if (mesh.isSoft(side) || !(this.cosineAt(apex, side) < cosine)) continue;
      return this.splitSide(side, mesh.cutFor(side, apex).place, floor);
    }
    return false;
  }

  /** Inserts the circle's centre, or else splits a hard edge that it encroaches on. */
  private insertCentre(t: number, floor: number): boolean {
    const { mesh, locator, circle } = this;
    if (!(circle[3] < Infinity)) return false;
    const vertex = mesh.propose(circle[0], circle[1], circle[2]);
    locator.locate(t);
    let encroached = -1;
    let least = ENCROACHING_COSINE;
    for (let i = 0; i < locator.hardSides.length; i++) {
      const side = locator.hardSides.data[i];
      const from = mesh.triangles[side];
      const to = mesh.triangles[nextCorner(side)];
      const isBeyond = locator.holder < 0 && mesh.areaIn(t, from, to, vertex) <= 0;
      const cosine = this.cosineAt(vertex, side) - (isBeyond ? 2 : 0);
      if (cosine >= least) continue;
      least = cosine;
      encroached = side;
    }
    if (encroached >= 0) return this.splitSide(encroached, 0.5, floor);
    if (locator.holder < 0 || locator.nearestSquared() < floor * floor) return false;
    this.inheritSpacing(vertex, locator.holder);
    return locator.insert();
  }

  private splitSide(side: number, share: number, floor: number): boolean {
    const { mesh } = this;
    if (!(Math.min(share, 1 - share) * Math.sqrt(mesh.lengthSquaredOf(side)) > floor)) return false;
    this.inheritSpacing(mesh.proposeOnSide(side, share), (side / 3) | 0);
    return mesh.splitSide(side);
  }

  private inheritSpacing(vertex: number, t: number): void {
    const { points, triangles, spacings } = this.mesh;
    spacings[vertex] = this.size.largest;
    for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
      const distance = Math.sqrt(distanceSquaredAt(points, 4 * vertex, 4 * triangles[corner]));
      const spacing = spacings[triangles[corner]] + SPACING_GROWTH * distance;
      if (spacing < spacings[vertex]) spacings[vertex] = spacing;
    }
  }

  /** Of the angle at which the vertex sees the side. */
  private cosineAt(vertex: number, side: number): number {
    const { points, triangles } = this.mesh;
    return cosineAt(points, vertex, triangles[side], triangles[nextCorner(side)]);
  }

  private sizeAt(vertex: number): number {
    const { points } = this.mesh;
    return this.size.at(points[4 * vertex], points[4 * vertex + 1], points[4 * vertex + 2]);
  }
}
