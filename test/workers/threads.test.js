import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createPool, mesh } from '../../dist/src/index.js';
import { cpuQuota } from '../../dist/workers/cores.js';
import { shareOfThread, WorkerPool } from '../../dist/workers/pool.js';
import { threadFlags } from '../../dist/workers/threads.js';
import { start } from '../support/command.js';
import { BALL, fingerprint } from '../support/meshes.js';
import { scratchFolder } from '../support/scratch-folder.js';

const folder = scratchFolder();
const LIBRARY = new URL('../../dist/src/index.js', import.meta.url);
/** Small, but in enough leaves to start threads. */
const THREADED = { size: 0.5, leafSize: 300, threads: 2 };

function writeFiles(files, root = folder) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
}

/** A program that prints its report, or its error. It has a signal, so every kind of thread starts. */
function programOf(domain, library = LIBRARY) {
  return `import { mesh } from ${JSON.stringify(library)};
    mesh(${JSON.stringify(domain)}, { ...${JSON.stringify(THREADED)}, signal: new AbortController().signal })
      .then(({ report }) => report, ({ code, message }) => ({ code, message }))
      .then((it) => console.log(JSON.stringify(it)));`;
}

async function runNode(...args) {
  const { status, stdout, stderr } = await start(process.execPath, args, { cwd: folder }).ended;
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test.each([
  ['throw new Error("no threads here")', /no threads here/],
  ['process.exit(3)', /exit/],
])('threads that %s as they start end the run, with the cause', async (statement, cause) => {
  writeFiles({
    'fail.cjs': `if (!require('node:worker_threads').isMainThread) ${statement};`,
    'ball.mjs': programOf(BALL),
  });
  const { code, message } = await runNode('--require', './fail.cjs', 'ball.mjs');
  expect(code).toBe('MESHING');
  expect(message).toMatch(/^Threads cannot start/);
  expect(message).toMatch(cause);
});

describe("Node's flags", () => {
  test("reach the threads that import the user's function", async () => {
    writeFiles({
      'package.json': '{ "imports": { "#z": { "wide": "./wide.mjs" } } }',
      'wide.mjs': 'export default 1.5;',
      'x.mjs': 'globalThis.a = 1;',
      'y.cjs': 'globalThis.b = 1;',
      'f.mjs': `import c from '#z'; export default (x, y, z) => Math.hypot(x / a, y / b, z / c) - 1;`,
    });
    const report = await runNode(
      ...['--import', './x.mjs', '-r', './y.cjs', '--conditions=wide', '--max-old-space-size=999'],
      ...['--input-type=module', '--eval', programOf({ ...BALL, implicit: { module: 'f.mjs' } })],
    );
    expect(report.threads).toBe(2);
    expect(report.volume / (2 * Math.PI)).toBeCloseTo(0.95, 1);
  });

  test('for V8 or for the entry point stay behind', () => {
    const flags = ['--expose-gc', '-C', 'dev', '--test', '--experimental_loader=a_b', '-e', '1'];
    expect(threadFlags(flags)).toEqual(['-C', 'dev', '--experimental-loader=a_b']);
  });
});

test.each(['esm', 'cjs'])('a bundle in %s works, and says how to get threads', async (format) => {
  writeFiles({ 'app.mjs': programOf(BALL, fileURLToPath(LIBRARY)) });
  const file = join(folder, format === 'esm' ? 'bundle/entry.mjs' : 'bundle/entry.cjs');
  await build({
    input: join(folder, 'app.mjs'),
    platform: 'node',
    logLevel: 'silent',
    output: { file, format, codeSplitting: false },
  });
  const report = await runNode(file);
  expect(report.warnings).toEqual([
    expect.stringMatching(/mark the package "octetra" as external/),
  ]);
  expect(report.tets).toBe((await mesh(BALL, { ...THREADED, threads: 1 })).report.tets);
});

describe('with a pool', () => {
  /** Meshes, and counts the most long jobs that the workers had at once. */
  async function meshCounting(options) {
    const pool = createPool({ threads: 2 });
    onTestFinished(() => pool.close());
    const { run } = WorkerPool.prototype;
    let [running, most] = [0, 0];
    const spy = vi.spyOn(WorkerPool.prototype, 'run').mockImplementation(function (job, ...rest) {
      if (shareOfThread(job.name) < 1) return run.call(this, job, ...rest);
      most = Math.max(most, ++running);
      return run.call(this, job, ...rest).finally(() => running--);
    });
    const made = await mesh(BALL, { size: 0.3, leafSize: 50, improve: false, pool, ...options });
    spy.mockRestore();
    return { ...made, most };
  }

  test('`threads` and `maxMemory` limit the threads that a run takes', async () => {
    const free = await meshCounting({ threads: 8 });
    expect(free.most).toBeGreaterThan(1);
    expect(free.report.threads).toBe(2);
    expect(free.report.warnings).toEqual([
      `The option "threads" has no effect beyond the pool's 2.`,
    ]);
    for (const limit of [{ threads: 1 }, { maxMemory: 200e6 }]) {
      const limited = await meshCounting(limit);
      expect([limited.most, limited.report.threads]).toEqual([1, 1]);
      expect(fingerprint(limited)).toBe(fingerprint(free));
    }
  });
});

describe("a container's quota", () => {
  const V2 = '30 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n';
  const V1 = [
    '31 23 0:27 /docker/a /sys/fs/cgroup/cpuset ro - cgroup cgroup rw,cpuset\n',
    '32 23 0:28 /docker/a /sys/fs/cgroup/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct\n',
  ].join('');
  const inV1 = (quota) => ({
    'cpu,cpuacct/cpu.cfs_quota_us': `${quota}\n`,
    'cpu,cpuacct/cpu.cfs_period_us': '100000\n',
  });
  const V1_GROUPS = '5:cpuset:/other\n4:cpu,cpuacct:/docker/a\n';
  const NESTED = { 'a/cpu.max': '200000 50000\n', 'a/b/cpu.max': '800000 100000\n' };

  test.each([
    ['in version 2', 1.5, V2, '0::/\n', { 'cpu.max': '150000 100000\n' }],
    ['on a group above', 4, V2, '0::/a/b\n', NESTED],
    ['without a limit', Infinity, V2, '0::/\n', { 'cpu.max': 'max 100000\n' }],
    ['in version 1', 3, V1, V1_GROUPS, inV1(300_000)],
    ['there without a limit', Infinity, V1, V1_GROUPS, inV1(-1)],
    ['on another system', Infinity, '', '', {}],
  ])('%s is %d cores', (name, cores, mountinfo, cgroup, files) => {
    const root = join(folder, name);
    writeFiles({ mountinfo, cgroup }, join(root, 'proc/self'));
    writeFiles(files, join(root, 'sys/fs/cgroup'));
    expect(cpuQuota(root)).toBe(cores);
  });
});
