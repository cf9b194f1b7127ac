import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { readJobFile } from '../../dist/src/batch/job-file.js';
import { createPool, mesh, meshToFile, UsageError } from '../../dist/src/index.js';
import { readMesh } from '../../dist/src/io/read.js';
import { startOctetra } from '../support/command.js';
import { BALL, fingerprint } from '../support/meshes.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { box, toOff } from '../support/shapes.js';
import { validate } from '../support/validate.js';

const CUBE = toOff(box());
const root = scratchFolder();

const cubeJob = (name, more) => ({ name, inputs: 'cube.off', outputs: `${name}.vtu`, ...more });
const fileOf = (...jobs) => ({ version: 1, defaults: { size: 0.4 }, jobs });
const batch = (folder, ...flags) => startOctetra(folder, ['batch', 'jobs.json', ...flags]).ended;
const read = (folder, name) => fs.readFileSync(join(folder, name), 'latin1');
const statusesOf = ({ stdout }) => stdout.match(/(?<= {2})(done|skipped|failed)\b/g)?.join(' ');

function write(folder, name, data) {
  fs.writeFileSync(join(folder, name), typeof data === 'string' ? data : JSON.stringify(data));
}

function folderWith(jobFile) {
  const folder = fs.mkdtempSync(join(root, 'case-'));
  write(folder, 'cube.off', CUBE);
  write(folder, 'jobs.json', jobFile);
  return folder;
}

/** The environment in which the command first runs this module. */
function preloading(folder, source) {
  const path = `${folder}-preload.mjs`;
  fs.writeFileSync(path, source);
  return { NODE_OPTIONS: `--import=${pathToFileURL(path)}` };
}

describe('the job file', () => {
  // The fixture stands for users' files: never edit it to make this pass.
  test('of version 1 runs, from any folder, and gives the bytes of the library', async () => {
    const fixture = new URL('../fixtures/jobs-version-1.json', import.meta.url);
    const folder = folderWith(fs.readFileSync(fixture, 'utf8'));
    const result = await startOctetra(root, ['batch', join(basename(folder), 'jobs.json')]).ended;
    expect(result.status, result.stderr).toBe(0);
    expect(result.stdout).toMatch(/^Job +Status +Tets +Seconds\ncube +done +\d+/);
    expect(result.stdout).toMatch(/\n2 jobs: 2 done, 0 skipped, 0 failed\n$/);
    expect(JSON.parse(read(folder, 'out/cube.json')).volume).toBeCloseTo(1, 12);
    expect(read(folder, 'out/cube.msh')).toMatch(/^\$MeshFormat\n2\.2/);
    expect((await readMesh(join(folder, 'out/cube.vtu'))).edgeNodes).toBeDefined();
    await meshToFile(BALL, join(folder, 'ball.vtu'), { size: '0.3 + 0.05*z' });
    expect(read(folder, 'out/ball.vtu') === read(folder, 'ball.vtu')).toBe(true);
  });

  const second = (more) => fileOf(cubeJob('a'), cubeJob('b', more));
  test.each([
    ['{ "version": 1,', /not JSON/],
    [[], /must be an object/],
    [{ jobs: [] }, /"version" must be 1/],
    [{ version: 2, steps: [] }, /version 2 needs a newer Octetra/],
    [{ version: 1, jobs: {} }, /"jobs" must be a list/],
    [{ version: 1, defaults: { size: -1 }, jobs: [] }, /"defaults.size" must be a positive/],
    [fileOf(null), /job 1: A job must be an object/],
    [second({ output: 'b.vtu' }), /job 2 \(b\).*no field "output"/],
    [second({ inputs: [] }), /job 2 \(b\).*"inputs" must be given/],
    [second({ outputs: 'b.xyz' }), /job 2 \(b\).*"outputs"/],
    [second({ options: { sise: 1 } }), /job 2 \(b\).*"options.sise"/],
    [second({ options: { size: 'x +' } }), /job 2 \(b\).*"options.size"/],
    [second({ options: { threads: 2 } }), /job 2 \(b\).*--threads/],
    [second({ inputs: { ...BALL, bounds: [0, 1] } }), /job 2 \(b\).*"inputs.bounds"/],
    [second({ inputs: { ...BALL, implicit: { module: 'f.js' } } }), /cannot name code/],
    [second({ outputs: 'a.vtu' }), /an output of job 1 \(a\) and an output of job 2 \(b\)/],
    [second({ inputs: 'a.vtu' }), /an input of job 2 \(b\) and an output of job 1 \(a\)/],
    [second({ report: 'jobs.json' }), /is the job file/],
  ])('is refused with its place: case %#', async (jobFile, message) => {
    const error = await readJobFile(join(folderWith(jobFile), 'jobs.json')).catch((it) => it);
    expect(error).toBeInstanceOf(UsageError);
    expect(error.message).toContain('jobs.json');
    expect(error.message).toMatch(message);
  });

  test('with one bad job runs none', async () => {
    const folder = folderWith(second({ options: { order: 3 } }));
    expect(await batch(folder)).toMatchObject({ status: 2, stdout: '' });
    expect(fs.readdirSync(folder).sort()).toEqual(['cube.off', 'jobs.json']);
  });
});

