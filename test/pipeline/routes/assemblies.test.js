import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { relativeError } from '../../support/meshes.js';
import { askew, flipped } from '../../support/polyhedra.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import {
  box,
  cylinder,
  enclosedVolume,
  griddedBox,
  inSinglePrecision,
  merge,
  pipe,
  rectangle,
  revolved,
  toObj,
  transform,
} from '../../support/shapes.js';
import { validate } from '../../support/validate.js';
import { mesh } from '../../support/warm-mesh.js';

const folder = scratchFolder();

function fileOf(name, groups) {
  const file = join(folder, `${name}.obj`);
  writeFileSync(file, toObj(groups));
  return { file };
}

function expectNear(actual, expected, error) {
  expect(Object.keys(actual)).toEqual(Object.keys(expected));
  for (const [key, value] of Object.entries(expected)) {
    expect(relativeError(actual[key], value), key).toBeLessThan(error);
  }
}

const namedAreas = ({ report }) =>
  Object.fromEntries(
    report.markers
      .filter(({ name }) => !/^boundary_/.test(name ?? 'boundary_'))
      .map(({ name, area }) => [name, area]),
  );

describe.each([
  ['as drawn', (surface) => surface],
  ['turned and rounded', (surface) => inSinglePrecision(askew(surface))],
])('%s', (_, placed) => {
  const filesOf = (parts) =>
    Object.entries(parts).map(([name, surface]) => fileOf(name, { '': placed(surface) }));
  const oneFileOf = (groups) =>
    fileOf(
      'all',
      Object.fromEntries(Object.entries(groups).map(([name, it]) => [name, placed(it)])),
    );

  async function expectBonded(parts, options, error) {
    const result = await mesh(filesOf(parts), { threads: 1, ...options });
    const { regionVolumes, shells, minDihedral } = validate(result);
    const volumes = Object.values(parts).map((part, i) => [i + 1, enclosedVolume(part)]);
    expectNear(regionVolumes, Object.fromEntries(volumes), error);
    expect([shells, result.report.solids]).toEqual([1, 1]);
    return minDihedral;
  }

  const blockAt = (gap) => ({
    plate: box([0, 0, 0], [10, 6, 1]),
    block: box([2, 1.5, 1 + gap], [5.5, 4, 4]),
  });

  test.each([
    [1e-4, {}],
    [-1e-4, {}],
    [-5e-3, {}],
    [5e-3, { contact: 0.01 }],
    [0.02, { contact: '0.3%' }],
  ])('a block %f above a plate is bonded with %j', async (gap, options) => {
    expect(await expectBonded(blockAt(gap), { size: 1, ...options }, 0.008)).toBeGreaterThan(15);
  });

  test('a wider gap gets a warning', async () => {
    const { report } = await mesh(filesOf(blockAt(5e-3)), { size: 1 });
    expect(report.solids).toBe(2);
    expect(report.warnings.join()).toMatch(/plate.* and .*block.* are 0\.005 apart.*--contact/);
  });

  test('a shaft and a bush with their own facets share one wall', async () => {
    const parts = { shaft: cylinder(1, -1.5, 4.5, 48), bush: pipe(1, 1.8, 0, 3, 36) };
    expect(await expectBonded(parts, { size: 0.6 }, 0.005)).toBeGreaterThan(10);
  });

  test('a fluid that ends flush with its pipe leaves no film on it', async () => {
    const parts = { wall: pipe(1, 1.4, 0, 5, 32), fluid: cylinder(1, 0, 5, 40) };
    expect(await expectBonded(parts, { size: 0.6 }, 0.01)).toBeGreaterThan(10);
  });

  test('blocks that touch on several sides leave no slits', async () => {
    const blocks = Array.from({ length: 8 }, (_, i) => {
      const low = [i & 1, (i >> 1) & 1].map((x) => x + 0.3 * (i >> 2)).concat(i >> 2);
      return [
        `block${i}`,
        griddedBox(
          1 + (i % 3),
          low,
          low.map((x) => x + 1),
        ),
      ];
    });
    expect(await expectBonded(Object.fromEntries(blocks), { size: 0.7 }, 1e-4)).toBeGreaterThan(15);
  });

  test('a film thinner than the tolerance stays a region', async () => {
    const parts = {
      base: box([0, 0, -1], [4, 4, 0]),
      film: griddedBox(2, [0, 0, 0], [4, 4, 0.002]),
      cover: box([0, 0, 0.002], [4, 4, 1]),
    };
    await expectBonded(parts, { size: 0.7 }, 0.005);
  });

  test('named bodies of one file are one region, or with their walls one each', async () => {
    const input = oneFileOf({ steel: box(), rubber: box([1, 0, 0], [3, 1, 1]) });
    const united = await mesh(input, { size: 0.5 });
    expectNear(validate(united).regionVolumes, { 1: 3 }, 1e-5);
    expect(united.report.warnings.join()).toMatch(/--inner-walls/);
    const parted = await mesh(input, { size: 0.5, innerWalls: true });
    expectNear(validate(parted).regionVolumes, { 1: 1, 2: 2 }, 1e-5);
    expect(parted.report.regions.map(({ name }) => name)).toEqual(['steel', 'rubber']);
  });

  test('a wall that two bodies share may be written once', async () => {
    const open = { closed: false };
    const pin = revolved(
      [
        [0, -1],
        [1, -1],
        [1, 0],
        [1, 2],
        [1, 3],
        [0, 3],
      ],
      12,
      open,
    );
    const block = revolved(
      [
        [1, 0],
        [3, 0],
        [3, 2],
        [1, 2],
      ],
      12,
      open,
    );
    const volumes = { 1: enclosedVolume(pin), 2: enclosedVolume(pipe(1, 3, 0, 2, 12)) };
    const input = placed(merge(pin, block));
    expectNear(
      validate(await mesh(input, { size: 1 })).regionVolumes,
      { 1: volumes[1] + volumes[2] },
      1e-3,
    );
    expectNear(
      validate(await mesh(input, { size: 1, innerWalls: true })).regionVolumes,
      volumes,
      1e-3,
    );
  });

  const TUBE = revolved(
    [
      [1, 0],
      [1, 9],
    ],
    32,
    { closed: false },
  );
  const discAt = (z, sides) =>
    revolved(
      [
        [1, z],
        [0, z],
      ],
      sides,
      { closed: false },
    );

  test('patches that close together are one region, with a marker each', async () => {
    const patches = { inlet: flipped(discAt(0, 24)), outlet: discAt(9, 50), wall: TUBE };
    const result = await mesh(filesOf(patches), { size: 0.8, tolerance: 0.01 });
    expectNear(validate(result).regionVolumes, { 1: 9 * Math.PI }, 0.01);
    expectNear(namedAreas(result), { inlet: Math.PI, outlet: Math.PI, wall: 18 * Math.PI }, 0.015);
  });

  test('open ends get caps with markers, and a mere hole none', async () => {
    const holed = revolved(
      [
        [1, 0],
        [1, 1],
        [1, 2],
        [1, 3],
      ],
      16,
      { closed: false },
    );
    const triangles = holed.triangles.filter((_, i) => Math.floor(i / 3) !== 40);
    const result = await mesh(placed({ ...holed, triangles }), { size: 0.6 });
    const area = enclosedVolume(cylinder(1, 0, 1, 16));
    expect(relativeError(validate(result).volume, 3 * area)).toBeLessThan(2e-3);
    expect(result.report.markers).toHaveLength(3);
    expectNear(namedAreas(result), { cap_1: area, cap_2: area }, 3e-3);
  });

  test('a pipe without its end faces gets rings', async () => {
    const wallOf = (radius) =>
      revolved(
        [
          [radius, 0],
          [radius, 3],
        ],
        16,
        { closed: false },
      );
    const result = await mesh(placed(merge(wallOf(2), flipped(wallOf(1)))), { size: 0.8 });
    expect(validate(result)).toMatchObject({ shells: 1, euler: 0 });
    expect(relativeError(result.report.volume, enclosedVolume(pipe(1, 2, 0, 3, 16)))).toBeLessThan(
      2e-3,
    );
  });

  test('fractures that end on each other and on the boundary are marked', async () => {
    const input = oneFileOf({
      rock: box(),
      main: rectangle([0, 0.5, 0.2], [0.7, 0, 0], [0, 0, 0.6]),
      branch: rectangle([0.5, 0.25, 0.3], [0, 0.25, 0], [0, 0, 0.4]),
    });
    const result = await mesh(input, { size: 0.25, innerWalls: true });
    expectNear(namedAreas(result), { rock: 6, main: 0.42, branch: 0.1 }, 1e-3);
    expect(result.report.regions).toMatchObject([{ name: 'rock', volume: expect.closeTo(1, 5) }]);
    expect(result.report.minDihedral).toBeGreaterThan(15);
  });

  test('a fault in its own file is cut off at the boundary, and may part regions', async () => {
    const parts = { rock: box(), fault: rectangle([-0.2, 0.25, -0.2], [1.4, 0, 0], [0, 0, 1.4]) };
    const marked = await mesh(filesOf(parts), { size: 0.3 });
    expectNear(namedAreas(marked), { fault: 1 }, 1e-4);
    expect(marked.report.regions).toHaveLength(1);
    const { report } = await mesh(filesOf(parts), { size: 0.3, innerWalls: true });
    const volumes = report.regions.map(({ volume }) => volume).sort();
    expect(volumes).toEqual([expect.closeTo(0.25, 4), expect.closeTo(0.75, 4)]);
  });

  test('a curved fault is a sheet only on request', async () => {
    const dome = revolved(
      [
        [0.3, 0],
        [0.2, 0.06],
        [0, 0.1],
      ],
      8,
      { closed: false },
    );
    const parts = { rock: box(), fault: transform(dome, (point) => point.map((x) => x + 0.5)) };
    const capped = await mesh(filesOf(parts), { size: 0.3, improve: false });
    expect(capped.report.regions).toHaveLength(2);
    expect(capped.report.warnings.join()).toMatch(/fault.*--inner-walls/);
    const kept = await mesh(filesOf(parts), { size: 0.3, innerWalls: true });
    expect(kept.report.regions).toHaveLength(1);
    expect(Object.keys(namedAreas(kept))).toEqual(['fault']);
  });
});
