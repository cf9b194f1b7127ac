import { Buffer } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { meshChunks, meshToFile, UsageError } from '../../../dist/src/index.js';
import { readMesh } from '../../../dist/src/io/read.js';
import { areaOf, pointsOff } from '../../support/coverage.js';
import { BALL, fingerprint, relativeError } from '../../support/meshes.js';
import * as solids from '../../support/polyhedra.js';
import { randomNumbers } from '../../support/random.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { box, enclosedVolume, griddedBox, merge, torus } from '../../support/shapes.js';
import { inspect, validate } from '../../support/validate.js';
import { mesh } from '../../support/warm-mesh.js';

const DELAUNAY = { delaunay: true, tolerance: 0, threads: 1 };
const folder = scratchFolder();

function expectConforming(result, surface, manifold = true) {
  const measures = validate(result, { delaunay: true, manifold });
  expect(relativeError(measures.volume, enclosedVolume(surface))).toBeLessThan(1e-8);
  expect(relativeError(measures.area, areaOf(surface))).toBeLessThan(1e-10);
  expect(pointsOff(result, surface, 1e-9)).toEqual([]);
  return measures;
}

describe('a conforming Delaunay mesh', () => {
  const SOLIDS = [
    ['a square pyramid', solids.pyramid(0.7)],
    ['a flat pyramid', solids.pyramid(0.02)],
    ['a 5° wedge', solids.wedge(5)],
    ['a gridded cube', griddedBox(5)],
    ["Schönhardt's polyhedron", solids.schoenhardt()],
    ['a cone on a fan', solids.cone(40)],
    ['a thin plate', box([0, 0, 0], [1, 1, 1e-4])],
    ['two solids across a narrow gap', merge(box(), box([1.003, 0.13, 0.21], [2, 0.8, 1.3]))],
  ].flatMap(([name, shape]) => [
    [name, shape],
    [`${name}, askew`, solids.askew(shape)],
  ]);

  test.each(SOLIDS)('fills %s', async (_, shape) => {
    for (const options of [{ size: 0.2 }, { refine: false, improve: false }]) {
      expectConforming(await mesh(shape, { ...DELAUNAY, ...options }), shape);
    }
  });

  test.each([
    ['upright', (shape) => shape],
    ['askew', solids.askew],
  ])('holds a wheel of twenty rectangles, %s', async (_, place) => {
    const shape = place(merge(box([-1, -1, -0.55], [1, 1, 1]), solids.wheel(20)));
    const result = await mesh(shape, { ...DELAUNAY, size: 0.3 });
    const listed = areaOf(result);
    const { volume } = validate(
      { ...result, triangles: undefined, markers: undefined },
      { delaunay: true },
    );
    expect(volume).toBeCloseTo(6.2, 10);
    expect(relativeError(listed, areaOf(shape))).toBeLessThan(1e-10);
    expect(pointsOff(shape, result, 1e-9)).toEqual([]);
  });

  test('fills random spiky balls and polycubes', async () => {
    const property = fc.asyncProperty(fc.nat(), fc.boolean(), async (seed, isStar) => {
      const make = isStar ? solids.randomStar : solids.randomPolycube;
      const shape = solids.askew(make(randomNumbers(seed)));
      expectConforming(await mesh(shape, { ...DELAUNAY, size: 0.5 }), shape, isStar);
    });
    await fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 8) });
  });

  test('keeps regions that share an interface', async () => {
    const parts = [solids.askew(box([0.2, 0.2, 0.2], [0.7, 0.7, 0.98])), solids.askew(box())];
    const result = await mesh(parts, { ...DELAUNAY, size: 0.15 });
    const { regionVolumes } = validate(result, { delaunay: true });
    expect(regionVolumes[1]).toBeCloseTo(0.195, 10);
    expect(regionVolumes[2]).toBeCloseTo(0.805, 10);
  });

  test.each([0.07, '0.06 + 0.1 * x'])('is improved round a core, at size %s', async (size) => {
    const shape = box();
    const plain = await mesh(shape, { ...DELAUNAY, size, improve: false });
    const improved = await mesh(shape, { ...DELAUNAY, size });
    expect(expectConforming(plain, shape).minDihedral).toBeLessThan(10);
    expect(expectConforming(improved, shape).minDihedral).toBeGreaterThan(15);
  });

  test('is refused, with the place, where it would need too many points', async () => {
    const needy = mesh(solids.grating(250), { ...DELAUNAY, refine: false });
    await expect(needy).rejects.toThrow(/budget of [\d,]+ allows, near \(0\.\d.*drop --delaunay/);
  });
});