test('a failure does not stop the rest, and only it is tried again', async () => {
  const onPool = { options: { leafSize: 500 } };
  const empty = { inputs: { ...BALL, implicit: 'x^2+1' }, ...onPool };
  const late = { inputs: 'late.off' };
  const folder = folderWith(fileOf(cubeJob('a', late), cubeJob('b', empty), cubeJob('c', onPool)));
  const first = await batch(folder, '--threads', '2');
  expect([first.status, statusesOf(first)]).toEqual([1, 'failed failed done']);
  expect(first.stdout).toMatch(/late\.off.*\n.*nothing inside/);
  write(folder, 'late.off', CUBE);
  expect(statusesOf(await batch(folder))).toBe('done failed skipped');
});

describe('running again', () => {
  test('redoes the jobs whose input, options or output changed', async () => {
    const jobs = [cubeJob('a', { inputs: 'own.off' }), ...[...'bcde'].map((name) => cubeJob(name))];
    const folder = folderWith(fileOf(...jobs));
    write(folder, 'own.off', CUBE);
    await batch(folder);
    write(folder, 'own.off', toOff(box([0, 0, 0], [2, 1, 1])));
    jobs[1].options = { size: 0.3 };
    write(folder, 'c.vtu', 'edited');
    fs.rmSync(join(folder, 'd.vtu'));
    jobs[4].name = 'renamed';
    write(folder, 'jobs.json', fileOf(...jobs));
    expect(statusesOf(await batch(folder))).toBe('done done done done skipped');
    expect(statusesOf(await batch(folder, '--redo'))).toBe('done done done done done');
  });

  test('notices a file that only the input names', async () => {
    const folder = folderWith(fileOf(cubeJob('a', { inputs: 'a.nhdr', options: { size: 2 } })));
    const header = 'type: uchar\ndimension: 3\nsizes: 6 6 6\nencoding: raw\ndata file: a.raw';
    write(folder, 'a.nhdr', `NRRD0004\n${header}\n`);
    write(folder, 'a.raw', '\x01'.repeat(216));
    expect(statusesOf(await batch(folder))).toBe('done');
    expect(statusesOf(await batch(folder))).toBe('skipped');
    write(folder, 'a.raw', '\x02'.repeat(216));
    expect(statusesOf(await batch(folder))).toBe('done');
  });

  test.each([
    ['SIGKILL', 'SIGKILL'],
    ['SIGINT', 130],
  ])('after %s skips what was finished', async (signal, status) => {
    const slow = cubeJob('b', { inputs: BALL, options: { size: 0.07 } });
    const folder = folderWith(fileOf(cubeJob('a'), slow));
    const run = startOctetra(folder, ['batch', 'jobs.json']);
    await run.prints(/\[1\/2\]/);
    expect((await run.kill(signal)).status).toBe(status);
    const { mtimeMs } = fs.statSync(join(folder, 'a.vtu'));
    fs.appendFileSync(join(folder, 'jobs.json.journal'), '{"inputStamp":"torn');
    const again = await batch(folder);
    expect([again.status, statusesOf(again)]).toEqual([0, 'skipped done']);
    expect(fs.statSync(join(folder, 'a.vtu')).mtimeMs).toBe(mtimeMs);
    expect(statusesOf(await batch(folder))).toBe('skipped skipped');
  });
});

