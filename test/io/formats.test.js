import { readFileSync } from 'node:fs';
import { Buffer } from 'node:buffer';
import { expect, test } from 'vitest';
import {
  filesOfOutputs,
  inputFormatOf,
  listExtensions,
  nodeFileBeside,
  outputFormatOf,
} from '../../dist/src/io/formats.js';
import { decodeScalars, scalarNamed } from '../../dist/src/io/binary/scalars.js';
import { NIFTI_CODES, voxelBytes } from '../support/images.js';

const ABILITIES = ['readSurface', 'readMesh', 'readImage', 'writeSurface', 'writeMesh'];
const DOCS = readFileSync(new URL('../../docs/formats.md', import.meta.url), 'utf8');

test.each(ABILITIES)('each extension with %s has its code and its docs', async (ability) => {
  for (const extension of listExtensions(ability).split(/, | or /)) {
    const load = inputFormatOf(`part${extension}`)[ability];
    expect(await load({ paths: filesOfOutputs([`part${extension}`]) })).toBeTypeOf('function');
    expect(DOCS).toContain(`\`${extension}\``);
  }
});

test('only an input may be gzipped', () => {
  expect(inputFormatOf('PART.STL.GZ').extensions).toEqual(['.stl']);
  expect(outputFormatOf('part.stl.gz')).toBeUndefined();
});

test("any of TetGen's files stands for all three", () => {
  expect(filesOfOutputs(['A.ELE', 'A.NODE', 'a.vtu'])).toEqual([
    'A.NODE',
    'A.ELE',
    'A.FACE',
    'a.vtu',
  ]);
  expect(nodeFileBeside('v1.2/a.b.poly.gz')).toBe('v1.2/a.b.node');
  expect(nodeFileBeside('a.stl')).toBeUndefined();
});

test.each(Object.keys(NIFTI_CODES))('%s decodes in either byte order, at any offset', (name) => {
  const type = scalarNamed(name.replace('Big', ''));
  for (const isLittle of [true, false]) {
    const bytes = Buffer.concat([Buffer.alloc(1), voxelBytes([1, 0, 127], name, isLittle)]);
    expect([...decodeScalars(bytes.subarray(1), type, isLittle)]).toEqual([1, 0, 127]);
  }
});
