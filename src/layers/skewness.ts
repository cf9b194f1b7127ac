// At a knife's edge, the face between two thin cells can lie far from the line between their centres.
// Finite volumes lose their accuracy there, so the columns on such an edge end instead.
import type { Point } from '../geometry/box.js';
import { cross, dot, minus, moved, pointOf, unit } from '../geometry/points.js';
import { centroidOf } from '../geometry/quality.js';
import { nextCorner, previousCorner } from '../surface/topology.js';
import type { Columns } from './columns.js';
import type { Fans } from './fans.js';

/** The cosine between two walls' normals, above which their cells cannot be that skew. */
const SHARP = -0.3;
/** OpenFOAM allows 4, and its centres differ a little from the means of the corners. */
const MAX_SKEWNESS = 3.7;
/** Of the distance between the centres: the least that a face's extent counts as. */
const LEAST_EXTENT = 0.2;

/** The two corners that leave along each sharp edge between walls. */
export function sharpEdgesOf(fans: Fans): [number, number][] {
  const edges: [number, number][] = [];
  for (let corner = 0; fans.isOnWall(corner); corner++) {
    for (let other = fans.rings[corner]; other !== corner; other = fans.rings[other]) {
      const isSharp = other < corner && dot(fans.normalAt(corner), fans.normalAt(other)) < SHARP;
      if (isSharp && fans.across(corner).includes(other)) edges.push([corner, other]);
    }
  }
  return edges;
}

/** Whether any layer's face on the edge is, as OpenFOAM measures it. */
export function isSkew(columns: Columns, [corner, other]: [number, number]): boolean {
  for (let level = 0; level < columns.count; level++) {
    if (isSkewAt(columns, corner, other, level)) return true;
  }
  return false;
}

function isSkewAt(columns: Columns, corner: number, other: number, level: number): boolean {
  const { points, fans } = columns;
  const nodesAt = (...corners: number[]): Int32Array =>
    Int32Array.from(
      new Set(
        corners.flatMap((it) => [level, level + 1].map((k) => columns.nodeAt(fans.fanOf[it], k))),
      ),
    );
  const centreOfCell = (at: number): Point =>
    centroidOf(points, 3, nodesAt(at, nextCorner(at), previousCorner(at)));
  const face = nodesAt(corner, nextCorner(corner));
  if (face.length < 3) return false;

  const centre = centroidOf(points, 3, face);
  const spokes = Array.from(face, (node) => minus(pointOf(points, node), centre));
  const normal = cross(spokes[0], spokes[1]);
  const own = centreOfCell(corner);
  const [between, toFace] = [minus(centreOfCell(other), own), minus(centre, own)];
  const miss = moved(toFace, between, -dot(normal, toFace) / dot(normal, between));
  const extent = Math.max(
    LEAST_EXTENT * Math.sqrt(dot(between, between)),
    ...spokes.map((spoke) => Math.abs(dot(spoke, unit(miss)))),
  );
  return Math.sqrt(dot(miss, miss)) > MAX_SKEWNESS * extent;
}
