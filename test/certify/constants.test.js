import { expect, test } from 'vitest';
import { SIZE_PER_WIDTH } from '../../dist/src/certify/size-requests.js';
import { CANDIDATE_SPACING } from '../../dist/src/refine/seed-surface.js';

test('at the size requested for a thin place, the grid of the seeds is narrower than it', () => {
  expect(SIZE_PER_WIDTH * CANDIDATE_SPACING).toBeLessThan(1);
});
