import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { buildBvh } from '../../dist/src/spatial/bvh.js';
import {
  findIntersections,
  intersectPart,
  joinIntersections,
} from '../../dist/src/surface/intersections.js';
import { openDomain, surfaceDomainData } from '../../dist/src/domain/open-domain.js';
import { countFlipped } from '../../dist/src/domain/surface/flipped-triangles.js';
import { prepareSurface } from '../../dist/src/surface/prepare-surface.js';
import { describeFaults, extractTriangles } from '../../dist/src/surface/faults.js';
import { findThinWall } from '../../dist/src/domain/surface/thin-walls.js';
import { AbortError, InputError, OutputError, UsageError } from '../../dist/src/base/errors.js';
import { readSurface } from '../../dist/src/io/read.js';
import { checkSurfacePath, writeSurface } from '../../dist/src/io/write.js';
import { normalOf, trianglesOf } from '../support/brute-force.js';
import { intersectingPairs } from '../support/exact-contact.js';
import {
  askew,
  chazelle,
  cone,
  flipped,
  nestedCubes,
  polycube,
  randomPolycube,
  randomStar,
  schoenhardt,
  wedge,
  withSeam,
} from '../support/polyhedra.js';
import { randomNumbers } from '../support/random.js';
import { scratchFolder } from '../support/scratch-folder.js';
import {
  box,
  enclosedVolume,
  griddedBox,
  icosphere,
  merge,
  torus,
  translate,
} from '../support/shapes.js';

const PLATE = box([0, 0, 0], [1, 1, 1e-6]);

function prepare({ vertices, triangles }) {
  const starts = new Int32Array(triangles.length / 3 + 1).map((_, face) => 3 * face);
  return prepareSurface({ vertices, starts, corners: triangles }, 'The shape');
}

/** Unwelded triangles, each from the nine coordinates of its corners. */
function loose(...triangles) {
  const vertices = Float64Array.from(triangles.flat());
  return { vertices, triangles: new Int32Array(vertices.length / 3).map((_, i) => i) };
}

function intersectionsOf(surface, most = Infinity) {
  return findIntersections({ ...surface, bvh: buildBvh(surface) }, most);
}

async function withDomain(shape) {
  const surface = prepare(shape);
  return [surface, await openDomain(surfaceDomainData(surface))];
}

describe('intersections', () => {
  /** Triangles on a small grid, where every kind of touching is common. */
  function gridSoup(seed, extents) {
    const random = randomNumbers(seed);
    const coordinate = (_, i) => Math.floor(random() * extents[i % 3]);
    return loose(...Array.from({ length: 50 }, () => Array.from({ length: 9 }, coordinate)));
  }

  describe.each([
    ['aligned', (surface) => surface],
    ['nearly degenerate', askew],
  ])('among %s triangles', (_, place) => {
    test.each([[[3, 3, 3]], [[5, 5, 1]], [[1, 4, 4]], [[4, 2, 4]]])(
      'match brute force on the grid %j',
      (extents) => {
        for (let seed = 0; seed < 4; seed++) {
          const surface = prepare(place(gridSoup(seed, extents)));
          const expected = intersectingPairs(surface);
          const { count, pairs } = intersectionsOf(surface);
          expect(count).toBeGreaterThan(0);
          expect([...pairs]).toEqual(expected);
          expect(count).toBe(expected.length / 2);
        }
      },
    );

    test('are absent from valid surfaces', () => {
      const random = randomNumbers(5);
      const shapes = [
        schoenhardt(),
        chazelle(),
        wedge(1),
        cone(100),
        PLATE,
        griddedBox(7),
        torus(),
      ];
      for (const shape of [...shapes, randomPolycube(random), randomStar(random)]) {
        const surface = prepare(place(shape));
        expect(describeFaults(surface, intersectionsOf(surface))).toBeUndefined();
      }
    });
  });

  test('tell touching from a gap of one unit in the last place', () => {
    const countAt = (x) =>
      intersectionsOf(prepare(merge(box(), box([x, 0.25, 0.25], [2, 0.5, 0.5])))).count;
    expect(countAt(1)).toBeGreaterThan(0);
    expect(countAt(1 + Number.EPSILON)).toBe(0);
  });

  test('add up over parts, and are all counted when few are kept', () => {
    const surface = prepare(gridSoup(9, [4, 4, 4]));
    const all = intersectionsOf(surface);
    const bvh = buildBvh(surface);
    const box = surface.bounds;
    const parts = [
      { from: 0, to: 17, box },
      { from: 17, to: surface.triangles.length / 3, box },
    ].map((part) => intersectPart({ ...surface, bvh }, part, Infinity));
    expect(parts.every(({ count }) => count > 0)).toBe(true);
    expect(joinIntersections(parts, Infinity)).toEqual(all);
    expect(intersectionsOf(surface, 5)).toEqual({
      count: all.count,
      pairs: all.pairs.slice(0, 10),
    });
  });
});

