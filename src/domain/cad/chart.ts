import type { Point } from '../../geometry/box.js';
import type { PlanePoint } from '../../geometry/planar-mesh.js';
import { cross, distanceBetween, dot, minus, scaled } from '../../geometry/points.js';
import { parameterAt, type CadFace, type CadModel } from './model.js';

const SAMPLES_PER_EDGE = 16;
/** As shares of the chart's extent: the step of differences, and how near a pole is at it. */
const STEP = 1e-3;
const AT_POLE = 1e-2;

/** The first and second order of a surface at one place. */
interface Jet {
  point: Point;
  alongS: Point;
  alongT: Point;
  /** The principal curvatures' larger magnitude, and their mean: positive towards the normal. */
  curvature: number;
  meanCurvature: number;
}

/**
 * Coordinates s, t on a face, in which lengths are roughly true and each pole is one point. They
 * keep the orientation of the surface's parameters.
 */
export class Chart {
  /** The face's border, coarsely: a polyline for each use of an edge, with the face on its left. */
  readonly border: PlanePoint[][];
  /** Whether s follows v, and t runs against u. */
  private readonly isTurned: boolean;
  private readonly low: PlanePoint = [Infinity, Infinity];
  private readonly span: PlanePoint = [0, 0];
  private readonly lengths: PlanePoint = [1, 1];
  /** Whether there is a pole at the least t, and at the greatest. */
  private readonly poles = [false, false];

  constructor(
    { edges }: CadModel,
    private readonly face: CadFace,
  ) {
    const traces = face.uses.map(({ edge, trace, isReversed }) => {
      const count = face.isPlane && edges[edge].isStraight ? 1 : SAMPLES_PER_EDGE;
      return Array.from({ length: count + 1 }, (_, i) =>
        trace(parameterAt(edges[edge], isReversed ? 1 - i / count : i / count)),
      );
    });
    const poles = traces.filter((_, i) => !edges[face.uses[i].edge].curve);
    const run = poles[0] && minus(poles[0].at(-1)!, poles[0][0]);
    this.isTurned = !!run && Math.abs(run[1]) > Math.abs(run[0]);
    const places = traces.flat().map((uv) => this.turned(uv));
    for (const axis of [0, 1]) {
      this.low[axis] = places.reduce((least, p) => Math.min(least, p[axis]), Infinity);
      this.span[axis] = places.reduce((most, p) => Math.max(most, p[axis] - this.low[axis]), 0);
    }
    this.lengths = [this.lengthAlong(0), this.lengthAlong(1)];
    for (const pole of poles) {
      const shares = pole.map((uv) => (this.turned(uv)[1] - this.low[1]) / this.span[1]);
      if (shares.every((share) => share < AT_POLE)) this.poles[0] = true;
      if (shares.every((share) => share > 1 - AT_POLE)) this.poles[1] = true;
    }
    this.border = traces.map((trace) => trace.map((uv) => this.placeOf(uv)));
  }

  /** False for a face without extent, or with numbers that are none. */
  get isSound(): boolean {
    return this.lengths.every((length) => length > 0 && length < Infinity);
  }

  /** t runs from 0 to this. */
  get height(): number {
    return this.lengths[1];
  }

  /** The greatest length along s, which is the way round a cylinder or a cone. */
  get width(): number {
    return this.lengths[0];
  }

  placeOf(uv: Point): PlanePoint {
    const a = this.isTurned ? uv[1] : uv[0];
    const b = this.isTurned ? -uv[0] : uv[1];
    const { low, span, lengths } = this;
    const share = (b - low[1]) / span[1];
    return [((a - low[0]) / span[0] - 0.5) * this.widthAt(share), share * lengths[1]];
  }

  pointAt(s: number, t: number): Point {
    const share = t / this.lengths[1];
    const across = s / this.widthAt(share) || 0;
    return this.pointAtShares(0.5 + Math.max(-0.6, Math.min(0.6, across)), share);
  }

  /** By differences, taken a little inside the chart, where the surface is sure to be defined. */
  jetAt(s: number, t: number): Jet {
    const within = (share: number, margin: number): number =>
      Math.max(margin, Math.min(1 - margin, share));
    const b = within(t / this.lengths[1], this.poles.includes(true) ? AT_POLE : STEP);
    const width = this.widthAt(b);
    const a = within(0.5 + s / width, STEP);
    const point = this.pointAtShares(a, b);
    const arm = (i: number, j: number): Point =>
      minus(this.pointAtShares(a + i * STEP, b + j * STEP), point);
    const [east, west, north, south] = [arm(1, 0), arm(-1, 0), arm(0, 1), arm(0, -1)];
    const [du, dv] = [minus(east, west), minus(north, south)];
    const normal = cross(du, dv);
    const squaredArea = dot(normal, normal);
    const bend = (one: Point, other: Point): number =>
      (4 * (dot(one, normal) + dot(other, normal))) / Math.sqrt(squaredArea);
    const [l, n] = [bend(east, west), bend(north, south)];
    const m = (bend(arm(1, 1), arm(-1, -1)) - l - n) / 2;
    const mean = (l * dot(dv, dv) - 2 * m * dot(du, dv) + n * dot(du, du)) / (2 * squaredArea);
    const spread = Math.sqrt(Math.max(0, mean * mean - (l * n - m * m) / squaredArea));
    return {
      point,
      alongS: scaled(du, 1 / (2 * STEP * width)),
      alongT: scaled(dv, 1 / (2 * STEP * this.lengths[1])),
      curvature: Math.abs(mean) + spread || 0,
      meanCurvature: mean || 0,
    };
  }

  /** The stretches of s in which the line at t lies within a border. */
  static spansAt(segments: [PlanePoint, PlanePoint][], t: number): PlanePoint[] {
    const cuts: number[] = [];
    for (const segment of segments) {
      const a = segment[0];
      const b = segment[1];
      if (a[1] < t !== b[1] < t) cuts.push(a[0] + ((t - a[1]) / (b[1] - a[1])) * (b[0] - a[0]));
    }
    cuts.sort((a, b) => a - b);
    return Array.from({ length: cuts.length >> 1 }, (_, i) => [cuts[2 * i], cuts[2 * i + 1]]);
  }

  private turned([u, v]: Point): PlanePoint {
    return this.isTurned ? [v, -u] : [u, v];
  }

  private pointAtShares(first: number, second: number): Point {
    const a = this.low[0] + first * this.span[0];
    const b = this.low[1] + second * this.span[1];
    return this.isTurned ? this.face.surface(-b, a) : this.face.surface(a, b);
  }

  private widthAt(share: number): number {
    const below = this.poles[0];
    const above = this.poles[1];
    const taper = below && above ? 4 * share * (1 - share) : below ? share : above ? 1 - share : 1;
    return this.lengths[0] * Math.max(0, taper);
  }

  /** That of the longest of three lines of one parameter. */
  private lengthAlong(axis: number): number {
    const steps = this.face.isPlane ? 1 : SAMPLES_PER_EDGE;
    const lengths = [0, 0.5, 1].map((level) => {
      const points = Array.from({ length: steps + 1 }, (_, i) =>
        axis === 0 ? this.pointAtShares(i / steps, level) : this.pointAtShares(level, i / steps),
      );
      return points.slice(1).reduce((sum, point, i) => sum + distanceBetween(point, points[i]), 0);
    });
    return Math.max(...lengths);
  }
}
