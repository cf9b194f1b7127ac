import type { Point } from '../../geometry/box.js';
import { distanceBetween, dot, minus, pointAlong } from '../../geometry/points.js';
import { chainCreases, type Creases } from '../creases.js';
import { meet, passesThrough, type FacePair } from './faces.js';
import { Nearby } from './nearby.js';

/** In degrees: more than a traced curve turns at one vertex. */
export const CORNER_TURN = 10;

interface Segment {
  from: Point;
  to: Point;
  faces: FacePair;
  grain: number;
}

/** The segments traced so far. Those that share an end share its very object. */
export class Network {
  readonly segments: Segment[] = [];
  private readonly nearby = new Nearby<Segment>();

  add(segment: Segment): void {
    const { from, to } = segment;
    this.segments.push(segment);
    this.nearby.add(segment, pointAlong(from, to, 0.5), 0.6 * distanceBetween(from, to));
  }

  /** Whether the point is on a true curve that a segment stands for. */
  covers(point: Point): boolean {
    return this.nearby.around(point).some((segment) => {
      const { from, to, faces, grain } = segment;
      return (
        dot(minus(from, point), minus(to, point)) <= grain * distanceBetween(from, to) &&
        faces.every((face) => passesThrough(face, point, grain))
      );
    });
  }

  toCreases(tips: Point[]): Creases {
    const indexOf = new Map(tips.map((tip, i) => [tip, i]));
    const ends = this.segments.flatMap(({ from, to }) => [from, to]);
    for (const end of ends) if (!indexOf.has(end)) indexOf.set(end, indexOf.size);
    const vertices = Float64Array.from([...indexOf.keys()].flat());
    const edges = Int32Array.from(ends, (end) => indexOf.get(end)!);
    const creases = chainCreases({ vertices, edges, tips: [...tips.keys()] }, CORNER_TURN);
    for (const curve of creases.curves) curve.snap = (point) => this.snap(point);
    return creases;
  }

  private snap(point: Point): Point {
    const detour = ({ from, to }: Segment): number =>
      distanceBetween(from, point) + distanceBetween(point, to) - distanceBetween(from, to);
    const near = this.nearby.around(point);
    if (near.length === 0) return point;
    const { from, to, faces, grain } = near.reduce((a, b) => (detour(b) < detour(a) ? b : a));
    return meet(faces, point, distanceBetween(from, to), grain) ?? point;
  }
}
