import { Hit } from '../domain/domain.js';
import { FloatList, IntList } from '../base/arrays.js';
import { boxAround, diagonalOf, grown, holds } from '../geometry/box.js';
import { Sphere } from '../geometry/centres.js';
import { insertionOrder } from '../spatial/morton.js';
import { MaxHeap } from '../base/max-heap.js';
import { DiskTest, SheetDiskTest, Umbrella } from './disk-test.js';
import type { LatticePatch } from './lattice-patch.js';
import { Ball, Label, type RestrictedDelaunay } from './restricted.js';
import { SampleList } from './sample-list.js';
import type { SampleArrays } from './samples.js';
import { isOnSurface, Kind } from '../triangulation/vertex-kind.js';
import { RADIUS_PER_SIZE, type RefineContext, SIZES_PER_TOLERANCE } from './settings.js';
import { isWorthSplitting } from './shape-bound.js';
import { liesOnPatch } from './boundary-patches.js';
import type { Territory, Zones } from './zones.js';
import { Trial } from '../triangulation/operations/trial.js';
import { pointOf } from '../geometry/points.js';

const enum Flag {
  FacetsQueued = 1,
  TetQueued = 2,
  /** Made by this job, which must therefore see that someone mends it. */
  Fresh = 4,
  DiskQueued = 8,
}

/** In λ: an interior vertex of a smaller surface ball lies almost on the surface. */
export const INTRUDER_RADIUS = 0.45;

interface Workplace {
  zones: Zones;
  /** The emit zone, less what later jobs of the round will refine anyway. */
  unattended: Territory;
  samples: SampleArrays;
  patch: LatticePatch | undefined;
  /** The most points that may be added for the radius-edge bound. */
  allowance?: number;
}

/**
 * Delaunay refinement of one leaf: tests C1 to C6 of Dey and Slatton (2011), facets first, then
 * disks, then tets. Every sample within λ of a candidate is loaded, or is a quiet lattice site that
 * is loaded first, which is their nearest-sample rule.
 */
export class Refiner {
  private readonly trial: Trial;
  readonly added = new SampleList();
  readonly deleted = new IntList();
  /** x, y, z of each candidate that lay outside the write zone: work for another job. */
  readonly deferred = new FloatList();
  /** The points added for the radius-edge bound. */
  spent = 0;

  private readonly facetQueue = new IntList(1024);
  private readonly diskQueue = new IntList(1024);
  private tetQueue = new IntList(1024);
  private tetBatch = new IntList(1024);
  /** Tets that fail only the radius-edge bound, by their squared radii. */
  private readonly aboveBound = new MaxHeap();
  private readonly exposed = new IntList();
  private readonly disks: DiskTest;
  /** The point to insert: x, y, z, and its patch or region. */
  private readonly candidate = new Float64Array(4);
  private readonly nearby = new FloatList();

  constructor(
    private readonly mesh: RestrictedDelaunay,
    private readonly context: RefineContext,
    private readonly place: Workplace,
  ) {
    this.trial = new Trial(mesh);
    const { isSheet, balls } = context.settings;
    this.disks = new (isSheet ? SheetDiskTest : DiskTest)(mesh, balls);
  }

  /** With `suspect`, the loaded tets count as this job's own doing. */
  load(ids: Int32Array, suspect: boolean): void {
    const order = insertionOrder(this.place.samples.points, ids);
    for (let i = 0; i < order.length; i++) this.loadSample(order[i]);
    this.queueAll(suspect ? Flag.Fresh : 0);
  }

  private queueAll(fresh: number): void {
    const { mesh } = this;
    mesh.labels.fill(Label.Unknown, 0, mesh.tetCount);
    for (let tet = mesh.tetCount - 1; tet >= 0; tet--) {
      if (!mesh.isAlive(tet)) continue;
      mesh.tetFlags[tet] = Flag.TetQueued | fresh;
      this.tetQueue.push(tet);
      this.queueSurfaceTests(tet);
    }
  }

  private loadSample(id: number): boolean {
    const { mesh } = this;
    const { points, kinds, features } = this.place.samples;
    const at = 4 * id;
    this.trial.beginAdd();
    const vertex = mesh.addPoint(points[at], points[at + 1], points[at + 2], points[at + 3]);
    mesh.describe(vertex, kinds[id], features[id], id);
    if (mesh.insert(vertex)) return true;
    this.trial.undo();
    return false;
  }

