import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { InputError, UsageError } from '../../dist/src/index.js';
import { imageOf, inr, nifti, NIFTI_CODES, nrrd, placeOf, voxelBytes } from '../support/images.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { validate } from '../support/validate.js';
import { mesh } from '../support/warm-mesh.js';

const folder = scratchFolder();

function saved(name, bytes) {
  writeFileSync(join(folder, name), bytes);
  return { file: join(folder, name) };
}

function inMemory({ values, dimensions }, Type = Int32Array) {
  return { image: { data: Type.from(values), dimensions } };
}

function pointOf({ vertices }, vertex) {
  return [...vertices.subarray(3 * vertex, 3 * vertex + 3)];
}

function distance(a, b) {
  return Math.hypot(...a.map((x, n) => x - b[n]));
}

function centroidOf(result, region) {
  const moment = [0, 0, 0];
  let total = 0;
  result.regions.forEach((own, tet) => {
    if (own !== region) return;
    const corners = [0, 1, 2, 3].map((n) => pointOf(result, result.tets[4 * tet + n]));
    const [a, b, c] = corners.slice(1).map((p) => p.map((x, n) => x - corners[0][n]));
    const volume = a.reduce(
      (sum, x, n) => sum + x * (b.at(n - 2) * c.at(n - 1) - b.at(n - 1) * c.at(n - 2)),
      0,
    );
    total += volume;
    for (const corner of corners) corner.forEach((x, n) => (moment[n] += (volume * x) / 4));
  });
  return moment.map((x) => x / total);
}

/** For voxels of volume 1. */
function expectVolumes(result, { values }, error) {
  const measures = validate(result);
  for (const label of new Set(values.filter(Boolean))) {
    const voxels = values.filter((value) => value === label).length;
    expect(Math.abs(measures.regionVolumes[label] / voxels - 1), `label ${label}`).toBeLessThan(
      error,
    );
  }
  return measures;
}

const radiusAt = (x, y, z) => Math.hypot(x - 12.3, y - 12.6, z - 12.1);
const thirds = imageOf([20, 20, 12], (x, y) => (x < 8 ? 3 : y + 0.3 * x < 14 ? 259 : 40_000));

