// Cutting leaves edges and triangles that are tiny only by rounding or bonding. They are removed
// without a look at what is near, so the result must be cut and labelled again.
import { concatenated, IntList } from '../../base/arrays.js';
import { distanceSquaredAt, dotAt, normalAt } from '../../geometry/vectors.js';
import { nextCorner, previousCorner } from '../topology.js';
import { EdgeSplits, Flag, hasFlag, mergeVertices, SoupTriangles, type Soup } from './soup.js';

const PASSES = 24;
const RINGS = 3;

const normal = new Float64Array(3);

/** Among altered vertices. Returns the same soup if nothing is narrower than `reach`. */
export function removeTinyFeatures(given: Soup, reach: number): Soup {
  const { near, far, isPinned } = partAtAltered(given);
  let soup = near;
  for (let pass = 0; pass < PASSES; pass++) {
    const before = soup;
    soup = collapseShortEdges(soup, reach, isPinned);
    soup = splitUnderCaps(soup, reach, isPinned);
    if (soup === before) break;
  }
  if (soup === near) return given;
  const triangles = concatenated([far.triangles, soup.triangles]);
  return { ...soup, triangles, tags: concatenated([far.tags, soup.tags]) };
}

/** The triangles within a few rings of altered vertices, and the others, whose vertices are pinned. */
function partAtAltered(soup: Soup): { near: Soup; far: Soup; isPinned: Uint8Array } {
  const { triangles, tags } = soup;
  let reached = soup.flags.map((flags) => flags & Flag.Altered);
  for (let ring = 1; ring < RINGS; ring++) {
    const wider = reached.slice();
    for (let t = 0; t < tags.length; t++) {
      if (!hasAny(triangles, t, reached)) continue;
      for (let corner = 3 * t; corner < 3 * t + 3; corner++) wider[triangles[corner]] = 1;
    }
    reached = wider;
  }
  const near = new SoupTriangles(1024);
  const far = new SoupTriangles(tags.length);
  for (let t = 0; t < tags.length; t++) {
    const part = hasAny(triangles, t, reached) ? near : far;
    part.add(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], tags[t]);
  }
  return { near: near.over(soup), far: far.over(soup), isPinned: reached.map((flag) => +!flag) };
}

function hasAny(triangles: Int32Array, t: number, flags: Uint8Array): boolean {
  return (flags[triangles[3 * t]] | flags[triangles[3 * t + 1]] | flags[triangles[3 * t + 2]]) > 0;
}

/** The sides of the triangles that have an altered vertex. */
function alteredSides(soup: Soup): Int32Array {
  const sides = new IntList();
  for (let t = 0; t < soup.tags.length; t++) {
    if (hasFlag(soup, t, Flag.Altered)) sides.push3(3 * t, 3 * t + 1, 3 * t + 2);
  }
  return sides.view();
}

/** A vertex of the file stays, rather than one that mending made. None moves twice. */
function collapseShortEdges(soup: Soup, reach: number, isPinned: Uint8Array): Soup {
  const { vertices, triangles, flags } = soup;
  const targets = new Int32Array(flags.length).map((_, vertex) => vertex);
  const isTarget = new Uint8Array(flags.length);
  let hasMerged = false;
  const rankOf = (vertex: number): number =>
    (flags[vertex] & Flag.Altered ? flags.length : 0) + vertex;
  for (const side of alteredSides(soup)) {
    const a = targets[triangles[side]];
    const b = targets[triangles[nextCorner(side)]];
    if (a === b || !((flags[a] | flags[b]) & Flag.Altered)) continue;
    if (distanceSquaredAt(vertices, 3 * a, 3 * b) >= reach * reach) continue;
    const kept = rankOf(a) < rankOf(b) ? a : b;
    const gone = a + b - kept;
    if (isTarget[gone] || isPinned[gone]) continue;
    targets[gone] = kept;
    isTarget[kept] = 1;
    flags[kept] |= Flag.Suspect;
    hasMerged = true;
  }
  return hasMerged ? mergeVertices(soup, targets) : soup;
}

/** The long edge of a cap is led through its tip, which leaves nothing of it. */
function splitUnderCaps(soup: Soup, reach: number, isPinned: Uint8Array): Soup {
  const { vertices: p, triangles } = soup;
  const flat: { corners: number[]; length: number; height: number }[] = [];
  for (const side of alteredSides(soup)) {
    const a = 3 * triangles[side];
    const b = 3 * triangles[nextCorner(side)];
    const tip = 3 * triangles[previousCorner(side)];
    if (!(dotAt(p, tip, a, b) < 0) || (isPinned[a / 3] && isPinned[b / 3])) continue;
    const length = Math.sqrt(distanceSquaredAt(p, a, b));
    const height = normalAt(p, a, b, tip, normal) / length;
    if (height < reach) flat.push({ corners: [a / 3, b / 3, tip / 3], length, height });
  }
  if (flat.length === 0) return soup;

  const apexesOn = apexesOfEdges(
    soup,
    flat.map(({ corners }) => corners),
  );
  const caps = flat.filter(({ corners: [a, b, tip], height }) =>
    apexesOn(a, b).every((apex) => !makesFlatter(p, 3 * a, 3 * b, 3 * tip, 3 * apex, height)),
  );
  if (caps.length === 0) return soup;

  // Splits at the same vertices could undo each other, so only the longest is made.
  const splits = new EdgeSplits();
  const isBusy = new Uint8Array(soup.flags.length);
  for (const { corners } of caps.sort((first, second) => second.length - first.length)) {
    if (corners.some((vertex) => isBusy[vertex])) continue;
    for (const vertex of corners) isBusy[vertex] = 1;
    splits.add(corners[0], corners[1], corners[2]);
  }
  return splits.applyTo(soup);
}

/** Finds the third vertices of the triangles on some edges, which are given by their two ends. */
function apexesOfEdges(
  { triangles, flags }: Soup,
  edges: number[][],
): (a: number, b: number) => number[] {
  const keyOf = (a: number, b: number): number => Math.min(a, b) * flags.length + Math.max(a, b);
  const apexes = new Map<number, number[]>(edges.map(([a, b]) => [keyOf(a, b), []]));
  const isEnd = new Uint8Array(flags.length);
  for (const [a, b] of edges) isEnd[a] = isEnd[b] = 1;
  for (let side = 0; side < triangles.length; side++) {
    if (!isEnd[triangles[side]]) continue;
    const key = keyOf(triangles[side], triangles[nextCorner(side)]);
    apexes.get(key)?.push(triangles[previousCorner(side)]);
  }
  return (a, b) => apexes.get(keyOf(a, b))!;
}

/** Whether a neighbour on the edge ab would leave a flatter cap, whose split would undo this one. */
function makesFlatter(
  p: Float64Array,
  a: number,
  b: number,
  tip: number,
  apex: number,
  height: number,
): boolean {
  const end = dotAt(p, a, b, apex) < 0 ? a : dotAt(p, b, a, apex) < 0 ? b : -1;
  if (end < 0) return false;
  return normalAt(p, tip, apex, end, normal) <= height * Math.sqrt(distanceSquaredAt(p, tip, apex));
}
