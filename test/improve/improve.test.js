import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { UsageError } from '../../dist/src/index.js';
import { areaOf, pointsOff } from '../support/coverage.js';
import { BALL, fingerprint, relativeError } from '../support/meshes.js';
import { askew, chazelle, randomPolycube, randomStar, wedge } from '../support/polyhedra.js';
import { randomNumbers } from '../support/random.js';
import { box, enclosedVolume, icosphere, torus } from '../support/shapes.js';
import { validate } from '../support/validate.js';
import { mesh } from '../support/warm-mesh.js';

const RING = { implicit: '(sqrt(x^2+y^2)-1)^2+z^2-0.16', bounds: [-2, -2, -1, 2, 2, 1] };

const worstAngle = ({ minDihedral, maxDihedral }) => Math.min(minDihedral, 180 - maxDihedral);

describe('on a smooth solid', () => {
  test.each([
    ['a ball', BALL, 'lattice', 2],
    ['a ball', BALL, 'refine', 2],
    ['a ring', RING, 'lattice', 0],
  ])('%s gets no angle below 20° (%#)', async (_, domain, interior, euler) => {
    const result = await mesh(domain, { size: 0.12, interior });
    const measures = validate(result);
    expect(worstAngle(measures)).toBeGreaterThanOrEqual(20);
    expect(measures.badAngleShare).toBeLessThan(0.005);
    expect(measures.euler).toBe(euler);
    expect(relativeError(measures.meanEdge, 0.12)).toBeLessThan(0.1);
    expect(result.report.warnings).toEqual([]);
  });

  test('boundary vertices move, and stay on the surface', async () => {
    const before = await mesh(BALL, { size: 0.15, improve: false });
    const after = await mesh(BALL, { size: 0.15 });
    const pointsOf = ({ vertices, triangles }) =>
      [...new Set(triangles)].map((v) => vertices.subarray(3 * v, 3 * v + 3));
    const known = new Set(pointsOf(before).map(String));
    expect(pointsOf(after).filter((point) => !known.has(String(point))).length).toBeGreaterThan(50);
    for (const point of pointsOf(after)) expect(Math.hypot(...point)).toBeCloseTo(1, 9);
  });

  test('seams between small leaves are mended, in the same way on any threads', async () => {
    const options = { size: 0.1, leafSize: 400 };
    const serial = await mesh(RING, { ...options, threads: 1 });
    expect(serial.report.leaves).toBeGreaterThan(20);
    expect(worstAngle(validate(serial))).toBeGreaterThanOrEqual(20);
    expect(fingerprint(await mesh(RING, { ...options, threads: 3 }))).toBe(fingerprint(serial));
  });
});

describe('with an exact boundary', () => {
  test.each([
    ['a box', askew(box())],
    ['a faceted ball', icosphere(2)],
    ['a faceted ring', torus(1, 0.4, 16, 8)],
  ])('%s keeps its shape and reaches the target', async (_, surface) => {
    const result = await mesh(surface, { size: 0.15, tolerance: 0 });
    const measures = validate(result);
    expect(worstAngle(measures)).toBeGreaterThanOrEqual(20);
    expect(relativeError(measures.volume, enclosedVolume(surface))).toBeLessThan(1e-12);
    expect(relativeError(measures.area, areaOf(surface))).toBeLessThan(1e-12);
    expect(pointsOff(result, surface, 1e-12)).toEqual([]);
  });

  test('random solids keep their volume and topology, and their worst angle never falls', async () => {
    const shapes = fc.constantFrom(randomPolycube, randomStar, () => chazelle());
    await fc.assert(
      fc.asyncProperty(shapes, fc.nat(), async (shape, seed) => {
        const surface = shape(randomNumbers(seed));
        const options = { size: Math.cbrt(enclosedVolume(surface)) / 4, tolerance: 0 };
        const before = validate(await mesh(surface, { ...options, improve: false }), {
          manifold: false,
        });
        const after = validate(await mesh(surface, options), { manifold: false });
        expect(relativeError(after.volume, before.volume)).toBeLessThan(1e-12);
        expect([after.shells, after.euler]).toEqual([before.shells, before.euler]);
        expect(worstAngle(after)).toBeGreaterThanOrEqual(worstAngle(before) - 1e-9);
      }),
      { seed: 4, numRuns: 20 },
    );
  });
});

describe('the target angle', () => {
  test('trades effort for quality', async () => {
    const reached = async (minAngle) =>
      validate(await mesh(BALL, { size: 0.15, minAngle })).minDihedral;
    const low = await reached(8);
    expect(low).toBeGreaterThanOrEqual(8);
    expect(low).toBeLessThan(20);
    expect(await reached(28)).toBeGreaterThanOrEqual(28);
  });

  test('is reported where it is missed, with the count and the worst place', async () => {
    const { report } = await mesh(BALL, { size: 0.3, minAngle: 45 });
    expect(report.warnings).toHaveLength(1);
    expect(report.warnings[0]).toMatch(/^\d+ tets have an angle below the target of 45°.* near \(/);
    expect(report.warnings[0]).toContain(`${Math.floor(10 * report.minDihedral) / 10}°`);
  });

  test('is not held against the mesher where the input forces a smaller one', async () => {
    const { report } = await mesh(wedge(5), { size: 0.2 });
    expect(report.warnings.join()).toMatch(/\d+ tets have an angle below 20° that a sharp edge/);
  });

  test('must be an angle that a mesh can have', async () => {
    await expect(mesh(BALL, { minAngle: 75 })).rejects.toThrow(UsageError);
  });
});

test('an interface on the rim between blocks does not crack', async () => {
  const implicit = ['x^2+y^2+z^2-1', 'x^2+y^2+z^2-0.4'];
  const options = { size: 0.1, leafSize: 300, threads: 1 };
  const measures = validate(await mesh({ implicit, bounds: BALL.bounds }, options));
  expect(measures).toMatchObject({ shells: 1, euler: 2 });
  expect(measures.minDihedral).toBeGreaterThanOrEqual(20);
});
