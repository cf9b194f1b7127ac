import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeMesh } from '../../dist/src/io/write.js';
import { toQuadratic } from '../../dist/src/quadratic/quadratic-mesh.js';
import { scratchFolder } from '../support/scratch-folder.js';

const root = scratchFolder();
const newFolder = () => fs.mkdtempSync(join(root, 'case-'));
const CORNERS = [0, 0, 0, 2, 0, 0, 0, 4, 0, 0, 0, 8];

function oneTet(changes = {}, corners = CORNERS) {
  return {
    vertexCount: 4,
    tetCount: 1,
    regionCounts: new Map([[7, 1]]),
    vertexChunks: () => [Float64Array.from(corners)],
    tetChunks: () => [{ tets: Int32Array.of(0, 1, 2, 3), regions: Int32Array.of(7) }],
    triangles: Int32Array.of(0, 2, 1, 0, 1, 3, 1, 2, 3, 0, 3, 2),
    markers: Int32Array.of(1, 2, 3, 4),
    ...changes,
  };
}

async function linesOf(name, source) {
  const path = join(newFolder(), name);
  await writeMesh([path], source, { mshVersion: 2.2 });
  return fs.readFileSync(path, 'utf8').split('\n');
}

const after = (lines, heading, skipped = 0) => lines[lines.indexOf(heading) + 1 + skipped];

test.each([
  ['a.msh', (lines) => after(lines, '$Elements', 5).split(' ').slice(9), '01 12 02 03 23 13'],
  [
    'a.mesh',
    (lines) => after(lines, 'TetrahedraP2', 1).split(' ').slice(4, 10),
    '01 12 02 03 13 23',
  ],
  [
    'a.inp',
    (lines) => after(lines, '*ELEMENT, TYPE=C3D10').split(',').slice(5),
    '01 12 02 03 13 23',
  ],
  ['a.ele', (lines) => lines[1].split(' ').slice(5, 11), '23 03 01 12 13 02'],
])('%s has its own order of nodes', async (name, nodesIn, edges) => {
  const source = await toQuadratic(oneTet());
  const points = [];
  for (const chunk of source.vertexChunks()) points.push(...chunk);
  const pointOf = (node) => points.slice(3 * node, 3 * node + 3);
  const middles = edges
    .split(' ')
    .map(([a, b]) => pointOf(+a).map((x, i) => (x + pointOf(+b)[i]) / 2));
  expect(nodesIn(await linesOf(name, source)).map((node) => pointOf(node - 1))).toEqual(middles);
});

test('INP surfaces name the faces that the triangles are', async () => {
  const lines = await linesOf('a.inp', oneTet());
  ['1,2,3', '1,2,4', '2,3,4', '1,3,4'].forEach((nodes, i) => {
    expect(after(lines, `*NSET, NSET=boundary_${i + 1}`)).toBe(nodes);
    expect(after(lines, `*SURFACE, NAME=boundary_${i + 1}, TYPE=ELEMENT`)).toBe(`1,S${i + 1}`);
  });
});

test('text keeps every digit, and INP as many as fit in 20 characters', async () => {
  const values = [1, 0.1, 1e-3, 1e-7, 1e-20, 1e30].flatMap((x) => [x * Math.PI, (-x * 3) / 7]);
  const source = oneTet({}, values);
  const fieldsOf = async (name, separator) =>
    (await linesOf(name, source)).slice(1, 5).flatMap((line) => line.split(separator).slice(1));
  expect((await fieldsOf('a.node', ' ')).map(Number)).toEqual(values);
  (await fieldsOf('a.inp', ',')).forEach((field, i) => {
    expect(field.length).toBeLessThanOrEqual(20);
    expect(Math.abs(field / values[i] - 1)).toBeLessThanOrEqual(i < 4 ? 0 : 5e-15);
  });
});

test('names stay text, short and different', async () => {
  const long = 'é'.repeat(200);
  const source = oneTet({
    markerNames: new Map([
      [1, '1"\n*STEP, X=\n$EndPhysicalNames'],
      [2, `${long}a`],
      [3, `${long}b`],
      [4, 'nall'],
    ]),
    regionNames: new Map([[7, 'nall']]),
  });
  const inp = await linesOf('a.inp', source);
  const sets = inp.flatMap((line) => /SET=(.*)/.exec(line)?.[1].toUpperCase() ?? []);
  expect(new Set(sets).size).toBe(6);
  for (const name of sets) expect(name).toMatch(/^[A-Z]\w{0,78}$/);
  expect(inp.join()).not.toContain('*STEP');

  const msh = await linesOf('a.msh', source);
  const names = msh
    .slice(5, msh.indexOf('$EndPhysicalNames'))
    .map((line) => /^\d \d "([^"]+)"$/.exec(line)[1]);
  expect(new Set(names).size).toBe(5);
  for (const name of names) expect(Buffer.byteLength(name)).toBeLessThanOrEqual(127);
});

test("any of TetGen's files brings the other two", async () => {
  const folder = newFolder();
  await writeMesh(join(folder, 'a.ele'), oneTet());
  expect(fs.readdirSync(folder).sort()).toEqual(['a.ele', 'a.face', 'a.node']);
});

test('no file is replaced if a later one fails', async () => {
  const folder = newFolder();
  const paths = ['a.vtk', 'a.node', 'a.msh'].map((name) => join(folder, name));
  fs.writeFileSync(paths[0], 'older');
  await expect(writeMesh(paths, oneTet({ markers: Int32Array.of(0, 1, 1, 1) }))).rejects.toThrow(
    /boundary 0/,
  );
  expect(fs.readdirSync(folder)).toEqual(['a.vtk']);
  expect(fs.readFileSync(paths[0], 'utf8')).toBe('older');
});

test.each([
  ['a.poly', '-o', 'a.ele'],
  ['b.off', '--points', 'a.node', '-o', 'a.ele'],
])('an input .node file is not replaced: %s', (...args) => {
  const cwd = newFolder();
  fs.writeFileSync(join(cwd, 'a.node'), 'older');
  const main = join(process.cwd(), 'dist/src/cli/main.js');
  const { status, stderr } = spawnSync(process.execPath, [main, 'mesh', ...args], {
    cwd,
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining('a.node')]);
});

test('the cantilever example writes its job without CalculiX', () => {
  const folder = newFolder();
  execFileSync(process.execPath, ['examples/cantilever/cantilever.js', folder], {
    env: { PATH: folder },
  });
  expect(fs.readFileSync(join(folder, 'beam.inp'), 'utf8')).toContain('*NSET, NSET=clamp');
});
