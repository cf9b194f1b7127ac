import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InputError, LimitError, UsageError } from '../../dist/src/index.js';
import { BALL, fingerprint, relativeError } from '../support/meshes.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { box, icosphere } from '../support/shapes.js';
import { inspect, validate } from '../support/validate.js';
import { vtuFile } from '../support/vtu-files.js';
import { mesh } from '../support/warm-mesh.js';

const folder = scratchFolder();
const ROUND = [
  ['a function', BALL],
  ['an exact surface', icosphere(3)],
];

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** For each group of edges, by their middles: the mean of length over wanted size. */
function edgeRatios({ vertices, tets }, sizeAt, groupOf) {
  const groups = new Map();
  const pointOf = (corner) => [...vertices.subarray(3 * tets[corner], 3 * tets[corner] + 3)];
  for (let corner = 0; corner < tets.length; corner++) {
    for (let other = corner + 1; other % 4 > 0; other++) {
      const [a, b] = [pointOf(corner), pointOf(other)];
      const middle = a.map((value, axis) => (value + b[axis]) / 2);
      const length = Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
      const [sum, count] = groups.get(groupOf(...middle)) ?? [0, 0];
      groups.set(groupOf(...middle), [sum + length / sizeAt(...middle), count + 1]);
    }
  }
  return [...groups.values()].map(([sum, count]) => sum / count);
}

function expectToFollow(result, sizeAt, groupOf) {
  validate(result);
  const ratios = edgeRatios(result, sizeAt, groupOf);
  expect(Math.max(...ratios.map((ratio) => Math.abs(ratio - 1))), ratios.join()).toBeLessThan(0.2);
}

const slabs = (x) => Math.min(3, Math.floor(4 * x));

/** The unit cube, with the side x = 0 named. */
function duct() {
  const { vertices, triangles } = box();
  const lines = [];
  for (let at = 0; at < vertices.length; at += 3)
    lines.push(`v ${vertices.slice(at, at + 3).join(' ')}`);
  for (let at = 0; at < triangles.length; at += 3) {
    const corners = [...triangles.slice(at, at + 3)];
    lines.push(corners.every((v) => vertices[3 * v] === 0) ? 'g inlet' : 'g wall');
    lines.push(`f ${corners.map((v) => v + 1).join(' ')}`);
  }
  return { file: file('duct.obj', lines.join('\n')) };
}

describe.each(ROUND)('in %s', (_, domain) => {
  test('every shell follows a radial size', async () => {
    const result = await mesh(domain, { size: '0.02+0.1*sqrt(x^2+y^2+z^2)' });
    const shell = (...point) => Math.min(9, Math.floor(10 * Math.hypot(...point)));
    expectToFollow(result, (...point) => 0.02 + 0.1 * Math.hypot(...point), shell);
  });

  test('every decade follows a range of 1,000 to 1', async () => {
    const sizeAt = (x, y, z) => 0.0003 + 0.3 * Math.hypot(x - 0.1, y, z);
    const result = await mesh(domain, { size: '0.0003+0.3*hypot(x-0.1,y,z)' });
    expectToFollow(result, sizeAt, (...point) =>
      Math.floor(Math.log10(sizeAt(...point) / 0.0004 + 1)),
    );
  });
});

