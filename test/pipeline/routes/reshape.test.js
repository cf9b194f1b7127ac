import { describe, expect, test } from 'vitest';
import { distance, trianglesOf } from '../../support/brute-force.js';
import { areaOf, pointsOff } from '../../support/coverage.js';
import { fingerprint, relativeError } from '../../support/meshes.js';
import { askew, flipped, polycube } from '../../support/polyhedra.js';
import {
  box,
  cylinder,
  enclosedVolume,
  icosphere,
  merge,
  revolved,
  torus,
} from '../../support/shapes.js';
import { validate } from '../../support/validate.js';
import { mesh } from '../../support/warm-mesh.js';

const OPTIONS = { size: 0.4, threads: 1 };
const NEEDLES = cylinder(1, 0, 2, 300);
/** A puck with a chamfer and a step, each far narrower than the tolerance. */
const CHAMFERED = revolved(
  [
    [0, 0],
    [1, 0],
    [1, 0.5],
    [1.0002, 0.5],
    [1.0002, 0.9995],
    [0.9997, 1],
    [0, 1],
  ],
  40,
  { closed: false },
);

const isReshaped = ({ report }) => report.route.at(-1).way.startsWith('reshape');

function expectWithin(one, other, tolerance) {
  expect(pointsOff(one, other, tolerance)).toEqual([]);
  expect(pointsOff(other, one, tolerance)).toEqual([]);
}

describe('a valid surface whose triangles would force bad tets', () => {
  test.each([
    ['needles and fans', NEEDLES, 3.5e-3],
    ['the same, askew and facing either way', flipped(askew(NEEDLES), (t) => t % 3 === 0), 4.6e-3],
    ['a tiny chamfer and step', CHAMFERED, 3e-3],
  ])('is reshaped within the tolerance: %s', async (_, surface, tolerance) => {
    const result = await mesh(surface, { ...OPTIONS, tolerance });
    const { volume, minDihedral, shells, euler } = validate(result);
    const expected = enclosedVolume(surface === CHAMFERED ? CHAMFERED : NEEDLES);
    expect(relativeError(volume, expected)).toBeLessThan(2e-3);
    expect([shells, euler]).toEqual([1, 2]);
    expect(minDihedral).toBeGreaterThan(15);
    expectWithin(result, surface, tolerance);
    expect(result.report.boundaryError).toBeLessThanOrEqual(tolerance);
    expect(pointsOff(result, surface, result.report.boundaryError / 3)).not.toEqual([]);
  });

  test('is thinned out first if it has very many needles, and keeps its markers', async () => {
    const result = await mesh(askew(cylinder(1, 0, 2, 20_000)), OPTIONS);
    const { volume, minDihedral } = validate(result);
    expect(relativeError(volume, 2 * Math.PI)).toBeLessThan(2e-3);
    expect(minDihedral).toBeGreaterThan(15);
    const areas = result.report.markers.map(({ area }) => area / Math.PI);
    expect(areas).toEqual([1, 4, 1].map((area) => expect.closeTo(area, 1)));
  });

  test('keeps its flat faces, markers and sources, and says what was done', async () => {
    const result = await mesh(NEEDLES, OPTIONS);
    const { vertices, triangles, markers, inputVertices, sourceFaces, report } = result;
    expect(report.warnings[0]).toMatch(
      /reshaped .* by at most 0\.00.*--boundary exact.*--tolerance/,
    );
    triangles.forEach((vertex, corner) => {
      const t = Math.floor(corner / 3);
      if (markers[t] !== 2) expect(vertices[3 * vertex + 2]).toBe(markers[t] === 1 ? 0 : 2);
      expect(markers[t]).toBe(sourceFaces[t] < 300 ? 1 : sourceFaces[t] < 900 ? 2 : 3);
    });
    expect(inputVertices).toContain(-1);
    inputVertices.forEach((vertex, given) => {
      if (vertex < 0) return;
      const pointOf = (all, index) => [...all.slice(3 * index, 3 * index + 3)].map((x) => x + 0);
      expect(pointOf(vertices, vertex)).toEqual(pointOf(NEEDLES.vertices, given));
    });
  });

  test('gives the same bytes on any threads', async () => {
    const [one, three] = await Promise.all(
      [1, 3].map((threads) => mesh(CHAMFERED, { ...OPTIONS, threads, leafSize: 500 })),
    );
    expect(isReshaped(one)).toBe(true);
    expect(fingerprint(three)).toBe(fingerprint(one));
  });

  test.each([{ boundary: 'exact' }, { tolerance: 0 }, { exude: true }, { refine: false }])(
    'stays as it is with %j',
    async (options) => {
      const coarse = cylinder(1, 0, 1, 60);
      const result = await mesh(coarse, { size: 1, threads: 1, improve: false, ...options });
      expect(isReshaped(result)).toBe(false);
      expect(relativeError(areaOf(result), areaOf(coarse))).toBeLessThan(1e-9);
    },
  );
});

