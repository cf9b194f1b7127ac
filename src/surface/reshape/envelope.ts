import { Bvh, type BvhData } from '../../spatial/bvh.js';
import { NearestPoint } from '../../geometry/triangle.js';
import { FloatList, IntList, resized } from '../../base/arrays.js';
import type { TriangleSurface } from '../surface.js';
import { nextCorner, previousCorner } from '../topology.js';
import { distanceSquaredAt } from '../../geometry/vectors.js';

/** The triangle that each of the input's points is nearest to, and the squared distance. */
export interface Tracking {
  owners: Int32Array;
  errors: Float32Array;
}

/** The input's vertices, and points along its edges at most `spacing` apart. */
export function trackedPoints(
  { vertices, triangles }: TriangleSurface,
  rings: Int32Array,
  spacingAt: (vertex: number) => number,
): Tracking & { points: Float64Array } {
  const points = new FloatList();
  const owners = new IntList();
  const isSeen = new Uint8Array(vertices.length / 3);
  function add(side: number, share: number): void {
    const a = 3 * triangles[side];
    const b = 3 * triangles[nextCorner(side)];
    for (let axis = 0; axis < 3; axis++)
      points.push(vertices[a + axis] + share * (vertices[b + axis] - vertices[a + axis]));
    owners.push((side / 3) | 0);
  }
  for (let side = 0; side < triangles.length; side++) {
    const a = triangles[side];
    const b = triangles[nextCorner(side)];
    if (!isSeen[a]) add(side, 0);
    isSeen[a] = 1;
    if (rings[side] < side) continue;
    const length = Math.sqrt(distanceSquaredAt(vertices, 3 * a, 3 * b));
    const pieces = Math.ceil(length / Math.min(spacingAt(a), spacingAt(b)));
    for (let i = 1; i < pieces; i++) add(side, i / pieces);
  }
  return { points: points.view(), owners: owners.view(), errors: new Float32Array(owners.length) };
}

/**
 * Holds a changing surface near the input, both ways: each triangle answers for some of the input's
 * points (Klein and others, 1996), and its own points are looked up in the input.
 */
export class Envelope {
  private readonly bvh: Bvh;
  private readonly onInput: NearestPoint;
  private readonly errors: Float32Array;
  /** A list of points for each triangle; -1 ends it. */
  private first: Int32Array;
  private readonly next: Int32Array;
  /** Each point that was last measured and its new owner, and its new error. */
  private readonly moves = new IntList();
  private readonly newErrors = new FloatList();

  constructor(
    input: TriangleSurface,
    bvh: BvhData,
    private readonly points: Float64Array,
    { owners, errors }: Tracking,
    triangleCount: number,
  ) {
    this.bvh = new Bvh(input, bvh);
    this.onInput = new NearestPoint(input.vertices, input.triangles);
    this.errors = errors.slice();
    this.first = new Int32Array(triangleCount).fill(-1);
    this.next = new Int32Array(owners.length);
    for (let point = 0; point < owners.length; point++) this.attach(point, owners[point]);
  }

  /** Numbers the owners as they will be without the removed triangles. */
  toTracking(triangles: Int32Array, triangleCount: number): Tracking {
    const owners = new Int32Array(this.next.length);
    for (let t = 0, kept = 0; t < triangleCount; t++) {
      for (let point = this.first[t]; point >= 0; point = this.next[point]) owners[point] = kept;
      if (triangles[3 * t] >= 0) kept++;
    }
    return { owners, errors: this.errors };
  }

  makeRoom(triangleCount: number): void {
    const { length } = this.first;
    if (triangleCount > length)
      this.first = resized(this.first, 2 * triangleCount).fill(-1, length);
  }

  /** The largest distance of a point that the triangles answer for. */
  errorOf(triangles: IntList): number {
    let most = 0;
    for (let i = 0; i < triangles.length; i++) {
      for (let point = this.first[triangles.data[i]]; point >= 0; point = this.next[point])
        most = Math.max(most, this.errors[point]);
    }
    return Math.sqrt(most);
  }

  /** Whether the points of the `former` triangles are all within reach of the `heirs`. */
  canHandOver(former: IntList, heirs: IntList, nearest: NearestPoint, reach: number): boolean {
    const { points, moves, newErrors } = this;
    moves.length = newErrors.length = 0;
    for (let i = 0; i < former.length; i++) {
      const t = former.data[i];
      const isHeir = heirs.indexOf(t) >= 0;
      for (let point = this.first[t]; point >= 0; point = this.next[point]) {
        nearest.start(points[3 * point], points[3 * point + 1], points[3 * point + 2], reach);
        if (isHeir) nearest.offer(t);
        for (let k = 0; k < heirs.length; k++) {
          if (heirs.data[k] !== t) nearest.offer(heirs.data[k]);
        }
        if (nearest.triangle < 0) return false;
        moves.push2(point, nearest.triangle);
        newErrors.push(nearest.squaredDistance);
      }
    }
    return true;
  }

  /** Does what `canHandOver` last found possible. */
  handOver(former: IntList): void {
    const { moves, newErrors } = this;
    for (let i = 0; i < former.length; i++) this.first[former.data[i]] = -1;
    for (let i = 0; i < newErrors.length; i++) {
      this.attach(moves.data[2 * i], moves.data[2 * i + 1]);
      this.errors[moves.data[2 * i]] = newErrors.data[i];
    }
  }

  private attach(point: number, t: number): void {
    this.next[point] = this.first[t];
    this.first[t] = point;
  }

  /** Whether a triangle's centre, and the middles of its sides, are within reach of the input. */
  holds(surface: TriangleSurface, t: number, reach: number): boolean {
    const { vertices, triangles } = surface;
    let isSmall = true;
    for (let side = 3 * t; side < 3 * t + 3; side++) {
      const b = 3 * triangles[nextCorner(side)];
      if (distanceSquaredAt(vertices, 3 * triangles[side], b) < reach * reach) continue;
      isSmall = false;
      if (!this.holdsBlend(surface, side, 1 / 2, reach)) return false;
    }
    return isSmall || this.holdsBlend(surface, 3 * t, 1 / 3, reach);
  }

  /** Tests the point that has the given weight at both ends of a side, and the rest at the apex. */
  private holdsBlend(
    { vertices: p, triangles }: TriangleSurface,
    side: number,
    weight: number,
    reach: number,
  ): boolean {
    const { onInput } = this;
    const a = 3 * triangles[side];
    const b = 3 * triangles[nextCorner(side)];
    const c = 3 * triangles[previousCorner(side)];
    const rest = 1 - 2 * weight;
    const latest = onInput.triangle;
    onInput.start(
      weight * (p[a] + p[b]) + rest * p[c],
      weight * (p[a + 1] + p[b + 1]) + rest * p[c + 1],
      weight * (p[a + 2] + p[b + 2]) + rest * p[c + 2],
      reach,
    );
    if (latest >= 0) onInput.offer(latest);
    if (onInput.triangle < 0) this.bvh.findNearest(onInput);
    return onInput.triangle >= 0;
  }

  /** Moves the point to the nearest one on the input; false if that is out of reach. */
  project(point: Float64Array, reach: number): boolean {
    const { onInput } = this;
    onInput.start(point[0], point[1], point[2], reach);
    this.bvh.findNearest(onInput);
    if (onInput.triangle >= 0) point.set(onInput.point);
    return onInput.triangle >= 0;
  }
}
