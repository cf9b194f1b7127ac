import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseExpression } from '../../dist/src/domain/function/expression/parse.js';
import { traceCreases } from '../../dist/src/features/implicit/tracer.js';
import { SizeField } from '../../dist/src/sizing/size-field.js';
import { distance } from '../support/brute-force.js';
import { fingerprint, relativeError } from '../support/meshes.js';
import { randomNumbers, randomPoint } from '../support/random.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { validate } from '../support/validate.js';
import { mesh } from '../support/warm-mesh.js';

const BOUNDS = [-2, -2, -2, 2, 2, 2];
const CUBE = 'max(abs(x),abs(y),abs(z))-1';
const BITTEN = 'max(hypot(x,y,z)-1,1-hypot(x-1,y,z))';
const DRILLED = `max(${CUBE},0.4-hypot(x,y))`;
const BOX_DISTANCE = `(hypot(max(abs(x)-1,0),max(abs(y)-1,0),max(abs(z)-1,0))+min(${CUBE},0))`;
const folder = scratchFolder();

const block = (x, y, z, a, b, c) => `max(abs(x-${x})-${a},abs(y-${y})-${b},abs(z-${z})-${c})`;

function pointsOf(flat) {
  return Array.from({ length: flat.length / 3 }, (_, i) => [...flat.subarray(3 * i, 3 * i + 3)]);
}

function trace(text, leastAngle) {
  const size = new SizeField({ smallest: 0.2, largest: 0.2 });
  return traceCreases(parseExpression(text, 'f'), BOUNDS, size, 0, leastAngle);
}

async function meshed(implicit, options, bounds = BOUNDS) {
  const result = await mesh({ implicit, bounds }, { size: 0.3, threads: 1, ...options });
  return { ...result, ...validate(result), points: pointsOf(result.vertices), result };
}

function expectVertexAt(points, place) {
  expect(Math.min(...points.map((point) => distance(point, place)))).toBeLessThan(1e-14);
}

/** The length of the boundary's edges that have both ends on a curve. */
function lengthAlong({ result, points }, isOnCurve) {
  let length = 0;
  result.triangles.forEach((vertex, i) => {
    const ends = [points[vertex], points[result.triangles[i % 3 === 2 ? i - 2 : i + 1]]];
    if (ends.every(isOnCurve)) length += distance(...ends) / 2;
  });
  return length;
}

describe('tracing', () => {
  test.each([
    ['a ball', 'x^2+y^2+z^2-1', 0, 0],
    ['a ball that touches the bounds', 'hypot(x,y,z)-2', 0, 0],
    ['a rounded box', `${BOX_DISTANCE}-0.3`, 0, 0],
    ['a rounded box, cut', `max(${BOX_DISTANCE}-0.3,z-0.2)`, 0, 1],
    ['the distance to a box', BOX_DISTANCE, 8, 12],
    ['a ball with a box inside', `max(hypot(x,y,z)-1.9,-${BOX_DISTANCE})`, 8, 12],
    ['a box on the bounds', block(0, 0, 0, 2, 2, 2), 8, 12],
    ['a pyramid', 'max(max(abs(x),abs(y))+z-1,-z)', 5, 8],
    [
      'boxes that share planes',
      `min(${block(0, 0, 0, 1, 0.5, 1)},${block(0.5, 0.5, 0, 0.5, 1, 1)})`,
      12,
      18,
    ],
    ['a flush notch', `max(${CUBE},-${block(0.5, 0.5, 0.5, 0.5, 0.5, 0.5)})`, 14, 21],
    ['a nick shorter than a step', `max(${CUBE},0.02-hypot(x-1,y-1,z-0.31))`, 10, 15],
    ['creases that fade out', 'max(hypot(x,y),hypot(x,z))-1', 8, 4],
    ['a kink from a choice', 'hypot(x,y,z)-1+(x>0?x:-x)/2', 0, 1],
    ['half a cone', 'max(hypot(x,y)+z-1,-z,x)', 3, 4],
  ])('finds the corners and curves of %s', (_, text, corners, curves) => {
    const { creases, lostPlace } = trace(text);
    expect([creases.corners.length / 3, creases.curves.length]).toEqual([corners, curves]);
    expect(lostPlace).toBeUndefined();
  });

  test('keeps only folds above the angle', () => {
    expect(trace(CUBE, 80).creases.curves).toHaveLength(12);
    expect(trace(CUBE, 100).creases.curves).toHaveLength(0);
  });

  test('puts the creases of many balls on two spheres and in no ball', () => {
    const random = randomNumbers(5);
    const centres = Array.from({ length: 30 }, () => randomPoint(random));
    const balls = centres.map(([x, y, z]) => `hypot(x-(${x}),y-(${y}),z-(${z}))-0.4`);
    const { creases, lostPlace } = trace(`min(${balls})`);
    expect(lostPlace).toBeUndefined();
    expect(creases.curves.length).toBeGreaterThan(20);
    for (const point of creases.curves.flatMap(({ points }) => pointsOf(points))) {
      const [first, second] = centres.map((c) => distance(c, point)).sort((a, b) => a - b);
      expect(first).toBeCloseTo(0.4, 12);
      expect(second).toBeCloseTo(0.4, 12);
    }
  });
});

