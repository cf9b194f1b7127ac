import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { readTrace } from '../../bench/read-trace.js';
import { criticalPath, simulate, workOf } from '../../bench/simulate.js';
import { againstFastestPeer } from '../../bench/summaries.js';
import { createPool, mesh, OutputError } from '../../dist/src/index.js';
import { BALL, fingerprint } from '../support/meshes.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { icosphere } from '../support/shapes.js';
import { mesh as warmMesh } from '../support/warm-mesh.js';

const folder = scratchFolder();
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const ON_WORKERS = { size: 0.12, leafSize: 300, threads: 2 };

function ancestorsOf(tasks, id) {
  const found = new Set(tasks[id].after);
  for (const earlier of found) tasks[earlier].after.forEach((each) => found.add(each));
  return found;
}

describe.each([
  ['a function on workers', BALL, ON_WORKERS, ['worker', 'worker']],
  ['a surface on workers', icosphere(2), ON_WORKERS, ['worker', 'worker']],
  ['a small surface', icosphere(2), { size: 0.2 }, ['inline']],
])('the trace of %s', (name, domain, options, workerLanes) => {
  const path = join(folder, `${name}.json`);
  let result, events, spans;
  beforeAll(async () => {
    result = await mesh(domain, { ...options, trace: path });
    events = readJson(path).traceEvents;
    spans = events.filter(({ ph }) => ph === 'X');
  }, 60_000);

  test('leaves the mesh as it is', async () => {
    expect(fingerprint(result)).toEqual(
      fingerprint(await warmMesh(domain, { ...options, threads: 1 })),
    );
  });

  test('has named lanes whose spans do not overlap', () => {
    const lanes = events.filter(({ name }) => name === 'thread_name');
    const names = lanes.map(({ args }) => args.name.split(' ')[0]);
    expect(names).toEqual(['stages', 'coordinator', ...workerLanes]);
    for (const { tid } of lanes) {
      const own = spans.filter((span) => span.tid === tid && span.dur > 0);
      own.sort((a, b) => a.ts - b.ts);
      expect(own.filter(({ ts }, i) => i > 0 && ts < own[i - 1].ts + own[i - 1].dur)).toEqual([]);
    }
  });

  test('has every stage, and the box and counts of each leaf', () => {
    const stages = spans.filter(({ cat }) => cat === 'stage').map(({ name }) => name);
    expect(new Set(stages)).toEqual(new Set(Object.keys(result.report.stages)));
    const leaves = spans.filter(({ cat, name }) => cat === 'job' && name === 'refine');
    expect(leaves.length).toBeGreaterThanOrEqual(result.report.leaves);
    for (const { args } of leaves) expect(args.box).toHaveLength(6);
    expect(leaves.some(({ args }) => args.tetsOut > 0)).toBe(true);
  });

  test('ends with a task that depends on all others', () => {
    const { tasks } = readTrace(path);
    expect(ancestorsOf(tasks, tasks.length - 1).size).toBe(tasks.length - 1);
  });
});

describe('dependencies', () => {
  const path = join(folder, 'dependencies.json');
  let tasks, events;
  const jobsNamed = (name) =>
    [...tasks.keys()].filter((id) => tasks[id].kind === 'job' && tasks[id].name === name);
  beforeAll(async () => {
    await mesh(icosphere(2), { ...ON_WORKERS, interior: 'refine', trace: path });
    ({ tasks } = readTrace(path));
    events = readJson(path).traceEvents.filter(({ args }) => args?.after);
  }, 60_000);

  test('order leaves that touch, and put a barrier between stages', () => {
    const leaves = jobsNamed('refine');
    const touch = (a, b) => [0, 1, 2].every((i) => a[i] <= b[i + 3] && b[i] <= a[i + 3]);
    expect(leaves.length).toBeGreaterThan(1);
    for (const id of leaves) {
      const ancestors = ancestorsOf(tasks, id);
      const neighbours = leaves.filter(
        (other) => other < id && touch(events[id].args.box, events[other].args.box),
      );
      const awaited = [...jobsNamed('seed'), ...neighbours];
      expect(awaited.filter((other) => !ancestors.has(other))).toEqual([]);
    }
  });

  test('leave the jobs of an independent round free, though there were only two threads', () => {
    const seeds = jobsNamed('seed');
    expect(seeds.length).toBeGreaterThan(3);
    const ancestors = ancestorsOf(tasks, seeds.at(-1));
    expect(seeds.filter((id) => ancestors.has(id))).toEqual([]);
  });

  test('let the surface overlap the core', () => {
    const [surface] = jobsNamed('surface');
    expect(ancestorsOf(tasks, jobsNamed('outline').at(-1)).has(surface)).toBe(false);
    expect(ancestorsOf(tasks, jobsNamed('fill')[0]).has(surface)).toBe(true);
  });

  test('are replayed, with the figures called simulated', () => {
    const output = execFileSync(process.execPath, ['bench/replay.js', path], { encoding: 'utf8' });
    expect(output).toMatch(/simulated +\| +128 \|/);
    expect(output).toMatch(/critical path \/ total work\): \d+\.\d%/);
  });
});

