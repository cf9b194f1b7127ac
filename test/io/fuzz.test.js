// Seeded damage to the input of every parser: each gives a sound result or a typed error, within
// the test's time and a cap on memory.
import { Buffer } from 'node:buffer';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { deflateSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { compileExpression } from '../../dist/src/domain/function/expression/compile.js';
import { parseExpression } from '../../dist/src/domain/function/expression/parse.js';
import { OctetraError } from '../../dist/src/base/errors.js';
import { readImage, readMesh, readSurface } from '../../dist/src/io/read.js';
import { readPoints } from '../../dist/src/io/read-points.js';
import {
  imageOf,
  inr,
  layeredNrrd,
  metaImage,
  nifti,
  nrrd,
  voxelBytes,
} from '../support/images.js';
import * as meshes from '../support/mesh-files.js';
import { randomNumbers } from '../support/random.js';
import { PACKAGE, SCENES, zip } from '../support/scene-files.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { BINARY_FILES, lines, POINTS, TEXT_FILES } from '../support/surface-files.js';
import { vtuFile } from '../support/vtu-files.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 100);
const MAX_GROWTH_KB = 300_000;
const NUMBERS = ['0', '1', '2', '7', '-1', '0.5', '2147483647', '4294967296', '1e15', '1e308'];
const WORDS = [...NUMBERS, 'nan', '1e999', 'null', ...'\n\r\\#,/ \0"<>*$()[]^'];
const folder = scratchFolder();

function damage(bytes, random) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const text = bytes.toString('latin1');
  const splice = (at, length, added) =>
    Buffer.from(text.slice(0, at) + added + text.slice(at + length), 'latin1');
  const at = Math.floor(random() * text.length);
  const match = (pattern) => pick([...text.matchAll(pattern)]) ?? { index: at, 0: '' };
  const [number, line] = [match(/\d+/g), match(/.*\n/g)];
  return pick([
    () => splice(number.index, number[0].length, pick(NUMBERS)),
    () => splice(number.index, number[0].length, pick(WORDS)),
    () => splice(line.index, line[0].length, line[0].repeat(pick([0, 2]))),
    () => splice(at, pick([0, 1, 4, 20, Infinity]), pick(WORDS)),
    () => splice(at, 1, String.fromCharCode(256 * random())),
    () => splice(at, 4, pick(['\0\0\0\0', '\xff\xff\xff\xff', '\xff\xff\xff\x7f'])),
  ])();
}

async function fuzz(content, parse) {
  const random = randomNumbers(content.length);
  await parse(Buffer.from(content));
  const { maxRSS } = process.resourceUsage();
  for (let run = 0; run < RUNS; run++) {
    let bytes = Buffer.from(content);
    for (let edits = 1 + (run % 3); edits > 0; edits--) bytes = damage(bytes, random);
    try {
      await parse(bytes);
    } catch (cause) {
      if (cause instanceof OctetraError) continue;
      throw new Error(`Failed on ${JSON.stringify(bytes.toString('latin1'))}`, { cause });
    }
  }
  expect(process.resourceUsage().maxRSS - maxRSS).toBeLessThan(MAX_GROWTH_KB);
}

function expectSound(vertices, indices) {
  expect(vertices.every(Number.isFinite)).toBe(true);
  expect(indices.every((vertex) => vertex >= 0 && 3 * vertex < vertices.length)).toBe(true);
}

async function surface(path) {
  const { vertices, starts, corners } = await readSurface(path);
  expectSound(vertices, corners);
  expect(starts.at(-1)).toBe(corners.length);
}

async function volume(path) {
  const { vertices, tets, regions, triangles, markers, edgeNodes = [] } = await readMesh(path);
  expectSound(vertices, [...tets, ...triangles, ...edgeNodes]);
  expect([tets.length, triangles.length]).toEqual([4 * regions.length, 3 * markers.length]);
  await surface(path);
}

const points = async (path) => expectSound(await readPoints(path), []);

async function voxels(path) {
  const { dimensions, data } = await readImage(path);
  expect(data.length).toBe(dimensions[0] * dimensions[1] * dimensions[2]);
}

