import { incircle, orient2d } from 'robust-predicates';
import { IntList } from '../base/arrays.js';
import { scramble } from '../base/scramble.js';

type Edge = [number, number];
export type PlanePoint = [number, number];
/** The sign of the turn through three points, by index: positive to the left. */
export type Turn = (a: number, b: number, c: number) => number;

/** The frame's corners lie this many widths from the points. */
const FRAME_REACH = 16;

const next = (side: number): number => (side % 3 === 2 ? side - 2 : side + 1);
const previous = (side: number): number => (side % 3 === 0 ? side + 2 : side - 1);

/**
 * A triangulation of distinct points in the plane, with segments forced in by flips (Sloan, 1993).
 * Triangles run anticlockwise, and a side is named by the corner that it leaves.
 */
export class PlanarMesh {
  private readonly points: PlanePoint[];
  /** The first of the frame's three vertices, which follow the given ones. */
  private readonly frame: number;
  private readonly corners: Int32Array;
  /** The same side in the neighbour; -1 on the frame. */
  private readonly twins: Int32Array;
  private readonly isSegment: Uint8Array;
  /** A side that leaves each vertex. */
  private readonly leaving: Int32Array;
  /** The last flood that reached each triangle. */
  private readonly reached: Int32Array;
  private readonly unchecked = new IntList(16);

  private readonly turn: Turn;
  private isDelaunay = true;
  private sideCount = 3;
  private floods = 0;
  private steps = 0;

  /** If the points are roundings of others, `turnAmong` must give the turns of those. */
  constructor(points: PlanePoint[], turnAmong = exactTurnAmong) {
    const [x, y] = points[0];
    let width = 0;
    for (const p of points) width = Math.max(width, (p[0] - x) ** 2 + (p[1] - y) ** 2);
    const reach = FRAME_REACH * Math.sqrt(width);
    this.points = [...points, [x - reach, y - reach], [x + reach, y - reach], [x, y + reach]];
    this.turn = turnAmong(this.points);
    const frame = (this.frame = points.length);
    const triangleCount = 2 * frame + 1;
    this.corners = new Int32Array(3 * triangleCount);
    this.twins = new Int32Array(3 * triangleCount).fill(-1);
    this.isSegment = new Uint8Array(3 * triangleCount);
    this.leaving = new Int32Array(frame + 3);
    this.reached = new Int32Array(triangleCount);
    this.corners.set([frame, frame + 1, frame + 2]);
    // Coarse to fine: points that follow each other along a curve would each flip a whole fan.
    let near = 0;
    for (let step = 1 << (31 - Math.clz32(frame)); step > 0; step >>= 1) {
      for (let vertex = step - 1; vertex < frame; vertex += 2 * step) {
        this.insert(vertex, this.locate(vertex, near));
        near = this.leaving[vertex];
      }
    }
  }

  /** False if the segment crosses an earlier one. */
  addSegment(from: number, to: number): boolean {
    while (from !== to) {
      const end = this.sideOf(from, to) >= 0 ? to : this.clearWay(from, to);
      if (end < 0) return false;
      const side = this.sideOf(from, end);
      this.isSegment[side] = this.isSegment[this.twins[side]] = 1;
      from = end;
    }
    return true;
  }

  /** The triangles that the segments shut off from the outside and from the holes. */
  carve(holes: PlanePoint[]): number[][] {
    this.restoreDelaunay();
    const { frame } = this;
    const doomed = [this.twins.indexOf(-1)];
    for (const hole of holes) {
      const p = this.points.push(hole) - 1;
      const isInFrame = [0, 1, 2].every((k) => this.turn(frame + k, frame + next(k), p) > 0);
      if (isInFrame) doomed.push(this.locate(p, 0));
    }
    this.flood(doomed, (side) => !this.isSegment[side]);
    const kept = [...this.reached.keys()].filter((t) => this.reached[t] !== this.floods);
    return kept.map((t) => this.triangleFrom(3 * t));
  }

