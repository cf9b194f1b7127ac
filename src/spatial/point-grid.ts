import { cubed } from '../base/power.js';
import { FloatList, IntList } from '../base/arrays.js';
import { longestSide, type Box } from '../geometry/box.js';

const MAX_CELLS_PER_SIDE = 64;

/** A growing set of points in a box, chained by the cells of a uniform grid. */
export class PointGrid {
  /** x, y, z and the weight of each point. */
  private readonly points = new FloatList();
  private readonly next = new IntList();
  private readonly heads: Int32Array;
  private readonly cellsPerLength: number;
  /** The cells along a side, with a border of one. */
  private readonly stride: number;

  /** No search may reach farther than `reach`. */
  constructor(
    private readonly box: Box,
    reach: number,
  ) {
    const side = longestSide(box);
    const cells = Math.max(1, Math.min(MAX_CELLS_PER_SIDE, Math.floor(side / (2 * reach))));
    this.cellsPerLength = cells / side;
    this.stride = cells + 2;
    this.heads = new Int32Array(cubed(this.stride)).fill(-1);
  }

  /** The weight is taken off the point's squared distance from a search that visits its cell. */
  add(x: number, y: number, z: number, weight = 0): void {
    const { stride } = this;
    const cell =
      this.cellAlong(0, x) + stride * (this.cellAlong(1, y) + stride * this.cellAlong(2, z));
    this.next.push(this.heads[cell]);
    this.heads[cell] = this.next.length - 1;
    this.points.push4(x, y, z, weight);
  }

  anyWithin(x: number, y: number, z: number, distance: number): boolean {
    const latest = this.next.length - 1;
    if (latest >= 0 && this.isWithin(latest, x, y, z, distance)) return true;
    const { stride } = this;
    const next = this.next.data;
    const firstI = this.cellAlong(0, x - distance);
    const lastI = this.cellAlong(0, x + distance);
    const firstJ = this.cellAlong(1, y - distance);
    const lastJ = this.cellAlong(1, y + distance);
    const lastK = this.cellAlong(2, z + distance);
    for (let k = this.cellAlong(2, z - distance); k <= lastK; k++) {
      for (let j = firstJ; j <= lastJ; j++) {
        for (let i = firstI; i <= lastI; i++) {
          for (let n = this.heads[i + stride * (j + stride * k)]; n >= 0; n = next[n]) {
            if (this.isWithin(n, x, y, z, distance)) return true;
          }
        }
      }
    }
    return false;
  }

  private cellAlong(axis: number, value: number): number {
    return ((value - this.box[axis]) * this.cellsPerLength + 1) | 0;
  }

  private isWithin(index: number, x: number, y: number, z: number, distance: number): boolean {
    const points = this.points.data;
    const dx = points[4 * index] - x;
    const dy = points[4 * index + 1] - y;
    const dz = points[4 * index + 2] - z;
    return dx * dx + dy * dy + dz * dz < distance * distance + points[4 * index + 3];
  }
}
