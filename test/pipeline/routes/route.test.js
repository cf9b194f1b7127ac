import { describe, expect, onTestFinished, test } from 'vitest';
import { GaveUp } from '../../../dist/src/base/gave-up.js';
import { createPool, MeshingError } from '../../../dist/src/index.js';
import { hasGivenUp, once, onlyAfter, tryInOrder } from '../../../dist/src/pipeline/routes/way.js';
import { InlineExecutor, WorkerPool } from '../../../dist/workers/pool.js';
import { wedge } from '../../support/polyhedra.js';
import { box } from '../../support/shapes.js';
import { validate } from '../../support/validate.js';
import { mesh } from '../../support/warm-mesh.js';

const BOUNDS = [-2, -2, -2, 2, 2, 2];

const outcomesOf = (route) => route.map(({ way, outcome }) => [way, outcome]);

describe("the report's route", () => {
  test.each([
    ['exact: nearly flat triangles merged, constrained Delaunay', {}],
    ['exact: flat triangles merged, constrained Delaunay', { refine: false, tolerance: 0 }],
    ['exact: nearly flat triangles merged, conforming Delaunay', { delaunay: true }],
    ['exact: no triangles merged, flips', { boundary: 'keep' }],
    ['remesh', { boundary: 'remesh' }],
  ])('of a box is "%s"', async (way, options) => {
    const { report } = await mesh(box(), { size: 0.5, ...options });
    expect(report.route).toEqual([{ way, outcome: 'succeeded' }]);
  });

  test('of a wedge has a second try at remeshing', async () => {
    const { report } = await mesh(wedge(5), { size: 0.2, boundary: 'remesh', improve: false });
    expect(outcomesOf(report.route)).toEqual([
      ['remesh', 'gave up'],
      ['remesh again, finer at sharp edges', 'succeeded'],
    ]);
  });

  test('says why remeshing gave up, as the warning does', async () => {
    const { report } = await mesh(box([0, 0, 0], [1, 1, 1e-4]), { size: 0.2, boundary: 'remesh' });
    const [remeshing, exact] = report.route.slice(-2);
    expect(remeshing).toMatchObject({ way: expect.stringMatching(/^remesh/), outcome: 'gave up' });
    expect(report.warnings[0]).toContain(`${remeshing.reason}, so `);
    expect(exact).toEqual({
      way: expect.stringMatching(/^reshape, then exact/),
      outcome: 'succeeded',
    });
  });

  test('lists each mesh that is held against a proof', async () => {
    const implicit = 'max(hypot(x,y,z)-1,0.02-hypot(x-0.13,y-0.07))';
    const { report } = await mesh({ implicit, bounds: BOUNDS }, { size: 0.5, certify: true });
    expect(outcomesOf(report.route)).toEqual([
      ['remesh', 'succeeded'],
      ['compare mesh 1 with the proof', 'gave up'],
      ['remesh', 'succeeded'],
      ['compare mesh 2 with the proof', 'succeeded'],
    ]);
  });
});

describe('when the first band job', () => {
  /** Meshes a box, with `disturb` in place of that job. */
  function meshDisturbed(disturb) {
    const pool = createPool({ threads: 1 });
    const jobs = [];
    pool.lend = async () => {
      const loan = new InlineExecutor();
      function run(job) {
        const isFirstBand = job.name === 'band' && !jobs.includes('band');
        jobs.push(job.name);
        return isFirstBand ? disturb(job, loan) : loan.run(job);
      }
      return { threads: 1, run, close: () => loan.close() };
    };
    const result = mesh(box(), { size: 0.3, leafSize: 24_000, pool });
    return { result, countOf: (name) => jobs.filter((job) => job === name).length };
  }

  test('fails on the geometry, the next way is tried round the same core', async () => {
    const { result, countOf } = meshDisturbed(async () => {
      throw new MeshingError('The surface touches itself; remesh it.');
    });
    const made = await result;
    validate(made);
    expect(made.report.route).toEqual([
      {
        way: 'exact: nearly flat triangles merged, constrained Delaunay',
        outcome: 'failed',
        reason: 'The surface touches itself',
      },
      {
        way: 'exact: flat triangles merged, constrained Delaunay',
        outcome: 'succeeded',
      },
    ]);
    expect(countOf('seed')).toBe(made.report.leaves);
  });

  function killWorker(job) {
    const domain = { kind: 'module', module: 'data:text/javascript,process.exit(1)' };
    const workers = WorkerPool.start(1);
    onTestFinished(() => workers.close());
    return workers.run({ ...job, run: { ...job.run, id: -1, domain } });
  }

  async function useClosedPool(job) {
    const workers = await WorkerPool.start(1);
    await workers.close();
    return workers.run(job);
  }

  const failure = (message) => ({
    name: 'MeshingError',
    code: 'MESHING',
    message: expect.stringMatching(message),
  });

  test.each([
    ['kills its worker', killWorker, failure(/worker died/)],
    ['meets a closed pool', useClosedPool, failure(/pool is closed/)],
    ['runs out of memory', async () => new ArrayBuffer(2 ** 52), { name: 'RangeError' }],
    ['meets a bug', (job, loan) => loan.run({ ...job, input: {} }), { name: 'TypeError' }],
  ])('%s, the run ends', async (_, disturb, error) => {
    const { result, countOf } = meshDisturbed(disturb);
    await expect(result).rejects.toMatchObject(error);
    expect(countOf('band')).toBe(1);
  });
});

describe('the loop', () => {
  const succeeding = (name) => ({ name, attempt: async () => name });
  const throwing = (name, error) => ({ name, attempt: () => Promise.reject(error) });

  test('passes over a whole group whose condition is not met', async () => {
    const group = onlyAfter(hasGivenUp, [succeeding('b'), succeeding('c')]);
    const routeAfter = (error) => [throwing('a', error), ...group, succeeding('d')];
    expect(await tryInOrder(routeAfter(new GaveUp('Too slow')), [])).toBe('b');
    expect(await tryInOrder(routeAfter(new MeshingError('Stuck.')), [])).toBe('d');
  });

  test('records the failure of shared work once', async () => {
    const attempt = once(() => Promise.reject(new MeshingError('Stuck.')));
    const steps = [];
    await tryInOrder([{ name: 'a', attempt }, { name: 'b', attempt }, succeeding('c')], steps);
    expect(outcomesOf(steps)).toEqual([
      ['a', 'failed'],
      ['c', 'succeeded'],
    ]);
  });

  test('fails with a MeshingError when the last way gives up', async () => {
    const run = tryInOrder([throwing('a', new GaveUp('Too slow'))], []);
    await expect(run).rejects.toStrictEqual(new MeshingError('Too slow; try another size.'));
  });
});
