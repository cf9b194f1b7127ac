import { Buckets } from '../../base/buckets.js';
import { DisjointSets } from '../../base/disjoint-sets.js';
import { boxAround, boxOfPoints, diagonalOf } from '../../geometry/box.js';
import {
  distanceBetween,
  gatherPoints,
  nearestShare,
  pointAlong,
  pointOf,
} from '../../geometry/points.js';
import { distanceSquaredAt } from '../../geometry/vectors.js';
import { BoxTree, buildBoxTree } from '../../spatial/box-tree.js';
import { clusterPoints } from '../../spatial/cluster-points.js';
import { edgeRingsOf } from '../edge-rings.js';
import { firstAtSamePlace } from '../equal-rows.js';
import type { TriangleSurface } from '../surface.js';
import { nextCorner } from '../topology.js';
import {
  EdgeSplits,
  Flag,
  mergeVertices,
  reachesFor,
  soupOf,
  type Reaches,
  type Soup,
} from './soup.js';

/** In tolerances. The narrowest cracks close first, so that no vertex takes a wrong partner. */
const REACHES = [1 / 16, 1 / 4, 1, 3];
/** Beyond the tolerance, an edge is led through a vertex only if its halves slope by less. */
const SLIT_SLOPE = 0.3;
const ROUNDS_PER_REACH = 3;
/** A wide crack is narrower than this share of the open edges beside it, and this of the diagonal. */
const EDGE_SHARE = 0.2;
const DIAGONAL_SHARE = 0.01;
const LEFT_OPEN = 0.1;
/** How many edges along a border are searched for those that are near only by following it. */
const MAX_WALK = 64;

/**
 * Joins open edges across cracks, and splits an edge where another's vertex lies on it (Borodin and
 * others, 2002). `mayJoin` tells which two tags may. Returns the same soup if nothing is joined.
 */
export function weld(
  soup: Soup,
  { tolerance, precision }: Reaches,
  mayJoin: (tag: number, other: number) => boolean = () => true,
): Soup {
  let borders = new Borders(soup);
  const reaches = REACHES.map((share) => share * tolerance).filter((reach) => reach > precision);
  for (const reach of [precision, ...reaches]) {
    for (let round = 0; round < ROUNDS_PER_REACH && borders.tags.length > 0; round++) {
      const welded = borders.closeWithin(reach, tolerance, mayJoin);
      if (!welded) break;
      borders = new Borders((soup = welded));
    }
  }
  return soup;
}

export function isOpen(soup: Soup): boolean {
  return new Borders(soup).tags.length > 0;
}

/** Only closes the cracks. Its tags are the given triangles. */
export function weldSurface(surface: TriangleSurface, tolerance: number): Soup | undefined {
  const given = soupOf(surface);
  const welded =
    gatherShards(given) ?? closeWideCracks(weld(given, reachesFor(surface.vertices, tolerance)));
  return welded === given ? undefined : welded;
}

/** Merges the vertices of open edges that are at exactly the same place. */
export function joinEqualBorders(soup: Soup): Soup {
  const { ends } = new Borders(soup);
  const first = firstAtSamePlace(
    Float64Array.from(ends.flatMap((end) => pointOf(soup.vertices, end))),
  );
  const merged = new DisjointSets(soup.flags.length);
  first.forEach((other, i) => merged.unite(ends[i], ends[other]));
  return merged.setCount < soup.flags.length ? mergeSets(soup, merged) : soup;
}

/**
 * Where triangles were shaken apart, a vertex is often nearer to a neighbour's edge than to its own
 * partners. Undefined unless merging vertices alone closes nearly every crack.
 */
export function gatherShards(soup: Soup): Soup | undefined {
  const closed = closeWideCracks({ ...soup, flags: soup.flags.slice() });
  if (closed.triangles === soup.triangles) return undefined;
  const isClosed = new Borders(closed).tags.length < LEFT_OPEN * new Borders(soup).tags.length;
  return isClosed ? closed : undefined;
}

/** Merges the vertices that face each other across cracks wider than the tolerance. */
export function closeWideCracks(soup: Soup): Soup {
  const { vertices } = soup;
  const { ends } = new Borders(soup);
  const widest = DIAGONAL_SHARE * diagonalOf(boxOfPoints(vertices));
  const reaches = new Map<number, number>();
  ends.forEach((end, i) => {
    const reach = EDGE_SHARE * Math.sqrt(distanceSquaredAt(vertices, 3 * end, 3 * ends[i ^ 1]));
    reaches.set(end, Math.min(reach, reaches.get(end) ?? widest));
  });
  const loose = [...reaches.keys()];
  const points = Float64Array.from(loose.flatMap((vertex) => pointOf(vertices, vertex)));
  const clusters = clusterPoints(points, (i) => reaches.get(loose[i])!);
  if (clusters.setCount === loose.length) return soup;
  const merged = new DisjointSets(soup.flags.length);
  loose.forEach((vertex, i) => merged.unite(vertex, loose[clusters.find(i)]));
  return mergeSets(soup, merged);
}

