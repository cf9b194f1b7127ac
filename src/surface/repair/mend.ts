// From any triangles to a valid complex: weld, orient, cap, bond, cut and label. Each step does
// nothing where nothing is wrong.
import { Budget } from '../../base/budget.js';
import { DisjointSets } from '../../base/disjoint-sets.js';
import { triangleNormal } from '../../geometry/triangle.js';
import { Bvh } from '../../spatial/bvh.js';
import { labelCells, type Complex } from '../cut/label.js';
import { edgeRingsOf } from '../edge-rings.js';
import { findSuspectPairs } from '../intersections.js';
import type { TriangleSurface } from '../surface.js';
import { findBodies, looseBodiesInSolids, type Bodies } from './bodies.js';
import { bond, type NearMiss } from './bond.js';
import { findCavities } from './nesting.js';
import { resolveCrossings } from './resolve.js';
import { settle } from './settle.js';
import { Flag, hasFlag, reachesFor, soupOf, type Reaches, type Soup } from './soup.js';
import { closeWideCracks, gatherShards, isOpen, joinEqualBorders, weld } from './weld.js';

/** Features narrower than so many touches are removed, if they are below this share of the tolerance and of any body. */
const TINY = 2;
const TINY_SHARE = 0.2;
/** The points that cutting may make: so many, and so many more for each triangle. */
const BASE_POINTS = 1_000_000;
const POINTS_PER_TRIANGLE = 20;

export interface MendJob extends TriangleSurface {
  /** The file or named body of each triangle. No two of them share a vertex. */
  pieceOf: Int32Array;
  /** The named bodies among those. */
  named: number[];
  /** If known: all the triangles that meet others. */
  crossing?: Int32Array;
  tolerance: number;
  contact: number;
  innerWalls: boolean;
}

/** What had to be done. */
export interface Mending {
  hasWelded: boolean;
  holes: number;
  openEnds: number;
  hasCut: boolean;
  /** The widest gap that was closed, or -1. */
  widestGap: number;
  nearMisses: NearMiss[];
  /** Whether walls or sheets were dropped within a solid of their own part. */
  hasDroppedWalls: boolean;
  /** Parts that were taken for solids, but may be sheets. */
  looseParts: number[];
}

export interface Mended extends Complex {
  /** For each triangle, the given one that it lies on; for a cap, a neighbour. */
  sources: Int32Array;
  /** For each triangle, the open end that it closes, from 1; else 0. */
  openEndOf: Int32Array;
  /** The caps, which the file lacks. */
  caps: TriangleSurface;
  /** For each file, the first of those that it closes together with. */
  partOf: number[];
  /** The part of each region, from 1. */
  regionParts: number[];
  /** The parts of which some triangle is left. */
  partsLeft: number[];
  mending: Mending;
}

export function mendSurface(job: MendJob): Mended {
  const { tolerance, contact, innerWalls, pieceOf } = job;
  const reaches = reachesFor(job.vertices, tolerance);
  const budget = new Budget(
    BASE_POINTS + POINTS_PER_TRIANGLE * pieceOf.length,
    'Too many triangles cross to cut them all',
  );
  const given = soupOf(job, job.crossing);
  const { welded, partOf } = weldParts(given, pieceOf, reaches);
  const bodies = findBodies(welded, (tag) => partOf[pieceOf[tag]], { tolerance, innerWalls });
  const caps = {
    vertices: bodies.soup.vertices.slice(),
    triangles: bodies.soup.triangles.slice(welded.triangles.length),
  };

  const bvh = new Bvh(bodies.soup);
  const partners = findPartners(bodies, budget);
  findCavities(bodies, partners, bvh);
  const widest = TINY_SHARE * Math.min(tolerance, thinnestOf(bodies));
  const narrowest = Math.min(TINY * reaches.touch, widest);
  const { yields, ...bonds } = bond(bodies, partners, bvh, { ...reaches, contact, innerWalls });

  const { soup, wasCut, ...resolved } = resolveCrossings(bodies.soup, budget);
  const { regionParts, droppedArea, copies, ...complex } = labelCells(
    {
      ...resolved,
      bodies: bodies.list,
      bodyOf: soup.tags.map((t) => bodies.bodyOf[t]),
      yields: new Uint8Array(soup.tags.map((t) => yields[t])),
    },
    {
      speck: tolerance,
      touch: reaches.touch,
      bond: Math.max(tolerance, contact),
      innerWalls,
      wholeParts: new Set(job.named.filter((piece) => partOf.lastIndexOf(piece) === piece)),
      keptParts: keptParts(bodies, partOf),
    },
  );
  const tagged = { ...complex, flags: soup.flags, tags: copies.map((copy) => soup.tags[copy]) };
  const { vertices, triangles, sides, tags } = settle(tagged, [narrowest, widest], budget);
  const loose = looseBodiesInSolids(bodies.list);
  return {
    vertices,
    triangles,
    sides,
    sources: tags.map((t) => bodies.sources[t]),
    openEndOf: tags.map((t) => bodies.openEndOf[t]),
    caps,
    partOf,
    regionParts,
    partsLeft: [...new Set(tags.map((t) => bodies.list[bodies.bodyOf[t]].part))],
    mending: {
      ...bonds,
      hasWelded: welded !== given,
      holes: bodies.holeCount,
      openEnds: bodies.openEndOf.reduce((most, end) => Math.max(most, end), 0),
      hasCut: wasCut,
      hasDroppedWalls: droppedArea > 100 * tolerance * tolerance,
      looseParts: [...new Set(loose.map(({ part }) => part))],
    },
  };
}

