import { DisjointSets } from '../../base/disjoint-sets.js';
import { dotAt, normalAt } from '../../geometry/vectors.js';
import { isFirstOfRing } from '../edge-rings.js';
import type { LinkedSurface } from '../surface.js';
import { nextCorner, previousCorner } from '../topology.js';
import { Rank } from '../../kernel/surface-terms.js';

/** The angles round the tip of a cone add up to less than this. */
const TIP_ANGLE = 1.5 * Math.PI;

/** A vertex at a fold, or at a border between labels, is on a curve; the tip of a cone is a corner. */
export function inputRanksOf(
  { vertices: p, triangles, rings }: LinkedSurface,
  isFold: (side: number) => boolean,
  labels: Int32Array,
): Uint8Array {
  const ranks = new Uint8Array(p.length / 3);
  for (let side = 0; side < rings.length; side++) {
    if (!isFold(side) && labels[(side / 3) | 0] === labels[(rings[side] / 3) | 0]) continue;
    ranks[triangles[side]] = ranks[triangles[nextCorner(side)]] = Rank.Curve;
  }
  const angles = new Float64Array(ranks.length);
  const normal = new Float64Array(3);
  for (let corner = 0; corner < triangles.length; corner++) {
    const vertex = triangles[corner];
    if (ranks[vertex] !== Rank.Free) continue;
    const a = 3 * triangles[nextCorner(corner)];
    const b = 3 * triangles[previousCorner(corner)];
    angles[vertex] += Math.atan2(normalAt(p, 3 * vertex, a, b, normal), dotAt(p, 3 * vertex, a, b));
  }
  for (let vertex = 0; vertex < ranks.length; vertex++) {
    if (angles[vertex] > 0 && angles[vertex] < TIP_ANGLE) ranks[vertex] = Rank.Corner;
  }
  return ranks;
}

/** A singular vertex is on a curve if it has two singular edges, and all its fans join there. */
export function singularRanksOf({ vertices, triangles, rings }: LinkedSurface): Uint8Array {
  const ranks = new Uint8Array(vertices.length / 3);
  const fans = new DisjointSets(rings.length);
  const singularEdges = new Int32Array(ranks.length);
  for (let side = 0; side < rings.length; side++) {
    const twin = rings[side];
    const isAlike = triangles[twin] === triangles[side];
    fans.unite(side, isAlike ? twin : nextCorner(twin));
    fans.unite(nextCorner(side), isAlike ? nextCorner(twin) : twin);
    const isSingular = twin === side || rings[twin] !== side;
    if (!isSingular || !isFirstOfRing(rings, side)) continue;
    singularEdges[triangles[side]]++;
    singularEdges[triangles[nextCorner(side)]]++;
  }
  const fanCounts = new Int32Array(ranks.length);
  for (let corner = 0; corner < rings.length; corner++) {
    if (fans.find(corner) === corner) fanCounts[triangles[corner]]++;
  }
  for (let vertex = 0; vertex < ranks.length; vertex++) {
    const edges = singularEdges[vertex];
    if (fanCounts[vertex] > 1) ranks[vertex] = Rank.Corner;
    else if (edges > 0) ranks[vertex] = edges === 2 ? Rank.Curve : Rank.Corner;
  }
  return ranks;
}
