import { LocalTets } from '../geometry/local-tets.js';
import { addQuality, emptyQuality, measureTets, type Quality } from '../geometry/quality.js';
import { kernel, withScratch } from '../kernel/instance.js';
import { KernelList } from '../kernel/kernel-list.js';
import type { Block } from './block.js';

/** A summary of a block, from which the whole mesh can be checked without touching a tet. */
export interface Audit {
  quality: Quality;
  regionCounts: Map<number, number>;
  /** The block's vertices, in order of first use. */
  vertices: Int32Array;
  /**
   * Pairs of a vertex and, where it is not zero, a checksum of the oriented faces at it,
   * constrained faces aside. A face and its reverse cancel, so over all blocks each vertex sums to
   * zero exactly when (but for a chance of 2^-32) every face at it is matched.
   */
  residuals: Int32Array;
}

export function auditBlock(points: Float64Array, block: Block): Audit {
  const { tets, constraints = new Int32Array() } = block;
  return withScratch(() => {
    const local = new LocalTets(points, 4, tets);
    const faces = new KernelList().assign(constraints);
    const residuals = kernel.listResiduals(local.tets, local.count, local.ids.address, faces);
    // Stamped tets are exact translates of a few that are congruent, so one gives the angles.
    const quality =
      block.stamped && kernel.areAllPositive(local.points, local.tets, local.count)
        ? addQuality(emptyQuality(), measureTets(points, 4, tets.subarray(0, 4)), local.count)
        : measureTets(points, 4, tets, local);
    return {
      quality,
      regionCounts: countRegions(block.regions),
      vertices: local.ids.view().slice(),
      residuals: new KernelList(residuals).view().slice(),
    };
  });
}

function countRegions(regions: Uint16Array): Map<number, number> {
  const counts = new Map<number, number>();
  for (let start = 0, end = 0; start < regions.length; start = end) {
    const region = regions[start];
    while (end < regions.length && regions[end] === region) end++;
    counts.set(region, (counts.get(region) ?? 0) + end - start);
  }
  return counts;
}