/** A file's own cracks close first. Files whose open edges then join are one part. */
function weldParts(
  given: Soup,
  pieceOf: Int32Array,
  reaches: Reaches,
): { welded: Soup; partOf: number[] } {
  const count = pieceOf.reduce((most, piece) => Math.max(most, piece + 1), 0);
  const parts = new DisjointSets(count);
  if (!isOpen(given)) return { welded: given, partOf: Array.from({ length: count }, (_, i) => i) };
  let welded = (count === 1 && gatherShards(given)) || given;
  welded = weld(welded, reaches, (t, u) => pieceOf[t] === pieceOf[u]);
  if (count > 1) welded = weld(joinEqualBorders(welded), reaches);
  welded = closeWideCracks(welded);
  if (count > 1) {
    const pieceAt = (side: number): number => pieceOf[welded.tags[(side / 3) | 0]];
    const rings = edgeRingsOf(welded.triangles, welded.flags.length);
    rings.forEach((twin, side) => parts.unite(pieceAt(side), pieceAt(twin)));
  }
  return { welded, partOf: Array.from({ length: count }, (_, piece) => parts.find(piece)) };
}

/** For each body, the others that it meets. Only the triangles that meet stay suspect. */
function findPartners({ soup, list, bodyOf }: Bodies, budget: Budget): Set<number>[] {
  const partners = list.map(() => new Set<number>());
  if (list.length === 1) return partners;
  const isSuspect = Uint8Array.from(bodyOf, (_, t) => +hasFlag(soup, t, Flag.Suspect));
  const pairs = findSuspectPairs(soup, isSuspect, (count) => budget.spend(count / 10));
  soup.flags.forEach((flags, vertex) => {
    if (!(flags & Flag.Altered)) soup.flags[vertex] = 0;
  });
  pairs.forEach((t, i) => {
    soup.flags[soup.triangles[3 * t]] |= Flag.Suspect;
    if (bodyOf[t] !== bodyOf[pairs[i ^ 1]]) partners[bodyOf[t]].add(bodyOf[pairs[i ^ 1]]);
  });
  return partners;
}

/** Twice the volume over the area, of the solid where that is least. */
function thinnestOf({ soup, list, bodyOf }: Bodies): number {
  const doubledAreas = new Float64Array(list.length);
  const normal = new Float64Array(4);
  bodyOf.forEach((body, t) => {
    triangleNormal(soup.vertices, soup.triangles, t, normal);
    doubledAreas[body] += normal[3];
  });
  // Crumbs beside a part's main body have no say.
  const largest = new Map<number, number>();
  list.forEach(({ kind, part, volume }, body) => {
    const other = list[largest.get(part) ?? -1];
    if (kind === 'closed' && volume > (other?.volume ?? 0)) largest.set(part, body);
  });
  const thicknesses = [...largest.values()].map(
    (body) => (4 * list[body].volume) / doubledAreas[body],
  );
  return thicknesses.reduce((least, thickness) => Math.min(least, thickness), Infinity);
}

/** A file that is given beside others is not dropped for lying within a region. */
function keptParts({ list }: Bodies, partOf: number[]): Set<number> {
  const solid = new Set(list.filter(({ kind }) => kind !== 'sheet').map(({ part }) => part));
  return new Set(partOf.filter((part, file) => !solid.has(part) || part !== file));
}
