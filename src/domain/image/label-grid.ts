import { IntList, shared } from '../../base/arrays.js';
import { emptyBox, union } from '../../geometry/box.js';
import type { Component } from './components.js';
import type { Runs } from './runs.js';

/** Smoothing reads voxels this far from the border. Its loop along a row is unrolled to match. */
export const SMOOTHING_REACH = 2;
/** Empty layers round the labels: one closes them, and the others hold all that smoothing reads. */
const PADDING = 1 + SMOOTHING_REACH;

/** The part of an image that has labels. */
export interface LabelGrid {
  labels: Uint8Array | Uint16Array;
  counts: number[];
  /** The image's indices of the first voxel. */
  offset: number[];
}

export function buildLabelGrid(runs: Runs, components: Component[]): LabelGrid {
  const solids = components.filter(({ label }) => label > 0);
  const box = solids.reduce((all, solid) => union(all, solid.box), emptyBox());
  const offset = [0, 1, 2].map((axis) => (box[axis] - PADDING) | 0);
  const counts = offset.map((first, axis) => (box[axis + 3] + PADDING + 1 - first) | 0);
  const length = counts[0] * counts[1] * counts[2];
  const isWide = solids.some(({ label }) => label > 255);
  const labels = isWide ? shared(Uint16Array, length) : shared(Uint8Array, length);
  const grid = { labels, counts, offset };
  forEachSolidRun(runs, grid, (from, to, label) => labels.fill(label, from, to));
  return grid;
}

function forEachSolidRun(
  runs: Runs,
  { counts, offset }: LabelGrid,
  visit: (from: number, to: number, label: number) => void,
): void {
  runs.forEach((run, start, end, j, k) => {
    const label = runs.labels.data[run];
    const row = ((k - offset[2]) * counts[1] + j - offset[1]) * counts[0] - offset[0];
    if (label > 0) visit(row + start, row + end, label);
  });
}

/** The corners of the cells, between voxel centres, that have more than one label. */
export function findBorder(runs: Runs, grid: LabelGrid): Int32Array {
  const { labels, counts } = grid;
  const row = counts[0];
  const layer = row * counts[1];
  const border = new IntList(1 << 16);
  const listed = new Int32Array((labels.length >>> 5) + 1);

  function add(voxel: number): void {
    if (listed[voxel >>> 5] & (1 << voxel)) return;
    listed[voxel >>> 5] |= 1 << voxel;
    border.push(voxel);
  }

  function addFace(voxel: number, across: number, u: number, v: number): void {
    for (let a = voxel - u; a <= voxel + u; a += u) {
      for (let b = a - v; b <= a + v; b += v) {
        add(b);
        add(b + across);
      }
    }
  }

  forEachSolidRun(runs, grid, (from, to, label) => {
    addFace(from, -1, row, layer);
    addFace(to - 1, 1, row, layer);
    for (let voxel = from; voxel < to; voxel++) {
      if (labels[voxel - row] < label) addFace(voxel, -row, layer, 1);
      if (labels[voxel + row] < label) addFace(voxel, row, layer, 1);
      if (labels[voxel - layer] < label) addFace(voxel, -layer, row, 1);
      if (labels[voxel + layer] < label) addFace(voxel, layer, row, 1);
    }
  });
  return border.view();
}
