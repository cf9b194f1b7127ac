import { IntList } from '../../base/arrays.js';
import type { Budget } from '../../base/budget.js';
import { GaveUp } from '../../base/gave-up.js';
import { TripleMap } from '../../base/triple-map.js';
import { boxOfPoints, diagonalOf } from '../../geometry/box.js';
import { exactGrid, powerOfTwoBelow } from '../../geometry/rational-points.js';
import { buildBvh, type BvhData } from '../../spatial/bvh.js';
import { cutTriangles, type Cut } from '../cut/cut.js';
import { distinctTriangles, type Distinct } from '../cut/distinct.js';
import { findSuspectPairs } from '../intersections.js';
import { firstAtSamePlace } from '../equal-rows.js';
import { removeCollinearTriangles } from './collinear-triangles.js';
import { Flag, hasFlag, mergeVertices, SoupTriangles, withVertices, type Soup } from './soup.js';

const MAX_ROUNDS = 24;
/** In diagonals: the first grid that offending vertices are rounded to. */
const SNAP = 1e-7;
/** A pair of triangles that meet costs as much as this many points. */
const POINTS_PER_PAIR = 0.25;

/** A soup whose triangles are equal or do not cross. */
interface Resolved {
  soup: Soup;
  distinct: Distinct;
  bvh: BvhData;
  /** Whether anything had to be cut. */
  wasCut: boolean;
}

/**
 * Cuts the suspect triangles where they meet others. Rounding the new points can make new crossings:
 * those vertices are then rounded to a coarser grid, and cut again (Lazard and Valque, 2025).
 */
export function resolveCrossings(given: Soup, budget: Budget): Resolved {
  const bounds = boxOfPoints(given.vertices);
  const largest = Math.max(...bounds.map(Math.abs));
  const exactness = { grid: exactGrid(largest), error: 2 * Number.EPSILON * largest };
  const firstSnap = powerOfTwoBelow(Math.max(SNAP * diagonalOf(bounds), 256 * exactness.error));
  let soup = given;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    soup = withoutDegenerate(soup, exactness.grid);
    const distinct = distinctTriangles(soup);
    const isSuspect = new Uint8Array(distinct.triangles.length / 3);
    distinct.indexOf.forEach((index, t) => (isSuspect[index] = +hasFlag(soup, t, Flag.Suspect)));
    const pairs = findSuspectPairs(distinct, isSuspect, (count) =>
      budget.spend(POINTS_PER_PAIR * count),
    );
    soup.flags.forEach((flags, vertex) => (soup.flags[vertex] = flags & ~Flag.Suspect));
    if (pairs.length === 0) return { soup, distinct, bvh: buildBvh(distinct), wasCut: round > 0 };
    const offenders = new IntList();
    for (const t of pairs) {
      for (let i = 0; i < 3; i++) offenders.push(distinct.triangles[3 * t + i]);
    }
    for (const vertex of offenders.view()) soup.flags[vertex] |= Flag.Suspect;
    if (round % 2 === 1) snap(soup, offenders.view(), firstSnap * (1 << (round >> 2)));
    else soup = withPieces(soup, distinct, cutTriangles(distinct, pairs, exactness, budget));
  }
  throw new GaveUp('Rounding kept making new crossings');
}

/** Welds equal vertices, and removes the triangles that have no area. */
function withoutDegenerate(given: Soup, grid: number): Soup {
  const { vertices, flags } = given;
  for (let i = 0; i < vertices.length; i++) {
    const rounded = Math.round(vertices[i] / grid) * grid;
    if (rounded === vertices[i]) continue;
    vertices[i] = rounded;
    flags[(i / 3) | 0] |= Flag.Suspect;
  }
  const welded = mergeVertices(given, firstAtSamePlace(vertices));
  const [triangles, tags] = [IntList.of(welded.triangles), IntList.of(welded.tags)];
  removeCollinearTriangles(vertices, triangles, tags);
  return { ...welded, triangles: triangles.view(), tags: tags.view() };
}

function withPieces(soup: Soup, { indexOf, senses }: Distinct, { added, pieces }: Cut): Soup {
  const { triangles, tags } = soup;
  const result = new SoupTriangles(tags.length);
  for (let t = 0; t < tags.length; t++) {
    const own = pieces.get(indexOf[t]);
    if (!own) result.add(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], tags[t]);
    for (const [a, b, c] of own ?? []) {
      if (senses[t] > 0) result.add(a, b, c, tags[t]);
      else result.add(a, c, b, tags[t]);
      for (const vertex of [a, b, c]) {
        if (vertex < soup.flags.length) soup.flags[vertex] |= Flag.Suspect | Flag.Altered;
      }
    }
  }
  return result.over(withVertices(soup, added));
}

/** Rounds the offenders to the grid, and every other vertex in the same cells. */
function snap({ vertices: p, flags }: Soup, offenders: Int32Array, grid: number): void {
  const cells = new TripleMap(offenders.length);
  // Cells that are 2³² apart share a key, which merely rounds a vertex too many.
  const cellOf = (at: number): number => Math.round(p[at] / grid) | 0;
  for (const v of offenders) cells.set(cellOf(3 * v), cellOf(3 * v + 1), cellOf(3 * v + 2), 0);
  for (let at = 0; at < p.length; at += 3) {
    if (cells.get(cellOf(at), cellOf(at + 1), cellOf(at + 2)) < 0) continue;
    for (let i = at; i < at + 3; i++) p[i] = Math.round(p[i] / grid) * grid;
    flags[at / 3] |= Flag.Suspect | Flag.Altered;
  }
}
