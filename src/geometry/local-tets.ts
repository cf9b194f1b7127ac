import { kernel, scratchArray, scratchCopy } from '../kernel/instance.js';
import { KernelList } from '../kernel/kernel-list.js';

/** A copy of some tets in the kernel's memory, with their own vertices alone. Use `withScratch`. */
export class LocalTets {
  readonly count: number;
  /** The old number of each vertex. */
  readonly ids: KernelList;
  /** The addresses of the corners, and of x, y, z for each vertex. */
  readonly tets: number;
  readonly points: number;

  /** `stride` is the number of values that `points` holds for each vertex. */
  constructor(points: Float64Array, stride: number, tets: Int32Array) {
    this.count = tets.length / 4;
    this.tets = scratchCopy(tets).byteOffset;
    this.ids = new KernelList(kernel.renumber(this.tets, tets.length));
    const local = scratchArray(Float64Array, 3 * this.ids.length);
    gatherPoints(points, stride, this.ids.view(), local, 3);
    this.points = local.byteOffset;
  }
}

/** Copies x, y and z of each listed point. */
export function gatherPoints(
  from: Float64Array,
  fromStride: number,
  ids: Int32Array,
  to: Float64Array,
  toStride: number,
): void {
  for (let v = 0; v < ids.length; v++) {
    const at = fromStride * ids[v];
    to[toStride * v] = from[at];
    to[toStride * v + 1] = from[at + 1];
    to[toStride * v + 2] = from[at + 2];
  }
}
