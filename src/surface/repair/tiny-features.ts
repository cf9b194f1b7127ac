// Cutting leaves edges and triangles that are tiny only by rounding or bonding. They are removed
// without a look at what is near, so the result must be cut and labelled again.
import { distanceSquaredAt, dotAt, normalAt } from '../../geometry/vectors.js';
import { nextCorner, previousCorner } from '../topology.js';
import { EdgeSplits, Flag, hasFlag, mergeVertices, type Soup } from './soup.js';

const PASSES = 4;

/** Among altered vertices. Returns the same soup if nothing is narrower than `reach`. */
export function removeTinyFeatures(given: Soup, reach: number): Soup {
  let soup = given;
  for (let pass = 0; pass < PASSES; pass++) {
    const before = soup;
    soup = collapseShortEdges(soup, reach);
    if (soup === before || pass % 2 === 1) soup = splitUnderCaps(soup, reach);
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
  const splits = new EdgeSplits();
  const normal = new Float64Array(3);
  for (let side = 0; side < triangles.length; side++) {
    const a = 3 * triangles[side];
    const b = 3 * triangles[nextCorner(side)];
    const tip = 3 * triangles[previousCorner(side)];
    if (!(dotAt(p, tip, a, b) < 0) || !hasFlag(soup, (side / 3) | 0, Flag.Altered)) continue;
    const isFlat = normalAt(p, a, b, tip, normal) < reach * Math.sqrt(distanceSquaredAt(p, a, b));
    if (isFlat) splits.add(a / 3, b / 3, tip / 3);
  }
  return splits.isEmpty ? soup : splits.applyTo(soup);
}
