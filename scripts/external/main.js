// The checks that need outside programs. scripts/check-external sets them up and runs this.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { mesh, meshToFile } from '../../dist/src/index.js';
import { readMesh } from '../../dist/src/io/read.js';
import { inQueueScene } from './queue-scene.js';
import { QUEUE_CHECKS } from './queue.js';

const CORED_BALL = {
  implicit: ['x^2+y^2+z^2-1', 'x^2+y^2+z^2-0.25'],
  bounds: [-2, -2, -2, 2, 2, 2],
};
const SIZE = 0.3;
const ENDINGS = 'vtu vtk msh mesh inp node xdmf exo su2 bdf vtp'.split(' ');
const ORDERS = [1, 2];
/** TetGen and Gmsh print 16 digits. */
const ROUNDING = 1e-14;

const missing = (process.env.MISSING_PACKAGES ?? '').split(' ');
const folder = mkdtempSync(join(tmpdir(), 'octetra-external-'));
const counts = { passed: 0, failed: 0, skipped: 0 };
const beside = (path) => fileURLToPath(new URL(path, import.meta.url));
const run = (program, ...args) =>
  execFileSync(program, args, { cwd: folder, encoding: 'utf8', stdio: 'pipe', timeout: 120_000 });

function record(outcome, name, detail) {
  counts[outcome]++;
  console.log(`${outcome.padEnd(7)} ${name}${detail ? `: ${detail}` : ''}`);
}

async function check(name, needed, body) {
  if (missing.includes(needed)) return record('skipped', name, `needs ${needed}`);
  try {
    record('passed', name, await body());
  } catch (error) {
    record('failed', name, `${error.message}${error.stdout ?? ''}`);
  }
}

/** Writes every format, and the library's arrays as JSON to hold them against. */
async function writeSamples(order) {
  const options = { size: SIZE, order };
  const stem = join(folder, `ours${order}`);
  const paths = ENDINGS.map((ending) => `${stem}.${ending}`);
  paths.push(join(stem, 'case.foam'));
  await meshToFile(CORED_BALL, paths, options);
  await meshToFile(CORED_BALL, `${stem}-2.2.msh`, { ...options, mshVersion: 2.2 });
  const arrays = await mesh(CORED_BALL, options);
  const asLists = (_, value) => (ArrayBuffer.isView(value) ? [...value] : value);
  writeFileSync(`${stem}.json`, JSON.stringify(arrays, asLists));
  return arrays;
}

/** The script prints a line of JSON for each of its checks. */
async function checkInPython(program, needed) {
  await check(`${program} runs`, needed, () => {
    const output = run('/usr/bin/python3', '-B', beside('checks.py'), program);
    for (const line of output.split('\n').filter((it) => it.startsWith('{"'))) {
      const { name, fault } = JSON.parse(line);
      record(fault ? 'failed' : 'passed', name, fault);
    }
  });
}

/** A row for each tet: its region and its nodes' coordinates, in an order free of numbering. */
function tetRowsOf({ vertices, tets, regions, edgeNodes }) {
  const rows = Array.from(regions, (region, t) => {
    const nodes = [
      ...tets.subarray(4 * t, 4 * t + 4),
      ...(edgeNodes?.subarray(6 * t, 6 * t + 6) ?? []),
    ];
    return [region, ...nodes.flatMap((node) => [...vertices.subarray(3 * node, 3 * node + 3)])];
  });
  return rows
    .sort((a, b) => a.map((x, i) => x - b[i]).find((gap) => Math.abs(gap) > 1e-9) ?? 0)
    .flat();
}

async function expectToRead(name, expected) {
  const [ours, theirs] = [expected, await readMesh(join(folder, name))].map(tetRowsOf);
  assert.equal(theirs.length, ours.length, 'The numbers of tets or nodes differ.');
  assert.ok(
    ours.every((x, i) => Math.abs(x - theirs[i]) <= ROUNDING),
    'The tets differ.',
  );
}

/** TetGen rebuilds our linear mesh, and adds nodes of its own at the middles of edges. */
async function checkTetgen(order, linear) {
  run('tetgen', order === 2 ? '-rQo2' : '-rQ', 'ours1');
  const { vertices, tets, regions, edgeNodes } = await readMesh(join(folder, 'ours1.1.ele'));
  assert.deepEqual(regions.toSorted(), linear.regions.toSorted());
  assert.deepEqual(vertices.subarray(0, linear.vertices.length), linear.vertices);
  assert.equal(edgeNodes?.length, order === 2 ? 6 * regions.length : undefined);
  edgeNodes?.forEach((node, i) => {
    const ends = [
      [0, 1],
      [1, 2],
      [0, 2],
      [0, 3],
      [1, 3],
      [2, 3],
    ][i % 6];
    const [a, b] = ends.map((corner) => vertices[3 * tets[4 * Math.floor(i / 6) + corner]]);
    assert.ok(Math.abs(vertices[3 * node] - (a + b) / 2) <= ROUNDING, 'A node is off its edge.');
  });
}

function solveHoledPlate() {
  run(process.execPath, beside('../../examples/step/holed-plate.js'), 'plate');
  assert.match(readFileSync(join(folder, 'plate/job.frd'), 'latin1'), /STRESS/);
}

function solveCantilever() {
  run(process.execPath, beside('../../examples/cantilever/cantilever.js'), 'cantilever');
  assert.match(readFileSync(join(folder, 'cantilever/job.dat'), 'utf8'), /displacements/);
}

function solvePeriodicCells() {
  run(process.execPath, beside('../../examples/stiffness/stiffness.js'), 'cells');
  assert.match(readFileSync(join(folder, 'cells/gyroid.dat'), 'utf8'), /stresses/);
}

try {
  const samples = { 1: await writeSamples(1), 2: await writeSamples(2) };
  await checkInPython('meshio', 'python3-meshio');
  await checkInPython('gmsh', 'python3-gmsh');
  await checkInPython('vtk', 'python3-vtk9');
  for (const name of readdirSync(folder).sort()) {
    const order = /^theirs(\d).*(?<!\.node)$/.exec(name)?.[1];
    if (order) await check(`we read ${name}`, undefined, () => expectToRead(name, samples[order]));
  }
  for (const order of ORDERS) {
    const name = `TetGen reads our files, and we read its own at order ${order}`;
    await check(name, 'tetgen', () => checkTetgen(order, samples[1]));
  }
  await check('the cantilever bends as beam theory says', 'calculix-ccx', solveCantilever);
  await check("a periodic cube has its material's stiffness", 'calculix-ccx', solvePeriodicCells);
  await check("a hole in a STEP file has the textbook's stress", 'calculix-ccx', solveHoledPlate);
  for (const [name, body] of Object.entries(QUEUE_CHECKS)) {
    await check(name, 'redis-server', () => inQueueScene(body));
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}

console.log(
  `Outside programs: ${counts.passed} passed, ${counts.failed} failed, ${counts.skipped} skipped`,
);
if (process.argv[2]) writeFileSync(process.argv[2], JSON.stringify(counts));
process.exitCode = counts.failed > 0 ? 1 : 0;
