import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check, InputError, meshToFile, UsageError } from '../../dist/src/index.js';
import { relativeError } from '../support/meshes.js';
import {
  cubeImage,
  expectPeriodic,
  grainImage,
  GYROID_SHEET,
  INCLUSIONS,
  repeatedBall,
  UNIT_BOX,
} from '../support/periodic-cells.js';
import { randomNumbers } from '../support/random.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { validate } from '../support/validate.js';
import { mesh } from '../support/warm-mesh.js';

const folder = scratchFolder();
const ALL = { periodic: 'x,y,z', threads: 1 };
const ballVolume = (radius) => (4 / 3) * Math.PI * radius ** 3;
const POROUS = { implicit: `-(${repeatedBall([0.1, 0.9, 0.5], 0.3)})`, bounds: UNIT_BOX };

describe('functions', () => {
  test('a gyroid sheet repeats, wherever its cell starts', async () => {
    const bounds = GYROID_SHEET.bounds.map((side, i) => side + [2.1464, 2.7685, 0.0771][i % 3]);
    const result = await mesh({ ...GYROID_SHEET, bounds }, { ...ALL, size: 0.6 });
    const { volume, minDihedral } = validate(result);
    expectPeriodic(result, bounds);
    expect(relativeError(volume, 0.3233 * (2 * Math.PI) ** 3)).toBeLessThan(0.03);
    expect(minDihedral).toBeGreaterThan(10);
  });

  test('inclusions cross a side, an edge and a corner', async () => {
    const result = await mesh(INCLUSIONS, { ...ALL, size: 0.1 });
    const { volume, regionVolumes, minDihedral } = validate(result);
    expectPeriodic(result, UNIT_BOX);
    expect(volume).toBeCloseTo(1, 12);
    expect(relativeError(regionVolumes[2], ballVolume(0.25))).toBeLessThan(0.08);
    expect(minDihedral).toBeGreaterThan(10);
    expect(Object.values(result.markerNames).join()).toBe('xmin,xmax,ymin,ymax,zmin,zmax');
  });

  test('the mesh is the same on any number of threads', async () => {
    const options = { ...ALL, size: 0.25, leafSize: 100 };
    const result = await mesh(POROUS, options);
    const other = await mesh(POROUS, { ...options, threads: 2 });
    for (const field of ['vertices', 'tets', 'markers'])
      expect(Buffer.from(other[field].buffer).equals(Buffer.from(result[field].buffer))).toBe(true);
  });

  test('a size that does not repeat still gives sides that do', async () => {
    const options = { ...ALL, periodic: ['y', 'x'], size: '0.12 + 0.15 * x' };
    const result = await mesh({ implicit: 'z - 0.6', bounds: UNIT_BOX }, options);
    expect(validate(result).volume).toBeCloseTo(0.6, 6);
    expectPeriodic(result, UNIT_BOX, 'xy');
  });

  test('a solid that only comes near the sides keeps its shape', async () => {
    const ball = { implicit: 'hypot(x - 0.5, y - 0.5, z - 0.5) - 0.48', bounds: UNIT_BOX };
    const result = await mesh(ball, { ...ALL, size: 0.15 });
    const plain = await mesh(ball, { size: 0.15 });
    expect(relativeError(validate(result).volume, plain.report.volume)).toBeLessThan(0.005);
    expect(result.periodicPairs.x).toHaveLength(0);
  });

  test('two layers may face each other across the sides', async () => {
    const layers = { implicit: ['z - 0.4', '0.4 - z'], bounds: UNIT_BOX };
    const result = await mesh(layers, { ...ALL, size: 0.3 });
    expect(validate(result).regionVolumes[1]).toBeCloseTo(0.4, 6);
    expectPeriodic(result, UNIT_BOX, 'xyz', { sameRegions: false });
  });

  test('nodes on edges follow the outlines, and repeat', async () => {
    const result = await mesh(POROUS, { ...ALL, size: 0.2, order: 2 });
    expectPeriodic(result, UNIT_BOX);
    const { vertices, triangleEdgeNodes, markers, markerNames } = result;
    const onPore = triangleEdgeNodes.filter((_, at) => !markerNames[markers[Math.floor(at / 3)]]);
    const distances = [...onPore]
      .filter((node) => vertices[3 * node] === 0)
      .map((node) =>
        Math.hypot(0.1, ((vertices[3 * node + 1] + 0.5) % 1) - 0.4, vertices[3 * node + 2] - 0.5),
      );
    expect(distances.length).toBeGreaterThan(5);
    for (const distance of distances) expect(distance).toBeCloseTo(0.3, 6);
  });
});

