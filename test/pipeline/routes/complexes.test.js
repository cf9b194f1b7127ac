import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InputError, UsageError } from '../../../dist/src/index.js';
import { areaOf } from '../../support/coverage.js';
import { fingerprint } from '../../support/meshes.js';
import { askew, schoenhardt, wheel } from '../../support/polyhedra.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { box, enclosedVolume, griddedBox, icosphere, merge, toOff } from '../../support/shapes.js';
import { expectVolumes } from '../../support/regions.js';
import { validate } from '../../support/validate.js';
import { mesh } from '../../support/warm-mesh.js';

const folder = scratchFolder();
const QUICK = { size: 0.25, threads: 1 };
const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** Prisms from z = 0 to 1 on convex outlines, whose common sides have the same triangles. */
function prism(outline) {
  const n = outline.length;
  const vertices = [0, 1].flatMap((z) => outline.flatMap((corner) => [...corner, z]));
  const triangles = outline.flatMap((corner, i) => {
    const next = (i + 1) % n;
    const [a, b] = corner.join() < outline[next].join() ? [i, next] : [next, i];
    const caps = i > 0 && next > 0 ? [0, next, i, n, n + i, n + next] : [];
    return [a, b, n + b, a, n + b, n + a, ...caps];
  });
  return { vertices, triangles };
}

const block = (x, y, width, depth) =>
  prism(CORNERS.map(([u, v]) => [x + u * width, y + v * depth]));
const HALVES = [block(0, 0, 0.25, 1), block(0.25, 0, 0.75, 1)];
const THREE = [block(0, 0, 0.5, 0.5), block(0.5, 0, 0.5, 0.5), block(0, 0.5, 0.5, 1)];
const SHEET = {
  vertices: CORNERS.flatMap(([u, v]) => [0.25 + u / 2, 0.25 + v / 2, 0.5]),
  triangles: [0, 1, 2, 0, 2, 3],
};

/** The area of the listed triangles that lie in the plane z = 0.5. */
function areaAtMidHeight({ vertices, triangles }) {
  let area = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = Array.from(triangles.slice(at, at + 3), (v) =>
      vertices.slice(3 * v, 3 * v + 3),
    );
    if ([a, b, c].some((p) => p[2] !== 0.5)) continue;
    area += Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
  }
  return area;
}

describe.each(['exact', 'keep'])('one surface with %s', (boundary) => {
  const options = { ...QUICK, boundary };

  test.each([0.4, 0.12])('an interface cuts a cube into two regions at size %s', async (size) => {
    expectVolumes(await mesh(merge(...HALVES), { ...options, size }), { 1: 0.25, 2: 0.75 });
  });

  test('three boxes meet along a line', async () => {
    expectVolumes(await mesh(merge(...THREE), options), { 1: 0.25, 2: 0.25, 3: 0.5 });
  });

  test('nested shells still alternate', async () => {
    const inner = [box([0.4, 0.1, 0.1], [0.9, 0.9, 0.9]), box([0.5, 0.3, 0.3], [0.7, 0.7, 0.7])];
    const result = await mesh(merge(...HALVES, ...inner), options);
    expectVolumes(result, { 1: 0.25, 2: 0.75 - 0.32, 3: 0.032 });
  });

  test.each([0.3, 0.08])('a loose sheet is kept at size %s', async (size) => {
    const result = await mesh(merge(box(), SHEET), { ...options, size });
    expectVolumes({ ...result, triangles: undefined, markers: undefined }, { 1: 1 });
    expect(areaAtMidHeight(result)).toBeCloseTo(0.25, 9);
  });

  test('an open surface is refused', async () => {
    const { vertices, triangles } = merge(...HALVES);
    const open = { vertices, triangles: triangles.slice(3) };
    await expect(mesh(open, options)).rejects.toThrow(/open edges/);
  });
});