describe('shapes', () => {
  test('five balls lie where an oblique, mirrored NIfTI puts them', async () => {
    const frame = {
      axes: [
        [0.6, 0.6, 0.3],
        [-2 / 3, 1 / 3, 2 / 3],
        [-0.4, 0.8, -0.8],
      ],
      origin: [100, -40, 7],
    };
    const indices = [
      [7.2, 7, 6.4],
      [22, 7.5, 6],
      [7, 22.3, 7],
      [22.4, 22, 6.7],
      [15, 15.2, 16],
    ];
    const centres = indices.map((index) => placeOf(frame, index));
    const labelAt = (...p) => 1 + centres.findIndex((centre) => distance(p, centre) < 5);
    const image = imageOf([30, 30, 23], labelAt, frame.axes, frame.origin);
    const result = await mesh(saved('balls.nii', nifti(image)), { size: 1.5 });
    expect(validate(result)).toMatchObject({ shells: 5, euler: 10 });
    centres.forEach((centre, n) =>
      expect(distance(centroidOf(result, n + 1), centre)).toBeLessThan(0.9 / 4),
    );
    expect(result.report.warnings).toEqual([]);
  });

  test('a ball of labels is smooth, and one of grey values is smoother', async () => {
    const rough = await mesh(inMemory(imageOf([26, 26, 26], (...p) => +(radiusAt(...p) < 10))), {
      size: 1,
    });
    const grey = inMemory(
      imageOf([26, 26, 26], (...p) => -radiusAt(...p)),
      Float32Array,
    );
    const fine = await mesh(grey, { size: 2, iso: -10 });
    const errorsOf = (result) =>
      Array.from(result.triangles, (v) => Math.abs(radiusAt(...pointOf(result, v)) - 10));
    expect(Math.abs(validate(rough).area / (400 * Math.PI) - 1)).toBeLessThan(0.02);
    expect(Math.max(...errorsOf(rough))).toBeLessThan(0.4);
    expect(Math.max(...errorsOf(fine))).toBeLessThan(0.04);
  });

  test('five nested shells keep their volumes, and can be picked', async () => {
    const image = imageOf([26, 26, 26], (...p) =>
      Math.max(0, Math.min(5, Math.ceil((12 - radiusAt(...p)) / 2))),
    );
    const measures = expectVolumes(await mesh(inMemory(image), { size: 1.3 }), image, 0.05);
    expect(measures.shells).toBe(1);
    const picked = await mesh(inMemory(image), { size: 2, labels: [2, 5] });
    expect(new Set(picked.regions)).toEqual(new Set([2, 5]));
    expect(validate(picked).shells).toBe(3);
  });

  test("three labels meet along a line, and are closed at the image's edge", async () => {
    const measures = expectVolumes(await mesh(inMemory(thirds), { size: 1.5 }), thirds, 0.03);
    expect(measures).toMatchObject({ shells: 1, euler: 2 });
    expect(measures.minDihedral).toBeGreaterThan(10);
  });

  test('a layer of single voxels keeps its volume', async () => {
    const image = imageOf([20, 20, 9], (x, y, z) => (z === 4 ? 2 : 1));
    expectVolumes(await mesh(inMemory(image), { size: 2 }), image, 0.1);
  });

  test('specks far below the size are meshed', async () => {
    const image = imageOf([26, 26, 26], (x, y, z) => {
      if (x === 12 && y === 12 && z === 12) return 2;
      return +(radiusAt(x, y, z) < 9 || (x === 1 && y === 1 && z % 8 === 1));
    });
    const result = await mesh(inMemory(image), { size: 5 });
    expect(validate(result).shells).toBe(5);
    expect(result.regions).toContain(2);
  });

  test('what is not meshed is named in a warning', async () => {
    const isSpeck = (...p) => p.every((x) => x % 3 === 1);
    const image = imageOf([21, 21, 21], (...p) => (isSpeck(...p) ? 9 : 0));
    const result = await mesh(inMemory(image), { size: 12, improve: false });
    const lost = /Label 9 lost (\d+) parts/.exec(result.report.warnings.join())[1];
    const specks = Array.from(result.tets, (v) =>
      pointOf(result, v)
        .map((x) => Math.round((x - 1) / 3))
        .join(),
    );
    validate(result);
    expect(new Set(specks).size + Number(lost)).toBeGreaterThanOrEqual(7 ** 3);
    expect(Number(lost)).toBeLessThanOrEqual(7 ** 3 - 250);
  });

  test('the mesh is the same on 1 and 3 threads', async () => {
    const [one, three] = [
      await mesh(inMemory(thirds), { size: 1.5, leafSize: 500, threads: 1 }),
      await mesh(inMemory(thirds), { size: 1.5, leafSize: 500, threads: 3 }),
    ];
    for (const name of ['vertices', 'tets', 'regions']) expect(three[name]).toEqual(one[name]);
  });
});

const small = imageOf(
  [7, 6, 5],
  (x, y) => (y < 1 ? 0 : x < 6 ? 3 : 7),
  [
    [0.5, 0, 0],
    [0, 1, 0],
    [0, 0, 1.5],
  ],
  [4, -1, 2],
);
const raw = voxelBytes(small.values);
const RAW = ['type: uchar', 'encoding: raw'];

