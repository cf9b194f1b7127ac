import { DisjointSets } from '../base/disjoint-sets.js';
import type { Point } from '../geometry/box.js';
import {
  cross,
  dot,
  gatherPoints,
  minus,
  nearestShare,
  pointAlong,
  pointOf,
  unit,
} from '../geometry/points.js';
import { trianglePoints } from '../surface/surface.js';
import { nextCorner } from '../surface/topology.js';
import {
  chainCreases,
  endsOf,
  piecesOf,
  type Crease,
  type Creases,
  type Segment,
  type SharpEdges,
} from './creases.js';
import { hitPoint, newHits, type Domain } from '../domain/domain.js';
import { joinSegments, segmentsOf } from './segment-network.js';
import { findPatches } from '../surface/patches.js';
import type { WindingDomainData } from '../domain/winding/winding-field.js';
import { segmentBetween } from '../geometry/segment.js';

/** In multiples of the precision: how far from an edge the boundary is probed. */
const PROBE_RADIUS = 100;
/** The corners of a quadrilateral round an edge, at angles where no face is likely to lie. */
const AROUND = [0.3, 1.9, 3.5, 5.1];
/** In sizes: a curve with a loose end is noise below this length. */
const SHORTEST_LOOSE = 2;
/** So is a network whose curves are shorter than this on average. */
const SHORTEST_MEAN = 0.7;

/**
 * The creases of a faulty surface's solid. Sharp edges, rims and the curves where triangles cross
 * are cut at each other, and a piece stays if the boundary is seen to fold there.
 */
export function windingCreases(
  data: WindingDomainData,
  domain: Domain,
  featureAngle: number,
  size: number,
): Creases {
  const { precision } = data;
  const candidates = [...sharpSegments(data, featureAngle, size), ...crossingSegments(data)];
  let creases = chainCreases(foldsAmong(candidates, domain, precision, featureAngle), featureAngle);
  for (const prune of [withoutStubs, withoutTangles]) {
    const kept = prune(creases, size).flatMap(piecesOf);
    creases = chainCreases(joinSegments(kept, precision), featureAngle);
  }
  return creases;
}

/** Cuts segments at each other, and keeps the pieces at which the boundary folds. */
export function foldsAmong(
  candidates: Segment[],
  domain: Domain,
  precision: number,
  featureAngle: number,
  keepsBranches = false,
): SharpEdges {
  const { vertices, edges } = joinSegments(candidates, precision);
  const flattest = -Math.cos((featureAngle * Math.PI) / 180) + 1e-6;
  const isFold = (wings: Point[]): boolean =>
    wings.length === 2 ? dot(wings[0], wings[1]) > flattest : keepsBranches && wings.length > 2;
  const isKept = segmentsOf({ vertices, edges }).map((segment) =>
    [0.25, 0.75].every((share) => isFold(wingsAt(domain, segment, share, precision))),
  );
  return { vertices, edges: edges.filter((_, end) => isKept[end >> 1]) };
}

/** Leaves out the curves that come within `reach` of a place. */
export function creasesAwayFrom(
  { corners, curves }: Creases,
  place: Point,
  reach: number,
): Creases {
  const kept = curves.filter((curve) =>
    piecesOf(curve).every((it) => distanceTo(it, place) > reach),
  );
  const used = [...new Set(endsOf(kept))];
  const numbers = new Map(used.map((corner, i) => [corner, i]));
  return {
    corners: gatherPoints(corners, used),
    curves: kept.map((curve) => {
      return { ...curve, from: numbers.get(curve.from) ?? -1, to: numbers.get(curve.to) ?? -1 };
    }),
  };
}

function distanceTo([a, b]: Segment, place: Point): number {
  return Math.hypot(...minus(place, pointAlong(a, b, nearestShare(a, b, place))));
}

function sharpSegments(data: WindingDomainData, featureAngle: number, size: number): Segment[] {
  const { vertices, triangles, rings } = data;
  const { isSharp } = findPatches(data, featureAngle, size);
  const segments: Segment[] = [];
  for (let side = 0; side < rings.length; side++) {
    if (!isSharp[side] || rings[side] < side) continue;
    const ends = [triangles[side], triangles[nextCorner(side)]];
    segments.push([pointOf(vertices, ends[0]), pointOf(vertices, ends[1])]);
  }
  return segments;
}

