import { piecesOf, type Crease, type Segment } from '../features/creases.js';
import { buildBoxTree, BoxTree } from '../spatial/box-tree.js';
import { boxAround, type Point } from '../geometry/box.js';
import {
  distanceBetween,
  dot,
  minus,
  nearestShare,
  pointAlong,
  pointOf,
} from '../geometry/points.js';
import { distanceAt } from '../geometry/vectors.js';
import type { Nodes } from './nodes.js';

/** In a vertex's shortest edges: how near a crease it must be. Protecting balls keep others off. */
const ON_CREASE = 0.1;
/** In the same unit: a vertex lies on several creases only if they are equally near to this. */
const TIE = 1e-6;

/** A vertex on a crease. */
interface Stop {
  vertex: number;
  /** The index of a segment, plus the share of it that lies before the vertex. */
  place: number;
}

/** Puts the node of each edge between neighbours on a crease on that crease. */
export function curveCreaseEdges(nodes: Nodes, creases: Crease[]): void {
  if (creases.length === 0) return;
  const pieces = creases.map(piecesOf);
  findStops(nodes, pieces).forEach((stops, i) => {
    const crease = creases[i];
    stops.sort((a, b) => a.place - b.place);
    if (crease.from === crease.to && stops.length > 2) {
      stops.push({ vertex: stops[0].vertex, place: stops[0].place + pieces[i].length });
    }
    for (let n = 1; n < stops.length; n++) {
      const edge = nodes.edges.find(stops[n - 1].vertex, stops[n].vertex);
      if (edge < 0 || edge >= nodes.surfaceEdgeCount) continue;
      const point = halfway(pieces[i], nodes.vertices, stops[n - 1], stops[n]);
      if (point) nodes.curve(edge, crease.snap?.(point) ?? point);
    }
  });
}

/** The vertices on each crease. */
function findStops(nodes: Nodes, creases: Segment[][]): Stop[][] {
  const segments = creases.flatMap((pieces, curve) =>
    pieces.map((ends, index) => ({ curve, index, ends })),
  );
  const tree = new BoxTree(buildBoxTree(Float64Array.from(creases.flat(3))));
  const stops = creases.map((): Stop[] => []);
  shortestSurfaceEdges(nodes).forEach((shortest, vertex) => {
    if (shortest === Infinity) return;
    const point = pointOf(nodes.vertices, vertex);
    const reach = ON_CREASE * shortest;
    const feet = Array.from(tree.inBox(boxAround(...point, reach)), (segment) => {
      const { curve, index, ends } = segments[segment];
      const share = nearestShare(...ends, point);
      const distance = distanceBetween(point, pointAlong(...ends, share));
      return { curve, place: index + share, distance };
    }).sort((a, b) => a.distance - b.distance);
    for (const { curve, place, distance } of feet) {
      if (distance > Math.min(reach, feet[0].distance + TIE * shortest)) break;
      if (stops[curve].at(-1)?.vertex !== vertex) stops[curve].push({ vertex, place });
    }
  });
  return stops;
}

/** For each vertex; infinite for those inside. */
function shortestSurfaceEdges(nodes: Nodes): Float64Array {
  const { vertices, edges, vertexCount, surfaceEdgeCount } = nodes;
  const shortest = new Float64Array(vertexCount).fill(Infinity);
  for (let edge = 0; edge < surfaceEdgeCount; edge++) {
    const a = edges.end(edge, 0);
    const b = edges.end(edge, 1);
    const length = distanceAt(vertices, 3 * a, 3 * b);
    shortest[a] = Math.min(shortest[a], length);
    shortest[b] = Math.min(shortest[b], length);
  }
  return shortest;
}

/** Where the crease crosses the plane midway between two of its vertices, if that is near them. */
function halfway(
  crease: Segment[],
  vertices: Float64Array,
  from: Stop,
  to: Stop,
): Point | undefined {
  const start = pointOf(vertices, from.vertex);
  const end = pointOf(vertices, to.vertex);
  const middle = pointAlong(start, end, 0.5);
  const heightOf = (point: Point): number => dot(minus(point, middle), minus(end, start));
  for (let index = Math.floor(from.place); index < to.place; index++) {
    const [a, b] = crease[index % crease.length];
    if (heightOf(a) >= 0 || heightOf(b) < 0) continue;
    const point = pointAlong(a, b, heightOf(a) / (heightOf(a) - heightOf(b)));
    if (distanceBetween(point, middle) <= distanceBetween(start, middle)) return point;
  }
  return undefined;
}
