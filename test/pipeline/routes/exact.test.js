import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError, UsageError } from '../../../dist/src/index.js';
import { readSurface } from '../../../dist/src/io/read.js';
import { trianglesOf } from '../../support/brute-force.js';
import { areaOf, pointsOff } from '../../support/coverage.js';
import { intersectingPairs } from '../../support/exact-contact.js';
import { fingerprint, relativeError } from '../../support/meshes.js';
import {
  askew,
  chazelle,
  cone,
  flipped,
  nestedCubes,
  polycube,
  prismOff,
  randomPolycube,
  randomStar,
  schoenhardt,
  wedge,
  withSeam,
} from '../../support/polyhedra.js';
import { randomNumbers } from '../../support/random.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import {
  box,
  enclosedVolume,
  griddedBox,
  icosphere,
  merge,
  torus,
  translate,
} from '../../support/shapes.js';
import { validate } from '../../support/validate.js';
import { mesh } from '../../support/warm-mesh.js';

const EXACT = { boundary: 'exact', tolerance: 0, improve: false, threads: 1 };
/** How far rounding may move a point off its face, for coordinates of up to about twenty. */
const ROUNDING = 1e-13;
const PLATE = box([0, 0, 0], [1, 1, 1e-6]);
const folder = scratchFolder();

const warningsWith = ({ report }, word) => report.warnings.filter((text) => text.includes(word));

/** Checks that the mesh is valid and that its boundary is the surface. Returns its measures. */
function expectFills(result, surface, volume, manifold = true) {
  const measures = validate(result, { manifold });
  const area = areaOf(surface);
  expect(Math.abs(measures.volume - volume)).toBeLessThan(area * ROUNDING);
  expect(relativeError(measures.area, area)).toBeLessThan(1e-10);
  expect(pointsOff(surface, result, 1e-9)).toEqual([]);
  expect(pointsOff(result, surface, 1e-9)).toEqual([]);
  return measures;
}

const SOLIDS = [
  { name: "Schönhardt's polyhedron", shape: schoenhardt(), volume: Math.sqrt(3) / 2, size: 0.3 },
  { name: "Chazelle's polyhedron", shape: chazelle(), volume: chazelle().volume, size: 2 },
  { name: 'a wedge of 1°', shape: wedge(1), volume: Math.sin(Math.PI / 180) / 2, size: 0.2 },
  {
    name: 'a cone on a fan of 1,000 triangles',
    shape: cone(1000),
    volume: (1000 * Math.sin(Math.PI / 500)) / 6,
    size: 0.5,
  },
  { name: 'a plate a millionth as thick as it is wide', shape: PLATE, volume: 1e-6, size: 0.2 },
  { name: 'a cube of cospherical points', shape: griddedBox(5), volume: 1, size: 0.2 },
  {
    name: 'two separate shells',
    shape: merge(box(), box([2, 0, 0], [3, 1, 2])),
    volume: 3,
    size: 0.4,
    shells: 2,
  },
  { name: 'a cube with a cavity', shape: nestedCubes(2, 1), volume: 56, size: 1, shells: 2 },
  { name: 'an island in a cavity', shape: nestedCubes(3, 2, 1), volume: 160, size: 1.5, shells: 3 },
  {
    name: 'cubes that touch at a vertex',
    shape: merge(box(), translate(box(), [1, 1, 1])),
    volume: 2,
    size: 0.4,
    manifold: false,
  },
  {
    name: 'cubes that touch along an edge',
    shape: merge(box(), translate(box(), [1, 1, 0])),
    volume: 2,
    size: 0.4,
    manifold: false,
  },
];