function crossingSegments(data: WindingDomainData): Segment[] {
  const { pairs, precision } = data;
  const segments: Segment[] = [];
  for (let at = 0; at < pairs.length; at += 2) {
    const [one, other] = [trianglePoints(data, pairs[at]), trianglePoints(data, pairs[at + 1])];
    const segment = commonSegment(one, other, precision);
    if (segment) segments.push(segment);
  }
  return segments;
}

export function commonSegment(
  one: Point[],
  other: Point[],
  precision: number,
): Segment | undefined {
  const line = cross(normalOf(one), normalOf(other));
  if (!(Math.hypot(...line) > 1e-3)) return undefined;
  const order = (a: Point, b: Point): number => dot(minus(a, b), line);
  const first = cutByPlane(one, other, precision).sort(order);
  const second = cutByPlane(other, one, precision).sort(order);
  if (first.length < 2 || second.length < 2) return undefined;
  const from = [first[0], second[0]].sort(order)[1];
  const to = [first.at(-1)!, second.at(-1)!].sort(order)[0];
  return order(to, from) > 0 ? [from, to] : undefined;
}

function normalOf([a, b, c]: Point[]): Point {
  return unit(cross(minus(b, a), minus(c, a)));
}

/** Where a triangle's outline meets the plane of another. */
function cutByPlane(corners: Point[], other: Point[], precision: number): Point[] {
  const normal = normalOf(other);
  const heights = corners
    .map((corner) => dot(minus(corner, other[0]), normal))
    .map((height) => (Math.abs(height) < precision / 4 ? 0 : height));
  return corners.flatMap((corner, i) => {
    const [here, there] = [heights[i], heights[nextCorner(i)]];
    if (here === 0) return [corner];
    return here * there < 0
      ? [pointAlong(corner, corners[nextCorner(i)], here / (here - there))]
      : [];
  });
}

const hits = newHits();

/** The directions in which the boundary leaves a segment. */
function wingsAt(domain: Domain, [a, b]: Segment, share: number, precision: number): Point[] {
  const centre = pointAlong(a, b, share);
  const along = minus(b, a);
  const radius = Math.max(
    4 * precision,
    Math.min(PROBE_RADIUS * precision, Math.hypot(...along) / 16),
  );
  const u = unit(cross(along, Math.abs(along[0]) > Math.abs(along[1]) ? [0, 1, 0] : [1, 0, 0]));
  const v = unit(cross(along, u));
  const loop = AROUND.map((angle) => {
    return centre.map((c, i) => c + radius * (Math.cos(angle) * u[i] + Math.sin(angle) * v[i]));
  }) as Point[];
  return loop.flatMap((from, i) => {
    const side = segmentBetween(from, loop[(i + 1) % loop.length]);
    const length = domain.crossings(side, Infinity, hits);
    return Array.from({ length }, (_, hit) => unit(minus(hitPoint(hits, hit), centre)));
  });
}

function lengthOf(curve: Crease): number {
  return piecesOf(curve).reduce((sum, [a, b]) => sum + Math.hypot(...minus(a, b)), 0);
}

function withoutStubs({ corners, curves }: Creases, size: number): Crease[] {
  const degrees = new Int32Array(corners.length / 3);
  for (const end of endsOf(curves)) degrees[end]++;
  return curves.filter((curve) => {
    const isLoose = curve.from < 0 || degrees[curve.from] === 1 || degrees[curve.to] === 1;
    return !isLoose || lengthOf(curve) >= SHORTEST_LOOSE * size;
  });
}

function withoutTangles({ corners, curves }: Creases, size: number): Crease[] {
  const networks = new DisjointSets(corners.length / 3);
  const open = curves.filter(({ from }) => from >= 0);
  for (const { from, to } of open) networks.unite(from, to);
  const surplus = new Float64Array(corners.length / 3);
  for (const curve of open) {
    surplus[networks.find(curve.from)] += lengthOf(curve) - SHORTEST_MEAN * size;
  }
  return curves.filter(({ from }) => from < 0 || surplus[networks.find(from)] >= 0);
}
