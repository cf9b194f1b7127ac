import { IntList } from '../base/arrays.js';
import { cosineAt } from '../geometry/vectors.js';
import { turn } from '../geometry/turn.js';

/** The best of this many ears is clipped; a limit keeps huge convex polygons linear. */
const EARS_COMPARED = 64;
const NOT_AN_EAR = -1;

/**
 * Splits polygons by clipping ears. Signs are exact, in the coordinate plane that is closest to the
 * polygon's best-fit plane. A polygon that crosses itself still gets triangles that keep its edges.
 */
export class PolygonTriangulator {
  private corners: Int32Array = new Int32Array(0);
  private next = new Int32Array(0);
  private previous = new Int32Array(0);
  private scores = new Float64Array(0);
  private clipped = new Uint8Array(0);
  /** The corners that were not strictly convex at the start: only they can spoil an ear. */
  private readonly reflex = new IntList();
  /** The axis along which the polygon is viewed; it runs anticlockwise if the sense is 1. */
  private axis = 2;
  private sense = 1;

  constructor(private readonly vertices: Float64Array) {}

  /** Appends `count - 2` triangles, oriented like the polygon of the first `count` corners. */
  triangulate(corners: Int32Array, count: number, triangles: IntList): void {
    this.link(corners, count);
    this.choosePlane(count);
    const { next, previous, scores, reflex } = this;
    reflex.length = 0;
    for (let i = 0; i < count; i++) {
      if (this.turn(previous[i], i, next[i]) <= 0) reflex.push(i);
    }
    for (let i = 0; i < count; i++) this.score(i);

    let cursor = 0;
    for (let left = count; left > 3; left--) {
      let ear = cursor;
      for (let seen = 0, ears = 0; seen < left && ears < EARS_COMPARED; seen++) {
        if (scores[cursor] !== NOT_AN_EAR) ears++;
        if (scores[cursor] > scores[ear]) ear = cursor;
        cursor = next[cursor];
      }
      const before = previous[ear];
      const after = next[ear];
      triangles.push3(corners[before], corners[ear], corners[after]);
      next[before] = after;
      previous[after] = before;
      this.clipped[ear] = 1;
      if (cursor === ear) cursor = after;
      if (left === 4) break;
      this.score(previous[before]);
      this.score(before);
      this.score(after);
      this.score(next[after]);
    }
    triangles.push3(corners[previous[cursor]], corners[cursor], corners[next[cursor]]);
  }

  private link(corners: Int32Array, count: number): void {
    this.corners = corners;
    if (count > this.next.length) {
      this.next = new Int32Array(2 * count);
      this.previous = new Int32Array(2 * count);
      this.scores = new Float64Array(2 * count);
      this.clipped = new Uint8Array(2 * count);
    }
    for (let i = 0; i < count; i++) {
      this.next[i] = (i + 1) % count;
      this.previous[i] = (i + count - 1) % count;
      this.clipped[i] = 0;
    }
  }

  /** Picks the projection in which the polygon's area is largest. */
  private choosePlane(count: number): void {
    const { vertices, corners } = this;
    const first = 3 * corners[0];
    let largest = -1;
    for (let u = 0; u < 3; u++) {
      const v = (u + 1) % 3;
      let area = 0;
      for (let i = 2; i < count; i++) {
        const p = 3 * corners[i - 1];
        const q = 3 * corners[i];
        area += (vertices[p + u] - vertices[first + u]) * (vertices[q + v] - vertices[first + v]);
        area -= (vertices[p + v] - vertices[first + v]) * (vertices[q + u] - vertices[first + u]);
      }
      if (Math.abs(area) <= largest) continue;
      largest = Math.abs(area);
      this.axis = (u + 2) % 3;
      this.sense = area > 0 ? 1 : -1;
    }
  }

  /** Positive for a left turn. */
  private turn(a: number, b: number, c: number): number {
    const { vertices, corners, axis } = this;
    return this.sense * turn(vertices, axis, 3 * corners[a], 3 * corners[b], 3 * corners[c]);
  }

  /** Rates an ear by the sharpest angle that clipping it makes, in it or in what remains. */
  private score(ear: number): void {
    const { next, previous } = this;
    const before = previous[ear];
    const after = next[ear];
    if (!this.isEar(before, ear, after)) {
      this.scores[ear] = NOT_AN_EAR;
      return;
    }
    const sharpest = Math.max(
      this.cosine(before, ear, after),
      this.cosine(ear, after, before),
      this.cosine(after, before, ear),
      this.cosine(previous[before], before, after),
      this.cosine(before, after, next[after]),
    );
    this.scores[ear] = sharpest < 1 ? 1 - sharpest : 0;
  }

  private isEar(a: number, b: number, c: number): boolean {
    if (this.turn(a, b, c) <= 0) return false;
    const { corners, reflex, clipped } = this;
    for (let i = 0; i < reflex.length; i++) {
      const other = reflex.data[i];
      const vertex = corners[other];
      // A polygon that reaches a hole over a bridge visits the bridge's ends twice.
      if (vertex === corners[a] || vertex === corners[b] || vertex === corners[c]) continue;
      if (clipped[other] || this.turn(c, a, other) < 0) continue;
      if (this.turn(a, b, other) >= 0 && this.turn(b, c, other) >= 0) return false;
    }
    return true;
  }

  /** Of the angle at `apex`, in space. */
  private cosine(a: number, apex: number, b: number): number {
    const { vertices, corners } = this;
    return cosineAt(vertices, 3 * corners[apex], 3 * corners[a], 3 * corners[b]);
  }
}