describe('local sizes', () => {
  test('a region size holds, unless the size is less', async () => {
    for (const [size, wanted] of [
      [undefined, 0.25],
      [0.5, 0.25],
      [0.2, 0.2],
    ]) {
      const result = await mesh(BALL, { size, regionSize: { 1: 0.25 } });
      expect(relativeError(validate(result).meanEdge, wanted)).toBeLessThan(0.1);
    }
  });

  test.each(['exact', 'remesh'])(
    'the size grows away from a named boundary: %s',
    async (boundary) => {
      const result = await mesh(duct(), {
        size: 0.2,
        boundarySize: { inlet: 0.05 },
        grading: 0.15,
        boundary,
      });
      expectToFollow(
        result,
        (x) => 0.05 + 0.15 * x,
        (x) => (x < 1e-9 ? -1 : slabs(x)),
      );
    },
  );

  test('grading limits a step', async () => {
    const result = await mesh(box(), { size: 'x < 0.2 ? 0.06 : 0.5', grading: 0.1 });
    expectToFollow(result, (x) => 0.06 + 0.1 * Math.max(0, x - 0.2), slabs);
  });

  test('a background mesh holds within, and its nearest value beyond', async () => {
    const { vertices, tets } = await mesh(box([0, 0, 0], [0.5, 1, 1]), { size: 0.3 });
    const sizeAt = (x) => 0.05 + 0.15 * Math.min(x, 0.5);
    const sizes = vertices.filter((_, i) => i % 3 === 0).map(sizeAt);
    const sizeFrom = file('sizes.vtu', vtuFile([{ vertices, tets, sizes }]));
    expectToFollow(await mesh(box(), { sizeFrom }), sizeAt, slabs);
  });

  test('threads do not change the bytes', async () => {
    const options = {
      size: 0.2,
      boundarySize: { inlet: 0.08 },
      points: [0.5, 0.5, 0.5],
      leafSize: 300,
    };
    const [one, two] = [
      await mesh(duct(), { ...options, threads: 1 }),
      await mesh(duct(), { ...options, threads: 2 }),
    ];
    expect(fingerprint(two)).toBe(fingerprint(one));
  });

  test.each([
    [BALL, { regionSize: { 2: 0.1 } }, UsageError, /no region "2"; choose from 1\./],
    [BALL, { regionSize: { 1: 0 } }, UsageError, /positive sizes.*, not \{ 1: 0 \}/],
    [BALL, { boundarySize: { 1: 0.1 } }, UsageError, /Only a surface/],
    [BALL, { grading: NaN }, UsageError, /positive/],
    [duct(), { boundarySize: { outlet: 0.1 } }, UsageError, /"outlet".*\(inlet\)/],
    [duct(), { boundarySize: { inlet: 1e-6 } }, LimitError, /boundary size/],
    [box(), { points: [0.5, 0.5, 0.5, 2, 0, 0] }, InputError, /Point 2.*outside/],
    [box(), { points: [0.5, 0.5, 1] }, InputError, /Point 1.*on a boundary/],
    [box(), { points: [0.5, 0.5] }, UsageError, /flat list/],
  ])('bad input %# names its cause', async (domain, options, type, message) => {
    const error = await mesh(domain, options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(type);
    expect(error.message).toMatch(message);
  });

  test.each([0, -1, NaN])('a background size of %d is refused', async (size) => {
    const piece = {
      vertices: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1],
      tets: [0, 1, 2, 3],
      sizes: [1, 1, size, 1],
    };
    const sizeFrom = file('bad.vtu', vtuFile([piece]));
    await expect(mesh(BALL, { sizeFrom })).rejects.toThrow(`is ${size} at point 2`);
  });
});

describe('given points', () => {
  const DEEP = [
    [0.5, 0.5, 0.5],
    [0.5, 0.5, 0.501],
    [0.3, 0.41, 0.6],
    [0.3, 0.41, 0.6],
  ];
  const SHALLOW = [...DEEP, [0.4, 0.3, 0.002], [0.02, 0.02, 0.7]];

  function expectVertices(result, points) {
    validate(result);
    const { vertices } = result;
    const places = Array.from({ length: vertices.length / 3 }, (_, v) =>
      vertices.subarray(3 * v, 3 * v + 3).join(),
    );
    for (const point of points) expect(places).toContain(point.join());
  }

  test.each([
    { boundary: 'exact' },
    { boundary: 'keep' },
    { boundary: 'remesh' },
    { refine: false },
  ])('are vertices with %o', async (options) => {
    for (const points of [DEEP, SHALLOW]) {
      expectVertices(await mesh(box(), { size: 0.12, points: points.flat(), ...options }), points);
    }
  });

  test('one beside a kept triangle, which cannot get finer, refines nothing', async () => {
    const [points, options] = [[0.3, 0.4, 1e-6], { size: 0.2, boundary: 'keep' }];
    const result = await mesh(box(), { ...options, points });
    expectVertices(result, [points]);
    expect(result.report.tets).toBeLessThan(1500);
  });

  test.each([
    ['points.txt', '# probes\n0.1 0.2 0.3\n0 0 0.99\n'],
    ['points.csv', 'x,y,z\r\n0.1,0.2,0.3\r\n0,0,0.99\r\n'],
    ['points.node', '2 3 0 1\n1 0.1 0.2 0.3 7\n2 0 0 0.99 7\n'],
  ])('are read from %s', async (name, text) => {
    expectVertices(await mesh(BALL, { size: 0.3, points: file(name, text) }), [
      [0.1, 0.2, 0.3],
      [0, 0, 0.99],
    ]);
  });
});

test('each of two regions follows its own size', async () => {
  const domain = { implicit: ['x^2+y^2+z^2-1', 'x^2+y^2+z^2-0.25'], bounds: [-2, -2, -2, 2, 2, 2] };
  const { vertices, tets, regions } = await mesh(domain, { size: 0.25, regionSize: { 2: 0.07 } });
  const meanEdgeOf = (region) =>
    inspect({ vertices, tets: tets.filter((_, i) => regions[i >> 2] === region) }).meanEdge;
  expect(Math.abs(meanEdgeOf(2) / 0.07 - 1)).toBeLessThan(0.1);
  expect(meanEdgeOf(1)).toBeGreaterThan(0.11);
});
