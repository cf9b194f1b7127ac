import { describe, expect, onTestFinished, test } from 'vitest';
import { createPool, MeshingError } from '../../dist/src/index.js';
import { InlineExecutor } from '../../dist/workers/pool.js';
import { areaOf, pointsOff } from '../support/coverage.js';
import { fingerprint, relativeError } from '../support/meshes.js';
import { askew, chazelle, nestedCubes, randomStar, wedge, wheel } from '../support/polyhedra.js';
import { randomNumbers } from '../support/random.js';
import { box, enclosedVolume, merge, torus, transform, translate } from '../support/shapes.js';
import { validate } from '../support/validate.js';
import { mesh } from '../support/warm-mesh.js';

/** Blocks of some hundred faces, so that nearly everything is seam. */
const IN_BLOCKS = { boundary: 'exact', tolerance: 0, improve: false, leafSize: 800, threads: 1 };

const SOLIDS = [
  { name: 'a torus', shape: torus(1, 0.4, 24, 12), size: 0.14 },
  { name: 'a cube that stands askew', shape: askew(box()), size: 0.1 },
  { name: 'a wedge of 10°', shape: wedge(10), size: 0.05 },
  { name: "Chazelle's polyhedron", shape: chazelle(), size: 0.7 },
  { name: 'a star', shape: randomStar(randomNumbers(3)), size: 0.1 },
  { name: 'an island in a cavity', shape: nestedCubes(3, 2, 1), size: 0.7, volume: 160 },
  {
    name: 'cubes that touch along an edge',
    shape: merge(box(), translate(box(), [1, 1, 0])),
    size: 0.12,
    manifold: false,
  },
];

/** Runs each job on this thread, through `intercept`. */
function poolWith(intercept) {
  const pool = createPool({ threads: 1 });
  onTestFinished(() => pool.close());
  const inline = new InlineExecutor();
  const run = (job) => intercept(job, (it) => inline.run(it));
  pool.lend = async () => ({ threads: 1, run, close: () => inline.close() });
  return pool;
}

describe('a band that is meshed in blocks', () => {
  test.each(SOLIDS)('fills $name', async ({ shape, size, volume, manifold = true }) => {
    const result = await mesh(shape, { ...IN_BLOCKS, size });
    const measures = validate(result, { manifold });
    expect(relativeError(measures.volume, volume ?? enclosedVolume(shape))).toBeLessThan(1e-10);
    expect(relativeError(measures.area, areaOf(shape))).toBeLessThan(1e-10);
    expect(pointsOff(result, shape, 1e-9)).toEqual([]);
    expect(result.report.route).toHaveLength(1);
    expect(result.report.reprocessed).toBeGreaterThan(0);
  });

  test('keeps the triangles of a solid, if asked to', async () => {
    const shape = askew(torus(1, 0.4, 24, 16));
    const result = await mesh(shape, {
      boundary: 'keep',
      improve: false,
      leafSize: 400,
      size: 0.2,
      threads: 1,
    });
    expect(relativeError(validate(result).volume, enclosedVolume(shape))).toBeLessThan(1e-10);
    expect(result.triangles).toHaveLength(shape.triangles.length);
    expect(result.report.reprocessed).toBeGreaterThan(0);
  });

  test('leaves points that breed to the cluster in which they do', async () => {
    const hub = transform(wheel(20), ([x, y, z]) => [x / 8, y / 8, z / 8]);
    const jobs = [];
    const pool = poolWith((job, run) => jobs.push(job) && run(job));
    const shape = merge(box([-1, -1, -0.07], [3, 1, 1]), hub);
    const result = await mesh(shape, {
      ...IN_BLOCKS,
      leafSize: 2400,
      size: 0.13,
      threads: undefined,
      pool,
    });
    const { volume } = validate({ ...result, triangles: undefined, markers: undefined });
    expect(relativeError(volume, 8.56)).toBeLessThan(1e-10);
    expect(result.report.route).toHaveLength(1);
    const gaps = jobs.flatMap(({ name, input }) =>
      name === 'band' ? [input] : (input.gaps ?? []),
    );
    const largest = Math.max(...gaps.map(({ faces }) => faces.length / 5));
    expect(largest).toBeLessThan(result.triangles.length / 3 / 2);
  });

  test('fills round facets whose fronts are not known', async () => {
    const { shape, size } = SOLIDS[0];
    const pool = poolWith(async (job, run) => {
      const output = await run(job);
      output.fronts?.fill(-1, 0, 40);
      return output;
    });
    const result = await mesh(shape, { ...IN_BLOCKS, size, pool });
    expect(relativeError(validate(result).volume, enclosedVolume(shape))).toBeLessThan(1e-10);
    expect(result.report.route).toHaveLength(1);
  });

  test("takes the input's own triangles in blocks too, where merged ones fail", async () => {
    const shape = torus(1, 0.4, 32, 20);
    const names = new Set();
    const pool = poolWith(async (job, run) => {
      names.add(job.name);
      if (job.input.methods?.[0] === 'frugal') throw new MeshingError('It touches itself.');
      return run(job);
    });
    const result = await mesh(shape, { ...IN_BLOCKS, size: 0.14, pool });
    expect(relativeError(validate(result).volume, enclosedVolume(shape))).toBeLessThan(1e-10);
    expect(result.report.route.at(-1).way).toMatch(/no triangles merged/);
    expect(names).not.toContain('band');
  });

  test('has about as many tets, and as good angles, as one that is meshed whole', async () => {
    const options = { boundary: 'exact', size: 0.09, threads: 1 };
    const whole = (await mesh(torus(), options)).report;
    const cut = (await mesh(torus(), { ...options, leafSize: 2000 })).report;
    expect(whole.reprocessed).toBe(0);
    expect(cut.reprocessed).toBeGreaterThan(0);
    expect(relativeError(cut.tets, whole.tets)).toBeLessThan(0.03);
    expect(cut.minDihedral).toBeGreaterThan(20);
  });

  test('is the same bytes at any thread count', async () => {
    const options = { ...IN_BLOCKS, size: 0.1, improve: true };
    const star = randomStar(randomNumbers(5));
    const [one, three] = [await mesh(star, options), await mesh(star, { ...options, threads: 3 })];
    expect(fingerprint(three)).toBe(fingerprint(one));
  });
});
