import { PlanarMesh, type PlanePoint, type Turn } from '../../geometry/planar-mesh.js';
import type { RationalPoints } from '../../geometry/rational-points.js';

type Segment = [number, number];

/** Points and segments in one plane, as seen along an axis, triangulated exactly. */
export class PlaneArrangement {
  /** The points' indices among all, by their indices here. */
  private readonly ids: number[] = [];
  private readonly indices = new Map<number, number>();
  private readonly places: PlanePoint[] = [];
  private readonly segments = new Map<number, Segment>();
  private readonly turn: Turn;
  private mesh: PlanarMesh | undefined;

  /** `error` bounds the rounding of a coordinate. */
  constructor(
    private readonly points: RationalPoints,
    private readonly axis: number,
    private readonly error: number,
  ) {
    this.turn = this.turnAmong(this.places);
  }

  /** A point is a segment with the same ends. */
  add(from: number, to: number): void {
    const [a, b] = [this.indexOf(from), this.indexOf(to)];
    if (a !== b) this.segments.set(Math.min(a, b) * 0x4000000 + Math.max(a, b), [a, b]);
  }

  get pointCount(): number {
    return this.ids.length;
  }

  /** Adds the points where segments cross, by a sweep. Returns how many pairs it tried. */
  addCrossings(): number {
    const { places, ids, points, turn, error } = this;
    const spans = [...this.segments.values()].map(([a, b]) => ({
      a,
      b,
      left: Math.min(places[a][0], places[b][0]) - error,
      right: Math.max(places[a][0], places[b][0]) + error,
      bottom: Math.min(places[a][1], places[b][1]) - error,
      top: Math.max(places[a][1], places[b][1]) + error,
    }));
    spans.sort((first, second) => first.left - second.left);
    let tried = 0;
    spans.forEach(({ a, b, right, bottom, top }, i) => {
      for (let j = i + 1; j < spans.length && spans[j].left <= right; j++, tried++) {
        if (spans[j].bottom > top || spans[j].top < bottom) continue;
        const { a: c, b: d } = spans[j];
        if (a === c || a === d || b === c || b === d) continue;
        if (turn(a, b, c) * turn(a, b, d) >= 0 || turn(c, d, a) * turn(c, d, b) >= 0) continue;
        this.indexOf(points.crossing(ids[a], ids[b], points.planeAlong(this.axis, ids[c], ids[d])));
      }
    });
    return tried;
  }

  /** The pieces of a triangle whose sides are among the segments. They face as it does. */
  piecesOf(first: number, second: number, third: number): number[][] {
    const { turn } = this;
    const [a, b, c] = [first, second, third].map((id) => this.indexOf(id));
    const sense = turn(a, b, c);
    const isInside = (p: number): boolean =>
      p < this.ids.length &&
      (p === a || p === b || sense * turn(a, b, p) >= 0) &&
      (p === b || p === c || sense * turn(b, c, p) >= 0) &&
      (p === c || p === a || sense * turn(c, a, p) >= 0);
    return this.triangulated()
      .convexPartAt(a, isInside)
      .map((corners) => (sense > 0 ? corners : corners.reverse()).map((p) => this.ids[p]));
  }

  private triangulated(): PlanarMesh {
    if (this.mesh) return this.mesh;
    this.mesh = new PlanarMesh(this.places, (places) => this.turnAmong(places));
    for (const [a, b] of this.segments.values()) this.mesh.addSegment(a, b);
    return this.mesh;
  }

  private indexOf(id: number): number {
    const { points, axis, indices } = this;
    if (!indices.has(id)) {
      indices.set(id, this.ids.push(id) - 1);
      this.places.push([
        points.coordinate(id, (axis + 1) % 3),
        points.coordinate(id, (axis + 2) % 3),
      ]);
    }
    return indices.get(id)!;
  }

  /** Places beyond this plane's own points are taken as they are. */
  private turnAmong(places: PlanePoint[]): Turn {
    const { points, axis, error, ids } = this;
    const exactOf = (p: number): bigint[] => {
      if (p >= ids.length)
        return [...places[p].map((x) => BigInt(Math.round(x / points.grid))), 1n];
      const point = points.exactOf(ids[p]);
      return [point[(axis + 1) % 3], point[(axis + 2) % 3], point[3]];
    };
    return (a, b, c) => {
      if (a === b || b === c || c === a) return 0;
      const ux = places[b][0] - places[a][0];
      const uy = places[b][1] - places[a][1];
      const vx = places[c][0] - places[a][0];
      const vy = places[c][1] - places[a][1];
      const area = ux * vy - uy * vx;
      const sides = Math.abs(ux) + Math.abs(uy) + Math.abs(vx) + Math.abs(vy);
      const bound = 2 * error * (sides + 4 * error) + Number.EPSILON * sides * sides;
      if (Math.abs(area) > bound) return Math.sign(area);
      const [p, q, r] = [exactOf(a), exactOf(b), exactOf(c)];
      const exact =
        p[0] * (q[1] * r[2] - q[2] * r[1]) -
        p[1] * (q[0] * r[2] - q[2] * r[0]) +
        p[2] * (q[0] * r[1] - q[1] * r[0]);
      return Number(exact > 0n) - Number(exact < 0n);
    };
  }
}
