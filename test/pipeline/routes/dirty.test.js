import { describe, expect, test } from 'vitest';
import { InputError } from '../../../dist/src/index.js';
import { fingerprint, relativeError } from '../../support/meshes.js';
import { askew, flipped } from '../../support/polyhedra.js';
import { randomNumbers } from '../../support/random.js';
import {
  box,
  enclosedVolume,
  griddedBox,
  icosphere,
  merge,
  translate,
} from '../../support/shapes.js';
import { validate } from '../../support/validate.js';
import { mesh } from '../../support/warm-mesh.js';

const OPTIONS = { size: 0.25, threads: 1 };
const BALL = icosphere(3);
const CUBES = merge(box(), translate(box(), [0.5, 0.4, 0.3]));

/** Drops the triangles whose first corner `isGone` accepts. */
function without({ vertices, triangles }, isGone) {
  const cornerOf = (i) => 3 * triangles[i - (i % 3)];
  const isKept = (_, i) => !isGone(vertices.slice(cornerOf(i), cornerOf(i) + 3));
  return { vertices, triangles: triangles.filter(isKept) };
}

/** Separate triangles, facing either way, whose corners have moved by up to `shake`. */
function soupOf({ vertices, triangles }, shake) {
  const random = randomNumbers(5);
  const corners = [...triangles].flatMap((v) => [...vertices.slice(3 * v, 3 * v + 3)]);
  const soup = {
    vertices: Float64Array.from(corners, (value) => value + shake * (2 * random() - 1)),
    triangles: triangles.map((_, i) => i),
  };
  return flipped(soup, () => random() < 0.5);
}

function square(x, low, high) {
  return {
    vertices: Float64Array.of(x, low, low, x, high, low, x, high, high, x, low, high),
    triangles: Int32Array.of(0, 1, 2, 0, 2, 3),
  };
}

const HOLED = without(BALL, ([x, , z]) => z > 0.93 || x < -0.96);
const OPEN = { ...box(), triangles: box().triangles.slice(6) };
const WHOLE = enclosedVolume(BALL);
const CAVITY = icosphere(2, 0.6);
const HOLLOW = WHOLE - enclosedVolume(CAVITY);

describe('a dirty surface gives the solid that it shows', () => {
  test.each([
    ['two overlapping cubes', CUBES, 1.79, 1e-6, 1],
    ['the same, one inside out', flipped(CUBES, (t) => t >= 12), 1.79, 1e-6, 1],
    ['the same, askew', askew(CUBES), 0.895 * enclosedVolume(askew(CUBES)), 1e-5, 1],
    [
      'cubes with faces in one plane',
      merge(box(), box([0.5, 0.5, 0], [1.5, 1.5, 1])),
      1.75,
      1e-6,
      1,
    ],
    ['cubes that touch', merge(box(), box([1, 0.25, 0.25], [2, 0.75, 0.75])), 1.25, 1e-6, 1],
    ['a cube without a lid', OPEN, 1, 1e-3, 1],
    ['a ball with holes', HOLED, WHOLE, 0.04, 1],
    ['flipped patches', flipped(HOLED, (t) => t % 200 < 90), WHOLE, 0.04, 1],
    ['a cracked soup', soupOf(BALL, 0.002), WHOLE, 0.04, 1],
    ['a cracked cube', soupOf(griddedBox(3), 0.001), 1, 0.01, 1],
    ['a soup with wide cracks', soupOf(icosphere(2), 0.01), WHOLE, 0.08, 1],
    ['an inner wall', merge(griddedBox(2), square(0.5, 0, 1)), 1, 1e-6, 1],
    ['a wall that sticks out', merge(box(), square(0.4, -0.3, 1.3)), 1, 1e-6, 1],
    ['a cavity within a holed shell', merge(HOLED, CAVITY), HOLLOW, 0.04, 2],
    [
      'a cavity within a union',
      merge(CUBES, box([0.1, 0.1, 0.1], [0.4, 0.9, 0.9])),
      1.598,
      1e-6,
      2,
    ],
  ])('%s', async (_, surface, expected, error, expectedShells) => {
    const scale = Math.cbrt(expected / Math.min(expected, WHOLE));
    const result = await mesh(surface, { ...OPTIONS, size: scale * OPTIONS.size });
    const { volume, shells, euler } = validate(result);
    expect(relativeError(volume, expected)).toBeLessThan(error);
    expect([shells, euler]).toEqual([expectedShells, 2 * expectedShells]);
    expect(result.report.warnings.join()).toMatch(/The surface was mended \(/);
    expect(result.report.route[0]).toEqual({
      way: 'mend the surface in place',
      outcome: 'succeeded',
    });
  });

  test('in the same bytes at 1 and 3 threads', async () => {
    const surface = merge(HOLED, box([0.3, -0.4, -0.4], [1.5, 0.4, 0.4]));
    const run = (threads) => mesh(surface, { ...OPTIONS, leafSize: 300, threads });
    expect(fingerprint(await run(3))).toEqual(fingerprint(await run(1)));
  });
});

describe('refusals', () => {
  const failureOf = (...given) => mesh(...given).catch((error) => error);

  test.each([
    ['a lone triangle', { vertices: [0, 0, 0, 1, 0, 0, 0, 1, 1], triangles: [0, 1, 2] }],
    ['a flat sheet', square(0, 0, 1)],
    ['a tilted sheet', askew(square(0, 0, 1))],
    ['bare points', { vertices: box().vertices, triangles: [] }],
  ])('%s encloses nothing', async (_, surface) => {
    const error = await failureOf(surface, { threads: 1 });
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/^The surface .*encloses nothing/);
  });

  test.each(['exact', 'keep'])('%s takes no open surface', async (boundary) => {
    expect((await failureOf(OPEN, { ...OPTIONS, boundary })).message).toMatch(/4 open edges/);
  });
});
