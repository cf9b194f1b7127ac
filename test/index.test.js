import { expect, test } from 'vitest';
import * as octetra from '../dist/src/index.js';

test('the package exports its functions and errors, and nothing else', () => {
  expect(Object.keys(octetra).sort()).toEqual([
    ...['AbortError', 'InputError', 'LimitError', 'MeshingError', 'OctetraError', 'OutputError'],
    ...['UsageError', 'check', 'createPool', 'improve', 'mesh', 'meshChunks', 'meshToFile'],
  ]);
});
