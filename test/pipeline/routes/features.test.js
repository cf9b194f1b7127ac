import { describe, expect, test } from 'vitest';
import { pointsOff } from '../../support/coverage.js';
import { fingerprint, relativeError } from '../../support/meshes.js';
import { askew, cone, polycube, wedge } from '../../support/polyhedra.js';
import { box, enclosedVolume, icosphere, merge, torus, transform } from '../../support/shapes.js';
import { validate } from '../../support/validate.js';
import { mesh } from '../../support/warm-mesh.js';

const REMESH = { boundary: 'remesh' };

function pointsOf({ vertices }) {
  return Array.from({ length: vertices.length / 3 }, (_, v) =>
    String([...vertices.slice(3 * v, 3 * v + 3)]),
  );
}

function expectHasVertices(result, surface) {
  const known = new Set(pointsOf(result));
  expect(pointsOf(surface).filter((point) => !known.has(point))).toEqual([]);
}

describe('remeshing with sharp features', () => {
  test.each([
    ['a box', askew(box()), 0.15],
    ['a 5° wedge', wedge(5), 0.1],
    ['a 30° wedge', askew(wedge(30)), 0.1],
    ['a thin plate', box([0, 0, 0], [1, 1, 0.02]), 0.2],
    ['a narrow gap', merge(box(), box([1.02, 0, 0], [2, 1, 1])), 0.25],
  ])('%s keeps its corners, volume and topology', async (_, surface, size) => {
    const result = await mesh(surface, { ...REMESH, size });
    const { volume, euler, shells } = validate(result);
    expect(result.report.warnings.join()).not.toMatch(/exactly/);
    expectHasVertices(result, surface);
    expect(relativeError(volume, enclosedVolume(surface))).toBeLessThan(1e-9);
    expect(euler).toBe(2 * shells);
    expect(euler).toBe(surface.vertices.length / 3 - surface.triangles.length / 6);
  });

  test('a cone keeps its rim and its tip, but not its thousand edges', async () => {
    const surface = cone(1000);
    const result = await mesh(surface, { ...REMESH, size: 0.2 });
    const { tets, minDihedral } = validate(result);
    expect(tets).toBeLessThan(4000);
    expect(minDihedral).toBeGreaterThan(15);
    expect(pointsOff(surface, result, 0.05)).toEqual([]);
  });

  test('the feature angle decides what is kept', async () => {
    const ball = icosphere(0);
    const volumeAt = async (featureAngle) =>
      validate(await mesh(ball, { ...REMESH, size: 0.3, featureAngle })).volume;
    expect(relativeError(await volumeAt(30), enclosedVolume(ball))).toBeLessThan(1e-9);
    expect(relativeError(await volumeAt(60), enclosedVolume(ball))).toBeGreaterThan(1e-4);
  });

  test('a spike that hides between samples is found', async () => {
    const ball = icosphere(4);
    const [tipX, tipY, tipZ] = ball.vertices;
    const spiked = transform(ball, ([x, y, z]) => {
      const height =
        1 + 0.25 * Math.exp(-(((x - tipX) ** 2 + (y - tipY) ** 2 + (z - tipZ) ** 2) / 0.01));
      return [height * x, height * y, height * z];
    });
    const result = await mesh(spiked, { ...REMESH, size: 0.4 });
    validate(result);
    expect(
      pointsOff(
        { vertices: spiked.vertices.slice(0, 9), triangles: Int32Array.of(0, 0, 0) },
        result,
        0.1,
      ),
    ).toEqual([]);
  });

  test('many triangles give few tets', async () => {
    const result = await mesh(torus(1, 0.4, 400, 150), { ...REMESH, size: 0.2 });
    expect(validate(result)).toMatchObject({ euler: 0, shells: 1 });
    expect(result.report.tets).toBeLessThan(8000);
  });

  test('small leaves give the same bytes on any threads', async () => {
    const surface = askew(
      polycube([
        [0, 0, 0],
        [1, 0, 0],
        [1, 1, 0],
        [1, 1, 1],
      ]),
    );
    const options = { ...REMESH, size: 0.15, leafSize: 300 };
    const serial = await mesh(surface, { ...options, threads: 1 });
    expect(relativeError(validate(serial).volume, enclosedVolume(surface))).toBeLessThan(1e-9);
    expect(fingerprint(await mesh(surface, { ...options, threads: 3 }))).toBe(fingerprint(serial));
  });
});
