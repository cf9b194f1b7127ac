import { groupBy } from '../../base/arrays.js';
import type { Point } from '../../geometry/box.js';
import {
  cross,
  distanceBetween,
  dot,
  minus,
  moved,
  nearestShare,
  pointAlong,
  pointOf,
  unit,
} from '../../geometry/points.js';
import { NearestPoint } from '../../geometry/triangle.js';
import { Bvh } from '../../spatial/bvh.js';
import type { Draft } from './draft.js';
import type { CadModel, Surface } from './model.js';
import type { ModelSurvey } from './survey.js';

const NEWTON_STEPS = 3;
/** In the reach: the step of differences, and a move too small to repeat. */
const STEP = 1e-4;
const SETTLED = 1e-2;

/** Finds the nearest point of a true face or edge, by Newton's method from the draft's. */
export class Projector {
  private readonly searches: { tree: Bvh; search: NearestPoint; first: number }[] = [];
  private readonly polylines: Point[][] = [];
  private readonly sharedEdges = new Map<number, number[]>();
  private readonly planes: { origin: Point; normal: Point }[] = [];
  /** By their x. */
  private readonly corners: Map<number, Point[]>;

  constructor(
    private readonly model: CadModel,
    private readonly survey: ModelSurvey,
    private readonly draft: Draft,
  ) {
    this.corners = groupBy(model.corners, (corner) => corner[0]);
  }

  isCorner(point: Point): boolean {
    return !!this.corners.get(point[0])?.some((it) => it[1] === point[1] && it[2] === point[2]);
  }

  /** On one face, or where two meet. Nothing if that is not within reach. */
  project(point: Point, face: number, other: number, reach: number): Point | undefined {
    const foot =
      face === other
        ? this.ontoFace(point, face, reach)
        : (this.ontoEdges(point, this.edgesBetween(face, other), reach) ??
          // A sliver of a face between the two has been closed up.
          this.ontoEdges(point, this.edgesOf(Math.min(face, other)), reach));
    return foot && distanceBetween(foot, point) <= reach ? foot : undefined;
  }

  private edgesOf(face: number): number[] {
    return this.model.faces[face].uses.map(({ edge }) => edge);
  }

  private edgesBetween(face: number, other: number): number[] {
    const key = Math.min(face, other) * this.model.faces.length + Math.max(face, other);
    if (!this.sharedEdges.has(key)) {
      const others = new Set(this.edgesOf(other));
      this.sharedEdges.set(
        key,
        this.edgesOf(face).filter((edge) => others.has(edge)),
      );
    }
    return this.sharedEdges.get(key)!;
  }

  private ontoEdges(point: Point, edges: number[], reach: number): Point | undefined {
    let nearest: Point | undefined;
    for (const edge of edges) {
      const foot = this.ontoEdge(point, edge, reach);
      if (!foot || distanceBetween(foot, point) > reach) continue;
      nearest = foot;
      reach = distanceBetween(foot, point);
    }
    return nearest;
  }

  private ontoEdge(point: Point, edge: number, reach: number): Point | undefined {
    const { curve, range, isStraight } = this.model.edges[edge];
    if (!curve) return undefined;
    const stops = isStraight ? range : this.draft.stops[edge];
    const line = (this.polylines[edge] ??= stops.map((t) => curve(t)));
    let [least, piece, t] = [Infinity, 0, 0];
    for (let i = 0; i + 1 < line.length; i++) {
      const span = distanceBetween(line[i], line[i + 1]);
      if (distanceBetween(line[i], point) > 2 * span + reach) continue;
      const share = nearestShare(line[i], line[i + 1], point);
      const distance = distanceBetween(pointAlong(line[i], line[i + 1], share), point);
      if (distance >= least) continue;
      [least, piece, t] = [distance, i, stops[i] + share * (stops[i + 1] - stops[i])];
    }
    if (least === Infinity) return undefined;
    const step = STEP * (stops[piece + 1] - stops[piece]);
    for (let i = 0; i < NEWTON_STEPS && !isStraight; i++) {
      const here = curve(t);
      const tangent = minus(curve(t + step), here);
      t += (step * dot(minus(point, here), tangent)) / dot(tangent, tangent) || 0;
      t = Math.max(range[0], Math.min(range[1], t));
    }
    return curve(t);
  }

  private ontoPlane(point: Point, face: number): Point {
    const { origin, normal } = (this.planes[face] ??= planeOf(this.model.faces[face].surface));
    return moved(point, normal, dot(minus(origin, point), normal));
  }

  private ontoFace(point: Point, face: number, reach: number): Point {
    if (this.model.faces[face].isPlane) return this.ontoPlane(point, face);
    const { chart } = this.survey.faces[face];
    let [s, t] = this.placeNear(point, face);
    let foot = chart.pointAt(s, t);
    const step = STEP * reach;
    for (let i = 0; i < NEWTON_STEPS; i++) {
      const alongS = minus(chart.pointAt(s + step, t), foot);
      const alongT = minus(chart.pointAt(s, t + step), foot);
      const [a, b] = sharesAlong(alongS, alongT, minus(point, foot));
      const next = chart.pointAt(s + a * step, t + b * step);
      if (!(distanceBetween(next, point) < distanceBetween(foot, point))) break;
      [s, t, foot] = [s + a * step, t + b * step, next];
      if (Math.hypot(a, b) * step < SETTLED * reach) break;
    }
    return foot;
  }

  private placeNear(point: Point, face: number): [number, number] {
    const { vertices, triangles, places } = this.draft;
    const { tree, search, first } = (this.searches[face] ??= this.searchOn(face));
    search.start(...point, Infinity);
    tree.findNearest(search);
    const corner = 3 * (first + search.triangle);
    const [p, q, r] = [0, 1, 2].map((i) => pointOf(vertices, triangles[corner + i]));
    const [a, b] = sharesAlong(minus(q, p), minus(r, p), minus(pointOf(search.point, 0), p));
    const mixed = (at: number): number =>
      (1 - a - b) * places[at] + a * places[at + 2] + b * places[at + 4];
    return [mixed(2 * corner), mixed(2 * corner + 1)];
  }

  private searchOn(face: number): Projector['searches'][number] {
    const { vertices, faceOf } = this.draft;
    const first = faceOf.indexOf(face);
    const triangles = this.draft.triangles.subarray(3 * first, 3 * faceOf.lastIndexOf(face) + 3);
    const search = new NearestPoint(vertices, triangles);
    return { tree: new Bvh({ vertices, triangles }), search, first };
  }
}

function planeOf(surface: Surface): { origin: Point; normal: Point } {
  const origin = surface(0, 0);
  return {
    origin,
    normal: unit(cross(minus(surface(1, 0), origin), minus(surface(0, 1), origin))),
  };
}

/** The combination of two vectors that is nearest to a third. */
function sharesAlong(u: Point, v: Point, target: Point): [number, number] {
  const [uu, uv, vv] = [dot(u, u), dot(u, v), dot(v, v)];
  const [tu, tv] = [dot(target, u), dot(target, v)];
  const determinant = uu * vv - uv * uv;
  if (!(determinant > 0)) return [0, 0];
  return [(tu * vv - tv * uv) / determinant, (tv * uu - tu * uv) / determinant];
}
