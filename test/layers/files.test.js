import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { check, improve, mesh, meshToFile } from '../../dist/src/index.js';
import { readMesh } from '../../dist/src/io/read.js';
import { buildModel } from '../../dist/src/viewer/build-model.js';
import { readPolyMesh } from '../support/foam-files.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { box, merge } from '../support/shapes.js';
import { validate } from '../support/validate.js';

const HALVES = merge(box([0, 0, 0], [0.5, 1, 1]), box([0.5, 0, 0], [1, 1, 1]));
const OPTIONS = {
  size: 0.25,
  layers: 2,
  name: { plate: 'nz < -0.9 && x > 0.5' },
  layerOn: 'plate',
};
const WITH_PRISMS = ['a.vtu', 'a.vtk', 'a.msh', 'a.mesh', 'a.inp'];
const folder = scratchFolder();
const at = (name) => join(folder, name);
let arrays;
let report;

beforeAll(async () => {
  const names = [...WITH_PRISMS, 'a.node', 'a.foam', 'a.su2', 'a.bdf'];
  arrays = await mesh(HALVES, OPTIONS);
  report = await meshToFile(HALVES, names.map(at), OPTIONS);
  await meshToFile(HALVES, at('old.msh'), { ...OPTIONS, mshVersion: 2.2 });
});

test.each([...WITH_PRISMS, 'old.msh'])('%s holds the prisms and pyramids', async (name) => {
  const { layers } = await readMesh(at(name));
  expect(layers.prism.nodes).toEqual(arrays.prisms);
  expect(layers.pyramid.nodes).toEqual(arrays.pyramids);
  const { tets, prisms, pyramids } = report;
  const found = await check(at(name));
  expect(found).toMatchObject({ valid: true, tets, prisms, pyramids, notes: [], euler: 2 });
  expect(found.volume).toBeCloseTo(1, 12);
  if (/\.vt/.test(name)) return;
  const areas = ({ markers }) => markers.map(({ area }) => area.toFixed(9)).sort();
  expect(areas(found)).toEqual(areas(report));
});

test.each(['0 2 1 3 5 4', '0 1 2 3 4 5'])('a VTK wedge may be listed as %s', async (nodes) => {
  const head = '# vtk DataFile Version 3.0\nwedge\nASCII\nDATASET UNSTRUCTURED_GRID';
  const points = 'POINTS 6 double\n0 0 0 1 0 0 0 1 0 0 0 1 1 0 1 0 1 1';
  writeFileSync(at('wedge.vtk'), `${head}\n${points}\nCELLS 1 7\n6 ${nodes}\nCELL_TYPES 1\n13\n`);
  expect(await check(at('wedge.vtk'))).toMatchObject({ valid: true, prisms: 1, volume: 0.5 });
});

test('a format without prisms gets tets that match, and a warning', async () => {
  const found = validate(await readMesh(at('a.node')));
  expect(found.tets).toBe(report.tets + 3 * report.prisms + 2 * report.pyramids);
  expect(found.volume).toBeCloseTo(1, 12);
  expect(report.warnings.join()).toMatch(/a\.node holds tets alone/);
});

test("the solvers' formats list every cell and face", () => {
  const { tets, prisms, pyramids, quads, triangles } = report;
  const countIn = (name, pattern) => readFileSync(at(name), 'utf8').match(pattern).length;
  expect(countIn('a.su2', /^13( \d+){7}$/gm)).toBe(prisms);
  expect(countIn('a.su2', /^9( \d+){4}$/gm)).toBe(quads);
  const cards = [/^CPENTA/gm, /^CPYRAM/gm, /^CQUAD4/gm];
  expect(cards.map((card) => countIn('a.bdf', card))).toEqual([prisms, pyramids, quads]);
  const { owner, neighbour } = readPolyMesh(folder);
  expect(owner.length - neighbour.length).toBe(triangles + quads);
  expect(owner.length + neighbour.length).toBe(4 * tets + 5 * (prisms + pyramids));
});

test('check finds a prism that is inverted, and improve refuses layers', async () => {
  expect((await check(arrays)).valid).toBe(true);
  const vertices = arrays.vertices.slice();
  vertices[3 * arrays.prisms[3] + 2] *= -1;
  const { faults } = await check({ ...arrays, vertices });
  expect(faults.map(({ kind }) => kind).join()).toMatch(/prisms that are flat or inverted/);
  await expect(improve(arrays)).rejects.toThrow(/no tets \(.*prisms/);
});

test('the viewer shows each prism whole', async () => {
  const { summary, arrays: shown } = await buildModel(at('a.msh'));
  const { tets, prisms, pyramids } = report;
  expect(summary).toMatchObject({ prisms, pyramids, warnings: [] });
  expect(summary.regions[0].cells).toBe(tets + prisms + pyramids);
  // One diagonal is an edge of all three pieces and two are of two, each in both directions.
  const bits = [...shown.diagonals.subarray(0, 3)].map((mask) => mask.toString(2)).join('');
  expect(bits.replaceAll('0', '')).toHaveLength(14);
});
