import { FloatList, shared, sharedCopy } from '../../base/arrays.js';
import { centreOf, grown, longestSide, type Box } from '../../geometry/box.js';
import { nextCorner } from '../../surface/topology.js';
import { distanceAt } from '../../geometry/vectors.js';
import { Bvh } from '../../spatial/bvh.js';
import { buildBoxTree, BoxTree, type BoxTreeData } from '../../spatial/box-tree.js';
import type { VoxelGridData } from '../surface/voxels/voxel-grid.js';
import type { WeightedSurface, WindingNumber } from '../../surface/winding-number.js';
import { isFirstOfRing } from '../../surface/edge-rings.js';

/** What a grid cell knows. Other values are `Zero` plus the rounded winding number of its centre. */
export const enum Level {
  /** Not yet asked for. Threads that race to fill it in write the same value. */
  Unknown = 0,
  /** The winding number may pass a half here, away from the triangles. */
  Unsure = 1,
  Zero = 128,
}

/** Unsure blocks are cut down to this share of the grid's side. */
const FINEST = 1 / 128;
/** Blocks of this many cells along a side are left to be filled in on demand. */
const ON_DEMAND = 4;

export interface WindingCells {
  levels: Uint8Array;
  /** The boxes of the unsure cells. */
  unsure: BoxTreeData;
}

export function levelOf(winding: number): number {
  return Math.min(Math.max(Level.Zero + Math.round(winding), Level.Unsure + 1), 0xff);
}

/** The part of a change in the winding number that no crossing of a triangle explains. */
export function smoothPart(change: number): number {
  return change - Math.round(change);
}

/** Tells the cells where the rounded winding number changes only at triangles from the unsure. */
export function classifyCells(
  surface: WeightedSurface,
  rings: Int32Array,
  { origin, cellSide, counts }: VoxelGridData,
  winding: WindingNumber,
): WindingCells {
  const levels = shared(Uint8Array, counts[0] * counts[1] * counts[2]);
  const unsure = new FloatList();
  const bvh = new Bvh(surface, surface.bvh);
  const openEdges = new BoxTree(buildBoxTree(openEdgePieces(surface, rings, cellSide)));
  const finest = Math.max(1, FINEST * Math.max(...counts));
  const atNodes = new Map<number, number>();

  function windingAtCorner(range: Box, corner: number): number {
    const [i, j, k] = [0, 1, 2].map((axis) => range[axis + 3 * ((corner >> axis) & 1)]);
    const node = (k * (counts[1] + 1) + j) * (counts[0] + 1) + i;
    const value =
      atNodes.get(node) ??
      winding.at(origin[0] + i * cellSide, origin[1] + j * cellSide, origin[2] + k * cellSide);
    atNodes.set(node, value);
    return value;
  }

  /**
   * Whether the rounded winding number changes only at triangles. Away from the open edges it is
   * harmonic but for whole steps, so samples bound it.
   */
  function isSteady(range: Box, box: Box): boolean {
    if (openEdges.anyInBox(grown(box, longestSide(box) / 4))) return false;
    const middle = winding.at(...centreOf(box));
    const margin = 0.47 - Math.abs(smoothPart(middle));
    for (let corner = 0; corner < 8; corner++) {
      if (1.5 * Math.abs(smoothPart(windingAtCorner(range, corner) - middle)) > margin)
        return false;
    }
    return true;
  }

  function fill(range: Box, level: number): void {
    for (let k = range[2]; k < range[5]; k++) {
      for (let j = range[1]; j < range[4]; j++) {
        const row = (k * counts[1] + j) * counts[0];
        levels.fill(level, row + range[0], row + range[3]);
      }
    }
  }

  function visit(range: Box, wasSteady: boolean): void {
    const box = range.map((index, i) => origin[i % 3] + index * cellSide) as Box;
    const steady = wasSteady || isSteady(range, box);
    if (steady && !bvh.anyInBox(box)) return fill(range, levelOf(winding.at(...centreOf(box))));
    const side = longestSide(range);
    if (side > (steady ? ON_DEMAND : finest)) {
      const axis = [0, 1, 2].findIndex((i) => range[i + 3] - range[i] === side);
      const middle = range[axis] + (side >> 1);
      visit(range.with(axis + 3, middle) as Box, steady);
      visit(range.with(axis, middle) as Box, steady);
    } else if (!steady) {
      fill(range, Level.Unsure);
      for (const value of box) unsure.push(value);
    }
  }

  visit([0, 0, 0, ...counts] as Box, false);
  return { levels, unsure: buildBoxTree(sharedCopy(unsure.view())) };
}

/** The edges at which the triangles' weights do not cancel, in pieces no longer than `longest`. */
function openEdgePieces(
  surface: WeightedSurface,
  rings: Int32Array,
  longest: number,
): Float64Array {
  const { vertices: p, triangles, weights } = surface;
  const spans = new FloatList();
  for (let side = 0; side < rings.length; side++) {
    if (!isFirstOfRing(rings, side)) continue;
    let excess = weights[(side / 3) | 0];
    for (let at = rings[side]; at !== side; at = rings[at]) {
      excess += weights[(at / 3) | 0] * (triangles[at] === triangles[side] ? 1 : -1);
    }
    if (excess === 0) continue;
    const a = 3 * triangles[side];
    const b = 3 * triangles[nextCorner(side)];
    const pieces = Math.ceil(distanceAt(p, a, b) / longest);
    for (let end = 1; end <= 2 * pieces; end++) {
      const share = (end >> 1) / pieces;
      for (let i = 0; i < 3; i++) spans.push(p[a + i] + share * (p[b + i] - p[a + i]));
    }
  }
  return spans.view();
}
