import { IntList } from '../base/arrays.js';
import { cosineAt } from '../geometry/vectors.js';
import { turn } from '../geometry/turn.js';
import { ReflexCorners } from './reflex-corners.js';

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
  /** A bit for each corner that is an ear, so that few ears are found fast among many corners. */
  private ears = new Int32Array(0);
  /** The corners that are not strictly convex: only they can spoil an ear. */
  private readonly reflex: ReflexCorners;
  /** The axis along which the polygon is viewed; it runs anticlockwise if the sense is 1. */
  private axis = 2;
  private sense = 1;

  constructor(private readonly vertices: Float64Array) {
    this.reflex = new ReflexCorners(vertices);
  }

  /** Appends `count - 2` triangles, oriented like the polygon of the first `count` corners. */
  triangulate(corners: Int32Array, count: number, triangles: IntList): void {
    this.link(corners, count);
    this.choosePlane(count);
    const { next, previous, scores, reflex } = this;
    reflex.reset(corners, count, this.axis, this.sense);
    for (let i = 0; i < count; i++) this.score(i);

    let cursor = 0;
    for (let left = count; left > 3; left--) {
      let ear = cursor;
      const first = this.earFrom(cursor, count);
      for (let other = first, seen = 1; other >= 0; seen++) {
        if (scores[other] > scores[ear]) ear = other;
        if (seen === EARS_COMPARED) {
          cursor = next[other];
          break;
        }
        other = this.earFrom(next[other], count);
        if (other === first) break;
      }
      const before = previous[ear];
      const after = next[ear];
      triangles.push3(corners[before], corners[ear], corners[after]);
      next[before] = after;
      previous[after] = before;
      this.setScore(ear, NOT_AN_EAR);
      reflex.remove(ear);
      if (this.turn(previous[before], before, after) > 0) reflex.remove(before);
      if (this.turn(before, after, next[after]) > 0) reflex.remove(after);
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
      this.ears = new Int32Array(Math.ceil((2 * count) / 32));
    }
    for (let i = 0; i < count; i++) {
      this.next[i] = (i + 1) % count;
      this.previous[i] = (i + count - 1) % count;
    }
    this.ears.fill(0, 0, Math.ceil(count / 32));
  }

  /** The first ear from this corner on, round the polygon, or -1. */
  private earFrom(corner: number, count: number): number {
    const words = Math.ceil(count / 32);
    let word = corner >> 5;
    let bits = this.ears[word] & (-1 << corner);
    for (let left = words; bits === 0; left--) {
      if (left === 0) return -1;
      word = word + 1 === words ? 0 : word + 1;
      bits = this.ears[word];
    }
    return 32 * word + 31 - Math.clz32(bits & -bits);
  }

  private setScore(corner: number, score: number): void {
    this.scores[corner] = score;
    if (score === NOT_AN_EAR) this.ears[corner >> 5] &= ~(1 << corner);
    else this.ears[corner >> 5] |= 1 << corner;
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
    if (this.turn(before, ear, after) <= 0 || this.reflex.anyIn(before, ear, after)) {
      return this.setScore(ear, NOT_AN_EAR);
    }
    const sharpest = Math.max(
      this.cosine(before, ear, after),
      this.cosine(ear, after, before),
      this.cosine(after, before, ear),
      this.cosine(previous[before], before, after),
      this.cosine(before, after, next[after]),
    );
    this.setScore(ear, sharpest < 1 ? 1 - sharpest : 0);
  }

  /** Of the angle at `apex`, in space. */
  private cosine(a: number, apex: number, b: number): number {
    const { vertices, corners } = this;
    return cosineAt(vertices, 3 * corners[apex], 3 * corners[a], 3 * corners[b]);
  }
}