  /**
   * The corners of the triangles that segments enclose on the left of these. Nothing if they enclose
   * none, or the right of one too.
   */
  leftOf(edges: Edge[]): Int32Array | undefined {
    this.restoreDelaunay();
    const { corners, twins, reached } = this;
    const sides = edges.map(([a, b]) => this.sideOf(a, b));
    if (sides.includes(-1)) return undefined;
    const entries = this.flood(sides, (side) => !this.isSegment[side]);
    if (sides.some((side) => reached[(twins[side] / 3) | 0] === this.floods)) return undefined;
    const triangles = new Int32Array(3 * entries.length);
    for (let i = 0; i < triangles.length; i++) {
      triangles[i] = corners[3 * ((entries[(i / 3) | 0] / 3) | 0) + (i % 3)];
      if (triangles[i] >= this.frame) return undefined;
    }
    return triangles;
  }

  /** The triangles of a convex polygon of segments, given a corner and a test for its vertices. */
  convexPartAt(corner: number, isInside: (vertex: number) => boolean): number[][] {
    this.restoreDelaunay();
    const start = this.findRound(corner, (b, c) => isInside(b) && isInside(c));
    const passes = (side: number): boolean => !this.isSegment[side] || isInside(this.apexOf(side));
    return this.flood([start], passes).map((side) => this.triangleFrom(side));
  }

  /** From the triangles of these sides, in through those that pass. Returns a side of each. */
  private flood(starts: number[], passes: (side: number) => boolean): number[] {
    const { twins, reached } = this;
    const flood = ++this.floods;
    const entries: number[] = [];
    const enter = (side: number): void => {
      if (reached[(side / 3) | 0] !== flood) entries.push(side);
      reached[(side / 3) | 0] = flood;
    };
    starts.forEach(enter);
    for (let i = 0; i < entries.length; i++) {
      for (let k = 0, side = entries[i]; k < 3; k++, side = next(side)) {
        const twin = twins[side];
        if (twin >= 0 && reached[(twin / 3) | 0] !== flood && passes(twin)) enter(twin);
      }
    }
    return entries;
  }

  /** Splits a side's triangle. A point on an edge makes a flat one, which a flip removes. */
  private insert(p: number, ab: number): void {
    const { corners, twins, leaving, unchecked } = this;
    const bc = this.sideCount;
    const ca = bc + 3;
    this.sideCount += 6;
    const a = corners[ab];
    const b = (corners[bc] = corners[next(ab)]);
    const c = (corners[ca] = corners[bc + 1] = corners[previous(ab)]);
    corners[ca + 1] = a;
    corners[previous(ab)] = corners[bc + 2] = corners[ca + 2] = p;
    this.join(bc, twins[next(ab)]);
    this.join(ca, twins[previous(ab)]);
    this.join(next(ab), bc + 2);
    this.join(bc + 1, ca + 2);
    this.join(ca + 1, previous(ab));
    leaving[a] = ab;
    leaving[b] = bc;
    leaving[c] = ca;
    leaving[p] = bc + 2;
    unchecked.push3(ab, bc, ca);
    for (let i = 0; i < 3; i++) {
      const side = unchecked.data[i];
      if (this.turn(corners[side], corners[next(side)], p) !== 0) continue;
      unchecked.push(previous(this.flip(side)));
      break;
    }
    while (unchecked.length > 0) {
      const side = unchecked.pop();
      if (!this.isLegal(side)) unchecked.push2(side, previous(this.flip(side)));
    }
  }

  /** Walks to a side of the point's triangle. Scrambled choices end that in any mesh (Devillers, 2002). */
  private locate(p: number, side: number): number {
    const { corners, twins } = this;
    if (this.turn(corners[side], corners[next(side)], p) < 0) side = twins[side];
    for (;;) {
      const c = this.apexOf(side);
      const isBeyondRight = this.turn(corners[next(side)], c, p) < 0;
      const isBeyondLeft = this.turn(c, corners[side], p) < 0;
      if (!isBeyondRight && !isBeyondLeft) return side;
      const goesRight = isBeyondRight && (!isBeyondLeft || scramble(this.steps++) & 1);
      side = twins[goesRight ? next(side) : previous(side)];
    }
  }