describe('failures', () => {
  test.each([
    ['trace', join(folder, 'missing', 'run.json')],
    ['cpuProf', join(folder, 'plain', 'profiles')],
  ])('a bad place for %s is refused before meshing', async (option, path) => {
    writeFileSync(join(folder, 'plain'), '');
    const onProgress = vi.fn();
    await expect(mesh(BALL, { [option]: path, onProgress })).rejects.toThrow(OutputError);
    expect(onProgress).not.toHaveBeenCalled();
  });

  test('a failed run leaves an older trace whole', async () => {
    const trace = join(folder, 'older.json');
    writeFileSync(trace, 'older');
    await expect(mesh({ file: join(folder, 'none.stl') }, { trace })).rejects.toThrow(/none.stl/);
    expect(readFileSync(trace, 'utf8')).toBe('older');
  });

  test('the trace cannot replace the mesh', () => {
    const path = join(folder, 'same.vtu');
    const args = ['dist/src/cli/main.js', 'mesh', 'part.stl', '-o', path, '--trace', path];
    expect(spawnSync(process.execPath, args).status).toBe(2);
  });
});

describe('CPU profiles', () => {
  function expectEveryThread(profiles) {
    const files = readdirSync(profiles).sort();
    expect(files.map((file) => /-(main|worker)/.exec(file)[1])).toEqual([
      'main',
      'worker',
      'worker',
    ]);
    for (const file of files.slice(1)) {
      const { nodes } = readJson(join(profiles, file));
      expect(nodes.map(({ callFrame }) => callFrame.functionName)).toContain('refineLeaf');
    }
  }

  test('come from every thread of the command line', () => {
    const profiles = join(folder, 'new', 'profiles');
    const args = [
      ['dist/src/cli/main.js', 'mesh', '--implicit', 'x^2+y^2+z^2-1', '--bounds=-2,-2,-2,2,2,2'],
      ['--size', '0.12', '--leaf-size', '300', '--threads', '2', '-q', '--cpu-prof', profiles],
    ];
    execFileSync(process.execPath, args.flat());
    expectEveryThread(profiles);
  });

  test('come from a warm pool, which stays usable', async () => {
    const cpuProf = join(folder, 'pooled');
    mkdirSync(cpuProf);
    const pool = createPool({ threads: 2 });
    const run = (more) => mesh(BALL, { ...ON_WORKERS, improve: false, pool, ...more });
    try {
      const first = await run();
      const trace = join(folder, 'sampled.json');
      await run({ cpuProf, trace });
      expectEveryThread(cpuProf);
      expect(() => readTrace(trace)).toThrow(/--cpu-prof/);
      expect(fingerprint(await run())).toEqual(fingerprint(first));
    } finally {
      await pool.close();
    }
  });
});

describe('the scheduler', () => {
  const taskOf =
    (kind) =>
    (duration, ...after) => ({ kind, duration, after });
  const [job, own, launch] = ['job', 'coordinator', 'launch'].map(taskOf);
  const timesOf = (tasks) => [1, 2, 128].map((workers) => simulate(tasks, workers));

  test.each([
    ['nothing', [], [0, 0, 0], 0],
    ['a chain', [job(1), job(2, 0), job(3, 1)], [6, 6, 6], 6],
    ['jobs in the order given', [job(1), job(1), job(4)], [6, 5, 4], 4],
    ['a barrier', [own(1), job(2, 0), job(3, 0), job(2, 0), own(1, 1, 2, 3)], [9, 6, 5], 5],
    ['commits on one coordinator', [job(1), job(1), own(3, 0), own(3, 1)], [7, 7, 7], 4],
    ['an early job', [job(5), job(1), job(1, 1), job(1, 0, 2)], [8, 6, 6], 6],
    ['a launch beside the coordinator', [launch(2), own(1), job(1, 0, 1)], [3, 3, 3], 3],
  ])('times %s', (_, tasks, times, pathLength) => {
    expect(timesOf(tasks)).toEqual(times);
    expect(workOf(criticalPath(tasks))).toBe(pathLength);
  });
});

test('the benchmark takes the geometric mean against the fastest peer that ran', () => {
  const peer = (label, seconds) => ({ label, seconds });
  const ours = { ours: true, seconds: 1 };
  const lines = againstFastestPeer([
    { input: 'a', rows: [ours, peer('slow', 9), peer('fast', 2)] },
    { input: 'b', rows: [ours, peer('slow', 8), peer('skipped')] },
    { input: 'c', rows: [ours] },
  ]);
  expect(lines[0]).toMatch(/2.00× .* fast$/);
  expect(lines.at(-1)).toBe('Geometric mean over 2 of 3 cases: 4.00×');
});
