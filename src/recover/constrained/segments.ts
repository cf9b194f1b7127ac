import { IntList } from '../../base/arrays.js';
import { nextCorner } from '../../surface/topology.js';
import { TripleMap } from '../../base/triple-map.js';
import { isOnSurface, Kind } from '../../triangulation/vertex-kind.js';
import { awayFromEnds, cutAbreast } from '../cuts.js';
import { NEW_TET_WORK, type Effort } from '../effort.js';
import { widestEncroacher } from '../encroacher.js';
import { failureAt, noRoomAt, Runaway } from '../failure.js';
import type { ImplicitMesh } from '../implicit-mesh.js';

/**
 * Splits the triangles' edges until every subsegment is a Delaunay edge. The strict rules are those
 * of Si and Gärtner (2010), as corrected by Diazzi and others (2023), and are sure to end: every
 * corner counts as acute, so a segment is first halved, and each half then follows its own end.
 * Cutting beside the encroacher at once has no such proof, but needs several times fewer points.
 */
export class SegmentRecovery {
  /** The Steiner points of each segment that has any, found by its ends, in no order. */
  private readonly chains: number[][] = [];
  private readonly chainOf = new TripleMap();
  /** How far along its segment each Steiner point lies. */
  private readonly points = new Map<number, number>();
  /** 1 for each current subsegment, and 2 while it is queued. */
  private readonly subsegments: TripleMap;
  private queue = new IntList();

  constructor(
    private readonly mesh: ImplicitMesh,
    private readonly triangles: Int32Array,
    private readonly isStrict: boolean,
    /** Flags the vertices of finished tets. A segment between two of them cannot be split. */
    private readonly locks: Uint8Array,
    private readonly effort: Effort,
  ) {
    this.subsegments = new TripleMap(triangles.length / 2);
  }

  /** In the order in which they were made. */
  steinerPoints(): number[] {
    return [...this.points.keys()];
  }

  pointsOn(a: number, b: number): number[] | undefined {
    const chain = this.chainOf.getEdge(a, b);
    return chain < 0 ? undefined : this.chains[chain];
  }

  /** `missing` lists the ends of at least the segments that the mesh lacks. */
  run(missing: IntList, runaway: number): void {
    const { mesh, triangles, subsegments } = this;
    for (let side = 0; side < triangles.length && missing.length > 0; side++) {
      subsegments.setEdge(triangles[side], triangles[nextCorner(side)], 1);
    }
    for (let at = 0; at < missing.length; at += 2)
      this.enqueue(missing.data[at], missing.data[at + 1]);
    while (this.queue.length > 0) {
      const batch = this.queue.view();
      this.queue = new IntList();
      for (let at = 0; at < batch.length; at += 2) {
        const a = batch[at];
        const b = batch[at + 1];
        subsegments.setEdge(a, b, 1);
        if (mesh.hasSimplex(a, b)) continue;
        if (this.points.size >= runaway) throw new Runaway();
        this.split(a, b);
        this.effort.spend(NEW_TET_WORK * mesh.born.length, a);
      }
    }
  }

  private enqueue(a: number, b: number): void {
    if (this.subsegments.getEdge(a, b) !== 1) return;
    this.subsegments.setEdge(a, b, 2);
    this.queue.push2(a, b);
  }

  private split(a: number, b: number): void {
    const { mesh, points, subsegments } = this;
    const known = points.has(a) ? a : b;
    const isWhole = !points.has(known);
    if (isWhole && this.locks[a] && this.locks[b]) throw noRoomAt(mesh, a);
    const from = isWhole ? a : mesh.parents[2 * known];
    const to = isWhole ? b : mesh.parents[2 * known + 1];
    const tA = points.get(a) ?? +(a === to);
    const tB = points.get(b) ?? +(b === to);
    const low = Math.min(tA, tB);
    const high = Math.max(tA, tB);
    const encroacher = widestEncroacher(mesh, a, b);
    let t = 0.5;
    if (!this.isStrict) {
      const apex = mesh.parents
        .subarray(2 * encroacher, 2 * encroacher + 2)
        .find((end) => end === from || end === to);
      t = awayFromEnds(cutAbreast(mesh.points, from, to, encroacher, apex ?? -1), low, high);
    } else if (!isWhole) {
      t = this.placeByRules(from, to, low, high, encroacher);
    }
    if (!(t > low && t < high)) t = (low + high) / 2;
    if (!(t > low && t < high)) throw failureAt(mesh, a, 'it comes within rounding of itself');

    const vertex = mesh.addBetween(from, to, t);
    const isJunction = mesh.kinds[from] === Kind.Junction && mesh.kinds[to] === Kind.Junction;
    mesh.kinds[vertex] = isJunction ? Kind.Junction : Kind.Crease;
    mesh.spacings[vertex] = Math.max(mesh.spacings[a], mesh.spacings[b]);
    if (!mesh.dig(vertex, mesh.locate(vertex, mesh.vertexTet[a]))) {
      throw failureAt(mesh, a, 'it touches itself');
    }
    points.set(vertex, t);
    if (isWhole) this.chainOf.setEdge(a, b, this.chains.push([]) - 1);
    this.pointsOn(from, to)!.push(vertex);
    subsegments.setEdge(a, b, -1);
    subsegments.setEdge(a, vertex, 1);
    subsegments.setEdge(vertex, b, 1);
    this.enqueue(a, vertex);
    this.enqueue(vertex, b);
    this.requeueCavity();
    mesh.fill(vertex);
  }

  /** Rules 2 and 3, for the subsegment from `low` to `high` of a segment, and its encroacher. */
  private placeByRules(
    from: number,
    to: number,
    low: number,
    high: number,
    encroacher: number,
  ): number {
    const { mesh } = this;
    const isFirstHalf = high <= 0.5;
    const acute = isFirstHalf ? from : to;
    // All in segment lengths, from the acute end.
    const near = isFirstHalf ? low : 1 - high;
    const far = isFirstHalf ? high : 1 - low;
    const other = from + to - acute;
    const { place: radius, gap } = cutAbreast(mesh.points, acute, other, encroacher, acute);
    let place = radius;
    if (gap >= far - radius) place = gap < (radius - near) / 2 ? radius - gap : (near + radius) / 2;
    // A cut right beside an end would only make a tiny subsegment.
    const margin = 1e-9 * (far - near);
    if (!(place > near + margin && place < far - margin)) place = (near + far) / 2;
    return isFirstHalf ? place : 1 - place;
  }

  private requeueCavity(): void {
    const { cavity, corners, kinds } = this.mesh;
    for (let i = 0; i < cavity.length; i++) {
      const first = 4 * cavity.data[i];
      for (let j = first; j < first + 3; j++) {
        if (!isOnSurface(kinds[corners[j]])) continue;
        for (let k = j + 1; k < first + 4; k++) this.enqueue(corners[j], corners[k]);
      }
    }
  }
}