describe('images', () => {
  test('grains fill the cell, each with its volume', async () => {
    const random = randomNumbers(3);
    const seeds = Array.from({ length: 5 }, () => [random(), random(), random()]);
    const input = grainImage(16, seeds);
    const result = await mesh(input, { ...ALL, size: 0.14 });
    const { volume, regionVolumes, minDihedral } = validate(result);
    expectPeriodic(result, UNIT_BOX);
    expect(volume).toBeCloseTo(1, 12);
    expect(minDihedral).toBeGreaterThan(10);
    for (const [region, found] of Object.entries(regionVolumes)) {
      const voxels = input.image.data.filter((label) => label === +region).length;
      expect(relativeError(found, voxels / 16 ** 3)).toBeLessThan(0.05);
    }
  });

  test('a solid that ends on a side, exactly between two voxels, wraps round', async () => {
    const input = cubeImage(16, ([x, y, z]) => +(z < 0.3 || Math.hypot(x - 0.5, y - 0.5) < 0.25));
    const result = await mesh(input, { ...ALL, size: 0.15 });
    validate(result);
    expectPeriodic(result, UNIT_BOX);
  });

  test('a pore that ends on a side wraps round', async () => {
    const input = cubeImage(16, ([x, y, z]) => +(Math.hypot(x, y - 0.5, z - 0.5) > 0.3));
    const result = await mesh(input, { ...ALL, size: 0.15 });
    expect(relativeError(validate(result).volume, 1 - ballVolume(0.3) / 2)).toBeLessThan(0.04);
    expectPeriodic(result, UNIT_BOX);
  });
});

describe('refusals', () => {
  test.each([
    ['y - 0.5', /not periodic along y: \(.*, 0, .*\) is inside, but \(.*, 1, .*\) is outside/],
    [['-1', 'hypot(x, y - 0.5, z - 0.5) - 0.2'], /along x: \(0, 0\.[3-6].* in region 2, but/],
  ])('%s is not periodic', async (implicit, message) => {
    const run = mesh({ implicit, bounds: UNIT_BOX }, { ...ALL, size: 0.3 });
    await expect(run).rejects.toThrow(InputError);
    await expect(run).rejects.toThrow(message);
  });

  test('an oblique image has no period', async () => {
    const { image } = cubeImage(4, () => 1);
    const directions = [0.6, 0.8, 0, -0.8, 0.6, 0, 0, 0, 1];
    await expect(mesh({ image: { ...image, directions } }, ALL)).rejects.toThrow(/oblique/);
  });

  test.each([
    [POROUS, { periodic: 'x,w' }],
    [POROUS, { ...ALL, surfaceOnly: true }],
    [{ file: 'part.stl' }, ALL],
  ])('bad usage %#', (input, options) => expect(mesh(input, options)).rejects.toThrow(UsageError));
});

describe('files', () => {
  const options = { ...ALL, periodic: 'z', size: 0.3, scale: 2 };
  const numbersIn = (text) => text.match(/[\d.]+/g).map(Number);

  test('MSH and Abaqus files have the pairs of the library', async () => {
    const [binary, text, inp] = ['a.msh', 'b.msh', 'a.inp'].map((name) => join(folder, name));
    const { periodicPairs, markerNames } = await mesh(POROUS, options);
    await meshToFile(POROUS, [binary, inp], options);
    await meshToFile(POROUS, text, { ...options, mshVersion: 2.2 });
    const tags = [...periodicPairs.z].map((node) => node + 1);
    const markerOf = (name) => +Object.keys(markerNames).find((key) => markerNames[key] === name);
    const entities = [2, markerOf('zmax'), markerOf('zmin')];
    const transform = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 2, 0, 0, 0, 1];
    const pairs = [tags.length / 2, ...tags.map((_, i) => tags[i ^ 1])];

    const [, section] = readFileSync(text, 'utf8').split('$Periodic');
    expect(numbersIn(section)).toEqual([1, ...entities, ...transform, ...pairs]);

    const sizes = (values) => BigUint64Array.from(values, BigInt);
    const fields = [
      sizes([1]),
      Int32Array.from(entities),
      sizes([16]),
      Float64Array.from(transform),
      sizes(pairs),
    ];
    const bytes = Buffer.concat([
      Buffer.from('$Periodic\n'),
      ...fields.map(({ buffer }) => Buffer.from(buffer)),
    ]);
    expect(readFileSync(binary).includes(bytes)).toBe(true);

    ['zmin', 'zmax'].forEach((side, end) => {
      const [, rest] = readFileSync(inp, 'utf8').split(`NSET=periodic_${side}, UNSORTED`);
      expect(numbersIn(rest.split('*')[0])).toEqual(tags.filter((_, i) => i % 2 === end));
    });
    for (const path of [binary, text, inp]) expect((await check(path)).valid).toBe(true);
  });

  test('the stiffness example writes its jobs without CalculiX', () => {
    execFileSync(process.execPath, ['examples/stiffness/stiffness.js', folder], {
      env: { PATH: folder },
    });
    expect(readFileSync(join(folder, 'gyroid.inp'), 'utf8')).toMatch(/\*EQUATION\n\d\n\d+, 1, 1\n/);
  });
});
