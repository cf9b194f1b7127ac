// Cutting leaves edges and triangles that are tiny only by rounding or bonding. They are removed
// without a look at what is near, so the result must be cut and labelled again.
import { distanceSquaredAt, dotAt, normalAt } from '../../geometry/vectors.js';
import { edgeRingsOf, ringOf } from '../edge-rings.js';
import { nextCorner, previousCorner } from '../topology.js';
import { EdgeSplits, Flag, hasFlag, mergeVertices, type Soup } from './soup.js';

const PASSES = 24;

const normal = new Float64Array(3);

/** Among altered vertices. Returns the same soup if nothing is narrower than `reach`. */
export function removeTinyFeatures(given: Soup, reach: number): Soup {
  let soup = given;
  for (let pass = 0; pass < PASSES; pass++) {
    const before = soup;
    soup = collapseShortEdges(soup, reach);
    soup = splitUnderCaps(soup, reach);
    if (soup === before) break;
  }
  return soup;
}

/** A vertex of the file stays, rather than one that mending made. None moves twice. */
function collapseShortEdges(soup: Soup, reach: number): Soup {
  const { vertices, triangles, flags } = soup;
  const targets = Int32Array.from(flags, (_, vertex) => vertex);
  const isTarget = new Uint8Array(flags.length);
  let hasMerged = false;
  const rankOf = (vertex: number): number =>
    (flags[vertex] & Flag.Altered ? flags.length : 0) + vertex;
  for (let side = 0; side < triangles.length; side++) {
    const a = targets[triangles[side]];
    const b = targets[triangles[nextCorner(side)]];
    if (a === b || !((flags[a] | flags[b]) & Flag.Altered)) continue;
    if (distanceSquaredAt(vertices, 3 * a, 3 * b) >= reach * reach) continue;
    const kept = rankOf(a) < rankOf(b) ? a : b;
    const gone = a + b - kept;
    if (isTarget[gone]) continue;
    targets[gone] = kept;
    isTarget[kept] = 1;
    flags[kept] |= Flag.Suspect;
    hasMerged = true;
  }
  return hasMerged ? mergeVertices(soup, targets) : soup;
}

/** The long edge of a cap is led through its tip, which leaves nothing of it. */
function splitUnderCaps(soup: Soup, reach: number): Soup {
  const { vertices: p, triangles } = soup;
  const caps: { corners: number[]; length: number }[] = [];
  let rings: Int32Array | undefined;
  for (let side = 0; side < triangles.length; side++) {
    const a = 3 * triangles[side];
    const b = 3 * triangles[nextCorner(side)];
    const tip = 3 * triangles[previousCorner(side)];
    if (!hasFlag(soup, (side / 3) | 0, Flag.Altered) || !(dotAt(p, tip, a, b) < 0)) continue;
    const length = Math.sqrt(distanceSquaredAt(p, a, b));
    const height = normalAt(p, a, b, tip, normal) / length;
    if (height >= reach) continue;
    rings ??= edgeRingsOf(triangles, soup.flags.length);
    const apexes = ringOf(rings, side).map((other) => 3 * triangles[previousCorner(other)]);
    if (apexes.some((apex) => makesFlatter(p, a, b, tip, apex, height))) continue;
    caps.push({ corners: [a / 3, b / 3, tip / 3], length });
  }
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
