import { spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch-folder.js';
import { box, enclosedVolume, icosphere, toOff } from '../support/shapes.js';
import { binaryPly, binaryStl, off } from '../support/surface-files.js';

const COMMAND = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));
const REMESH = ['--boundary', 'remesh', '--no-improve'];
const implicit = (expression) => ['--implicit', expression, '--bounds=-2,-2,-2,2,2,2'];
const BALL = implicit('x^2+y^2+z^2-1');
const COARSE_BALL = [...BALL, '--size', '0.25', ...REMESH];
const OLDER = 'an older mesh';

const root = scratchFolder();

function folderWith(files = {}) {
  const folder = fs.mkdtempSync(join(root, 'case-'));
  for (const [name, data] of Object.entries(files)) fs.writeFileSync(join(folder, name), data);
  return folder;
}

const read = (folder, name) => fs.readFileSync(join(folder, name), 'latin1');

/** Runs the command in `folder`. `started` gets the process while it is running. */
function octetra(folder, args, started) {
  return new Promise((resolve, reject) => {
    // The limit only keeps a hung mesher from outliving its test.
    const options = { cwd: folder, timeout: 100_000, killSignal: 'SIGKILL' };
    const child = spawn(process.execPath, [COMMAND, ...args], options);
    const text = { stdout: '', stderr: '' };
    for (const name of Object.keys(text)) {
      child[name].setEncoding('utf8').on('data', (piece) => (text[name] += piece));
    }
    child.on('error', reject);
    child.on('close', (status, signal) => {
      // On a busy machine any run may be long enough to list its stages.
      const stderr = text.stderr.replace(/^octetra: [\d.]+ s: .*\n/gm, '');
      resolve({ status: status ?? signal, ...text, stderr });
    });
    started?.(child);
  });
}

async function meshWithReport(folder, args) {
  const result = await octetra(folder, ['mesh', ...args, '--report', 'report.json']);
  expect(result.status, result.stderr).toBe(0);
  return { ...result, report: JSON.parse(read(folder, 'report.json')) };
}

function expectOnlyOlderFile(folder, ...inputs) {
  expect(fs.readdirSync(folder).sort()).toEqual([...inputs, 'out.vtu'].sort());
  expect(read(folder, 'out.vtu')).toBe(OLDER);
}

/** One line, which leaves no room for a stack trace, and nothing changed on the disk. */
async function expectRefusal(args, status, message, files = {}) {
  const folder = folderWith({ ...files, 'out.vtu': OLDER });
  const result = await octetra(folder, ['mesh', '-o', 'out.vtu', '--report', 'r.json', ...args]);
  expect(result.stderr).toMatch(/^octetra: [^\n]+\n$/);
  expect(result.stderr).toMatch(message);
  expect(result).toMatchObject({ status, stdout: '' });
  expectOnlyOlderFile(folder, ...Object.keys(files));
}