describe.each([
  ['refined', {}],
  ['unrefined', { refine: false }],
])('the %s exact mesh', (_, mode) => {
  describe.each([
    ['as given', (surface) => surface],
    ['turned and moved', askew],
  ])('of a surface %s', (_, place) => {
    test.each(SOLIDS)(
      'fills $name',
      async ({ shape, volume, size, shells = 1, manifold = true }) => {
        const surface = place(shape);
        const result = await mesh(surface, { ...EXACT, ...mode, size });
        const measures = expectFills(result, surface, volume, manifold);
        if (manifold) expect(measures.shells).toBe(shells);
      },
    );

    test.each([
      ['stars', randomStar, 0.5],
      ['heaps of cubes', randomPolycube, 0.8],
    ])('fills random %s', async (_, generate, size) => {
      const property = fc.asyncProperty(fc.noShrink(fc.nat()), async (seed) => {
        const surface = place(generate(randomNumbers(seed)));
        const result = await mesh(surface, { ...EXACT, ...mode, size });
        expectFills(result, surface, enclosedVolume(surface), generate === randomStar);
      });
      await fc.assert(property, { seed: 1928, numRuns: 5 });
    });
  });

  test('fills a prism whose ends are non-convex polygons', async () => {
    const file = join(folder, 'prism.off');
    // prettier-ignore
    const outline = [[0, 0], [1, 0], [3, 0], [3, 2], [2, 2], [2, 1], [1, 1], [1, 3], [0, 3]];
    writeFileSync(file, prismOff(outline));
    const { volume, area } = validate(await mesh({ file }, { ...EXACT, ...mode, size: 0.5 }));
    expect(volume).toBeCloseTo(6, 11);
    expect(area).toBeCloseTo(26, 11);
  });

  test('is the same bytes at any thread count', async () => {
    const surface = askew(torus(1, 0.4, 16, 8));
    const options = { ...EXACT, ...mode, size: 0.17, leafSize: 100 };
    const prints = [];
    for (const threads of [1, 2, 3])
      prints.push(fingerprint(await mesh(surface, { ...options, threads })));
    expect(prints).toEqual([prints[0], prints[0], prints[0]]);
  });
});

describe('without refinement', () => {
  const UNREFINED = { ...EXACT, refine: false };

  test.each([{}, { boundary: 'keep' }, { delaunay: true }])(
    'sliver removal adds no points, with %o',
    async (options) => {
      const surface = torus(1, 0.4, 24, 12);
      const bare = await mesh(surface, { ...UNREFINED, ...options, improve: false });
      const improved = await mesh(surface, { ...UNREFINED, ...options });
      validate(improved);
      expect(improved.vertices.length).toBeLessThanOrEqual(bare.vertices.length);
      expect(improved.report.minDihedral).toBeGreaterThanOrEqual(bare.report.minDihedral);
    },
  );

  test('an icosahedron gets no points', async () => {
    const surface = icosphere(0);
    const result = await mesh(surface, UNREFINED);
    expect(result.report.steinerPoints).toBe(0);
    expect(result.vertices).toHaveLength(surface.vertices.length);
  });

  test.each([
    ['Schönhardt', schoenhardt()],
    ['Chazelle', chazelle()],
  ])("%s's polyhedron gets only the points that the report counts", async (_, surface) => {
    const { vertices, report } = await mesh(surface, UNREFINED);
    expect(report.steinerPoints).toBeGreaterThan(0);
    expect(report.steinerPoints).toBe((vertices.length - surface.vertices.length) / 3);
  });
});

describe('size and shape', () => {
  test('large faces and long edges are divided to the size', async () => {
    const { meanEdge, maxEdge } = validate(await mesh(box(), { ...EXACT, size: 0.125 }));
    expect(relativeError(meanEdge, 0.125)).toBeLessThan(0.1);
    expect(maxEdge).toBeLessThan(0.3);
  });

  test('a very thin wall gets a warning and few tets', async () => {
    const result = await mesh(PLATE, { ...EXACT, size: 0.2 });
    expect(warningsWith(result, 'thin')).toHaveLength(1);
    expect(result.report.tets).toBeLessThan(20_000);
  });

  test('the default boundary of a sound surface is exact, with no warning', async () => {
    const surface = polycube([
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
    ]);
    const result = await mesh(surface, { improve: false, size: 0.4, threads: 1 });
    expectFills(result, surface, 3);
    expect(result.report.warnings).toEqual([]);
  });
});

