import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check, improve, InputError, mesh, meshToFile, UsageError } from '../../dist/src/index.js';
import { BALL } from '../support/meshes.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { box } from '../support/shapes.js';
import { validate } from '../support/validate.js';

const folder = scratchFolder();

/** For each triangle: 7 on top, 3 on the bottom, and 0 elsewhere. */
function markersByHeight({ vertices, triangles }) {
  return Array.from({ length: triangles.length / 3 }, (_, t) => {
    const heights = [0, 1, 2].map((i) => vertices[3 * triangles[3 * t + i] + 2]);
    if (heights.every((z) => z > 1 - 1e-9)) return 7;
    return heights.every((z) => z < 1e-9) ? 3 : 0;
  });
}

const MARKED = { ...box(), markers: markersByHeight(box()), markerNames: { 7: 'lid' } };

describe('markers in arrays', () => {
  test.each(['auto', 'keep', 'remesh'])(
    'keep their numbers and names with %s',
    async (boundary) => {
      const made = await mesh(MARKED, { size: 0.4, boundary });
      expect([...made.markers].map((it) => (it > 7 ? 0 : it))).toEqual(markersByHeight(made));
      expect(new Set(made.markers).size).toBe(6);
      expect(made.markerNames).toEqual({ 3: 'boundary_3', 7: 'lid' });
    },
  );

  test('can be given a size', async () => {
    const { markers } = await mesh(MARKED, { size: 0.5, boundarySize: { lid: 0.15 } });
    const countOf = (marker) => markers.filter((it) => it === marker).length;
    expect(countOf(7)).toBeGreaterThan(3 * countOf(3));
  });

  test.each([
    [{ markers: [1, 2] }, /12 numbers, one for each triangle/],
    [{ markers: new Array(12).fill(1.5) }, /triangle 0 has 1.5/],
    [{ markerNames: { lid: 7 } }, /markerNames must be/],
  ])('are refused as %j', async (fields, message) => {
    await expect(mesh({ ...MARKED, ...fields })).rejects.toThrow(message);
  });
});

describe('`check`', () => {
  test('says of arrays what it says of their file', async () => {
    const path = join(folder, 'box.msh');
    await meshToFile(MARKED, path, { size: 0.4 });
    const [ofArrays, ofFile] = [await check(await mesh(MARKED, { size: 0.4 })), await check(path)];
    const { tets, vertices, boundaryTriangles, minDihedral } = ofFile;
    expect(ofArrays).toMatchObject({ valid: true, tets, vertices, boundaryTriangles, minDihedral });
  });

  test('finds the faults of a volume and of a surface', async () => {
    const vertices = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];
    expect(await check({ vertices, tets: [0, 1, 2, 3] })).toMatchObject({
      valid: true,
      volume: 1 / 6,
    });
    expect(await check({ vertices, tets: [1, 0, 2, 3] })).toMatchObject({ valid: false });
    expect(await check({ vertices, triangles: [0, 1, 2] })).toMatchObject({
      kind: 'surface',
      openEdges: 3,
    });
    await expect(check({ vertices, tets: [1, 2, 3, 4] })).rejects.toThrow(/index 4.*0 to 3/);
    await expect(check({ vertices: [NaN, 0, 0], tets: [] })).rejects.toThrow(InputError);
    await expect(check(null)).rejects.toThrow(UsageError);
  });
});

describe('`improve`', () => {
  test('takes arrays and gives arrays, and leaves the given ones alone', async () => {
    const rough = await mesh(BALL, { size: 0.3, improve: false });
    const given = { ...rough, regions: rough.regions.map(() => 9), regionNames: { 9: 'ball' } };
    const before = structuredClone(given);
    const made = await improve(given);
    expect(given).toEqual(before);
    expect(validate(made).volume).toBeCloseTo(rough.report.volume, 12);
    expect(made.report.minDihedral).toBeGreaterThan(rough.report.minDihedral);
    expect([new Set(made.regions), made.regionNames]).toEqual([new Set([9]), { 9: 'ball' }]);
    expect((await improve(given, join(folder, 'ball.vtu'))).tets).toBe(made.report.tets);
  });

  test('keeps the order of its input, unless `order` says otherwise', async () => {
    const quadratic = await mesh(MARKED, { size: 0.5, order: 2 });
    expect((await improve(quadratic)).edgeNodes).toBeDefined();
    const linear = await improve(quadratic, { order: 1 });
    expect(linear.edgeNodes).toBeUndefined();
    expect(validate(linear).volume).toBeCloseTo(1, 12);
    expect(linear.markerNames[7]).toBe('lid');
  });
});
