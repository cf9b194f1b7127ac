// Splits the triangles that meet, exactly (after Cherchi, Livesu, Scateni and Attene, 2020).
import { groupBy } from '../../base/arrays.js';
import { DisjointSets } from '../../base/disjoint-sets.js';
import { TripleMap } from '../../base/triple-map.js';
import { orientation } from '../../geometry/point-set.js';
import { RationalPoints, type Homogeneous } from '../../geometry/rational-points.js';
import { viewAxis } from '../../geometry/view-axis.js';
import { turn } from '../../geometry/turn.js';
import type { Budget } from '../../base/budget.js';
import type { TriangleSurface } from '../surface.js';
import { PlaneArrangement } from './plane-arrangement.js';

/** So many pairs of segments are tried in the time that a point takes. */
const TRIALS_PER_POINT = 2000;

export interface Cut {
  /** The new vertices, rounded. Their indices follow the surface's. */
  added: Float64Array;
  /** The corners of each piece, for the triangles that were cut. */
  pieces: Map<number, number[][]>;
}

interface Exactness {
  /** Every coordinate is a multiple of it. */
  grid: number;
  /** Bounds the rounding of a coordinate. */
  error: number;
}

/** `pairs` lists all the triangles that meet. The budget counts points. */
export function cutTriangles(
  surface: TriangleSurface,
  pairs: Int32Array,
  { grid, error }: Exactness,
  budget: Budget,
): Cut {
  const { vertices, triangles } = surface;
  const cornersOf = (t: number): Int32Array => triangles.subarray(3 * t, 3 * t + 3);
  const points = new RationalPoints(vertices, grid);
  const segments = new Map<number, number[]>();
  for (const t of pairs) {
    if (segments.has(t)) continue;
    const [a, b, c] = cornersOf(t);
    segments.set(t, [a, b, b, c, c, a]);
    for (const vertex of [a, b, c]) points.enter(vertex);
  }

  // Triangles that overlap in one plane are triangulated together, so that their pieces agree.
  const planes = new DisjointSets(triangles.length / 3);
  const meeting = new Meeting(surface, points);
  for (let at = 0; at < pairs.length; at += 2) {
    const [t, u] = [pairs[at], pairs[at + 1]];
    const ends = meeting.of(t, u);
    if (!ends) planes.unite(t, u);
    else for (const own of [t, u]) segments.get(own)!.push(ends[0], ends[ends.length - 1]);
  }

  const pieces = new Map<number, number[][]>();
  for (const [first, group] of groupBy(segments.keys(), (t) => planes.find(t))) {
    const [a, b, c] = cornersOf(first);
    const plane = new PlaneArrangement(points, viewAxis(vertices, 3 * a, 3 * b, 3 * c), error);
    for (const ends of group.map((t) => segments.get(t)!)) {
      for (let at = 0; at < ends.length; at += 2) plane.add(ends[at], ends[at + 1]);
    }
    budget.spend(plane.addCrossings() / TRIALS_PER_POINT + plane.pointCount);
    if (plane.pointCount === 3) continue;
    for (const t of group) {
      pieces.set(t, plane.piecesOf(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]));
    }
  }
  return { added: points.rounded.view(), pieces };
}

/** Finds the segment in which two triangles meet. */
class Meeting {
  private readonly planes = new Map<number, Homogeneous>();
  private readonly crossings = new TripleMap();

  constructor(
    private readonly surface: TriangleSurface,
    private readonly points: RationalPoints,
  ) {}

  /** One end or two; undefined if the triangles are coplanar. */
  of(t: number, u: number): number[] | undefined {
    const ends = new Set<number>();
    return this.collect(t, u, ends) && this.collect(u, t, ends) ? [...ends] : undefined;
  }

  /** Adds the points where the rim of t meets u. False if it lies in u's plane. */
  private collect(t: number, u: number, ends: Set<number>): boolean {
    const { vertices: p, triangles } = this.surface;
    const [a, b, c] = [3 * triangles[3 * u], 3 * triangles[3 * u + 1], 3 * triangles[3 * u + 2]];
    const rim = [3 * triangles[3 * t], 3 * triangles[3 * t + 1], 3 * triangles[3 * t + 2]];
    const sides = rim.map((d) => orientation(p, a, b, c, d));
    if (sides.every((side) => side === 0)) return false;
    for (let i = 0; i < 3; i++) {
      const [from, to] = [rim[i], rim[(i + 1) % 3]];
      if (sides[i] === 0) {
        const axis = viewAxis(p, a, b, c);
        if (agree((x, y) => turn(p, axis, x, y, from), a, b, c)) ends.add(from / 3);
      } else if (sides[i] === -sides[(i + 1) % 3]) {
        const passes = agree((x, y) => orientation(p, from, to, x, y), a, b, c);
        if (passes) ends.add(this.crossing(Math.min(from, to) / 3, Math.max(from, to) / 3, u));
      }
    }
    return true;
  }

  private crossing(from: number, to: number, u: number): number {
    const { planes, crossings, points } = this;
    if (crossings.get(from, to, u) < 0) {
      const [a, b, c] = this.surface.triangles.subarray(3 * u, 3 * u + 3);
      if (!planes.has(u)) planes.set(u, points.planeThrough(a, b, c));
      crossings.set(from, to, u, points.crossing(from, to, planes.get(u)!));
    }
    return crossings.get(from, to, u);
  }
}

/** Whether no two sides of a triangle have opposite signs. */
function agree(
  signOf: (from: number, to: number) => number,
  a: number,
  b: number,
  c: number,
): boolean {
  const signs = [signOf(a, b), signOf(b, c), signOf(c, a)];
  return !(signs.includes(1) && signs.includes(-1));
}
