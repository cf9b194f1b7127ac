import { describe, expect, test } from 'vitest';
import { InputError, UsageError } from '../../../dist/src/index.js';
import { fingerprint } from '../../support/meshes.js';
import {
  askew,
  chazelle,
  cone,
  nestedCubes,
  randomPolycube,
  randomStar,
  schoenhardt,
  wedge,
} from '../../support/polyhedra.js';
import { randomNumbers } from '../../support/random.js';
import { box, griddedBox, merge, torus, translate } from '../../support/shapes.js';
import { validate } from '../../support/validate.js';
import { mesh } from '../../support/warm-mesh.js';

const KEEP = { boundary: 'keep', threads: 1 };
const BARE = { refine: false, improve: false };

/** Each triangle as its corners' coordinates, whatever their numbers and order. */
function placesOf({ vertices, triangles }) {
  const corners = Array.from(triangles, (v) => vertices.slice(3 * v, 3 * v + 3).join());
  const places = [];
  for (let at = 0; at < corners.length; at += 3)
    places.push(
      corners
        .slice(at, at + 3)
        .sort()
        .join(' '),
    );
  return places.sort();
}

/** A valid mesh with this boundary fills the solid. */
async function expectKept(surface, options, manifold = true) {
  const result = await mesh(surface, { ...KEEP, ...options });
  validate(result, { manifold });
  expect(placesOf(result)).toEqual(placesOf(surface));
  return result;
}

const SOLIDS = [
  ["Schönhardt's polyhedron", schoenhardt(), 0.3],
  ["Chazelle's polyhedron", chazelle(), 2],
  ['a wedge of 1°', wedge(1), 0.2],
  ['a cone on a fan', cone(300), 0.5],
  ['a thin plate', box([0, 0, 0], [1, 1, 1e-6]), 0.2],
  ['a cube of cospherical points', griddedBox(5), 0.2],
  ['an island in a cavity', nestedCubes(3, 2, 1), 1.5],
  ['cubes that touch at a vertex', merge(box(), translate(box(), [1, 1, 1])), 0.4, false],
  ['cubes that touch along an edge', merge(box(), translate(box(), [1, 1, 0])), 0.4, false],
];

describe.each([
  ['bare', BARE],
  ['refined and improved', {}],
])('the %s mesh keeps the triangles', (_, mode) => {
  test.each(SOLIDS.map(([name, shape, size, manifold]) => ({ name, shape, size, manifold })))(
    'of $name',
    async ({ shape, size, manifold }) => {
      await expectKept(shape, { ...mode, size }, manifold);
      await expectKept(askew(shape), { ...mode, size }, manifold);
    },
  );

  test.each([
    ['polycubes', randomPolycube],
    ['stars', randomStar],
  ])('of random %s', async (_, make) => {
    for (let seed = 1; seed <= 20; seed++) {
      const shape = make(randomNumbers(seed));
      await expectKept(seed % 2 ? askew(shape) : shape, { ...mode, size: 0.5 }, false);
    }
  });
});

test("Schönhardt's polyhedron gets one point", async () => {
  const { vertices, report } = await expectKept(schoenhardt(), BARE);
  expect(vertices.length / 3).toBe(7);
  expect(report.steinerPoints).toBe(1);
});

test('the interior is refined, but keeps its distance from large triangles', async () => {
  const { report } = await expectKept(box(), { size: 0.08 });
  expect(report.tets).toBeGreaterThan(500);
  expect(report.minDihedral).toBeGreaterThan(1);
});

test('the mesh is the same at any thread count', async () => {
  const options = { size: 0.15, leafSize: 300 };
  const one = await expectKept(torus(), options);
  const two = await expectKept(torus(), { ...options, threads: 2 });
  expect(fingerprint(two)).toEqual(fingerprint(one));
});

test('what is no valid surface is refused', async () => {
  const crossing = merge(box(), translate(box(), [0.5, 0.4, 0.3]));
  await expect(mesh(crossing, KEEP)).rejects.toThrow(InputError);
  const ball = { implicit: 'x^2 + y^2 + z^2 - 1', bounds: [-2, -2, -2, 2, 2, 2] };
  await expect(mesh(ball, KEEP)).rejects.toThrow(UsageError);
});