describe('collinear triangles', () => {
  function expectSoundCube(surface) {
    expect(surface.openEdges).toBe(0);
    expect(
      trianglesOf(surface).filter((corners) => Math.hypot(...normalOf(corners)) === 0),
    ).toEqual([]);
    expect(intersectingPairs(surface)).toEqual([]);
    expect(surface.area).toBeCloseTo(6, 12);
    expect(enclosedVolume(surface)).toBeCloseTo(1, 12);
  }

  test.each([[[0.5]], [[0.125, 0.25, 0.5, 0.75]]])(
    'at %j of an edge split the triangle beyond',
    (cuts) => {
      const shape = withSeam(box(), 0, cuts);
      const surface = prepare(shape);
      expectSoundCube(surface);
      expect(surface.repairs.collapsedTriangles).toBe(cuts.length);
      expect(surface.sourceFace).toHaveLength(12 + 2 * cuts.length);

      const areaOf = (corners) => Math.hypot(...normalOf(corners));
      const areas = trianglesOf(shape).map(() => 0);
      trianglesOf(surface).forEach((piece, t) => (areas[surface.sourceFace[t]] += areaOf(piece)));
      expect(areas).toEqual(trianglesOf(shape).map(areaOf));
    },
  );

  test('go when seams lie on seams, and on several sides of a triangle', () => {
    for (let seed = 0; seed < 20; seed++) {
      const random = randomNumbers(seed);
      let shape = box();
      // Distinct fractions keep the new vertices apart, and dyadic ones keep them on their lines.
      for (const cut of [1 / 2, 3 / 8, 5 / 32, 23 / 64, 77 / 128, 201 / 256]) {
        shape = withSeam(shape, Math.floor((random() * shape.triangles.length) / 3), [cut]);
      }
      expectSoundCube(prepare(shape));
    }
  });

  test('go when they are loose, alone or back to back', () => {
    const [a, b, c] = [
      [2, 2, 2],
      [3, 3, 3],
      [5, 5, 5],
    ];
    for (const extra of [
      loose([...a, ...b, ...c]),
      loose([...a, ...b, ...c], [...c, ...b, ...a]),
    ]) {
      const surface = prepare(merge(box(), extra));
      expectSoundCube(surface);
      expect(surface.bounds).toEqual([0, 0, 0, 1, 1, 1]);
      expect(() => prepare(extra)).toThrow(InputError);
    }
  });

  test('take a flat closed shell with them', () => {
    const vertices = Float64Array.of(2, 0, 0, 3, 0, 0, 4, 0, 0, 3, 1, 0);
    const triangles = Int32Array.of(0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3);
    expectSoundCube(prepare(merge(box(), { vertices, triangles })));
  });

  test('do not include one that is merely thin', () => {
    const surface = prepare(loose([0, 0, 0, 1, 1, 1 + Number.EPSILON, 2, 2, 2]));
    expect(surface.repairs.collapsedTriangles).toBe(0);
  });
});

describe('flipped triangles', () => {
  test.each([
    ['a torus', torus()],
    ['a thin plate', askew(PLATE)],
    ['an island in a cavity', nestedCubes(3, 2, 1)],
    ["Chazelle's polyhedron", chazelle()],
    [
      'cubes that share edges',
      polycube([
        [0, 0, 0],
        [1, 1, 0],
        [1, 0, 1],
      ]),
    ],
  ])('are counted on %s', async (_, shape) => {
    const count = shape.triangles.length / 3;
    const countIn = async (chooses) => countFlipped(...(await withDomain(flipped(shape, chooses))));
    expect(await countIn(() => false)).toBe(0);
    expect(await countIn(() => true)).toBe(count);
    expect(await countIn((t) => t % 5 === 0)).toBe(Math.ceil(count / 5));
  });
});

