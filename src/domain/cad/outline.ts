import { orient2d } from 'robust-predicates';
import type { Point } from '../../geometry/box.js';
import type { PlanePoint } from '../../geometry/planar-mesh.js';
import { distanceBetween, pointAlong } from '../../geometry/points.js';
import type { Chart } from './chart.js';
import type { CadFace, CadModel } from './model.js';

/** In the face's extent: what rounding may put between two evaluations of one point. */
const ROUNDING = 1e-6;

/** A vertex of a face's border: a corner of the model, or else a stop within an edge. */
export interface OutlineVertex {
  place: PlanePoint;
  /** -1 for a corner. */
  edge: number;
  /** The number of the stop or the corner. */
  index: number;
}

export interface Segment {
  /** The face is on the left. */
  from: number;
  to: number;
  edge: number;
  /** It joins this stop of the edge to the next. */
  stop: number;
}

/** A face's border as polygons in its chart. A vertex on a seam is there twice. */
export interface Outline {
  vertices: OutlineVertex[];
  segments: Segment[];
}

export function outlineOf(
  model: CadModel,
  face: CadFace,
  chart: Chart,
  stops: number[][],
): Outline {
  const vertices: OutlineVertex[] = [];
  const segments: Segment[] = [];
  const copies = new Map<number, { uv: Point; vertex: number }[]>();

  // Traces end only near each other. Across a seam, the way between their ends goes round the face.
  function cornerAt(corner: number, uv: Point): number {
    const gapAt = ([u, v]: Point): number =>
      distanceBetween(face.surface(u, v), model.corners[corner]);
    const slack = ROUNDING * (chart.width + chart.height);
    const known = copies.get(corner) ?? [];
    const same = known.find(
      (copy) => gapAt(pointAlong(uv, copy.uv, 0.5)) <= 4 * (gapAt(uv) + gapAt(copy.uv)) + slack,
    );
    if (same) return same.vertex;
    copies.set(corner, [...known, { uv, vertex: vertices.length }]);
    return vertices.push({ place: chart.placeOf(uv), edge: -1, index: corner }) - 1;
  }

  for (const { edge, trace, isReversed } of face.uses) {
    const { ends, curve } = model.edges[edge];
    if (!curve && ends[0] === ends[1]) continue;
    const chain = stops[edge].map((t, index, all) =>
      index === 0 || index === all.length - 1
        ? cornerAt(ends[Math.sign(index)], trace(t))
        : vertices.push({ place: chart.placeOf(trace(t)), edge, index }) - 1,
    );
    for (let stop = 0; stop + 1 < chain.length; stop++) {
      const [from, to] = [chain[stop + +isReversed], chain[stop + +!isReversed]];
      segments.push({ from, to, edge, stop });
    }
  }
  return { vertices, segments };
}

/** The pairs of segments that cross, overlap or touch, other than at an end that they share. */
export function findCrossings({ vertices, segments }: Outline): [Segment, Segment][] {
  const boxed = segments.map((segment) => {
    const [a, b] = [vertices[segment.from].place, vertices[segment.to].place];
    const [left, right] = a[0] < b[0] ? [a[0], b[0]] : [b[0], a[0]];
    return { segment, a, b, left, right, low: Math.min(a[1], b[1]), high: Math.max(a[1], b[1]) };
  });
  boxed.sort((one, other) => one.left - other.left);
  const parts = (a: PlanePoint, b: PlanePoint, c: PlanePoint, d: PlanePoint): boolean =>
    orient2d(a[0], a[1], b[0], b[1], c[0], c[1]) * orient2d(a[0], a[1], b[0], b[1], d[0], d[1]) <=
    0;
  const pairs: [Segment, Segment][] = [];
  boxed.forEach((one, i) => {
    for (let j = i + 1; j < boxed.length && boxed[j].left <= one.right; j++) {
      const other = boxed[j];
      if (other.low > one.high || other.high < one.low) continue;
      const shared = 4 - new Set([one.a, one.b, other.a, other.b]).size;
      const meets = parts(one.a, one.b, other.a, other.b) && parts(other.a, other.b, one.a, one.b);
      if (meets && shared !== 1) pairs.push([one.segment, other.segment]);
    }
  });
  return pairs;
}
