import { expect, test } from 'vitest';
import { HISTOGRAM_STEP, TABLE_SCALE } from '../../dist/src/geometry/tally.js';

test('a slot of the table of cosines is narrower than any bin of the histogram', () => {
  expect(1 / TABLE_SCALE).toBeLessThan(1 - Math.cos((HISTOGRAM_STEP * Math.PI) / 180));
});