describe('a successful run', () => {
  test('reports the mesh, and prints its summary on standard error', async () => {
    const folder = folderWith();
    const { report, stdout, stderr } = await meshWithReport(folder, [
      ...COARSE_BALL,
      '--threads=1',
    ]);
    expect(report).toMatchObject({ version: 1, size: 0.25, threads: 1, warnings: [] });
    expect(report.volume / ((4 / 3) * Math.PI)).toBeCloseTo(1, 1);
    const positive = ['tets', 'vertices', 'meanEdge', 'seconds', 'peakBytes', 'leaves'];
    for (const name of positive) expect(report[name], name).toBeGreaterThan(0);
    for (const name of ['minDihedral', 'reprocessed', 'steinerPoints']) {
      expect(report[name], name).toBeGreaterThanOrEqual(0);
    }
    expect(report.maxDihedral).toBeGreaterThan(report.minDihedral);
    expect(report.dihedralHistogram.reduce((a, b) => a + b)).toBe(6 * report.tets);
    expect(Object.keys(report.stages)).not.toEqual([]);
    for (const seconds of Object.values(report.stages)) expect(seconds).toBeGreaterThanOrEqual(0);

    expect(stdout).toBe('');
    expect(stderr).toContain(`${report.tets.toLocaleString('en-US')} tets`);
    expect(fs.readdirSync(folder)).toEqual(['report.json']);
  });

  test('writes VTU and MSH with the reported counts, over an older file', async () => {
    const folder = folderWith({ 'a.vtu': OLDER });
    const args = [...COARSE_BALL, '-o', 'a.vtu', '-o', 'a.msh', '--quiet'];
    const { report, stderr } = await meshWithReport(folder, args);
    expect(stderr).toBe('');
    expect(fs.readdirSync(folder).sort()).toEqual(['a.msh', 'a.vtu', 'report.json']);

    const vtu = read(folder, 'a.vtu');
    expect(vtu).toContain(`NumberOfPoints="${report.vertices}"`);
    expect(vtu).toContain(`NumberOfCells="${report.tets}"`);
    expect(vtu.endsWith('</VTKFile>\n')).toBe(true);

    const msh = fs.readFileSync(join(folder, 'a.msh'));
    expect(msh.toString('latin1', 0, 20)).toBe('$MeshFormat\n4.1 1 8\n');
    // A section starts with the count of its blocks, then that of its items.
    const nodes = msh.indexOf('$Nodes\n') + '$Nodes\n'.length;
    expect(Number(msh.readBigUInt64LE(nodes + 8))).toBe(report.vertices);
    expect(msh.subarray(-13).toString()).toBe('$EndElements\n');
  });

  test('meshes a surface file with no options', async () => {
    const surface = icosphere(3);
    const { report } = await meshWithReport(folderWith({ 'a.off': toOff(surface) }), ['a.off']);
    expect(report.volume / enclosedVolume(surface)).toBeCloseTo(1, 1);
  });

  test('takes an expression as the size', async () => {
    const uniform = await meshWithReport(folderWith(), COARSE_BALL);
    const graded = [...BALL, '--size', '0.17 + 0.08*z', ...REMESH];
    const { report } = await meshWithReport(folderWith(), graded);
    expect(report.tets).toBeGreaterThan(2 * uniform.report.tets);
  });

  test.each([
    ['--help', /Commands:\n\s+mesh/],
    ['--version', /^\d+\.\d+\.\d+/],
  ])('%s prints on standard output', async (flag, text) => {
    const result = await octetra(root, [flag]);
    expect(result).toEqual({ status: 0, stdout: expect.stringMatching(text), stderr: '' });
  });
});

describe('bad input gets one sentence and status 1', () => {
  test('a missing file', () => expectRefusal(['absent.stl'], 1, /Cannot read absent\.stl/));

  test.each([
    ['empty.stl', '', /empty\.stl.*is empty/],
    ['truncated.stl', binaryStl().subarray(0, 150), /truncated\.stl/],
    ['truncated.ply', binaryPly('LE').subarray(0, -40), /truncated\.ply/],
    ['truncated.off', off().slice(0, -12), /truncated\.off/],
    ['coordinate.off', off().replace('1.5', 'NaN'), /coordinate\.off.*NaN/],
    ['open.off', 'OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 1\n3 0 1 2\n', /open\.off encloses nothing/],
    ['unknown.xyz', off(), /unknown\.xyz.*extension/],
  ])('%s', (name, data, message) => expectRefusal([name], 1, message, { [name]: data }));

  test.each([
    ['a typo in the function', implicit('sqr(x^2+y^2+z^2)-1'), /"sqr".*did you mean "sqrt"/],
    ['a typo in the size', [...BALL, '--size', '0.2+0.1*w'], /unknown name "w"/],
    ['code as a function', implicit('process.exit(0)'), /Cannot read/],
    ['a domain with nothing inside', implicit('x^2+y^2+z^2+1'), /nothing|empty|nowhere/i],
    ['a size that cannot fit', [...BALL, '--size', '0.00001'], /\d.* tet/],
    ['a missing output folder', [...BALL, '-o', 'absent/a.msh'], /folder absent does not exist/],
  ])('%s', (_, args, message) => expectRefusal(args, 1, message));
});