describe('thin walls', () => {
  const thinWallOf = async (shape, thickness) =>
    findThinWall(...(await withDomain(shape)), thickness);

  test('are found whichever way the triangles face', async () => {
    for (const shape of [PLATE, flipped(PLATE)]) {
      expect((await thinWallOf(shape, 2e-6))[2]).toBeCloseTo(5e-7, 12);
      expect(await thinWallOf(shape, 0.9e-6)).toBeUndefined();
    }
  });

  test('do not include a thin gap', async () => {
    expect(await thinWallOf(merge(box(), translate(box(), [1.001, 0, 0])), 0.01)).toBeUndefined();
  });

  test('are found among more triangles than are probed', async () => {
    const shape = merge(translate(griddedBox(60), [2, 0, 0]), PLATE);
    expect((await thinWallOf(shape, 0.001))[0]).toBeLessThan(1);
  });
});

describe('the description of faults', () => {
  const faultsOf = (shape, most) =>
    describeFaults(prepare(shape), intersectionsOf(prepare(shape), most));

  test('names open edges by the faces of the input', () => {
    const vertices = Float64Array.of(0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, 2);
    const triangles = Int32Array.of(0, 0, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3);
    expect(faultsOf({ vertices, triangles })).toEqual({
      text: 'has 3 open edges (at faces 1, 2 and 3, near (1, 0, 0), (1, 1, 0), (0, 1, 0)), counting faces from 0',
      triangles: Int32Array.of(0, 1, 2),
    });
  });

  test('says where two triangles cross', () => {
    const { text } = faultsOf(loose([0, 0, 0, 90, 0, 0, 0, 90, 0], [1, 2, -1, 3, 2, 1, -1, 2, 1]));
    expect(text).toMatch(
      /^has 6 open edges \(the first at face 0, .* and 1 pair of triangles that intersect/,
    );
    const [x, y, z] = /faces 0 and 1 near \((.*?)\)/.exec(text)[1].split(',').map(Number);
    expect([y, z]).toEqual([2, 0]);
    expect(Math.abs(x - 1)).toBeLessThanOrEqual(1);
  });

  test('counts every pair, shows three, and lists the triangles', () => {
    const shape = merge(box(), translate(box(), [0.5, 0.4, 0.3]));
    const pairs = intersectingPairs(shape);
    const { text, triangles } = faultsOf(shape);
    expect(text).toContain(`has ${pairs.length / 2} pairs of triangles that intersect`);
    expect(text.match(/faces \d+ and \d+ near/g)).toHaveLength(3);
    expect(triangles).toEqual(Int32Array.from(new Set(pairs)).sort());

    const extracted = extractTriangles(shape, triangles);
    expect(trianglesOf(extracted)).toEqual(Array.from(triangles, (t) => trianglesOf(shape)[t]));
    expect(new Set(extracted.triangles).size).toBe(extracted.vertices.length / 3);
  });
});

describe('writing a surface', () => {
  const folder = scratchFolder();

  test.each(['stl', 'obj', 'OFF', 'ply'])('as %s loses nothing', async (extension) => {
    const surface = merge(askew(icosphere(4)), box([1e-30, 0, 0], [1, 1, 1e30]));
    const path = join(folder, `surface.${extension}`);
    await checkSurfacePath(path);
    await writeSurface(path, surface);
    const { vertices, corners } = await readSurface(path);
    expect(trianglesOf({ vertices, triangles: corners })).toEqual(trianglesOf(surface));
  });

  test('refuses an unknown format and a missing folder', async () => {
    await expect(checkSurfacePath(join(folder, 'surface.vtu'))).rejects.toThrow(UsageError);
    await expect(checkSurfacePath(join(folder, 'none', 'a.stl'))).rejects.toThrow(OutputError);
  });

  test('leaves an older file whole when it is interrupted', async () => {
    const path = join(folder, 'older.obj');
    writeFileSync(path, 'older');
    const before = readdirSync(folder);
    const controller = new AbortController();
    const writing = writeSurface(path, box(), controller.signal);
    controller.abort();
    await expect(writing).rejects.toThrow(AbortError);
    expect(readFileSync(path, 'utf8')).toBe('older');
    expect(readdirSync(folder)).toEqual(before);
  });
});
