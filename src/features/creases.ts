import { IntList } from '../base/arrays.js';
import type { Point } from '../geometry/box.js';
import { Buckets } from '../base/buckets.js';
import { cosineAt } from '../geometry/vectors.js';
import { gatherPoints, pointOf } from '../geometry/points.js';

export type Segment = [Point, Point];

/** A sharp curve on the surface. */
export interface Crease {
  /** x, y, z along it, ends included. A loop ends where it starts. */
  points: Float64Array;
  /** The corners at its ends; -1 for a loop without any. */
  from: number;
  to: number;
  /** The patches that meet here, as the domain's hits name them. Empty if they name none. */
  patches: number[];
  /** Takes a point on the polyline to the true curve, if that is another. */
  snap?: (point: Point) => Point;
}

/** The curves and points that a remeshed boundary must keep. Curves meet only at corners. */
export interface Creases {
  /** x, y, z of each. A corner on no curve is a tip. */
  corners: Float64Array;
  curves: Crease[];
  /** The distance from a point to the surface's other patches, or `reach` if none is that near. */
  clearance?: (point: Point, patches: number[], reach: number) => number;
}

/** Sharp edges, in no order, over vertices with three coordinates each. */
export interface SharpEdges {
  vertices: Float64Array;
  /** Two vertices for each edge. */
  edges: Int32Array;
  /** Vertices that are corners in any case. */
  tips?: number[];
  patchesAt?: (edge: number) => number[];
}

/** Joins edges into curves, which end where they branch, stop, or turn by more than the angle. */
export function chainCreases(
  { vertices, edges, tips = [], patchesAt }: SharpEdges,
  featureAngle: number,
): Creases {
  const { first, next } = new Buckets(vertices.length / 3, edges);
  const straightest = -Math.cos((featureAngle * Math.PI) / 180);
  const cornerOf = new Map<number, number>(tips.map((vertex, i) => [vertex, i]));
  for (const vertex of edges) {
    if (cornerOf.has(vertex)) continue;
    const one = first[vertex];
    const other = next[one];
    const isPassed =
      other >= 0 &&
      next[other] < 0 &&
      cosineAt(vertices, 3 * vertex, 3 * edges[one ^ 1], 3 * edges[other ^ 1]) <= straightest;
    if (!isPassed) cornerOf.set(vertex, cornerOf.size);
  }

  const isTaken = new Uint8Array(edges.length / 2);
  const curves: Crease[] = [];
  function follow(start: number): void {
    const path = new IntList();
    path.push(edges[start]);
    for (let end = start; !isTaken[end >> 1];) {
      isTaken[end >> 1] = 1;
      const vertex = edges[end ^ 1];
      path.push(vertex);
      if (cornerOf.has(vertex)) break;
      end = first[vertex] === (end ^ 1) ? next[first[vertex]] : first[vertex];
    }
    curves.push({
      points: gatherPoints(vertices, path.view()),
      from: cornerOf.get(path.data[0]) ?? -1,
      to: cornerOf.get(path.pop()) ?? -1,
      patches: patchesAt?.(start >> 1) ?? [],
    });
  }
  for (const needsCorner of [true, false]) {
    edges.forEach((vertex, end) => {
      if (!isTaken[end >> 1] && (!needsCorner || cornerOf.has(vertex))) follow(end);
    });
  }
  return { corners: gatherPoints(vertices, [...cornerOf.keys()]), curves };
}

export function piecesOf({ points }: Crease): Segment[] {
  return Array.from({ length: points.length / 3 - 1 }, (_, i) => [
    pointOf(points, i),
    pointOf(points, i + 1),
  ]);
}

export function endsOf(curves: Crease[]): number[] {
  return curves.flatMap(({ from, to }) => (from < 0 ? [] : [from, to]));
}
