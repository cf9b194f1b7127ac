import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  AbortError,
  createPool,
  improve,
  InputError,
  mesh,
  meshChunks,
  meshToFile,
  UsageError,
} from '../../dist/src/index.js';
import { writeWatchers } from '../../dist/src/io/files/write-watcher.js';
import { startOctetra } from '../support/command.js';
import { BALL, fingerprint } from '../support/meshes.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { box } from '../support/shapes.js';

const folder = scratchFolder();
const { signal } = new AbortController();
const SMALL = { size: 0.5 };

/** A ball whose function never returns if the condition holds, and a way to wait for that. */
function endlessBall(name, condition) {
  const [module, flag] = [join(folder, `${name}.mjs`), join(folder, name)];
  writeFileSync(
    module,
    `import { writeFileSync } from 'node:fs';
    export default (x, y, z) => {
      if (${condition}) for (writeFileSync(${JSON.stringify(flag)}, ''); ; );
      return x * x + y * y + z * z - 1;
    };`,
  );
  const isStuck = () => vi.waitUntil(() => existsSync(flag), { timeout: 100_000 });
  return { domain: { ...BALL, implicit: { module } }, isStuck };
}

describe('an abort', () => {
  test('ends a run on one thread, in a stage that never yields', async () => {
    const { domain, isStuck } = endlessBall('planning', 'true');
    const controller = new AbortController();
    const run = mesh(domain, { threads: 1, signal: controller.signal });
    await isStuck();
    controller.abort('enough');
    await expect(run).rejects.toMatchObject({ name: 'AbortError', cause: 'enough' });
  });

  test("ends a job on a pool's only thread, and the pool goes on", async () => {
    const { domain, isStuck } = endlessBall('job', '/piscina/.test(process.argv[1])');
    const pool = createPool({ threads: 1 });
    onTestFinished(() => pool.close());
    const options = { ...SMALL, leafSize: 300, pool };
    const controller = new AbortController();
    const run = mesh(domain, { ...options, signal: controller.signal });
    await isStuck();
    const other = mesh(BALL, { ...options, signal });
    controller.abort();
    await expect(run).rejects.toThrow(AbortError);
    expect(fingerprint(await other)).toBe(fingerprint(await mesh(BALL, options)));
  });

  test('just before the renames leaves only the older files', async () => {
    const place = join(folder, 'out');
    mkdirSync(place);
    writeFileSync(join(place, 'a.vtu'), 'older');
    const controller = new AbortController();
    let names;
    writeWatchers.set(controller.signal, {
      async beforeRenames() {
        names = readdirSync(place);
        controller.abort();
      },
    });
    const outputs = ['a.vtu', 'b.msh'].map((name) => join(place, name));
    const run = meshToFile(BALL, outputs, { ...SMALL, signal: controller.signal });
    await expect(run).rejects.toThrow(AbortError);
    expect(names).toHaveLength(3);
    expect(readdirSync(place)).toEqual(['a.vtu']);
    expect(readFileSync(outputs[0], 'utf8')).toBe('older');
  });

  test.skipIf(process.platform === 'win32')('by SIGTERM is as by Ctrl-C', async () => {
    const args = ['--implicit', BALL.implicit, '--bounds=-2,-2,-2,2,2,2', '--size=0.01'];
    const run = startOctetra(folder, ['mesh', ...args, '--msh-version=2.2', '--threads=1', '-q']);
    await run.prints(/--msh-version has no effect/);
    const { status, stderr } = await run.kill('SIGTERM');
    expect(status).toBe(130);
    expect(stderr).toMatch(/\noctetra: Interrupted\.\n$/);
  });
});

describe('with a signal', () => {
  test('more calls than there are seats give the meshes that they give without', async () => {
    const stages = new Set();
    const options = { ...SMALL, signal, onProgress: ({ stage }) => stages.add(stage) };
    const plain = await mesh(box(), SMALL);
    const made = await Promise.all(Array.from({ length: 5 }, () => mesh(box(), options)));
    for (const it of made) expect({ ...it, report: 0 }).toEqual({ ...plain, report: 0 });
    expect([...stages]).toEqual(Object.keys(plain.report.stages));
    expect(fingerprint(await improve(plain, { signal }))).toBe(fingerprint(await improve(plain)));
  });

  test("a job whose worker in the caller's pool dies is run again", async () => {
    const [module, flag] = [join(folder, 'dies.mjs'), JSON.stringify(join(folder, 'died'))];
    writeFileSync(
      module,
      `import { existsSync, writeFileSync } from 'node:fs';
      if (/piscina/.test(process.argv[1]) && !existsSync(${flag})) {
        writeFileSync(${flag}, '');
        process.exit(1);
      }
      export default (x, y, z) => x * x + y * y + z * z - 1;`,
    );
    const pool = createPool({ threads: 1 });
    onTestFinished(() => pool.close());
    const domain = { ...BALL, implicit: { module } };
    const made = await mesh(domain, { ...SMALL, leafSize: 300, pool, signal });
    expect(existsSync(JSON.parse(flag))).toBe(true);
    expect(fingerprint(made)).toBe(
      fingerprint(await mesh(domain, { ...SMALL, leafSize: 300, pool })),
    );
  });

  test('chunks come on demand, and may be left early', async () => {
    const chunksOf = async (options) => {
      const chunks = [];
      for await (const chunk of meshChunks(box(), options)) chunks.push({ ...chunk, report: 0 });
      return chunks;
    };
    const early = meshChunks(box(), { ...SMALL, signal });
    expect((await early.next()).value.kind).toBe('start');
    expect(await chunksOf({ ...SMALL, signal })).toEqual(await chunksOf(SMALL));
    expect(await early.return()).toEqual({ done: true, value: undefined });
  });

  test("errors keep their class, and a listener's error ends the run", async () => {
    await expect(mesh({ file: 'absent.stl' }, { signal })).rejects.toThrow(InputError);
    await expect(mesh({ ...BALL, implicit: () => 0 }, { signal })).rejects.toThrow(UsageError);
    const onProgress = () => {
      throw new RangeError('mine');
    };
    await expect(mesh(BALL, { signal, onProgress })).rejects.toThrow(RangeError);
  });
});
