import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check, improve, InputError, mesh, meshToFile } from '../../dist/src/index.js';
import { readMesh } from '../../dist/src/io/read.js';
import { writeMesh } from '../../dist/src/io/write.js';
import { startOctetra } from '../support/command.js';
import { BALL } from '../support/meshes.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { box, merge, toOff, translate } from '../support/shapes.js';
import { validate } from '../support/validate.js';

const folder = scratchFolder();
const SHELLS = { implicit: ['x^2+y^2+z^2-1', 'x^2+y^2+z^2-0.4'], bounds: BALL.bounds };
const CORNER = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];

async function written(name, vertices, tets, regions = Array(tets.length / 4).fill(1)) {
  const path = join(folder, name);
  await writeMesh(path, {
    vertexCount: vertices.length / 3,
    tetCount: regions.length,
    regionCounts: new Map(),
    vertexChunks: () => [Float64Array.from(vertices)],
    tetChunks: () => [{ tets: Int32Array.from(tets), regions: Int32Array.from(regions) }],
    triangles: new Int32Array(),
    markers: new Int32Array(),
  });
  return path;
}

describe('check', () => {
  test('agrees with the validator on a mesh of two regions', async () => {
    const path = join(folder, 'shells.vtu');
    await meshToFile(SHELLS, path, { size: 0.25 });
    const { vertices, tets, regions } = await readMesh(path);
    const { volume, regionVolumes, minDihedral, shells, euler } = validate({
      vertices,
      tets,
      regions,
    });
    const found = await check(path);
    expect(found).toMatchObject({
      kind: 'volume',
      valid: true,
      components: 1,
      shells,
      euler,
      notes: [],
    });
    expect(found.volume).toBeCloseTo(volume, 9);
    expect(found.minDihedral).toBeCloseTo(minDihedral, 6);
    for (const entry of found.regions)
      expect(entry.volume).toBeCloseTo(regionVolumes[entry.region], 9);
    expect(found.dihedralHistogram.reduce((a, b) => a + b)).toBe(6 * found.tets);
  });

  test('passes on what the reader had to leave out', async () => {
    const path = join(folder, 'groups.msh');
    const sections = {
      MeshFormat: '2.2 0 8',
      PhysicalNames: '2\n3 1 "steel"\n2 2 "lid"',
      Nodes: '4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1',
      Elements: '1\n1 4 2 1 1 1 2 3 4',
    };
    const text = Object.entries(sections).map(([name, body]) => `$${name}\n${body}\n$End${name}\n`);
    writeFileSync(path, text.join(''));
    const { status, stdout } = await startOctetra(folder, ['check', 'groups.msh']).ended;
    expect(status).toBe(0);
    expect(stdout).toMatch(/^Warning: groups.msh has physical groups without elements.*lid/m);
  });

  test.each([
    [/inverted/, CORNER, [1, 0, 2, 3]],
    [/one side/, [...CORNER, 0.1, 0.1, 0.5], [0, 1, 2, 3, 0, 1, 2, 4]],
    [/more than two/, [...CORNER, 0, 0, -1, 0.1, 0.1, 2], [0, 1, 2, 3, 0, 2, 1, 4, 0, 1, 2, 5]],
    [/intersect/, [...CORNER, ...CORNER.map((x) => x + 0.1)], [0, 1, 2, 3, 4, 5, 6, 7]],
  ])('finds the fault %s', async (kind, vertices, tets) => {
    const { valid, faults } = await check(await written('bad.vtu', vertices, tets));
    expect(valid).toBe(false);
    expect(faults.map((fault) => fault.kind)).toEqual([expect.stringMatching(kind)]);
  });

  test("says where a surface's faults are", async () => {
    const path = join(folder, 'surface.off');
    writeFileSync(path, toOff(box()));
    expect(await check(path)).toMatchObject({ kind: 'surface', valid: true, area: 6, shells: 1 });
    writeFileSync(path, toOff(merge(box(), translate(box(), [0.5, 0.4, 0.3]))));
    const { valid, faults } = await check(path);
    expect(valid).toBe(false);
    expect(faults[0]).toMatch(/pairs of triangles that intersect .*near \(/);
  });
});

describe('improve', () => {
  test('raises the angles, and keeps the boundary and the regions', async () => {
    const rough = await mesh(SHELLS, { size: 0.09, improve: false, interior: 'refine' });
    // Any numbers will do for regions, and tets may all be turned the other way.
    const regions = rough.regions.map((region) => (region === 1 ? 0 : 70_000));
    const tets = rough.tets.map((_, i) => rough.tets[i % 4 < 2 ? i ^ 1 : i]);
    const path = await written('rough.vtu', rough.vertices, tets, regions);
    const results = [];
    for (const threads of [1, 2]) {
      await improve(path, join(folder, 'better.vtu'), { threads });
      results.push(await readMesh(join(folder, 'better.vtu')));
    }
    expect(Buffer.from(results[0].tets.buffer).equals(Buffer.from(results[1].tets.buffer))).toBe(
      true,
    );

    const [better] = results;
    const before = validate(rough);
    const after = validate({
      vertices: better.vertices,
      tets: better.tets,
      regions: better.regions.map((region) => ({ 0: 1, 70000: 2 })[region]),
    });
    expect(after.badAngleShare).toBeLessThan(before.badAngleShare / 5);
    expect(after.minDihedral).toBeGreaterThan(15);
    expect([after.boundaryTriangles, after.interfaceTriangles]).toEqual([
      before.boundaryTriangles,
      before.interfaceTriangles,
    ]);
    for (const region of [1, 2])
      expect(after.regionVolumes[region]).toBeCloseTo(before.regionVolumes[region], 10);
  });

  test('refuses an invalid mesh', async () => {
    const path = await written('folded.vtu', [...CORNER, 0.1, 0.1, 0.5], [0, 1, 2, 3, 0, 1, 2, 4]);
    await expect(improve(path, join(folder, 'out.vtu'))).rejects.toThrow(InputError);
  });
});