describe('several surfaces', () => {
  test.each(['auto', 'keep', 'remesh'])('five nested shells with %s', async (boundary) => {
    const shells = [3, 5, 1, 4, 2].map((radius) => icosphere(2, radius));
    const files = shells.map((shell, i) => {
      const file = join(folder, `shell${i}.off`);
      writeFileSync(file, toOff(shell));
      return { file };
    });
    const result = await mesh(files, { size: 1, threads: 1, boundary });
    const { regionVolumes, shells: outer } = validate(result);
    const unit = enclosedVolume(shells[2]);
    [19, 61, 1, 37, 7].forEach((share, i) => {
      const error = Math.abs(regionVolumes[i + 1] / (share * unit) - 1);
      expect(error).toBeLessThan(boundary === 'remesh' ? 0.3 : 1e-9);
    });
    expect(outer).toBe(1);
  });

  test.each(['auto', 'keep', 'remesh'])(
    'touching boxes share an interface with %s',
    async (boundary) => {
      const result = await mesh(THREE, { ...QUICK, boundary });
      expectVolumes(result, { 1: 0.25, 2: 0.25, 3: 0.5 });
      expect(result.report.warnings.join()).not.toMatch(/repaired|exactly/);
    },
  );

  test.each([1e-4, 5e-3])('a layer %s thin survives remeshing', async (width) => {
    const layers = [block(0, 0, width, 1), block(width, 0, 1 - width, 1)];
    const result = await mesh(layers, {
      size: 0.5,
      threads: 1,
      boundary: 'remesh',
      improve: false,
    });
    expectVolumes(result, { 1: width, 2: 1 - width });
    expect(result.report.warnings.join()).toMatch(/reshaped within the tolerance instead/);
  });

  test('an interface that needs added points is kept', async () => {
    const inner = askew(schoenhardt());
    const parts = [box([-20, -20, -20], [20, 20, 20]), inner];
    const result = await mesh(parts, { boundary: 'keep', refine: false, threads: 1 });
    const volume = Math.abs(enclosedVolume(inner));
    expectVolumes(result, { 1: 64000 - volume, 2: volume });
    expect(result.triangles.length).toBe(merge(...parts).triangles.length);
  });

  test('bad lists are refused', async () => {
    const crossing = [box(), box([0.5, 0.5, 0.5], [2, 2, 2])];
    await expect(mesh(crossing, { boundary: 'exact' })).rejects.toThrow(/intersect/);
    await expect(mesh([box(), SHEET], { boundary: 'exact' })).rejects.toThrow(InputError);
    await expect(mesh([])).rejects.toThrow(UsageError);
    await expect(mesh([box(), null])).rejects.toThrow(UsageError);
  });

  test('the bytes do not depend on the threads', async () => {
    const parts = [griddedBox(2), box([0.3, 0.3, 0.3], [0.7, 0.7, 0.7])];
    const run = async (threads) =>
      fingerprint(await mesh(parts, { size: 0.1, leafSize: 500, threads }));
    expect(await run(3)).toEqual(await run(1));
  });
});

test.each([0.3, 0.2])(
  'sheets keep their free borders, with few points, at size %s',
  async (size) => {
    const shape = merge(box([-1, -1, -0.55], [1, 1, 1]), wheel(20));
    const result = await mesh(shape, { ...QUICK, size, boundary: 'exact' });
    expect(areaOf(result)).toBeCloseTo(areaOf(shape), 10);
    expect(result.report.steinerPoints).toBeLessThan(2000);
  },
);

describe('a complex that is meshed in blocks', () => {
  const options = { boundary: 'exact', size: 0.09, leafSize: 1000, threads: 1 };

  test('keeps its regions apart', async () => {
    const result = await mesh(merge(...HALVES), options);
    expectVolumes(result, { 1: 0.25, 2: 0.75 });
    expect(result.report.route).toHaveLength(1);
    expect(result.report.reprocessed).toBeGreaterThan(0);
  });

  test('keeps a sheet', async () => {
    const result = await mesh(merge(box(), SHEET), options);
    expectVolumes({ ...result, triangles: undefined, markers: undefined }, { 1: 1 });
    expect(areaAtMidHeight(result)).toBeCloseTo(0.25, 12);
    expect(result.report.route).toHaveLength(1);
  });
});