describe('formats', () => {
  const options = { size: 2, improve: false, labels: [3, 7] };
  const array = {
    data: Uint8Array.from(small.values),
    dimensions: small.dimensions,
    spacing: [0.5, 1, 1.5],
    origin: small.origin,
  };
  const bigShorts = voxelBytes(small.values, 'Int16', false);
  const files = {
    ...Object.fromEntries(
      Object.keys(NIFTI_CODES).flatMap((type) => [
        [`little-${type}.nii`, nifti(small, { type })],
        [`big-${type}.nii.gz`, gzipSync(nifti(small, { type, isLittle: false }))],
      ]),
    ),
    'two.nii': nifti(small, { version: 2 }),
    'two-big.nii': nifti(small, { version: 2, type: 'Int32', isLittle: false }),
    'raw.nrrd': nrrd(small, ['type: short', 'encoding: raw', 'endian: big'], bigShorts),
    'gzip.nrrd': nrrd(small, ['type: uint8_t', 'encoding: gzip'], gzipSync(raw)),
    'text.nrrd': nrrd(small, ['type: unsigned int', 'encoding: ascii'], small.values.join(' ')),
    'detached.nhdr': nrrd(small, [...RAW, `data file: voxels.raw`]),
    'bytes.inr.gz': gzipSync(inr(small, ['TYPE=unsigned fixed', 'PIXSIZE=8 bits'], raw)),
    'shorts.inr': inr(small, ['TYPE=signed fixed', 'PIXSIZE=16 bits', 'CPU=sun'], bigShorts),
  };

  test('every format, type and byte order gives the same mesh', async () => {
    saved('voxels.raw', raw);
    const { vertices, tets, regions } = await mesh({ image: array }, options);
    for (const [name, bytes] of Object.entries(files)) {
      expect(await mesh(saved(name, bytes), options), name).toMatchObject({
        vertices,
        tets,
        regions,
      });
    }
  });

  test('a quaternion turns and mirrors as the directions do', async () => {
    const extra = [
      [252, 'Int16', [1, 0]],
      [76, 'Float32', [-1, 0.5, 1, 1.5]],
      [256, 'Float32', [0.5, 0.5, 0.5, ...small.origin]],
    ];
    const read = await mesh(saved('qform.nii', nifti(small, { extra })), options);
    const given = await mesh(
      { image: { ...array, directions: [0, 1, 0, 0, 0, 1, -1, 0, 0] } },
      options,
    );
    expect(read.vertices).toEqual(given.vertices);
  });
});

describe('bad input', () => {
  const huge = { ...small, dimensions: [30_000, 30_000, 30_000] };
  const series = { ...small, dimensions: [7, 3, 5, 2] };
  test.each([
    ['cut.nii', nifti(small).subarray(0, 400), /210 bytes, but it holds 48.*cut short/],
    ['cut-header.nii', nifti(small).subarray(0, 100), /cut short/],
    ['cut.nii.gz', gzipSync(nifti(small)).subarray(0, 60), /cut short/],
    ['cut.inr', inr(small, [], raw.subarray(1)), /cut short/],
    ['huge.nii', nifti(huge), /promises 30000 × 30000 × 30000/],
    ['huge.nrrd', nrrd(huge, ['type: int', 'encoding: ascii'], '1 2'), /promises 30000/],
    [
      'modest.nrrd',
      nrrd({ ...small, dimensions: [6, 6, 5] }, RAW, raw),
      /180 bytes, but it holds 210/,
    ],
    ['series.nii', nifti(series), /4D image/],
    ['series.nrrd', nrrd(series, RAW, raw), /4D image/],
    [
      'float.nii',
      nifti({ ...small, values: small.values.map((v) => v + 0.5) }, { type: 'Float32' }),
      /--iso/,
    ],
    ['colour.nii', nifti(small, { extra: [[70, 'Int16', [128]]] }), /voxel type/],
    ['flat.nii', nifti(small, { extra: [[280, 'Float32', [0]]] }), /no volume/],
    ['text.nii', 'not an image', /NIfTI header/],
    ['lonely.nhdr', nrrd(small, [...RAW, 'data file: gone.raw']), /gone.raw.*no such file/],
    ['bzip.nrrd', nrrd(small, ['type: uchar', 'encoding: bzip2'], raw), /encoding is bzip2/],
  ])('%s', async (name, bytes, message) => {
    const error = await mesh(saved(name, bytes)).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  const filled = (value) => inMemory(imageOf([2, 2, 2], () => value));
  test.each([
    [inMemory(small), { labels: [3, 4] }, InputError, /no label 4.*3, 7/],
    [inMemory(small), { iso: 7 }, InputError, /no value above 7/],
    [inMemory(huge), {}, InputError, /210 values/],
    [filled(0), {}, InputError, /only zeros/],
    [filled(-1), {}, InputError, /value -1/],
    [filled(65_536), {}, InputError, /value 65536/],
    [inMemory(small), { iso: 1, labels: [3] }, UsageError, /not both/],
    [inMemory(small), { labels: [0] }, UsageError, /whole numbers/],
    [{ file: 'part.stl' }, { iso: 1 }, UsageError, /only with an image/],
  ])('values and options %#', async (domain, options, type, message) => {
    const error = await mesh(domain, options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(type);
    expect(error.message).toMatch(message);
  });
});
