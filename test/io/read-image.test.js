import { Buffer } from 'node:buffer';
import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readImage, readSurface } from '../../dist/src/io/read.js';
import { loadDomain } from '../../dist/src/pipeline/input/load.js';
import { imageOf, layeredNrrd, metaImage, nifti, nrrd, voxelBytes } from '../support/images.js';
import { randomNumbers } from '../support/random.js';
import { scratchFiles } from '../support/scratch-folder.js';

const save = scratchFiles();
const AXES = [
  [0, 2, 0],
  [-3, 0, 0],
  [0, 0, 0.5],
];
const IMAGE = imageOf([2, 3, 2], (x, y, z) => 2 * (x + y + z) - 100, AXES, [1, 2, 3]);
const SHORTS = voxelBytes(IMAGE.values, 'Int16');
const SLICES = [SHORTS.subarray(0, 12), SHORTS.subarray(12)];
const meta = (lines, body) => metaImage(IMAGE, ['ElementType = MET_SHORT', ...lines], body);
const LOCAL = 'ElementDataFile = LOCAL';

test.each([
  ['raw.mha', meta([LOCAL], SHORTS)],
  [
    'big.mha',
    meta(['BinaryDataByteOrderMSB = True', LOCAL], voxelBytes(IMAGE.values, 'Int16', false)),
  ],
  ['packed.mha', meta(['CompressedData = True', LOCAL], deflateSync(SHORTS))],
  ['text.mha', meta(['BinaryData = False', LOCAL], IMAGE.values.join(' '))],
  ['skip.mhd', meta(['HeaderSize = 3', 'ElementDataFile = the data.raw'])],
  ['end.mhd', meta(['HeaderSize = -1', 'ElementDataFile = the data.raw'])],
  ['list.mhd', meta(['ElementDataFile = LIST 2D', 's09.raw', 's10.raw'])],
  ['pattern.mhd', meta(['ElementDataFile = s%02d.raw 9 10 1'])],
  ['pattern.nhdr', nrrd(IMAGE, ['type: short', 'encoding: raw', 'data file: s%02d.raw 9 10 1'])],
  [
    'list.nhdr',
    nrrd(IMAGE, ['type: short', 'encoding: raw', 'data file: LIST', 's09.raw', 's10.raw']),
  ],
  [
    'hex.nrrd',
    nrrd(IMAGE, ['type: short', 'encoding: hex'], SHORTS.toString('hex').replace(/.{7}/g, '$&\n')),
  ],
])('%s has the voxels in their places', async (name, content) => {
  save('the data.raw', Buffer.concat([Buffer.from('abc'), SHORTS]));
  SLICES.forEach((slice, i) => save(['s09.raw', 's10.raw'][i], slice));
  const { data, dimensions, frame } = await readImage(save(name, content));
  expect([[...data], dimensions, frame]).toEqual([
    IMAGE.values,
    [2, 3, 2],
    [...AXES.flat(), 1, 2, 3],
  ]);
});

const plainNrrd = (...lines) =>
  save(
    'plain.nrrd',
    [
      'NRRD0004',
      'type: uchar',
      'dimension: 3',
      'sizes: 3 2 2',
      'encoding: raw',
      ...lines,
      '',
      'abcdefghijkl',
    ].join('\n'),
  );

test.each([
  [
    ['axis mins: 0 0 1', 'axis maxs: 6 6 -1', 'centers: cell node ???'],
    [2, 6, -1],
    [1, 0, 0.5],
  ],
  [
    ['axis maxs: 6 nan 6', 'spacings: 1 2 3'],
    [1, 2, 3],
    [3.5, 0, 1.5],
  ],
])('NRRD axes follow from %j', async (lines, [x, y, z], origin) => {
  expect((await readImage(plainNrrd(...lines))).frame).toEqual(
    [x, 0, 0, 0, y, 0, 0, 0, z, ...origin].map((v, i) =>
      i < 9 && v === 0 ? expect.closeTo(0) : v,
    ),
  );
});

