import { expect, test } from 'vitest';
import { MAX_CELLS_PER_SIDE } from '../../dist/src/domain/surface/voxels/voxel-grid.js';
import { MAX_CELL_DISTANCE, PLANE_THICKNESS } from '../../dist/src/kernel/surface-terms.js';

test('a voxel holds its distance beside its parity in one byte', () => {
  expect(2 * MAX_CELL_DISTANCE + 1).toBeLessThan(256);
});

test('a plane in single precision holds its triangle throughout the voxel grid', () => {
  const rounding = 2 ** -24 * 2 * Math.sqrt(3) * MAX_CELLS_PER_SIDE;
  expect(rounding).toBeLessThan(PLANE_THICKNESS / 2);
});
