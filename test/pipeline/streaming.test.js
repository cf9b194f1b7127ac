import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test, vi } from 'vitest';
import {
  createPool,
  LimitError,
  mesh,
  meshChunks,
  meshToFile,
  UsageError,
} from '../../dist/src/index.js';
import { SpilledBlock } from '../../dist/workers/spill-file.js';
import { BALL, fingerprint } from '../support/meshes.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { box, icosphere } from '../support/shapes.js';
import { validate } from '../support/validate.js';

const folder = scratchFolder();

/** The least limit that is accepted, from the refusal of a hopeless one. */
async function leastMemory(domain, options) {
  const error = await mesh(domain, { ...options, maxMemory: 1e6 }).catch((error) => error);
  expect(error).toBeInstanceOf(LimitError);
  return 1e6 * /needs about (\d+) MB/.exec(error.message)[1];
}

describe('under a memory limit', () => {
  const pool = createPool({ threads: 2 });
  afterAll(() => pool.close());

  test.each([
    ['a function', BALL, { leafSize: 2000 }],
    ['a refined interior', BALL, { interior: 'refine', leafSize: 2000 }],
    ['an exact boundary', icosphere(2), { leafSize: 2000 }],
    ['a kept boundary', icosphere(3), { boundary: 'keep' }],
    ['creases', box([0, 0, 0], [1.5, 1.5, 1.5]), { boundary: 'remesh', leafSize: 2000 }],
    ['two regions', { ...BALL, implicit: [BALL.implicit, 'x^2+y^2+z^2-0.3'] }, {}],
  ])('tets go to disk, and the bytes stay the same, for %s', async (_, domain, given) => {
    const options = { size: 0.085, pool, ...given };
    const maxMemory = await leastMemory(domain, options);
    const load = vi.spyOn(SpilledBlock.prototype, 'load');
    const held = await mesh(domain, options);
    expect(load).not.toHaveBeenCalled();
    const spilled = await mesh(domain, { ...options, maxMemory });
    expect(load).toHaveBeenCalled();
    load.mockRestore();
    expect(spilled.report.threads).toBe(1);
    expect(fingerprint(spilled)).toBe(fingerprint(held));
  });

  test('no scratch file is left beside the output', async () => {
    const options = { size: 0.1 };
    await meshToFile(BALL, join(folder, 'held.vtu'), options);
    await meshToFile(BALL, join(folder, 'spilled.vtu'), {
      ...options,
      maxMemory: await leastMemory(BALL, options),
    });
    expect(readdirSync(folder).sort()).toEqual(['held.vtu', 'spilled.vtu']);
    expect(
      readFileSync(join(folder, 'spilled.vtu')).equals(readFileSync(join(folder, 'held.vtu'))),
    ).toBe(true);
  });
});

describe('chunks', () => {
  test('add up to the mesh', async () => {
    const chunks = [];
    for await (const chunk of meshChunks(BALL, { size: 0.15 })) chunks.push(chunk);
    expect([...new Set(chunks.map(({ kind }) => kind))]).toEqual([
      'start',
      'vertices',
      'tets',
      'triangles',
      'report',
    ]);
    const joined = (field, type) => type.from(chunks.flatMap((chunk) => [...(chunk[field] ?? [])]));
    const whole = { vertices: joined('vertices', Float64Array) };
    for (const field of ['tets', 'regions', 'triangles', 'markers'])
      whole[field] = joined(field, Int32Array);
    expect(validate(whole).tets).toBe(chunks[0].tetCount);
    expect(fingerprint(whole)).toBe(fingerprint(await mesh(BALL, { size: 0.15 })));
  });

  test('pass errors on, and may be left early', async () => {
    await expect(meshChunks(BALL, { size: -1 }).next()).rejects.toThrow(UsageError);
    await expect(meshChunks(BALL, { size: 1e-5 }).next()).rejects.toThrow(LimitError);
    const chunks = meshChunks(BALL, { size: 0.3 });
    expect((await chunks.next()).value.kind).toBe('start');
    expect(await chunks.return()).toEqual({ done: true, value: undefined });
  });
});

test('a pool serves several runs at once, and outlives one that fails', async () => {
  const pool = createPool({ threads: 2 });
  const options = { size: 0.2, leafSize: 300 };
  const runs = [BALL, box()].map((domain) => mesh(domain, { ...options, pool }));
  const controller = new AbortController();
  const onProgress = ({ done }) => done > 0 && controller.abort();
  await expect(
    mesh(BALL, { ...options, pool, signal: controller.signal, onProgress }),
  ).rejects.toThrow(/interrupted/);
  expect(fingerprint(await runs[0])).toBe(fingerprint(await mesh(BALL, options)));
  expect(validate(await runs[1]).volume).toBeCloseTo(1, 12);
  await pool.close();
  await expect(mesh(BALL, { ...options, pool })).rejects.toThrow(/closed/);
});