  /** Makes an edge to the first vertex on the way to `to`, and returns that; -1 at a segment. */
  private clearWay(from: number, to: number): number {
    const { corners, twins } = this;
    const isAhead = (b: number, c: number): boolean =>
      this.turn(from, b, to) >= 0 && this.turn(from, c, to) < 0;
    let side = next(this.findRound(from, isAhead));
    let end = corners[side];
    const crossed: Edge[] = [];
    while (this.turn(from, to, end) !== 0) {
      if (this.isSegment[side]) return -1;
      crossed.push([corners[side], corners[next(side)]]);
      end = this.apexOf(twins[side]);
      side = this.turn(from, to, end) > 0 ? next(twins[side]) : previous(twins[side]);
    }
    // The list grows by the edges that must wait for another turn.
    for (const edge of crossed) {
      side = this.sideOf(Math.min(...edge), Math.max(...edge));
      if (!this.canFlip(side)) {
        crossed.push(edge);
        continue;
      }
      const [c, d] = [this.apexOf(side), this.apexOf(twins[side])];
      this.flip(side);
      this.isDelaunay = false;
      if (this.turn(from, end, c) * this.turn(from, end, d) < 0) crossed.push([c, d]);
    }
    return end;
  }

  private restoreDelaunay(): void {
    if (this.isDelaunay) return;
    const { twins, unchecked } = this;
    for (let side = 0; side < twins.length; side++) if (side < twins[side]) unchecked.push(side);
    while (unchecked.length > 0) {
      const side = unchecked.pop();
      if (this.isLegal(side)) continue;
      const twin = this.flip(side);
      unchecked.push4(side, previous(side), twin, previous(twin));
    }
    this.isDelaunay = true;
  }

  private isLegal(side: number): boolean {
    const { points, corners, twins } = this;
    if (twins[side] < 0 || this.isSegment[side]) return true;
    const a = points[corners[side]];
    const b = points[corners[next(side)]];
    const c = points[this.apexOf(side)];
    const d = points[this.apexOf(twins[side])];
    return incircle(a[0], a[1], b[0], b[1], c[0], c[1], d[0], d[1]) <= 0 || !this.canFlip(side);
  }

  private canFlip(side: number): boolean {
    const { corners } = this;
    const c = this.apexOf(side);
    const d = this.apexOf(this.twins[side]);
    return this.turn(c, corners[side], d) > 0 && this.turn(d, corners[next(side)], c) > 0;
  }

  /**
   * The side ab of abc becomes ad of adc, and its twin, which is returned, goes from ba of bad to bc
   * of bcd. The sides before the two, ca and db, stay.
   */
  private flip(side: number): number {
    const { corners, twins, isSegment, leaving } = this;
    const twin = twins[side];
    const bc = next(side);
    const ad = next(twin);
    corners[bc] = this.apexOf(twin);
    corners[ad] = this.apexOf(side);
    this.join(side, twins[ad]);
    this.join(twin, twins[bc]);
    this.join(bc, ad);
    isSegment[side] = isSegment[ad];
    isSegment[twin] = isSegment[bc];
    isSegment[bc] = isSegment[ad] = 0;
    leaving[corners[side]] = side;
    leaving[corners[twin]] = twin;
    return twin;
  }

  private join(side: number, twin: number): void {
    this.twins[side] = twin;
    if (twin >= 0) this.twins[twin] = side;
  }

  /** The side from a given vertex to any other, or -1. */
  private sideOf(a: number, b: number): number {
    return this.findRound(a, (end) => end === b);
  }

  /** The side that leaves a given vertex a in the first triangle abc that passes, or -1. */
  private findRound(a: number, passes: (b: number, c: number) => boolean): number {
    let side = this.leaving[a];
    do {
      if (passes(this.corners[next(side)], this.apexOf(side))) return side;
      side = this.twins[previous(side)];
    } while (side !== this.leaving[a]);
    return -1;
  }

  private apexOf(side: number): number {
    return this.corners[previous(side)];
  }

  private triangleFrom(side: number): number[] {
    return [this.corners[side], this.corners[next(side)], this.apexOf(side)];
  }
}

function exactTurnAmong(points: PlanePoint[]): Turn {
  return (a, b, c) => {
    const p = points[a];
    const q = points[b];
    const r = points[c];
    const area = orient2d(p[0], p[1], q[0], q[1], r[0], r[1]);
    return area < 0 ? 1 : area > 0 ? -1 : 0;
  };
}
