import { incircle, orient2d } from 'robust-predicates';
import { scramble } from '../base/scramble.js';

type Edge = [number, number];
export type PlanePoint = [number, number];
/** The sign of the turn through three points, by index: positive to the left. */
export type Turn = (a: number, b: number, c: number) => number;

/** The frame's corners lie this many widths from the points. */
const FRAME_REACH = 16;

/** A triangulation of distinct points in the plane, with segments forced in by flips (Sloan, 1993). */
export class PlanarMesh {
  private readonly points: PlanePoint[];
  /** The first of the frame's three vertices, which follow the given ones. */
  private readonly frame: number;
  /** For each vertex a: the c of each anticlockwise triangle abc, by b. */
  private readonly fans: Map<number, number>[];
  private readonly segments = new Set<number>();

  private readonly turn: Turn;
  private isDelaunay = true;
  private steps = 0;

  /** If the points are roundings of others, `turnAmong` must give the turns of those. */
  constructor(points: PlanePoint[], turnAmong = exactTurnAmong) {
    const [x, y] = points[0];
    const width = points.reduce((most, p) => Math.max(most, Math.hypot(p[0] - x, p[1] - y)), 0);
    const reach = FRAME_REACH * width;
    this.points = [...points, [x - reach, y - reach], [x + reach, y - reach], [x, y + reach]];
    this.turn = turnAmong(this.points);
    this.fans = this.points.map(() => new Map());
    this.frame = points.length;
    this.add(this.frame, this.frame + 1, this.frame + 2);
    // Coarse to fine: points that follow each other along a curve would each flip a whole fan.
    let last = this.frame;
    for (let step = 1 << (31 - Math.clz32(this.frame)); step > 0; step >>= 1) {
      for (let vertex = step - 1; vertex < this.frame; vertex += 2 * step) {
        this.insert(vertex, last);
        last = vertex;
      }
    }
  }

  /** False if the segment crosses an earlier one. */
  addSegment(from: number, to: number): boolean {
    while (from !== to) {
      const { crossed, end } = this.trace(from, to);
      if (crossed.some(([a, b]) => this.isSegment(a, b))) return false;
      // The list grows by the edges that must wait for another turn.
      for (const [a, b] of crossed) {
        const [c, d] = [this.apex(a, b), this.apex(b, a)];
        if (this.turn(c, a, d) <= 0 || this.turn(d, b, c) <= 0) {
          crossed.push([a, b]);
          continue;
        }
        this.flip(a, b);
        this.isDelaunay = false;
        if (this.turn(from, end, c) * this.turn(from, end, d) < 0) crossed.push([c, d]);
      }
      this.segments.add(this.keyOf(from, end));
      from = end;
    }
    return true;
  }

  /** The triangles that the segments shut off from the outside and from the holes. Call it last. */
  carve(holes: PlanePoint[]): number[][] {
    this.restoreDelaunay();
    const triangles = this.triangles();
    const doomed: Edge[] = [[this.frame, this.frame + 1]];
    for (const hole of holes) {
      const p = this.points.push(hole) - 1;
      const holder = triangles.find(
        (corners) =>
          this.spans(corners, hole) && sidesOf(corners).every(([a, b]) => this.turn(a, b, p) >= 0),
      );
      if (holder) doomed.push([holder[0], holder[1]]);
    }
    for (const [a, b] of doomed) {
      if (!this.fans[a].has(b)) continue;
      const c = this.apex(a, b);
      this.remove(a, b, c);
      const beyond = sidesOf([a, b, c]).map(([from, to]): Edge => [to, from]);
      doomed.push(...beyond.filter((edge) => !this.isSegment(...edge)));
    }
    return this.triangles();
  }

  /** Whether the triangle's box holds the point, which is far quicker to tell. */
  private spans([a, b, c]: number[], point: PlanePoint): boolean {
    const { points } = this;
    for (let k = 0; k < 2; k++) {
      if (point[k] < Math.min(points[a][k], points[b][k], points[c][k])) return false;
      if (point[k] > Math.max(points[a][k], points[b][k], points[c][k])) return false;
    }
    return true;
  }

  /** The triangles that segments enclose on the left of one; undefined if they enclose none. */
  leftOf(a: number, b: number): number[][] | undefined {
    this.restoreDelaunay();
    if (!this.fans[a].has(b)) return undefined;
    const triangles = this.flood(a, b, (from, to) => !this.isSegment(from, to));
    return triangles.flat().some((vertex) => vertex >= this.frame) ? undefined : triangles;
  }

  /** The triangles of a convex polygon of segments, given a corner and a test for its vertices. */
  convexPartAt(corner: number, isInside: (vertex: number) => boolean): number[][] {
    this.restoreDelaunay();
    const [next] = [...this.fans[corner]].find(([b, c]) => isInside(b) && isInside(c))!;
    return this.flood(corner, next, (a, b) => !this.isSegment(a, b) || isInside(this.apex(a, b)));
  }