describe('meshing', () => {
  test('a cube has its corners and its volume', async () => {
    const { points, volume, report } = await meshed(CUBE);
    for (let i = 0; i < 8; i++)
      expectVertexAt(
        points,
        [1, 2, 4].map((bit) => (i & bit ? 1 : -1)),
      );
    expect(volume).toBeCloseTo(8, 6);
    expect(report.warnings).toEqual([]);
  });

  test('an octahedron has its corners and its volume', async () => {
    const { points, volume } = await meshed('abs(x)+abs(y)+abs(z)-1');
    for (let i = 0; i < 6; i++) {
      expectVertexAt(
        points,
        [0, 1, 2].map((axis) => (axis === i % 3 ? Math.sign(i - 2.5) : 0)),
      );
    }
    expect(volume).toBeCloseTo(4 / 3, 6);
  });

  test('a ball minus a ball keeps its circle', async () => {
    const isOnCircle = ([x, y, z]) => Math.hypot(x - 0.5, y * y + z * z - 0.75) < 1e-12;
    const length = lengthAlong(await meshed(BITTEN, { size: 0.2 }), isOnCircle);
    expect(relativeError(length, Math.PI * Math.sqrt(3))).toBeLessThan(0.01);
  });

  test.each([
    ['a capped cylinder', 'max(hypot(x,y)-1,abs(z)-1)', 1, 2],
    ['a drilled box', DRILLED, 0.4, 0],
  ])('%s keeps both rims', async (_, text, radius, euler) => {
    const solid = await meshed(text, { size: 0.2 });
    const isOnRim = ([x, y, z]) => Math.hypot(Math.hypot(x, y) - radius, Math.abs(z) - 1) < 1e-12;
    expect(relativeError(lengthAlong(solid, isOnRim), 4 * Math.PI * radius)).toBeLessThan(0.02);
    expect(solid.euler).toBe(euler);
  });

  test('a cone keeps its tip', async () => {
    expectVertexAt((await meshed('max(hypot(x,y)+z-1,-z)')).points, [0, 0, 1]);
  });

  test('a gyroid cut by its bounds is manifold', async () => {
    const gyroid = 'sin(x)*cos(y)+sin(y)*cos(z)+sin(z)*cos(x)';
    const { volume, report } = await meshed(gyroid, { size: 0.5 }, [-3, -3, -3, 3, 3, 3]);
    expect(relativeError(volume, 108)).toBeLessThan(0.01);
    expect(report.warnings).toEqual([]);
  });

  test('a half-space is cut sharply by the bounds, from an expression or a module', async () => {
    const module = join(folder, 'half.mjs');
    writeFileSync(module, 'export default (x, y, z) => x + y + z;');
    for (const implicit of ['x+y+z', { module }]) {
      expect((await meshed(implicit, { size: 0.5 })).volume).toBeCloseTo(32, 6);
    }
  });

  test('a crease that is lost at a jump gives a warning with its place', async () => {
    const { report } = await meshed('max(abs(z)-1,hypot(x,y)-(x>0?1:0.7))');
    expect(report.warnings.join()).toMatch(/could not be traced beyond \(.+\)/);
  });

  test('gives the same bytes at any thread count', async () => {
    const [one, three] = [
      await meshed(DRILLED, { size: 0.15, leafSize: 300 }),
      await meshed(DRILLED, { size: 0.15, leafSize: 300, threads: 3 }),
    ];
    expect(one.report.leaves).toBeGreaterThan(1);
    expect(fingerprint(three.result)).toBe(fingerprint(one.result));
  });
});
