import { orient2d } from 'robust-predicates';
import { IntList, lookUp, resized } from '../../base/arrays.js';
import { nextCorner, previousCorner } from '../../surface/topology.js';
import { dotAt, normalAt, distanceSquaredAt } from '../../geometry/vectors.js';
import { Kind } from '../../triangulation/vertex-kind.js';
import { cutAbreast, type Cut } from '../cuts.js';
import { triangleCentre } from '../../geometry/centres.js';

/** A surface whose triangles are grouped into flat facets. Plain data. */
interface FacetedSurface {
  /** x, y, z and a zero. */
  points: Float64Array;
  kinds: Uint8Array;
  /** The spacing of the input's vertices near each vertex. */
  spacings: Float64Array;
  /** For each vertex added on a hard edge, the two input vertices at its ends; else -1. */
  origins: Int32Array;
  /** Flags the vertices that other blocks have too. An edge between two of them must stay. */
  locks: Uint8Array;
  triangles: Int32Array;
  /** For each side, named by the corner that it leaves: the next side on the same edge. */
  rings: Int32Array;
  facetOf: Int32Array;
  /** For each facet: the two axes in whose plane its triangles run anticlockwise. */
  facetAxes: Uint8Array;
}

/** A flip must win by this much, so that cocircular points cannot make flips cycle. */
const FLIP_MARGIN = 1e-9;

/**
 * Keeps each facet a constrained Delaunay triangulation while points are added. An edge within a
 * facet is *soft* and may flip. Any other is *hard*, and may have any number of triangles.
 */
export class SurfaceMesh implements FacetedSurface {
  points: Float64Array;
  kinds: Uint8Array;
  spacings: Float64Array;
  origins: Int32Array;
  locks: Uint8Array;
  triangles: Int32Array;
  rings: Int32Array;
  facetOf: Int32Array;
  facetAxes: Uint8Array;
  vertexCount: number;
  triangleCount: number;
  /** Triangles that have changed, for the caller to empty. */
  readonly changed = new IntList();
  /** The locked vertices at which an edge was to be split. */
  readonly deferred = new IntList();

  private readonly unchecked = new IntList();
  private readonly sides = new IntList();
  private readonly halves = [new IntList(), new IntList()];
  private readonly normal = new Float64Array(3);

  /** Takes the arrays over. */
  constructor(surface: FacetedSurface) {
    this.points = surface.points;
    this.kinds = surface.kinds;
    this.spacings = surface.spacings;
    this.origins = surface.origins;
    this.locks = surface.locks;
    this.triangles = surface.triangles;
    this.rings = surface.rings;
    this.facetOf = surface.facetOf;
    this.facetAxes = surface.facetAxes;
    this.vertexCount = surface.kinds.length;
    this.triangleCount = surface.facetOf.length;
  }

  /** The triangles, with the table's entry in place of each vertex. */
  renumbered(table: Int32Array): Int32Array {
    const corners = this.triangles.slice(0, 3 * this.triangleCount);
    return lookUp(corners, table, corners);
  }

  isSoft(side: number): boolean {
    const { rings, facetOf } = this;
    const twin = rings[side];
    return (
      twin !== side && rings[twin] === side && facetOf[(twin / 3) | 0] === facetOf[(side / 3) | 0]
    );
  }

  isLocked(side: number): boolean {
    const { locks, triangles } = this;
    return (locks[triangles[side]] & locks[triangles[nextCorner(side)]]) !== 0;
  }

  lengthSquaredOf(side: number): number {
    const { points, triangles } = this;
    return distanceSquaredAt(points, 4 * triangles[side], 4 * triangles[nextCorner(side)]);
  }