describe('harmless faults', () => {
  const cube = box();
  const extended = (vertices, triangles) => ({
    vertices: [...cube.vertices, ...vertices],
    triangles: [...cube.triangles, ...triangles],
  });
  const unwelded = {
    vertices: trianglesOf(cube).flat(2),
    triangles: cube.triangles.map((_, i) => i),
  };

  test.each([
    [/\b28 duplicate vertices/, unwelded],
    [/\b2 duplicate triangles/, extended([], cube.triangles.subarray(0, 6))],
    [/\b2 unused vertices/, extended([5, 5, 5, 6, 6, 6], [])],
    [/\b3 [a-z ]*flipped/, flipped(cube, (t) => t < 3)],
    [/\b12 [a-z ]*flipped/, flipped(cube)],
    [/\b2 triangles of no area/, extended([], [0, 0, 1, 2, 2, 2])],
    [/\b3 triangles of no area/, withSeam(cube, 0, [0.25, 0.5, 0.75])],
  ])('are repaired, with a warning that matches %s', async (pattern, surface) => {
    const result = await mesh(surface, { ...EXACT, size: 0.5 });
    expectFills(result, cube, 1);
    expect(warningsWith(result, 'repaired')).toEqual([expect.stringMatching(pattern)]);
  });

  test('of several kinds share one warning', async () => {
    const surface = flipped(withSeam(cube, 0, [0.25, 0.5]), (t) => t > 13);
    const result = await mesh(surface, { ...EXACT, size: 0.5 });
    expect(warningsWith(result, 'repaired')).toEqual([
      expect.stringMatching(/(?=.*flipped)(?=.*no area)/),
    ]);
  });
});

describe('a faulty surface', () => {
  const open = { ...box(), triangles: box().triangles.slice(6) };
  const crossing = merge(box(), translate(box(), [0.5, 0.4, 0.3]));
  const pairs = intersectingPairs(crossing);
  const finding = `${pairs.length / 2} pairs of triangles that intersect`;
  const failureOf = (surface, options) =>
    mesh(surface, { ...EXACT, size: 0.5, ...options }).catch((error) => error);

  test('is refused if it is open, with the count and places of its edges', async () => {
    const error = await failureOf(open);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/4 open edges .*faces \d+, \d+ and \d+, near \(0, /);
  });

  test('is refused if it crosses itself, with the count and places of the pairs', async () => {
    const error = await failureOf(crossing);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(finding);
    expect(error.message).toContain(`faces ${pairs[0]} and ${pairs[1]} near (`);
  });

  test('is refused if faces overlap in one plane, but not if they are just apart', async () => {
    const pairAt = (x) => merge(box(), box([x, 0.25, 0.25], [2, 0.5, 0.5]));
    expect(await failureOf(pairAt(1))).toBeInstanceOf(InputError);
    const apart = pairAt(1 + 1e-9);
    expectFills(await mesh(apart, { ...EXACT, size: 0.5 }), apart, enclosedVolume(apart));
  });

  test.each([
    ['open.stl', open, (corners) => corners.filter(([x]) => x === 0).length === 2],
    ['crossing.ply', crossing, (_, t) => pairs.includes(t)],
  ])('has its offending triangles written to %s', async (name, surface, offends) => {
    const faults = join(folder, name);
    expect(await failureOf(surface, { faults })).toBeInstanceOf(InputError);
    const { vertices, corners } = await readSurface(faults);
    expect(trianglesOf({ vertices, triangles: corners })).toEqual(
      trianglesOf(surface).filter(offends),
    );
  });

  test('is mended by default, with a warning', async () => {
    const surface = merge(icosphere(2), translate(icosphere(2), [0.9, 0.2, 0.1]));
    const result = await mesh(surface, { improve: false, size: 0.3, threads: 1 });
    validate(result);
    expect(warningsWith(result, 'crossing triangles cut')).toHaveLength(1);
  });
});

test('the file of faults needs a known format, and is not written for a sound surface', async () => {
  const options = { ...EXACT, size: 0.5 };
  await expect(mesh(box(), { ...options, faults: join(folder, 'faults.txt') })).rejects.toThrow(
    UsageError,
  );
  const faults = join(folder, 'none.obj');
  await mesh(box(), { ...options, faults });
  expect(existsSync(faults)).toBe(false);
});