describe('exudation', () => {
  const EXUDE = { exude: true, size: 0.15, threads: 1 };

  test.each(['lattice', 'refine'])(
    'leaves a regular ball above 5°, with %s inside',
    async (interior) => {
      const plain = await mesh(BALL, { size: 0.15, threads: 1, improve: false, interior });
      const result = await mesh(BALL, { ...EXUDE, interior });
      expect(validate(plain).minDihedral).toBeLessThan(5);
      expect(validate(result, { delaunay: true }).minDihedral).toBeGreaterThan(5);
      const places = ({ vertices }) =>
        Array.from({ length: vertices.length / 3 }, (_, v) =>
          vertices.slice(3 * v, 3 * v + 3).join(),
        ).sort();
      expect(places(result)).toEqual(places(plain));
      const unweighted = { ...result, weights: result.weights.map(() => 0) };
      expect(inspect(unweighted, { delaunay: true }).faults[0].kind).toBe('occupied orthosphere');
    },
  );

  test.each([
    ['an exact surface', torus(), {}],
    ['a remeshed surface with creases', solids.askew(box()), { boundary: 'remesh' }],
    [
      'two regions',
      ['x^2+y^2+z^2-0.3', BALL.implicit].map((implicit) => ({ ...BALL, implicit })),
      {},
    ],
  ])('leaves %s regular', async (_, domain, options) => {
    const result = await mesh(domain, { ...EXUDE, size: 0.2, ...options });
    validate(result, { delaunay: true });
    expect(result.weights.some((weight) => weight > 0)).toBe(true);
  });

  test('hands the weights to files and chunks', async () => {
    const { weights } = await mesh(BALL, EXUDE);
    const [vtu, vtk] = ['weighted.vtu', 'weighted.vtk'].map((name) => join(folder, name));
    await meshToFile(BALL, [vtu, vtk], EXUDE);
    expect(readFileSync(vtu, 'latin1')).toMatch(/<PointData[^>]*>\s*<DataArray [^>]*Name="weight"/);
    expect(readFileSync(vtu).includes(Buffer.from(weights.buffer))).toBe(true);
    expect(readFileSync(vtk).includes(Buffer.from(weights.slice().buffer).swap64())).toBe(true);
    for (const path of [vtu, vtk])
      validate({ ...(await readMesh(path)), triangles: undefined, weights }, { delaunay: true });
    const chunks = [];
    for await (const chunk of meshChunks(BALL, EXUDE)) chunks.push(chunk);
    expect(chunks.find(({ kind }) => kind === 'weights').weights).toEqual(weights);
  });
});

test.each([
  ['delaunay', torus()],
  ['exude', BALL],
])('%s gives the same bytes at any thread count', async (option, domain) => {
  const options = { [option]: true, size: 0.12, leafSize: 300 };
  const one = await mesh(domain, { ...options, threads: 1 });
  const three = await mesh(domain, { ...options, threads: 3, maxMemory: 2e9 });
  expect(fingerprint(three)).toBe(fingerprint(one));
  expect(three.weights).toEqual(one.weights);
});

test.each([
  [box(), { delaunay: true, exude: true }],
  [box(), { delaunay: true, boundary: 'keep' }],
  [box(), { delaunay: true, boundary: 'remesh' }],
  [box(), { exude: true, surfaceOnly: true }],
  [box(), { exude: true, order: 2 }],
  [BALL, { delaunay: true }],
])('options that contradict each other are refused: %#', async (domain, options) => {
  await expect(mesh(domain, options)).rejects.toThrow(UsageError);
});

test.each([
  ['delaunay', box()],
  ['exude', BALL],
])('%s keeps a radius-edge bound', async (option, domain) => {
  const result = await mesh(domain, { [option]: true, maxRadiusEdge: 1.3, size: 0.15, threads: 1 });
  expect(validate(result, { delaunay: true }).maxRadiusEdge).toBeLessThanOrEqual(1.3);
});