  /** From the triangle on the left of an edge, into those on the left of the edges that pass. */
  private flood(from: number, to: number, passes: (a: number, b: number) => boolean): number[][] {
    const triangles: number[][] = [];
    const seen = new Set<number>();
    const edges: Edge[] = [[from, to]];
    for (const [a, b] of edges) {
      const keyOf = (start: number, end: number): number => start * this.fans.length + end;
      if (seen.has(keyOf(a, b))) continue;
      const c = this.apex(a, b);
      triangles.push([a, b, c]);
      for (const [start, end] of sidesOf([a, b, c])) {
        seen.add(keyOf(start, end));
        if (this.fans[end].has(start) && passes(end, start)) edges.push([end, start]);
      }
    }
    return triangles;
  }

  private restoreDelaunay(): void {
    if (!this.isDelaunay) this.makeDelaunay(this.triangles().flatMap(sidesOf));
    this.isDelaunay = true;
  }

  private triangles(): number[][] {
    return this.fans.flatMap((fan, a) =>
      [...fan].filter(([b, c]) => a < b && a < c).map(([b, c]) => [a, b, c]),
    );
  }

  /** A point on an edge makes a flat triangle, which the first flip there removes. */
  private insert(p: number, near: number): void {
    const [a, b] = this.locate(p, near);
    const rim = sidesOf([a, b, this.apex(a, b)]);
    for (const [from, to] of rim) this.add(from, to, p);
    const holder = rim.find(([from, to]) => this.turn(from, to, p) === 0);
    if (holder) {
      const far = this.apex(holder[1], holder[0]);
      this.flip(...holder);
      rim.push([holder[0], far], [far, holder[1]]);
    }
    this.makeDelaunay(rim);
  }

  /** Walks from a vertex. Scrambled choices end that in any mesh (Devillers, 2002). */
  private locate(p: number, start: number): Edge {
    let a = start;
    let [b] = this.fans[a].keys();
    if (this.turn(a, b, p) < 0) [a, b] = [b, a];
    for (;;) {
      const c = this.apex(a, b);
      const isBeyondRight = this.turn(b, c, p) < 0;
      const isBeyondLeft = this.turn(c, a, p) < 0;
      if (!isBeyondRight && !isBeyondLeft) return [a, b];
      if (isBeyondRight && (!isBeyondLeft || scramble(this.steps++) & 1)) a = c;
      else b = c;
    }
  }

  /** The edges that the way to `to` crosses, as far as the first vertex on it. */
  private trace(from: number, to: number): { crossed: Edge[]; end: number } {
    let [right, left] = [...this.fans[from]].find(
      ([b, c]) => this.turn(from, b, to) >= 0 && this.turn(from, c, to) < 0,
    )!;
    const crossed: Edge[] = [];
    let end = right;
    while (this.turn(from, to, end) !== 0) {
      crossed.push([right, left]);
      end = this.apex(left, right);
      if (this.turn(from, to, end) > 0) left = end;
      else right = end;
    }
    return { crossed, end };
  }

  private makeDelaunay(unchecked: Edge[]): void {
    const { points, fans } = this;
    while (unchecked.length > 0) {
      const [a, b] = unchecked.pop()!;
      if (!fans[a].has(b) || !fans[b].has(a) || this.isSegment(a, b)) continue;
      const [c, d] = [this.apex(a, b), this.apex(b, a)];
      if (incircle(...points[a], ...points[b], ...points[c], ...points[d]) <= 0) continue;
      if (this.turn(c, a, d) <= 0 || this.turn(d, b, c) <= 0) continue;
      this.flip(a, b);
      unchecked.push([a, d], [d, b], [b, c], [c, a]);
    }
  }

  private flip(a: number, b: number): void {
    const [c, d] = [this.apex(a, b), this.apex(b, a)];
    this.fans[a].delete(b);
    this.fans[b].delete(a);
    this.add(c, a, d);
    this.add(d, b, c);
  }

  private add(a: number, b: number, c: number): void {
    this.fans[a].set(b, c);
    this.fans[b].set(c, a);
    this.fans[c].set(a, b);
  }

  private remove(a: number, b: number, c: number): void {
    this.fans[a].delete(b);
    this.fans[b].delete(c);
    this.fans[c].delete(a);
  }

  private apex(a: number, b: number): number {
    return this.fans[a].get(b)!;
  }

  private isSegment(a: number, b: number): boolean {
    return this.segments.has(this.keyOf(a, b));
  }

  private keyOf(a: number, b: number): number {
    return Math.min(a, b) * this.fans.length + Math.max(a, b);
  }
}

function exactTurnAmong(points: PlanePoint[]): Turn {
  return (a, b, c) => -Math.sign(orient2d(...points[a], ...points[b], ...points[c]));
}

function sidesOf(corners: number[]): Edge[] {
  return corners.map((corner, i) => [corner, corners[(i + 1) % 3]]);
}