const nodes = ['5 3 0 0', '1 0 0 0', '2 4 0 0', '3 0 4 0', '4 0 0 4', '5 1 1 0'];
const seeds = ['1', '1 9 9 9', '1', '1 0.5 0.5 0.5 2 0.1'];
const poly = lines(nodes, '2 1', ['2 1 5', '3 1 2 3', '1 5', '1 9 9 0'], '1', '3 1 2 4', seeds);
const piece = { vertices: POINTS.flat(), tets: [0, 1, 2, 3], sizes: [1, 2, 3, 4] };
const image = imageOf([2, 3, 2], () => 1);
const raw = voxelBytes(image.values);
const tetgen = Object.entries(meshes.tetgenFiles(1)).map(([end, text]) => [`t.${end}`, text]);
const beside = [...tetgen, ['s1.raw', raw.subarray(0, 6)], ['s2.raw', raw.subarray(6)]];
const meta = (lines, body) => metaImage(image, ['ElementType = MET_UCHAR', ...lines], body);
const LOCAL = 'ElementDataFile = LOCAL';
const SEGMENTS = [
  ['a', 0, 1],
  ['b', 0, 2],
  ['c', 1, 1],
];
const readBy = (read, ...files) => files.map((file) => [...file, read]);

test.each([
  ...readBy(surface, ...TEXT_FILES, ...BINARY_FILES),
  ...readBy(surface, ['a.poly', poly], ['a.smesh', lines(nodes, '1 1', '3 1 2 3 5', seeds)]),
  ...readBy(surface, ['a.glb', meshes.glb()], ['a.gltf', meshes.gltf(meshes.DATA_URI)]),
  ...readBy(volume, ...meshes.TEXT_MESHES, ...meshes.BINARY_MESHES, ...tetgen),
  ...SCENES.map(({ name, bytes }) => [name, bytes, surface]),
  ...readBy(surface, ['a.3mf', zip(PACKAGE)], ['wide.3mf', zip(PACKAGE, { is64: true })]),
  ...readBy(volume, ['assembly.inp', meshes.ASSEMBLY], ['parts.inp', meshes.TWO_PARTS]),
  ...['binary', 'base64', 'raw'].flatMap((form) =>
    [false, true].map((zlib) => [`${form}-${zlib}.vtu`, vtuFile([piece], { form, zlib }), volume]),
  ),
  ...readBy(points, ['a.csv', 'x,y,z\n1,2,3\n4.5,5,6\n'], ['points.node', lines(nodes)]),
  ...readBy(voxels, ['one.nii', nifti(image)], ['two.nii', nifti(image, { version: 2 })]),
  ['raw.nrrd', nrrd(image, ['type: uchar', 'encoding: raw'], raw), voxels],
  ['gzip.nrrd', nrrd(image, ['type: uchar', 'encoding: gzip'], gzipSync(raw)), voxels],
  ['text.nrrd', nrrd(image, ['type: int', 'encoding: ascii'], image.values.join(' ')), voxels],
  [
    'layers.nrrd',
    layeredNrrd(
      [
        [1, 1, 2, 0],
        [0, 1, 0, 0],
      ],
      SEGMENTS,
    ),
    voxels,
  ],
  [
    'slices.nhdr',
    nrrd(image, ['type: uchar', 'encoding: raw', 'data file: s%d.raw 1 2 1']),
    voxels,
  ],
  ...readBy(
    voxels,
    ['raw.mha', meta([LOCAL], raw)],
    ['list.mhd', meta(['ElementDataFile = LIST', 's1.raw', 's2.raw'])],
  ),
  ['packed.mha', meta(['CompressedData = True', LOCAL], deflateSync(raw)), voxels],
  ['table.csv', 'A title\n"";"Z [mm]";x;y\n0;1,5;2;3\n1;4;5;6\n', points],
  ['a.inr', inr(image, ['TYPE=unsigned fixed', 'PIXSIZE=8 bits'], raw), voxels],
])(
  '%s',
  (name, content, read) => {
    for (const [part, text] of beside) writeFileSync(join(folder, part), text);
    return fuzz(content, (bytes) => {
      writeFileSync(join(folder, name), bytes);
      return read(join(folder, name));
    });
  },
  60_000,
);

// Damage to the archive never passes its checksums, so each part is also damaged before packing.
test.each(Object.keys(PACKAGE))('%s of a 3MF package', (part) =>
  fuzz(PACKAGE[part], (bytes) => {
    writeFileSync(join(folder, 'part.3mf'), zip({ ...PACKAGE, [part]: bytes }));
    return surface(join(folder, 'part.3mf'));
  }),
);

test.each(['min(x^2 + y**2 - 1.5e0, -z % 2, hypot(x, 3))', 'x <= 1 ? sin(pi * y) / 2 : (z != 4)'])(
  '%s',
  (formula) =>
    fuzz(formula, (bytes) => {
      const field = compileExpression(parseExpression(bytes.toString(), '--implicit'));
      expect(field(1, 2, 3)).toBeTypeOf('number');
    }),
);