  /** Refines until nothing is left, or until `budget` samples are added; then returns false. */
  run(budget: number): boolean {
    const { facetQueue, diskQueue, added } = this;
    let next = 0;
    while (added.count < budget) {
      if (facetQueue.length > 0) {
        this.testFacets(facetQueue.pop());
      } else if (diskQueue.length > 0) {
        this.testDisk(diskQueue.pop());
      } else if (next < this.tetBatch.length) {
        this.testTet(this.tetBatch.data[next++]);
      } else if (this.tetQueue.length > 0) {
        [this.tetBatch, this.tetQueue] = [this.tetQueue, this.tetBatch];
        this.tetQueue.length = next = 0;
      } else if (this.aboveBound.length > 0) {
        this.splitForBound();
      } else {
        return true;
      }
    }
    return false;
  }

  private queueSurfaceTests(tet: number): void {
    const { mesh } = this;
    let touches = false;
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
      const vertex = mesh.corners[corner];
      if (!isOnSurface(mesh.kinds[vertex])) continue;
      touches = true;
      this.queueDisk(vertex);
    }
    if (touches) this.queueFacets(tet);
  }

  private queueFacets(tet: number): void {
    if (this.mesh.tetFlags[tet] & Flag.FacetsQueued) return;
    this.mesh.tetFlags[tet] |= Flag.FacetsQueued;
    this.facetQueue.push(tet);
  }

  private queueDisk(vertex: number): void {
    if (this.mesh.vertexFlags[vertex] & Flag.DiskQueued) return;
    this.mesh.vertexFlags[vertex] |= Flag.DiskQueued;
    this.diskQueue.push(vertex);
  }

  /** Queues hold slots: whichever tet lives there when its turn comes is tested. */
  private queueBorn(nearSurface: boolean): void {
    const { born, tetFlags, labels } = this.mesh;
    const { tetQueue } = this;
    tetQueue.reserve(born.length);
    const queue = tetQueue.data;
    let length = tetQueue.length;
    for (let i = 0; i < born.length; i++) {
      const tet = born.data[i];
      const flags = tetFlags[tet];
      labels[tet] = Label.Unknown;
      tetFlags[tet] = flags | Flag.TetQueued | Flag.Fresh;
      queue[length] = tet;
      length += +((flags & Flag.TetQueued) === 0);
    }
    tetQueue.length = length;
    for (let i = 0; nearSurface && i < born.length; i++) this.queueSurfaceTests(born.data[i]);
  }

  /** λ at the point stored at `at`. */
  private radiusAt(point: Float64Array, at: number): number {
    const { size } = this.context;
    const { radius } = this.place.zones;
    if (size.isUniform) return radius;
    return Math.min(radius, RADIUS_PER_SIZE * size.at(point[at], point[at + 1], point[at + 2]));
  }

  private isBelowFloor(point: Float64Array, at: number, radiusSquared: number): boolean {
    const { islands, floor } = this.context.settings;
    if (radiusSquared >= (floor * this.radiusAt(point, at)) ** 2) return false;
    return !islands.some((island) => {
      const scale = diagonalOf(island) / 4;
      const isNear = holds(grown(island, scale), point[at], point[at + 1], point[at + 2]);
      return isNear && radiusSquared >= (floor * scale) ** 2;
    });
  }

  private testFacets(tet: number): void {
    const { mesh } = this;
    mesh.tetFlags[tet] &= ~Flag.FacetsQueued;
    if (!mesh.isAlive(tet)) return;
    for (let face = 4 * tet; face < 4 * tet + 4; face++) {
      const behind = mesh.neighbours[face];
      // A neighbour that is still queued will test the shared facet itself.
      if (behind < 0 || mesh.tetFlags[behind >> 2] & Flag.FacetsQueued) continue;
      if (this.testFacet(face)) return this.queueFacets(tet);
    }
  }

  /** C1, C2, C4, shape and distance. True if the triangulation changed. */
  private testFacet(face: number): boolean {
    const { mesh } = this;
    const { ball } = mesh;
    const onSurface = mesh.isSurfaceFacet(face);
    const restricted = mesh.isRestricted(face);
    if (!onSurface && !restricted) return false;
    const crossings = mesh.surfaceBalls(face);
    if (crossings === 0) return false;
    if (!onSurface && this.deleteIntruder(face)) return true;

    const { tolerance, facetRatio } = this.context.settings;
    const radius = this.radiusAt(ball, 0);
    const allowed = tolerance || radius / (SIZES_PER_TOLERANCE * RADIUS_PER_SIZE);
    if (ball[Ball.RadiusSquared] > radius * radius || ball[Ball.StraySquared] > allowed * allowed) {
      return this.splitFacet(face);
    }
    if (onSurface && crossings === 1 && this.isOnOnePatch(face)) {
      const shortest = mesh.shortestSideSquared(face);
      const isSkinny = ball[Ball.FacetRadiusSquared] > facetRatio * facetRatio * shortest;
      return isSkinny && this.splitFacet(face);
    }
    return !this.isBelowFloor(ball, 0, ball[Ball.RadiusSquared]) && this.splitFacet(face);
  }

  /** Whether each vertex lies on the patch that the facet's dual edge crosses. */
  private isOnOnePatch(face: number): boolean {
    const { balls } = this.context.settings;
    const { corners, kinds, features, ball } = this.mesh;
    for (let k = 1; k < 4 && balls !== undefined; k++) {
      const feature = features[corners[face ^ k]];
      const isOnIt =
        kinds[corners[face ^ k]] === Kind.Surface
          ? feature === ball[Ball.Patch]
          : liesOnPatch(balls, feature, ball[Ball.Patch]);
      if (!isOnIt) return false;
    }
    return true;
  }

  /**
   * Deletes an interior vertex of a restricted facet if it lies almost on the surface, where C2
   * would otherwise refine around it. One that keeps its distance is cheaper to refine for.
   */
  private deleteIntruder(face: number): boolean {
    const { mesh, place } = this;
    const radiusSquared = mesh.ball[Ball.RadiusSquared];
    if (radiusSquared > (INTRUDER_RADIUS * this.radiusAt(mesh.ball, 0)) ** 2) return false;
    for (let k = 1; k < 4; k++) {
      const vertex = mesh.corners[face ^ k];
      if (mesh.kinds[vertex] < Kind.Interior) continue;
      const id = mesh.ids[vertex];
      // This job's own points respect its surface balls, and belong to a finer scale.
      if (id < 0 && !this.isBelowFloor(mesh.ball, 0, radiusSquared)) continue;
      this.candidate.set(pointOf(mesh.points, vertex, 4));
      if (!this.mayWrite(face >> 2, mesh.neighbours[face] >> 2)) continue;
      this.loadQuietSites();
      if (id < 0) {
        this.added.kinds[~id] = Kind.Deleted;
      } else {
        this.deleted.push(id);
        place.patch?.remove(place.samples, id);
      }
      mesh.remove(vertex);
      mesh.kinds[vertex] = Kind.Deleted;
      this.queueBorn(true);
      for (const tet of mesh.born.view()) this.queueFacets(tet);
      return true;
    }
    return false;
  }

  /** C3. */
  private testDisk(vertex: number): void {
    const { mesh, disks, place } = this;
    const { points, ball } = mesh;
    mesh.vertexFlags[vertex] &= ~Flag.DiskQueued;
    const at = 4 * vertex;
    if (!holds(place.zones.write, points[at], points[at + 1], points[at + 2])) return;
    if (!place.unattended.holds(points[at], points[at + 1], points[at + 2])) return;
    const umbrella = disks.at(vertex);
    if (umbrella === Umbrella.Disk) return;
    if (umbrella === Umbrella.Missing) {
      if (this.sampleBeside(vertex)) this.queueDisk(vertex);
      return;
    }
    let largest = -1;
    let largestRadius = 0;
    for (let i = 0; i < disks.facets.length; i++) {
      const face = disks.facets.data[i];
      if (mesh.surfaceBalls(face) === 0 || ball[Ball.RadiusSquared] <= largestRadius) continue;
      largest = face;
      largestRadius = ball[Ball.RadiusSquared];
    }
    if (largest < 0 || this.isBelowFloor(points, at, largestRadius)) return;
    mesh.surfaceBalls(largest);
    if (this.splitFacet(largest)) this.queueDisk(vertex);
  }

  /** No dual edge finds the surface in this vertex's Voronoi cell, so ask the domain directly. */
  private sampleBeside(vertex: number): boolean {
    const { mesh, nearby, candidate } = this;
    const radius = this.radiusAt(mesh.points, 4 * vertex);
    const nearest = Math.min(radius ** 2, mesh.shortestEdgeSquared(this.disks.star));
    if (this.isBelowFloor(mesh.points, 4 * vertex, nearest / 4)) return false;
    const [x, y, z] = pointOf(mesh.points, vertex, 4);
    const reach = 0.6 * Math.sqrt(nearest);
    nearby.length = 0;
    this.context.domain.sampleSurface(boxAround(x, y, z, reach), reach / 3, nearby);
    let farthest = 0;
    for (let at = 0; at < nearby.length; at += Hit.Stride) {
      const { data } = nearby;
      const distance = Math.hypot(data[at] - x, data[at + 1] - y, data[at + 2] - z);
      if (distance > reach || distance <= farthest) continue;
      farthest = distance;
      candidate.set(nearby.data.subarray(at, at + Hit.Stride));
    }
    const tet = mesh.vertexTet[vertex];
    return farthest > reach / 2 && this.insertOnSurface(tet, tet);
  }

  /** C5 and C6. */
  private testTet(tet: number): void {
    const { mesh } = this;
    mesh.tetFlags[tet] &= ~Flag.TetQueued;
    if (!mesh.isAlive(tet)) return;
    const region = mesh.label(tet);
    if (region === Label.Hollow) return;
    const { centres, corners, kinds, features } = mesh;
    const at = Sphere.Stride * tet;
    const radiusSquared = centres[at + Sphere.RadiusSquared];
    if (radiusSquared === Infinity) return;
    for (let corner = 4 * tet; corner < 4 * tet + 4 && !mesh.coreOnly; corner++) {
      const vertex = corners[corner];
      // The surface passes through this interior vertex's cell, though no sample has found it.
      if (features[vertex] !== region && kinds[vertex] >= Kind.Pinned) this.queueFacets(tet);
    }
    if (region === Label.Outside) return;

    const radius = this.radiusAt(centres, at);
    const ratio = this.context.settings.tetRatio;
    const isSkinny = radiusSquared > ratio * ratio * centres[at + Sphere.ShortestEdgeSquared];
    if (isSkinny || radiusSquared > radius * radius) this.splitTet(tet, region);
    else if (this.place.allowance && this.breaksBound(tet))
      this.aboveBound.push(radiusSquared, tet);
  }

  private breaksBound(tet: number): boolean {
    const { centres } = this.mesh;
    const at = Sphere.Stride * tet;
    const bound = this.context.settings.maxRadiusEdge!;
    return isWorthSplitting(bound, centres, at, this.radiusAt(centres, at));
  }

  /** Largest first (Rand), which settles at lower bounds than the order of arrival does. */
  private splitForBound(): void {
    const { mesh, added, aboveBound } = this;
    const { centres } = mesh;
    const radiusSquared = aboveBound.largest;
    const tet = aboveBound.pop();
    const at = Sphere.Stride * tet;
    if (!mesh.isAlive(tet) || centres[at + Sphere.RadiusSquared] !== radiusSquared) return;
    const region = mesh.label(tet);
    if (region <= Label.Outside || !this.breaksBound(tet)) return;
    if (this.spent < this.place.allowance!) {
      const before = added.count;
      this.splitTet(tet, region);
      this.spent += added.count - before;
    } else if (holds(this.place.zones.write, centres[at], centres[at + 1], centres[at + 2])) {
      // The next round shares out what other jobs have left of the budget.
      this.deferred.push3(centres[at], centres[at + 1], centres[at + 2]);
    }
  }

  private splitTet(tet: number, region: number): void {
    const { mesh, candidate } = this;
    const { centres } = mesh;
    const at = Sphere.Stride * tet;
    const radiusSquared = centres[at + Sphere.RadiusSquared];
    candidate[0] = centres[at];
    candidate[1] = centres[at + 1];
    candidate[2] = centres[at + 2];
    if (!this.mayWrite(tet, tet)) return;
    if (this.loadQuietSites()) return this.retry(tet);

    this.trial.beginAdd();
    const vertex = mesh.addPoint(candidate[0], candidate[1], candidate[2]);
    if (!mesh.dig(vertex, tet)) return this.trial.undo();
    const encroached = this.encroachedFacet();
    if (encroached < 0) return this.commit(vertex, Kind.Interior, region);
    this.trial.undo();
    const ballSquared = mesh.ball[Ball.RadiusSquared];
    // At the floor this could go on for ever: the ball is too small for the split to help.
    if (this.isBelowFloor(mesh.ball, 0, 16 * ballSquared) && 8 * ballSquared < radiusSquared)
      return;
    if (this.splitFacet(encroached)) this.retry(tet);
  }

  private retry(tet: number): void {
    if (this.mesh.tetFlags[tet] & Flag.TetQueued) return;
    this.mesh.tetFlags[tet] |= Flag.TetQueued;
    this.tetQueue.push(tet);
  }

  /** A restricted facet of the cavity whose surface ball holds the candidate, or -1. */
  private encroachedFacet(): number {
    const { mesh, candidate } = this;
    const { cavity, ball, kinds, boundary } = mesh;
    let touches = false;
    for (let at = 0; at < boundary.length && !touches; at += 4) {
      touches = kinds[boundary.data[at]] < Kind.Pinned;
    }
    if (!touches) return -1;
    for (let i = 0; i < cavity.length; i++) {
      for (let face = 4 * cavity.data[i]; face < 4 * cavity.data[i] + 4; face++) {
        if (!mesh.isSurfaceFacet(face) || !mesh.isRestricted(face)) continue;
        if (mesh.surfaceBalls(face) === 0) continue;
        const distance =
          (ball[0] - candidate[0]) ** 2 +
          (ball[1] - candidate[1]) ** 2 +
          (ball[2] - candidate[2]) ** 2;
        if (distance < ball[Ball.RadiusSquared]) return face;
      }
    }
    return -1;
  }

  /** Inserts the centre of the surface ball last found. True if the triangulation changed. */
  private splitFacet(face: number): boolean {
    for (let i = 0; i < Hit.Stride; i++) this.candidate[i] = this.mesh.ball[i];
    return this.insertOnSurface(face >> 2, this.mesh.neighbours[face] >> 2);
  }

  private insertOnSurface(tet: number, other: number): boolean {
    const { mesh, candidate } = this;
    if (!this.mayWrite(tet, other)) return false;
    if (this.loadQuietSites()) return true;
    this.trial.beginAdd();
    const vertex = mesh.addPoint(candidate[0], candidate[1], candidate[2]);
    const found =
      mesh.dig(vertex, tet) ||
      mesh.dig(vertex, other) ||
      mesh.dig(vertex, mesh.locate(vertex, tet));
    const isAllowed = found && !this.isInProtectingBall(vertex);
    if (isAllowed) this.commit(vertex, Kind.Surface, candidate[3]);
    else this.trial.undo();
    return isAllowed;
  }

  /** For a vertex whose cavity has been dug. */
  private isInProtectingBall(vertex: number): boolean {
    const { mesh } = this;
    const { boundary, points } = mesh;
    for (let at = 0; at < boundary.length && this.context.settings.balls !== undefined; at++) {
      const other = boundary.data[at];
      if ((at & 3) < 3 && mesh.distanceSquared(vertex, other) < points[4 * other + 3]) return true;
    }
    return false;
  }

  /** Whether the candidate of these tets is this job's to insert; if not, passes it on. */
  private mayWrite(tet: number, other: number): boolean {
    const { candidate, place, mesh } = this;
    if (holds(place.zones.write, candidate[0], candidate[1], candidate[2])) return true;
    const isFresh = (mesh.tetFlags[tet] | mesh.tetFlags[other]) & Flag.Fresh;
    if (isFresh && place.unattended.holds(candidate[0], candidate[1], candidate[2])) {
      this.deferred.push3(candidate[0], candidate[1], candidate[2]);
    }
    return false;
  }

  /** Brings in the lattice sites that the candidate could upset; true if there were any. */
  private loadQuietSites(): boolean {
    const { candidate, exposed } = this;
    const { patch } = this.place;
    if (patch === undefined) return false;
    patch.disturb(candidate[0], candidate[1], candidate[2], 0, exposed);
    for (let i = 0; i < exposed.length; i++) {
      if (this.loadSample(exposed.data[i])) this.queueBorn(true);
    }
    return exposed.length > 0;
  }

  private commit(vertex: number, kind: Kind, feature: number): void {
    const { mesh, candidate } = this;
    const index = this.added.add(candidate[0], candidate[1], candidate[2], kind, feature);
    mesh.describe(vertex, kind, feature, ~index);
    mesh.fill(vertex);
    this.queueBorn(kind === Kind.Surface);
  }
}