test('a kill while writing leaves the older file whole, and no partial one', async () => {
  const folder = folderWith(fileOf(cubeJob('a', { outputs: ['out/old.vtu', 'out/new.vtu'] })));
  const out = join(folder, 'out');
  fs.mkdirSync(out);
  write(out, 'old.vtu', 'an older mesh');
  const dyingInSecondFile = `
    import { open, readdir } from 'node:fs/promises';
    const handle = await open('cube.off');
    const prototype = Object.getPrototypeOf(handle);
    await handle.close();
    const { write } = prototype;
    prototype.write = async function (...args) {
      const result = await write.apply(this, args);
      if ((await readdir('out')).length === 3) process.kill(process.pid, 'SIGKILL');
      return result;
    };`;
  const run = startOctetra(folder, ['batch', 'jobs.json'], preloading(folder, dyingInSecondFile));
  expect((await run.ended).status).toBe('SIGKILL');
  const draft = expect.stringMatching(/^\.octetra-.*\.tmp$/);
  expect(fs.readdirSync(out).sort()).toEqual([draft, draft, 'old.vtu']);
  expect(read(out, 'old.vtu')).toBe('an older mesh');

  expect(statusesOf(await batch(folder))).toBe('done');
  expect(fs.readdirSync(out).sort()).toEqual(['new.vtu', 'old.vtu']);
  expect((await readMesh(join(out, 'old.vtu'))).tets.length).toBeGreaterThan(0);
});

test('a job that takes the process down does not block the others for ever', async () => {
  const folder = folderWith(fileOf(cubeJob('a', { inputs: 'deadly.off' }), cubeJob('b')));
  write(folder, 'deadly.off', CUBE);
  const dyingOnThatFile = `
    import promises from 'node:fs/promises';
    import { syncBuiltinESMExports } from 'node:module';
    for (const name of ['open', 'readFile']) {
      const original = promises[name];
      promises[name] = (path, ...rest) => {
        if (String(path).endsWith('deadly.off')) process.kill(process.pid, 'SIGKILL');
        return original(path, ...rest);
      };
    }
    syncBuiltinESMExports();`;
  for (const isWritten of [false, true]) {
    const run = startOctetra(folder, ['batch', 'jobs.json'], preloading(folder, dyingOnThatFile));
    expect((await run.ended).status).toBe('SIGKILL');
    expect(fs.existsSync(join(folder, 'b.vtu'))).toBe(isWritten);
  }
});

test('a shared pool outlives a job that kills its threads', async () => {
  const module = join(root, 'deadly.mjs');
  fs.writeFileSync(
    module,
    `import { isMainThread } from 'node:worker_threads';
     export default (x, y, z) => (isMainThread ? x * x + y * y + z * z - 1 : process.exit(1));`,
  );
  const options = { size: 0.3, leafSize: 2000, threads: 2 };
  const pool = createPool({ threads: 2 });
  try {
    const deadly = mesh({ ...BALL, implicit: { module } }, { ...options, pool });
    await expect(deadly).rejects.toThrow(/worker died/);
    const next = await mesh(BALL, { ...options, pool });
    validate(next);
    expect(fingerprint(next)).toBe(fingerprint(await mesh(BALL, options)));
  } finally {
    await pool.close();
  }
});

describe('--queue', () => {
  const ADDRESS = 'redis://:hunter2@127.0.0.1:1';

  test.each([
    [['batch', 'jobs.json', '--queue', `${ADDRESS}/x`]],
    [['batch', 'jobs.json', `--queu=${ADDRESS}`]],
    [['batch', ADDRESS]],
    [['worker', '--queue', ADDRESS.replace('redis', 'http')]],
    [[ADDRESS]],
  ])('keeps the password out of the refusal of %j', async (args) => {
    const { status, stderr } = await startOctetra(folderWith(fileOf(cubeJob('a'))), args).ended;
    expect([1, 2]).toContain(status);
    expect(stderr).toMatch(/^octetra: [^\n]+\n$/);
    expect(stderr).not.toContain('hunter2');
  });

  test('says what to install when BullMQ is absent, which a local batch does not need', async () => {
    const folder = folderWith(fileOf(cubeJob('a')));
    const hook = `export const resolve = (name, context, next) =>
      next(name === 'bullmq' ? './absent.js' : name, context);`;
    const env = preloading(
      folder,
      `import { register } from 'node:module';
       register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)});`,
    );
    for (const command of [['batch', 'jobs.json'], ['worker']]) {
      const result = await startOctetra(folder, [...command, '--queue', ADDRESS], env).ended;
      expect(result.stderr).toMatch(/npm install bullmq/);
      expect(result.status).toBe(2);
    }
    expect((await startOctetra(folder, ['batch', 'jobs.json'], env).ended).status).toBe(0);
  });
});
