import { MILD_CREASE, Rank } from '../../../kernel/surface-terms';
import { Ints, zeros } from '../../base/arrays';
import { inputRanks, singularRanks } from '../reshape/features';
import {
  areas,
  labels,
  nextCorner,
  previousCorner,
  triangleCount,
  triangles,
  vertexCount,
  vertices,
} from '../reshape/surface';
import { dotAt } from '../vectors';
import { foldAt, isPaired, rings } from './facets';

/** The angles round the tip of a cone add up to less than this. */
const TIP_ANGLE = 1.5 * Math.PI;

/** A vertex at a fold, or at a border between labels, is on a curve; the tip of a cone is a corner. */
export function findInputRanks(sharpCosine: f64): void {
  const mild = max(sharpCosine, MILD_CREASE);
  for (let side = 0; side < 3 * triangleCount; side++) {
    if (foldAt(side) >= mild && labels[side / 3] === labels[rings[side] / 3]) continue;
    inputRanks[triangles[side]] = u8(Rank.Curve);
    inputRanks[triangles[nextCorner(side)]] = u8(Rank.Curve);
  }
  const angles = zeros<f64>(vertexCount);
  for (let corner = 0; corner < 3 * triangleCount; corner++) {
    const vertex = triangles[corner];
    if (inputRanks[vertex] !== Rank.Free) continue;
    const a = 3 * triangles[nextCorner(corner)];
    const b = 3 * triangles[previousCorner(corner)];
    angles[vertex] += Math.atan2(areas[corner / 3], dotAt(vertices, 3 * vertex, a, b));
  }
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (angles[vertex] > 0 && angles[vertex] < TIP_ANGLE) inputRanks[vertex] = u8(Rank.Corner);
  }
}

/** A singular vertex is on a curve if it has two singular edges, and all its fans join there. */
export function findSingularRanks(): void {
  const cornerCount = 3 * triangleCount;
  const fans = zeros<i32>(cornerCount);
  const singularEdges = zeros<i32>(vertexCount);
  for (let corner = 0; corner < cornerCount; corner++) fans[corner] = corner;
  for (let side = 0; side < cornerCount; side++) {
    const twin = rings[side];
    const isAlike = triangles[twin] === triangles[side];
    unite(fans, side, isAlike ? twin : nextCorner(twin));
    unite(fans, nextCorner(side), isAlike ? nextCorner(twin) : twin);
    // An edge's lowest side is the one that links upwards.
    if (isPaired(side) || twin < side) continue;
    singularEdges[triangles[side]] += 1;
    singularEdges[triangles[nextCorner(side)]] += 1;
  }
  const fanCounts = zeros<i32>(vertexCount);
  for (let corner = 0; corner < cornerCount; corner++) {
    if (fans[corner] === corner) fanCounts[triangles[corner]] += 1;
  }
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const edges = singularEdges[vertex];
    if (fanCounts[vertex] > 1) singularRanks[vertex] = u8(Rank.Corner);
    else if (edges > 0) singularRanks[vertex] = u8(edges === 2 ? Rank.Curve : Rank.Corner);
  }
}

function unite(parents: Ints, a: i32, b: i32): void {
  const one = rootOf(parents, a);
  const other = rootOf(parents, b);
  parents[max(one, other)] = min(one, other);
}

function rootOf(parents: Ints, item: i32): i32 {
  while (parents[item] !== item) {
    parents[item] = parents[parents[item]];
    item = parents[item];
  }
  return item;
}
