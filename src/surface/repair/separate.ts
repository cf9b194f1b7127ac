import { groupBy } from '../../base/arrays.js';
import { DisjointSets } from '../../base/disjoint-sets.js';
import type { Point } from '../../geometry/box.js';
import { dot, moved, pointAlong, pointOf, scaled, unit } from '../../geometry/points.js';
import { cosineAt, distanceSquaredAt, normalAt } from '../../geometry/vectors.js';
import { leadingFace, sortRadially } from '../cut/cells.js';
import type { Complex } from '../cut/label.js';
import { edgeRingsOf, isFirstOfRing, ringOf } from '../edge-rings.js';
import { findSuspectPairs } from '../intersections.js';
import type { LinkedSurface } from '../surface.js';
import { nextCorner, previousCorner } from '../topology.js';
import { EdgeSplits, Flag, hasFlag, withVertices, type Soup } from './soup.js';

/** A copy of a vertex moves by at most this share of its shortest edge. */
const EDGE_SHARE = 0.2;
const ATTEMPTS = 6;
const SHRINK = 0.2;

/** A copy of a vertex for one of its fans, and where it is to go. */
interface Copy {
  origin: Point;
  step: Point;
}

/**
 * Where the solid touches itself along edges, gives each wedge its own, drawn back by at most
 * `reach`. Tags tell the given triangle of each. Undefined if there are none, or no room to do so.
 */
export function separateWedges(complex: Complex & LinkedSurface, reach: number): Soup | undefined {
  const { vertices, triangles, sides } = complex;
  const tags = new Int32Array(triangles.length / 3).map((_, t) => t);
  let soup: Soup = { vertices, triangles, tags, flags: new Uint8Array(vertices.length / 3) };
  const isOuter = (side: number): boolean => sides[2 * soup.tags[(side / 3) | 0]] === 0;
  const pinched = pinchedEdges(complex, isOuter);
  if (pinched.length === 0) return undefined;

  // Both ends of an edge may stay whole, but its middle always parts.
  const splits = new EdgeSplits();
  const middles = pinched.flatMap(([a, b], i) => {
    splits.add(a, b, vertices.length / 3 + i);
    return pointAlong(pointOf(vertices, a), pointOf(vertices, b), 0.5);
  });
  soup = splits.applyTo(withVertices(soup, middles));
  for (const vertex of pinched.flat()) soup.flags[vertex] |= Flag.Suspect | Flag.Altered;

  const copies = copyPerFan(soup, findFans(soup, isOuter), reach);
  soup = withVertices(soup, new Float64Array(3 * copies.length));
  return placeCopies(soup, copies) ? soup : undefined;
}

/** The edges with more than two triangles on the outer boundary. */
function pinchedEdges(
  { triangles, rings }: LinkedSurface,
  isOuter: (side: number) => boolean,
): [number, number][] {
  const edges: [number, number][] = [];
  for (let side = 0; side < rings.length; side++) {
    if (rings[rings[side]] === side || !isFirstOfRing(rings, side)) continue;
    if (ringOf(rings, side).filter(isOuter).length <= 2) continue;
    edges.push([triangles[side], triangles[nextCorner(side)]]);
  }
  return edges;
}

/** Joins the corners at each vertex that are neighbours across solid. */
function findFans(soup: Soup, isOuter: (side: number) => boolean): DisjointSets {
  const { triangles } = soup;
  const rings = edgeRingsOf(triangles, soup.flags.length);
  const fans = new DisjointSets(triangles.length);
  for (let first = 0; first < rings.length; first++) {
    if (!isFirstOfRing(rings, first)) continue;
    const ring = Int32Array.from(ringOf(rings, first));
    if (ring.length > 2) sortRadially(soup, ring);
    ring.forEach((side, i) => {
      const looksAtVoid = isOuter(side) && leadingFace(triangles, side, triangles[first]) % 2 === 0;
      if (looksAtVoid) return;
      const next = ring[(i + 1) % ring.length];
      const isAlike = triangles[next] === triangles[side];
      fans.unite(side, isAlike ? next : nextCorner(next));
      fans.unite(nextCorner(side), isAlike ? nextCorner(next) : next);
    });
  }
  return fans;
}

/** Gives the fans at altered vertices new ones, which are numbered after the soup's. */
function copyPerFan(
  { vertices: p, triangles, flags }: Soup,
  fans: DisjointSets,
  reach: number,
): Copy[] {
  const corners = [...triangles.keys()].filter((corner) => flags[triangles[corner]] & Flag.Altered);
  const copies: Copy[] = [];
  const renamed: [corner: number, vertex: number][] = [];
  const normal = new Float64Array(3);
  for (const [vertex, own] of groupBy(corners, (corner) => triangles[corner])) {
    const groups = groupBy(own, (corner) => fans.find(corner));
    for (const fan of groups.size > 1 ? groups.values() : []) {
      let outward: Point = [0, 0, 0];
      let length = reach;
      for (const corner of fan) {
        const [a, b] = [3 * triangles[nextCorner(corner)], 3 * triangles[previousCorner(corner)]];
        const doubled = normalAt(p, 3 * vertex, a, b, normal);
        // The chord of the angle weighs each normal about as the angle would.
        const weight = Math.sqrt(Math.max(0, 1 - cosineAt(p, 3 * vertex, a, b)));
        if (doubled > 0) outward = moved(outward, pointOf(normal, 0), weight / doubled);
        length = Math.min(length, EDGE_SHARE * Math.sqrt(distanceSquaredAt(p, 3 * vertex, a)));
        renamed.push([corner, flags.length + copies.length]);
      }
      const step = dot(outward, outward) > 0 ? scaled(unit(outward), -length) : outward;
      copies.push({ origin: pointOf(p, vertex), step });
    }
  }
  for (const [corner, vertex] of renamed) triangles[corner] = vertex;
  return copies;
}

/** Shortens the steps that make triangles cross. False if some still do. */
function placeCopies(soup: Soup, copies: Copy[]): boolean {
  const first = soup.flags.length - copies.length;
  const isSuspect = Uint8Array.from(soup.tags, (_, t) => +hasFlag(soup, t, Flag.Suspect));
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    copies.forEach(({ origin, step }, i) =>
      soup.vertices.set(moved(origin, step, 1), 3 * (first + i)),
    );
    const pairs = findSuspectPairs(soup, isSuspect);
    if (pairs.length === 0) return true;
    const offenders = new Set(
      [...pairs].flatMap((t) => [...soup.triangles.subarray(3 * t, 3 * t + 3)]),
    );
    for (const vertex of offenders) {
      if (vertex >= first)
        copies[vertex - first].step = scaled(copies[vertex - first].step, SHRINK);
    }
  }
  return false;
}
