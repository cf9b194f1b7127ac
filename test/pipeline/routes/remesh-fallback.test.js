import { describe, expect, test } from 'vitest';
import { buildBvh } from '../../../dist/src/spatial/bvh.js';
import { findIntersections } from '../../../dist/src/surface/intersections.js';
import { SizeField } from '../../../dist/src/sizing/size-field.js';
import { mesh } from '../../../dist/src/index.js';
import { simplifySurface } from '../../../dist/src/surface/reshape/simplify.js';
import { distance, trianglesOf } from '../../support/brute-force.js';
import { areaOf, pointsOff } from '../../support/coverage.js';
import { fingerprint, relativeError } from '../../support/meshes.js';
import { askew, flipped, polycube, wedge } from '../../support/polyhedra.js';
import {
  box,
  enclosedVolume,
  griddedBox,
  icosphere,
  merge,
  torus,
  transform,
} from '../../support/shapes.js';
import { validate } from '../../support/validate.js';

const countOf = ({ triangles }) => triangles.length / 3;
const pointOf = ({ vertices }, vertex) => [...vertices.subarray(3 * vertex, 3 * vertex + 3)];

function simplify(given, size, settings = {}) {
  const surface = {
    vertices: Float64Array.from(given.vertices),
    triangles: Int32Array.from(given.triangles),
  };
  const field = new SizeField({ smallest: size, largest: size });
  const job = { surface, bvh: buildBvh(surface), featureAngle: 60, ...settings };
  const result = simplifySurface(field, job);
  expect(findIntersections(result, buildBvh(result), 0, countOf(result), 1).count).toBe(0);
  const eulerOf = (each) => each.vertices.length / 3 - countOf(each) / 2;
  expect(eulerOf(result)).toBe(eulerOf(surface));
  expectWithin(result, surface, settings.tolerance ?? size / 5);
  return result;
}

function expectWithin(one, other, tolerance) {
  expect(pointsOff(one, other, tolerance)).toEqual([]);
  expect(pointsOff(other, one, tolerance)).toEqual([]);
}

/** Unit steps, as wide as the staircase is high, from cells that are `depth` deep. */
function staircase(steps, depth) {
  const upTo = (count) => Array.from({ length: count }, (_, i) => i);
  const cells = upTo(steps).flatMap((x) =>
    upTo(steps - x).flatMap((y) => upTo(steps / depth).map((z) => [x, y, z])),
  );
  return transform(polycube(cells), ([x, y, z]) => [x, y, depth * z]);
}

describe('simplifying a surface', () => {
  test('gives a fine torus even edges of the size', () => {
    const lengths = trianglesOf(simplify(torus(1, 0.4, 120, 60), 0.2)).flatMap((corners) =>
      corners.map((corner, i) => distance(corner, corners[(i + 1) % 3]) / 0.2),
    );
    expect(Math.min(...lengths)).toBeGreaterThan(0.4);
    expect(Math.max(...lengths)).toBeLessThan(1.7);
  });

  test('follows a tolerance far below the size', () => {
    const sphere = icosphere(4);
    expect(countOf(simplify(sphere, 1, { tolerance: 0.02 }))).toBeLessThan(countOf(sphere) / 2);
  });

  test('keeps creases and corners, however the triangles face', () => {
    const cube = askew(griddedBox(16));
    const result = simplify(
      flipped(cube, (t) => t % 3 === 0),
      0.4,
    );
    expect(countOf(result)).toBeLessThan(countOf(cube) / 8);
    expect(relativeError(areaOf(result), areaOf(cube))).toBeLessThan(1e-9);
  });

  test('keeps the line between two classes', () => {
    const cube = griddedBox(16);
    const isLow = (corners) => corners.every(([x]) => x <= 0.5);
    const classes = Int32Array.from(trianglesOf(cube), isLow);
    const result = simplify(cube, 0.3, { classes });
    expect(Int32Array.from(trianglesOf(result), isLow)).toEqual(
      result.sources.map((source) => classes[source]),
    );
  });

  test('does not let the walls of a thin shell cross', () => {
    simplify(merge(icosphere(3), torus(3, 0.4), icosphere(3, 0.98)), 0.5);
  });

  test('leaves a vertex where two parts touch', () => {
    const pair = polycube([
      [0, 0, 0],
      [1, 1, 1],
    ]);
    const result = simplify(pair, 0.3);
    expect([...result.triangles].map((vertex) => pointOf(result, vertex))).toContainEqual([
      1, 1, 1,
    ]);
  });
});

describe('a surface on which remeshing gives up', () => {
  async function fallBack(surface, size, options = {}) {
    const { vertices, triangles } = surface;
    const result = await mesh({ vertices, triangles }, { boundary: 'remesh', size, ...options });
    expect(result.report.warnings.join()).toMatch(/meshed exactly, with edges collapsed/);
    expect(validate(result)).toMatchObject({ shells: 1, euler: 2 });
    expectWithin(result, surface, size / 5);
    return result;
  }

  test.each([
    ['a thin plate', box([0, 0, 0], [1, 1, 1e-4])],
    ['a thin wedge', wedge(0.5)],
  ])('%s keeps its volume', async (_, surface) => {
    const { report } = await fallBack(surface, 0.2);
    expect(relativeError(report.volume, enclosedVolume(surface))).toBeLessThan(0.01);
    expect(report.tets).toBeLessThan(5000);
  });

  test('a voxel staircase comes out far coarser, and the same on any threads', async () => {
    const stairs = staircase(80, 10);
    const result = await fallBack(stairs, 20, { threads: 1 });
    expect(countOf(result)).toBeLessThan(countOf(stairs) / 10);
    expect(relativeError(result.report.volume, enclosedVolume(stairs))).toBeLessThan(0.04);
    expect(fingerprint(await fallBack(stairs, 20, { threads: 2 }))).toEqual(fingerprint(result));
  });
});