describe('a tidy surface', () => {
  test.each([
    ['a box', box()],
    ['a ball', icosphere(3)],
  ])('is meshed as by exact: %s', async (_, surface) => {
    const exact = await mesh(surface, { ...OPTIONS, boundary: 'exact' });
    expect(fingerprint(await mesh(surface, OPTIONS))).toBe(fingerprint(exact));
    expect(exact.report.boundaryError).toBeLessThan(1e-12);
  });

  test('is coarsened the more, the larger the tolerance', async () => {
    const dense = torus(1, 0.4, 100, 50);
    const counts = [];
    for (const tolerance of ['0.1%', '0.3%', '1%']) {
      const result = await mesh(dense, { ...OPTIONS, tolerance });
      expect(validate(result)).toMatchObject({ shells: 1, euler: 0 });
      expect(result.report.boundaryError).toBeLessThan(0.0404 * parseFloat(tolerance));
      counts.push(result.report.tets);
    }
    expect(counts[1]).toBeLessThan(0.7 * counts[0]);
    expect(counts[2]).toBeLessThan(0.7 * counts[1]);
  });

  test('keeps the walls of a thin shell apart', async () => {
    const shell = merge(icosphere(3), flipped(icosphere(3, 0.97)));
    const result = await mesh(shell, { size: 0.5, tolerance: 0.05, improve: false });
    expect(validate(result)).toMatchObject({ shells: 2, euler: 4 });
    expect(relativeError(result.report.volume, enclosedVolume(shell))).toBeLessThan(0.1);
  });

  test('keeps its facets where the tolerance is tighter than they are', async () => {
    const ball = icosphere(2);
    const result = await mesh(ball, { ...OPTIONS, boundary: 'remesh', tolerance: 1e-5 });
    expect(result.report.warnings[0]).toMatch(/tolerance is tighter than the facets/);
    expect(relativeError(validate(result).volume, enclosedVolume(ball))).toBeLessThan(1e-5);
  });
});

test('a large surface is reshaped in blocks, with no seam and the same bytes on any threads', async () => {
  const dense = torus(1, 0.4, 180, 80);
  const options = { ...OPTIONS, tolerance: 0.01, improve: false };
  const [one, three] = await Promise.all(
    [1, 3].map((threads) => mesh(dense, { ...options, threads })),
  );
  expect(fingerprint(three)).toBe(fingerprint(one));
  expect(validate(one)).toMatchObject({ shells: 1, euler: 0 });
  // The input's edges are shorter than 0.06, and a seam would keep some.
  const lengths = trianglesOf(one).flatMap((corners) =>
    corners.map((corner, i) => distance(corner, corners[(i + 1) % 3])),
  );
  expect(lengths.reduce((a, b) => Math.min(a, b))).toBeGreaterThan(0.06);
  const offTorus = ([x, y, z]) => Math.abs(Math.hypot(Math.hypot(x, y) - 1, z) - 0.4);
  expect(Math.max(...trianglesOf(one).flat().map(offTorus))).toBeLessThan(0.011);
});

test('a fin of a faulty surface that thins out to nothing is thickened within the tolerance', async () => {
  const outline = [
    [0, 0],
    [1, 0],
    [1, 0.5],
    [1.1, 0.5],
    [1, 0.505],
    [1, 1],
    [0, 1],
  ];
  const finned = revolved(outline, 12, { closed: false });
  const holed = { ...finned, triangles: finned.triangles.slice(3) };
  const result = await mesh(holed, { ...OPTIONS, size: 0.08, tolerance: 0.005 });
  const { volume, minDihedral, shells, euler } = validate(result);
  expect([shells, euler]).toEqual([1, 2]);
  // The fin's own angle is below 3°.
  expect(minDihedral).toBeGreaterThan(10);
  expect(relativeError(volume, enclosedVolume(finned))).toBeLessThan(3e-3);
  expectWithin(result, finned, 0.00505);
});

test('cubes that touch along an edge get a manifold boundary', async () => {
  const pair = polycube([
    [0, 0, 0],
    [1, 1, 0],
  ]);
  const { volume, shells, euler } = validate(await mesh(pair, OPTIONS));
  expect([shells, euler]).toEqual([2, 4]);
  expect(relativeError(volume, 2)).toBeLessThan(2e-3);
});
