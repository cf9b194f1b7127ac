import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError, mesh } from '../../dist/src/index.js';
import { triangulateFacet } from '../../dist/src/io/tetgen/poly-facet.js';
import { loadDomain } from '../../dist/src/pipeline/input/load.js';
import { asComplex } from '../../dist/src/pipeline/input/complex.js';
import { randomNumbers } from '../support/random.js';
import { expectVolumes } from '../support/regions.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { lines } from '../support/surface-files.js';

const folder = scratchFolder();
const QUICK = { size: 0.8, threads: 1 };

function save(name, text) {
  const file = join(folder, name);
  writeFileSync(file, text);
  return { file };
}

/** Four nodes for each square, given as its low coordinate, its high one and its height. */
function nodes(base, ...squares) {
  const points = squares.flatMap(([a, b, z]) => [
    [a, a, z],
    [b, a, z],
    [b, b, z],
    [a, b, z],
  ]);
  return [`${points.length} 3 0 0`, points.map((point, i) => `${base + i} ${point.join(' ')}`)];
}

const square = (first) => `4 ${first} ${first + 1} ${first + 2} ${first + 3}`;
const sides = (low, high) =>
  [0, 1, 2, 3].map(
    (i) => `4 ${low + i} ${low + ((i + 1) % 4)} ${high + ((i + 1) % 4)} ${high + i}`,
  );
const plain = (polygons, marker) => polygons.map((polygon) => [`1 0 ${marker}`, polygon]);

/** A 3 × 3 × 2 block in two layers. The lower has a square shaft, and the upper a cavity. */
function layeredBlock(base, regions) {
  const [floor, middle, roof, mouth, end, low, high] = [0, 4, 8, 12, 16, 20, 24].map(
    (n) => n + base,
  );
  return lines(
    '# nodes',
    nodes(base, [0, 3, 0], [0, 3, 1], [0, 3, 2], [1, 2, 0], [1, 2, 1], [1, 2, 1.25], [1, 2, 1.75]),
    '21 1 # facets',
    ['2 1 7', square(floor), square(mouth), '1 1.5 1.5 0'],
    ['2 0 0', square(middle), square(end)],
    plain([square(roof)], -1),
    plain([...sides(floor, middle), ...sides(middle, roof), ...sides(mouth, end)], 3),
    plain([square(low), square(high), ...sides(low, high)], 4),
    ['1', '1 1.5 1.5 1.5'],
    [regions.length, regions],
  );
}

const REGIONS = ['1 0.5 0.5 0.5 20 0.3', '2 0.5 0.5 1.5 10 -1'];

test.each([0, 1])('a .poly file numbered from %i has its holes and regions', async (base) => {
  const result = await mesh(save('block.poly', layeredBlock(base, REGIONS)), QUICK);
  expectVolumes(result, { 10: 8.5, 20: 8 });
});

test('markers, volume limits and odd attributes are read', async () => {
  const input = save('odd.poly', layeredBlock(1, ['1 0.5 0.5 0.5 -10 0.3']));
  const { surface, regionSizes, regionNames } = asComplex(await loadDomain(input));
  expect(surface.groupMarkers).toEqual([7, 8, 3, 4]);
  expect(surface.groupNames[1]).toBe('boundary_-1');
  expect([...regionSizes]).toEqual([[1, 1]]);
  expect([...regionNames]).toEqual([[1, 'region_-10']]);
});

test('a .smesh file takes its nodes from a .node file, and a hole takes its walls', async () => {
  save('stack.node', lines(nodes(1, [0, 2, 0], [0, 2, 1], [0, 2, 3])));
  const facets = [square(1), square(5), square(9), ...sides(1, 5), ...sides(5, 9)];
  const head = ['0 3 0 0', '11 1', facets.map((facet) => `${facet} 2`)];
  expectVolumes(await mesh(save('stack.smesh', lines(head)), QUICK), { 1: 4, 2: 8 });
  expectVolumes(await mesh(save('stack.smesh', lines(head, '1', '1 1 1 2')), QUICK), { 1: 4 });
});

test('a facet keeps its area, whatever points and segments lie in it', () => {
  const random = randomNumbers(5);
  for (let round = 0; round < 50; round++) {
    const loose = Array.from({ length: 30 }, () => [0, 0].map(() => Math.floor(9 * random())));
    const points = [[0, 0], [8, 0], [8, 8], [0, 8], ...loose];
    const polygons = [[0, 1, 2, 3], [4, 5], ...loose.map((_, i) => [4 + i])];
    const vertices = Float64Array.from(points.flatMap((point) => [...point, 1]));
    const areas = triangulateFacet(vertices, polygons, []).map((corners) => {
      const [a, b, c] = corners.map((corner) => points[corner]);
      return ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
    });
    expect(Math.min(...areas)).toBeGreaterThan(0);
    expect(areas.reduce((sum, area) => sum + area)).toBe(64);
  }
});

const GOOD = layeredBlock(1, REGIONS);

test.each([
  ['a cut file', GOOD.slice(0, 400), /end of the/],
  [
    'a missing node',
    GOOD.replace('4 1 2 3 4', '4 1 2 3 99'),
    /line \d+: expected a node from 1 to 28/,
  ],
  ['a plane complex', GOOD.replace('28 3', '28 2'), /dimension 3/],
  ['crossing polygons', GOOD.replace('4 13 14 15 16', '4 13 15 14 16'), /facet 0.* cross/],
  ['a stray region point', layeredBlock(1, ['1 9 9 9 1']), /region point at \(9, 9, 9\)/],
  ['no .node file', '0 3 0 0\n', /bad\.node/],
])('%s is refused', async (_, text, message) => {
  const error = await mesh(save('bad.poly', text), QUICK).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test.each([1e-70, 1, 1e70])('a facet of width %s gets the same triangles', (width) => {
  const vertices = Float64Array.of(0, 0, 0, 4, 0, 0, 0, 4, 0, 1, 1, 0).map((x) => x * width);
  expect(triangulateFacet(vertices, [[0, 1, 2], [3]], [])).toHaveLength(3);
});

test('a facet with a coordinate that overflows predicates is refused', async () => {
  const points = ['4 3 0 0', '1 0 0 1e308', '2 4 0 0', '3 0 4 0', '4 1 1 0'];
  const file = save('vast.poly', lines(points, '1 0', '2', '3 1 2 3', '1 4', '0'));
  await expect(mesh(file)).rejects.toThrow(InputError);
});