describe('bad usage gets one sentence and status 2', () => {
  test.each([
    ['an unknown option', [...BALL, '--szie', '1'], /--szie.*Did you mean --size/],
    ['no domain', [], /Nothing to mesh/],
    ['two domains', ['a.off', ...BALL], /not both/],
    ['a function without bounds', ['--implicit', 'x'], /--bounds/],
    ['too few bounds', ['--implicit', 'x', '--bounds=0,0,1,1'], /six numbers/],
    ['reversed bounds', ['--implicit', 'x', '--bounds=1,1,1,-1,-1,-1'], /bounds/i],
    ['a negative size', [...BALL, '--size=-1'], /size/i],
    ['no threads', [...BALL, '--threads', '0'], /threads/i],
    ['an unknown boundary', [...BALL, '--boundary', 'smooth'], /remesh/],
    ['an unknown interior', [...BALL, '--interior', 'grid'], /lattice/],
    ['an unknown output format', [...BALL, '-o', 'a.xyz'], /a\.xyz.*\.vtu/],
    ['one path for two files', [...BALL, '-o', 'r.json'], /named twice/],
  ])('%s', (_, args, message) => expectRefusal(args, 2, message));
});

describe('a shape that is not smooth', () => {
  test.each([
    ['a function', implicit('max(abs(x), abs(y), abs(z)) - 0.5')],
    ['a surface', ['box.off']],
  ])('keeps the creases of %s, without a warning', async (_, domain) => {
    const folder = folderWith({ 'box.off': toOff(box()) });
    const { report } = await meshWithReport(folder, [...domain, '--size=0.1', ...REMESH]);
    expect(report.volume).toBeCloseTo(1, 6);
    expect(report.warnings).toEqual([]);
  });

  test('ends with a mesh where two cones meet in a point', async () => {
    const cones = implicit('max(x^2+y^2-z^2, x^2+y^2+z^2-1)');
    const { report } = await meshWithReport(folderWith({}), [...cones, '--size=0.1', ...REMESH]);
    expect(report.volume / ((4 / 3) * Math.PI * (1 - Math.SQRT1_2))).toBeCloseTo(1, 1);
    expect(report.warnings.join()).toMatch(/singular point/);
  });

  test('prints a warning where a crease is lost', async () => {
    const step = implicit('max(abs(z) - 0.5, hypot(x, y) - (x > 0 ? 0.8 : 0.5))');
    const { report, stderr } = await meshWithReport(folderWith({}), [...step, '--size=0.2']);
    expect(report.warnings).not.toEqual([]);
    for (const warning of report.warnings) expect(stderr).toContain(`warning: ${warning}\n`);
  });
});

// Windows cannot deliver SIGINT to a child.
describe.skipIf(process.platform === 'win32')('Ctrl-C', () => {
  test('during the write gives 130, and leaves only the older file', async () => {
    const folder = folderWith({ 'out.vtu': OLDER });
    const args = ['mesh', ...BALL, '--size', '0.03', ...REMESH, '-o', 'out.vtu'];
    let watcher;
    const result = await octetra(folder, args, (child) => {
      // The first change in the folder is the temporary file's creation.
      watcher = fs.watch(folder).once('change', () => child.kill('SIGINT'));
    }).finally(() => watcher?.close());
    expect(result).toEqual({ status: 130, stdout: '', stderr: 'octetra: Interrupted.\n' });
    expectOnlyOlderFile(folder);
  });

  test.skipIf(process.platform !== 'linux')('during meshing does the same', async () => {
    const folder = folderWith({ 'out.vtu': OLDER });
    const args = ['mesh', ...BALL, '--size=0.015', '--interior=refine', '--threads=2', ...REMESH];
    let poll;
    const result = await octetra(folder, [...args, '-o', 'out.vtu'], (child) => {
      // Processor time shows that start-up is over, however busy the machine is.
      poll = setInterval(() => {
        const fields = fs.readFileSync(`/proc/${child.pid}/stat`, 'utf8').split(') ').at(-1);
        const userTicks = Number(fields.split(' ')[11]);
        if (userTicks >= 150 && !child.killed) child.kill('SIGINT');
      }, 50);
      child.on('exit', () => clearInterval(poll));
    });
    expect(result).toEqual({ status: 130, stdout: '', stderr: 'octetra: Interrupted.\n' });
    expectOnlyOlderFile(folder);
  });
});
