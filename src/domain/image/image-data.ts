import type { Box } from '../../geometry/box.js';
import { inverseOf, mapBox, mapPoint, type Frame, type Image } from '../../geometry/image.js';
import { cellDistances } from '../surface/voxels/voxel-distance.js';
import type { Component } from './components.js';
import { buildLabelGrid, findBorder, type LabelGrid } from './label-grid.js';
import type { Runs } from './runs.js';
import { greyWeights, smoothingWeights } from './weights.js';

/** A block is four cells wide. */
export const BLOCK_BITS = 2;

export interface ImageDomainData extends LabelGrid {
  kind: 'image';
  bounds: Box;
  /** From the grid's indices to the world, and back. */
  toWorld: Frame;
  toGrid: Frame;
  /** Set only at the corners of cells that have several labels. */
  weights: Uint8Array | Float32Array;
  blockCounts: number[];
  /** For each block, how many blocks away the nearest such cell is at least. */
  distances: Uint8Array;
}

export function imageDomainData(
  image: Image,
  runs: Runs,
  components: Component[],
  level: number | undefined,
): ImageDomainData {
  const grid = buildLabelGrid(runs, components);
  const { counts, offset } = grid;
  const border = findBorder(runs, grid);
  const weights =
    level === undefined ? smoothingWeights(grid, border) : greyWeights(grid, border, image, level);
  const origin = mapPoint(image.frame, offset[0], offset[1], offset[2]);
  const toWorld = [...image.frame.slice(0, 9), ...origin];
  const blockCounts = counts.map((count) => (count >> BLOCK_BITS) + 1);
  return {
    kind: 'image',
    ...grid,
    bounds: mapBox(toWorld, [1, 1, 1, counts[0] - 2, counts[1] - 2, counts[2] - 2]),
    toWorld,
    toGrid: inverseOf(toWorld),
    weights,
    blockCounts,
    distances: cellDistances(occupiedBlocks(border, counts, blockCounts), blockCounts),
  };
}

function occupiedBlocks(border: Int32Array, counts: number[], blocks: number[]): Int32Array {
  const occupied = new Int32Array(Math.ceil((blocks[0] * blocks[1] * blocks[2]) / 32));
  for (let n = 0; n < border.length; n++) {
    const row = (border[n] / counts[0]) | 0;
    const k = (row / counts[1]) | 0;
    const j = row - k * counts[1];
    const i = border[n] - row * counts[0];
    const block =
      ((k >> BLOCK_BITS) * blocks[1] + (j >> BLOCK_BITS)) * blocks[0] + (i >> BLOCK_BITS);
    occupied[block >>> 5] |= 1 << block;
  }
  return occupied;
}
