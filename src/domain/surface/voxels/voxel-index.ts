import type { IntList } from '../../../base/arrays.js';
import type { NearestPoint } from '../../../geometry/triangle.js';
import { PLANE_THICKNESS } from '../../../kernel/surface-terms.js';
import { cellCentre, type VoxelGridData } from './voxel-grid.js';

/** A query that spans more cells than this along an axis is left to the tree. */
const WIDEST_SPAN = 4;
/** So is one that meets a longer list than this in a row of cells. */
const CROWDED = 96;

/**
 * One thread's queries on a shared voxel grid. They narrow down the triangles that need a real
 * test, and return false where the tree would do that faster.
 */
export class VoxelIndex {
  readonly cells: Uint8Array;
  private readonly starts: Int32Array;
  private readonly members: Int32Array;
  private readonly planes: Float32Array;
  private readonly originX: number;
  private readonly originY: number;
  private readonly originZ: number;
  readonly cellSide: number;
  private readonly scale: number;
  private readonly countX: number;
  private readonly countY: number;
  private readonly countZ: number;

  constructor(data: VoxelGridData) {
    this.cells = data.cells;
    this.starts = data.starts;
    this.members = data.members;
    this.planes = data.planes;
    [this.originX, this.originY, this.originZ] = data.origin;
    this.cellSide = data.cellSide;
    this.scale = 1 / data.cellSide;
    this.countX = data.counts[0] | 0;
    this.countY = data.counts[1] | 0;
    this.countZ = data.counts[2] | 0;
  }

  /** -1 outside the grid, which is more than a cell away from the surface. */
  cellAt(x: number, y: number, z: number): number {
    const { scale, countX, countY } = this;
    const i = (x - this.originX) * scale;
    const j = (y - this.originY) * scale;
    const k = (z - this.originZ) * scale;
    if (!(i >= 0 && i < countX && j >= 0 && j < countY && k >= 0 && k < this.countZ)) return -1;
    return ((k | 0) * countY + (j | 0)) * countX + (i | 0);
  }

  /** No triangle is this close to any point of the cell, even along each axis alone. */
  clearance(cell: number): number {
    return (cell < 0 ? 1 : (this.cells[cell] >> 1) - 1) * this.cellSide;
  }

  /**
   * Ends the segment, which starts in the cell, at the cell's centre, and appends the triangles
   * that it may cross.
   */
  collectToCentre(cell: number, ends: Float64Array, found: IntList): boolean {
    const { starts, members, planes, scale, cellSide, countX, countY } = this;
    const row = (cell / countX) | 0;
    const i = cell - row * countX;
    const k = (row / countY) | 0;
    const j = row - k * countY;
    ends[3] = cellCentre(this.originX, cellSide, i);
    ends[4] = cellCentre(this.originY, cellSide, j);
    ends[5] = cellCentre(this.originZ, cellSide, k);
    const last = starts[cell + 1];
    if (last - starts[cell] > CROWDED) return false;

    const ax = (ends[0] - this.originX) * scale;
    const ay = (ends[1] - this.originY) * scale;
    const az = (ends[2] - this.originZ) * scale;
    const bx = (ends[3] - this.originX) * scale;
    const by = (ends[4] - this.originY) * scale;
    const bz = (ends[5] - this.originZ) * scale;
    for (let member = starts[cell]; member < last; member++) {
      const t = members[member];
      if (mayStraddle(height(planes, t, ax, ay, az), height(planes, t, bx, by, bz))) found.push(t);
    }
    return true;
  }

  /** Appends, once each, the triangles that the segment may cross. */
  collectAlong(ends: Float64Array, found: IntList): boolean {
    const { starts, members, planes, scale, countX, countY } = this;
    const ax = (ends[0] - this.originX) * scale;
    const ay = (ends[1] - this.originY) * scale;
    const az = (ends[2] - this.originZ) * scale;
    const bx = (ends[3] - this.originX) * scale;
    const by = (ends[4] - this.originY) * scale;
    const bz = (ends[5] - this.originZ) * scale;
    const span = Math.max(Math.abs(bx - ax), Math.abs(by - ay), Math.abs(bz - az));
    if (!(span <= WIDEST_SPAN)) return false;
    const firstI = clampedIndex(ax < bx ? ax : bx, countX);
    const lastI = clampedIndex(ax < bx ? bx : ax, countX);
    const firstJ = clampedIndex(ay < by ? ay : by, countY);
    const lastJ = clampedIndex(ay < by ? by : ay, countY);
    const lastK = clampedIndex(az < bz ? bz : az, this.countZ);
    for (let k = clampedIndex(az < bz ? az : bz, this.countZ); k <= lastK; k++) {
      for (let j = firstJ; j <= lastJ; j++) {
        const row = (k * countY + j) * countX;
        const first = starts[row + firstI];
        const last = starts[row + lastI + 1];
        if (last - first > CROWDED) return false;
        for (let member = first; member < last; member++) {
          const t = members[member];
          if (!mayStraddle(height(planes, t, ax, ay, az), height(planes, t, bx, by, bz))) continue;
          if (found.indexOf(t) < 0) found.push(t);
        }
      }
    }
    return true;
  }

  /** Offers a started search the triangles that may be within its reach. */
  searchBall(search: NearestPoint, firstWillDo: boolean): boolean {
    const { starts, members, planes, scale, countX, countY } = this;
    const reach = Math.sqrt(search.squaredDistance) * scale + PLANE_THICKNESS;
    if (!(2 * reach <= WIDEST_SPAN)) return false;
    const x = (search.x - this.originX) * scale;
    const y = (search.y - this.originY) * scale;
    const z = (search.z - this.originZ) * scale;
    const firstI = clampedIndex(x - reach, countX);
    const lastI = clampedIndex(x + reach, countX);
    const firstJ = clampedIndex(y - reach, countY);
    const lastJ = clampedIndex(y + reach, countY);
    const lastK = clampedIndex(z + reach, this.countZ);
    for (let k = clampedIndex(z - reach, this.countZ); k <= lastK; k++) {
      for (let j = firstJ; j <= lastJ; j++) {
        const row = (k * countY + j) * countX;
        const first = starts[row + firstI];
        const last = starts[row + lastI + 1];
        if (last - first > CROWDED) return false;
        for (let member = first; member < last; member++) {
          const t = members[member];
          if (Math.abs(height(planes, t, x, y, z)) > reach) continue;
          search.offer(t);
          if (firstWillDo && search.triangle >= 0) return true;
        }
      }
    }
    return true;
  }
}

function clampedIndex(coordinate: number, count: number): number {
  return coordinate >= count ? count - 1 : coordinate > 0 ? coordinate | 0 : 0;
}

function height(planes: Float32Array, t: number, x: number, y: number, z: number): number {
  const at = 4 * t;
  return planes[at] * x + planes[at + 1] * y + planes[at + 2] * z - planes[at + 3];
}

function mayStraddle(a: number, b: number): boolean {
  return a * b <= 0 || Math.abs(a) <= PLANE_THICKNESS || Math.abs(b) <= PLANE_THICKNESS;
}