function mergeSets(soup: Soup, sets: DisjointSets): Soup {
  const targets = new Int32Array(soup.flags.length).map((_, vertex) => sets.find(vertex));
  targets.forEach((target, vertex) => {
    if (target !== vertex) soup.flags[target] |= Flag.Suspect | Flag.Altered;
  });
  return mergeVertices(soup, targets);
}

/** The edges that have one triangle. */
class Borders {
  /** Two vertices for each edge. */
  readonly ends: number[] = [];
  readonly tags: number[] = [];
  private readonly apexes: number[] = [];
  private readonly endsAt: Buckets;
  private tree: BoxTree | undefined;

  constructor(private readonly soup: Soup) {
    const { triangles, tags, flags } = soup;
    const rings = edgeRingsOf(triangles, flags.length);
    for (let side = 0; side < rings.length; side++) {
      if (rings[side] !== side) continue;
      this.ends.push(triangles[side], triangles[nextCorner(side)]);
      this.apexes.push(triangles[nextCorner(nextCorner(side))]);
      this.tags.push(tags[(side / 3) | 0]);
    }
    this.endsAt = new Buckets(flags.length, this.ends);
  }

  /** Takes each vertex to the nearest edge across a crack. Undefined if none has one in reach. */
  closeWithin(
    reach: number,
    tolerance: number,
    mayJoin: (tag: number, other: number) => boolean,
  ): Soup | undefined {
    const { soup, ends } = this;
    const merged = new DisjointSets(soup.flags.length);
    const junctions: [edge: number, vertex: number][] = [];
    ends.forEach((vertex, end) => {
      if (this.endsAt.first[vertex] !== end) return;
      const edge = this.nearestAcross(vertex, reach, (tag) => mayJoin(this.tags[end >> 1], tag));
      if (edge < 0) return;
      const [a, b] = [ends[2 * edge], ends[2 * edge + 1]];
      const nearer = this.distance(vertex, a) <= this.distance(vertex, b) ? a : b;
      if (this.distance(vertex, nearer) <= Math.min(reach, tolerance)) merged.unite(vertex, nearer);
      else if (reach <= tolerance || this.isInSlit(vertex, a, b)) junctions.push([edge, vertex]);
    });
    const hasMerged = merged.setCount < soup.flags.length;
    if (!hasMerged && junctions.length === 0) return undefined;
    const splits = new EdgeSplits();
    for (const [edge, vertex] of junctions) splits.add(ends[2 * edge], ends[2 * edge + 1], vertex);
    return mergeSets(splits.applyTo(soup), merged);
  }

  private isInSlit(vertex: number, a: number, b: number): boolean {
    const [point, from, to] = [vertex, a, b].map((it) => pointOf(this.soup.vertices, it));
    const share = nearestShare(from, to, point);
    const width = distanceBetween(point, pointAlong(from, to, share));
    return width < SLIT_SLOPE * Math.min(share, 1 - share) * this.distance(a, b);
  }

  private nearestAcross(vertex: number, reach: number, mayJoin: (tag: number) => boolean): number {
    const { vertices } = this.soup;
    const point = pointOf(vertices, vertex);
    this.tree ??= new BoxTree(buildBoxTree(gatherPoints(vertices, this.ends)));
    let paths: Map<number, number> | undefined;
    let nearest = -1;
    let least = reach;
    for (const edge of this.tree.inBox(boxAround(...point, reach))) {
      const [a, b] = [this.ends[2 * edge], this.ends[2 * edge + 1]];
      if (a === vertex || b === vertex || this.apexes[edge] === vertex) continue;
      const [from, to] = [pointOf(vertices, a), pointOf(vertices, b)];
      const distance = distanceBetween(point, pointAlong(from, to, nearestShare(from, to, point)));
      if (distance > least || !mayJoin(this.tags[edge])) continue;
      paths ??= this.pathsFrom(vertex, 2 * reach);
      // Merging neighbours would flatten the rim of a thin wall, or eat a finely cut border.
      if (paths.has(a) || paths.has(b)) continue;
      nearest = edge;
      least = distance;
    }
    return nearest;
  }

  /** The vertices to which the border runs fairly straight from a start, and how far that is. */
  private pathsFrom(start: number, longest: number): Map<number, number> {
    const { ends, endsAt } = this;
    const paths = new Map([[start, 0]]);
    for (const [vertex, path] of paths) {
      for (let end = endsAt.first[vertex]; end >= 0; end = endsAt.next[end]) {
        const next = ends[end ^ 1];
        const length = path + this.distance(vertex, next);
        const isAlong = length <= longest && length <= 2 * this.distance(start, next);
        if (isAlong && !paths.has(next) && paths.size < MAX_WALK) paths.set(next, length);
      }
    }
    return paths;
  }

  private distance(a: number, b: number): number {
    return Math.sqrt(distanceSquaredAt(this.soup.vertices, 3 * a, 3 * b));
  }
}
