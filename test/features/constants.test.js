import { expect, test } from 'vitest';
import { CORNER_TURN } from '../../dist/src/features/implicit/network.js';
import { MAX_TURN } from '../../dist/src/features/implicit/tracer.js';

test('a step along a traced crease turns too little to be taken for a corner', () => {
  expect((MAX_TURN * 180) / Math.PI).toBeLessThan(CORNER_TURN);
});