  /** Writes what `triangleCentre` does. */
  circleOf(t: number, out: Float64Array): void {
    const { points, triangles } = this;
    triangleCentre(points, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], out);
  }

  /** One of the ends, 0 or 1, of the input edge that a hard side lies on. */
  private originOf(side: number, end: number): number {
    const a = this.triangles[side];
    const b = this.triangles[nextCorner(side)];
    const origin = Math.max(this.origins[2 * a + end], this.origins[2 * b + end]);
    return origin >= 0 ? origin : end === 0 ? a : b;
  }

  /** The input vertex where a hard side's edge meets the one that the vertex lies on, or -1. */
  sharedCorner(side: number, vertex: number): number {
    let apex = -1;
    for (let end = 0; end < 2; end++) {
      const origin = this.originOf(side, end);
      if (this.origins[2 * vertex] === origin || this.origins[2 * vertex + 1] === origin)
        apex = origin;
    }
    return apex;
  }

  /** Where to cut a hard side so that the new vertex lies abreast of the given one. */
  cutFor(side: number, vertex: number, apex = this.sharedCorner(side, vertex)): Cut {
    const { points, triangles } = this;
    return cutAbreast(points, triangles[side], triangles[nextCorner(side)], vertex, apex);
  }

  /** Writes a point past the last vertex, where a split then adopts it. */
  propose(x: number, y: number, z: number): number {
    const vertex = this.vertexCount;
    if (vertex === this.kinds.length) {
      this.points = resized(this.points, 8 * vertex);
      this.kinds = resized(this.kinds, 2 * vertex);
      this.spacings = resized(this.spacings, 2 * vertex);
      this.origins = resized(this.origins, 4 * vertex);
      this.locks = resized(this.locks, 2 * vertex);
    }
    this.origins[2 * vertex] = this.origins[2 * vertex + 1] = -1;
    this.points[4 * vertex] = x;
    this.points[4 * vertex + 1] = y;
    this.points[4 * vertex + 2] = z;
    return vertex;
  }

  /** Proposes a + u(b - a) + v(c - a), which lies exactly on an axis-aligned triangle. */
  proposeAmong(a: number, b: number, c: number, u: number, v: number): number {
    const vertex = this.propose(0, 0, 0);
    const p = this.points;
    for (let axis = 0; axis < 3; axis++) {
      const origin = p[4 * a + axis];
      p[4 * vertex + axis] =
        origin + (u * (p[4 * b + axis] - origin) + v * (p[4 * c + axis] - origin));
    }
    return vertex;
  }

  proposeOnSide(side: number, share: number): number {
    const to = this.triangles[nextCorner(side)];
    return this.proposeAmong(this.triangles[side], to, to, share, 0);
  }

  /** Twice the area of abc, as projected for the facet of triangle t. Its sign is exact. */
  areaIn(t: number, a: number, b: number, c: number): number {
    const p = this.points;
    const u = this.facetAxes[2 * this.facetOf[t]];
    const v = this.facetAxes[2 * this.facetOf[t] + 1];
    return -orient2d(
      p[4 * a + u],
      p[4 * a + v],
      p[4 * b + u],
      p[4 * b + v],
      p[4 * c + u],
      p[4 * c + v],
    );
  }

  makeDelaunay(): void {
    for (let side = 0; side < 3 * this.triangleCount; side++) {
      if (this.rings[side] > side) this.unchecked.push(side);
    }
    this.flipUnchecked();
  }

  /** Joins the proposed vertex to a triangle's corners; false if it is not strictly inside. */
  splitTriangle(t: number): boolean {
    const vertex = this.vertexCount;
    const a = this.triangles[3 * t];
    const b = this.triangles[3 * t + 1];
    const c = this.triangles[3 * t + 2];
    if (this.areaIn(t, a, b, vertex) <= 0 || this.areaIn(t, b, c, vertex) <= 0) return false;
    if (this.areaIn(t, c, a, vertex) <= 0) return false;
    this.kinds[this.vertexCount++] = Kind.Surface;
    const second = this.addTriangle(b, c, vertex, t);
    const third = this.addTriangle(c, a, vertex, t);
    this.triangles[3 * t + 2] = vertex;
    this.moveSide(3 * t + 1, second);
    this.moveSide(3 * t + 2, third);
    this.pair(3 * t + 1, second + 2);
    this.pair(second + 1, third + 2);
    this.pair(third + 1, 3 * t + 2);
    this.changed.push(t);
    this.unchecked.push3(3 * t, second, third);
    this.flipUnchecked();
    return true;
  }

  /** Splits an edge at the proposed vertex; false if it is locked, or rounding would fold a triangle. */
  splitSide(first: number): boolean {
    const { sides, halves } = this;
    if (this.isLocked(first)) {
      this.deferred.push2(this.triangles[first], this.triangles[nextCorner(first)]);
      return false;
    }
    const vertex = this.vertexCount;
    sides.length = halves[0].length = halves[1].length = 0;
    for (let side = first; sides.length === 0 || side !== first; side = this.rings[side]) {
      const t = (side / 3) | 0;
      const apex = this.triangles[previousCorner(side)];
      if (this.areaIn(t, this.triangles[side], vertex, apex) <= 0) return false;
      if (this.areaIn(t, vertex, this.triangles[nextCorner(side)], apex) <= 0) return false;
      sides.push(side);
    }
    const kind = sides.length > 2 ? Kind.Junction : Kind.Crease;
    this.kinds[this.vertexCount++] = this.isSoft(first) ? Kind.Surface : kind;
    for (let end = 0; end < 2 && !this.isSoft(first); end++)
      this.origins[2 * vertex + end] = this.originOf(first, end);
    const start = this.triangles[first];
    for (let i = 0; i < sides.length; i++) {
      const side = sides.data[i];
      const next = nextCorner(side);
      const previous = previousCorner(side);
      const t = (side / 3) | 0;
      const added = this.addTriangle(vertex, this.triangles[next], this.triangles[previous], t);
      this.triangles[next] = vertex;
      this.moveSide(next, added + 1);
      this.pair(next, added + 2);
      const half = +(this.triangles[side] !== start);
      halves[half].push(side);
      halves[1 - half].push(added);
      this.changed.push(t);
      this.unchecked.push2(previous, added + 1);
    }
    for (let half = 0; half < 2; half++) {
      const { data, length } = halves[half];
      for (let i = 0; i < length; i++) this.rings[data[i]] = data[(i + 1) % length];
    }
    this.flipUnchecked();
    return true;
  }

  /** Whether a soft side is free, and its two triangles form a strictly convex quadrilateral. */
  canFlip(side: number): boolean {
    const { triangles } = this;
    const t = (side / 3) | 0;
    const c = triangles[previousCorner(side)];
    const d = triangles[previousCorner(this.rings[side])];
    return (
      !this.isLocked(side) &&
      this.areaIn(t, c, triangles[side], d) > 0 &&
      this.areaIn(t, d, triangles[nextCorner(side)], c) > 0
    );
  }

  /** The side and its twin then hold two of the quadrilateral's outer edges. */
  flip(side: number): void {
    const { triangles } = this;
    const twin = this.rings[side];
    const before = previousCorner(side);
    const twinBefore = previousCorner(twin);
    triangles[side] = triangles[twinBefore];
    triangles[twin] = triangles[before];
    this.moveSide(twinBefore, side);
    this.moveSide(before, twin);
    this.pair(before, twinBefore);
    this.changed.push2((side / 3) | 0, (twin / 3) | 0);
  }

  /** Lawson's flips. The cap is far above their quadratic worst case on any real facet. */
  private flipUnchecked(): void {
    const { unchecked } = this;
    for (let left = 1e8; unchecked.length > 0 && left > 0; left--) {
      const side = unchecked.pop();
      if (!this.isSoft(side) || this.isDelaunay(side) || !this.canFlip(side)) continue;
      const twin = this.rings[side];
      this.flip(side);
      unchecked.push4(side, nextCorner(side), twin, nextCorner(twin));
    }
  }

  /** By the sign of the sum of the opposite angles' cotangents. */
  private isDelaunay(side: number): boolean {
    const { points, triangles, normal } = this;
    const a = 4 * triangles[side];
    const b = 4 * triangles[nextCorner(side)];
    const c = 4 * triangles[previousCorner(side)];
    const d = 4 * triangles[previousCorner(this.rings[side])];
    const dotC = dotAt(points, c, a, b);
    const dotD = dotAt(points, d, a, b);
    if (dotC >= 0 && dotD >= 0) return true;
    const areaC = normalAt(points, c, a, b, normal);
    const areaD = normalAt(points, d, a, b, normal);
    const scale = Math.abs(dotC) * areaD + Math.abs(dotD) * areaC + areaC * areaD;
    return dotC * areaD + dotD * areaC >= -FLIP_MARGIN * scale;
  }

  /** Returns its first side. It lies in the same facet as `sibling`. */
  private addTriangle(a: number, b: number, c: number, sibling: number): number {
    const t = this.triangleCount++;
    if (t === this.facetOf.length) {
      this.triangles = resized(this.triangles, 6 * t);
      this.rings = resized(this.rings, 6 * t);
      this.facetOf = resized(this.facetOf, 2 * t);
    }
    this.triangles[3 * t] = a;
    this.triangles[3 * t + 1] = b;
    this.triangles[3 * t + 2] = c;
    this.facetOf[t] = this.facetOf[sibling];
    this.changed.push(t);
    return 3 * t;
  }

  private moveSide(from: number, to: number): void {
    const { rings } = this;
    let last = from;
    while (rings[last] !== from) last = rings[last];
    rings[last] = to;
    rings[to] = rings[from];
  }

  private pair(side: number, twin: number): void {
    this.rings[side] = twin;
    this.rings[twin] = side;
  }
}