test('what is no 3D image of single values is refused by name', async () => {
  await expect(readImage(plainNrrd('kinds: RGB-color domain domain'))).rejects.toThrow(/RGB-color/);
  const colours = save('rgb.mha', meta(['ElementNumberOfChannels = 3', LOCAL], SHORTS));
  await expect(readImage(colours)).rejects.toThrow(/ElementNumberOfChannels is 3/);
  await expect(readSurface('aseg.mgz')).rejects.toThrow(/convert it to \.nii/);
  await expect(readSurface('liver.nrrd')).rejects.toThrow(/it is an image/);
});

/** The number of voxels of each label. */
function voxelsOf({ segmentation }) {
  const counts = {};
  for (const { label, voxels } of segmentation.components) {
    if (label > 0) counts[label] = (counts[label] ?? 0) + voxels;
  }
  return counts;
}

describe('a segmentation in layers', () => {
  const LAYERS = [
    [0, 1, 0, 0],
    [1, 1, 1, 2],
  ];

  test('gives an overlap to the smaller segment, unless that is not chosen', async () => {
    const segments = [
      ['tumor', 0, 1],
      ['liver', 1, 1],
      ['vein', 1, 2],
    ];
    const file = save('a.seg.nrrd', layeredNrrd(LAYERS, segments));
    const all = await loadDomain({ file });
    expect(Object.fromEntries(all.regionNames)).toEqual({ 1: 'tumor', 2: 'vein', 3: 'liver' });
    expect(voxelsOf(all)).toEqual({ 1: 1, 2: 1, 3: 2 });
    expect(all.warnings).toEqual([expect.stringMatching(/overlap.*"liver"/)]);
    const liver = await loadDomain({ file }, { labels: [3] });
    expect([voxelsOf(liver), liver.warnings]).toEqual([{ 3: 3 }, []]);
  });

  test('has a segment in each layer if it is old', async () => {
    const file = save('old.seg.nrrd', layeredNrrd(LAYERS, [['a'], ['b']]));
    expect(voxelsOf(await loadDomain({ file }))).toEqual({ 1: 1, 2: 3 });
  });
});

describe('labels', () => {
  const cubic = (valueAt, side = 24) => imageOf([side, side, side], valueAt);
  const load = (image, options) => loadDomain({ file: save('a.nii', nifti(image, options)) });
  const random = randomNumbers(1);
  const radius = (x, y, z) => Math.hypot(x - 11.9, y - 11.7, z - 11.6);

  test('may be floats, with NaN outside', async () => {
    const image = cubic((x) => [NaN, 0.99999994, 60000, 0][x], 4);
    expect(voxelsOf(await load(image, { type: 'Float32' }))).toEqual({ 1: 16, 60000: 16 });
  });

  test('may be stored with a scale', async () => {
    const image = cubic((x) => [0, 36, 109, 255][x], 4);
    const extra = [[112, 'Float32', [7 / 255, 0]]];
    expect(voxelsOf(await load(image, { extra }))).toEqual({ 1: 16, 3: 16, 7: 16 });
  });

  test('may be hundreds of small grains', async () => {
    const grains = cubic(
      (x, y, z) => 1 + Math.floor(x / 3) + 8 * Math.floor(y / 3) + 64 * Math.floor(z / 3),
    );
    expect(Object.keys(voxelsOf(await load(grains, { type: 'Int16' })))).toHaveLength(512);
  });

  test.each([
    ['noise', () => Math.floor(200 * random())],
    ['a smooth hill', (...at) => Math.round(255 * Math.exp(-(radius(...at) ** 2) / 60))],
    [
      'a blurred mask',
      (...at) => Math.round(Math.max(0, Math.min(255, 200 * (10 - radius(...at))))),
    ],
  ])('are not found in %s', (_, valueAt) =>
    expect(load(cubic(valueAt)).then(voxelsOf)).rejects.toThrow(/grey levels.*--iso/),
  );
});
