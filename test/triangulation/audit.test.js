import { expect, test } from 'vitest';
import { auditBlock } from '../../dist/src/triangulation/audit.js';

test('every tet of a stamped block is checked, also where the faces all match', () => {
  const corners = (x, height) => [x, 0, 0, 0, x + 1, 0, 0, 0, x, 1, 0, 0, x, 0, height, 0];
  const tets = Int32Array.from({ length: 12 }, (_, i) => i);
  const block = { tets, regions: Uint16Array.of(1, 1, 1), stamped: true };
  const invalidAt = (height) => {
    const points = Float64Array.of(...corners(0, 1), ...corners(2, height), ...corners(4, 1));
    return auditBlock(points, block).quality.invalid;
  };
  expect([1, 1e-30, 0, -1].map(invalidAt)).toEqual([0, 0, 1, 1]);
});
