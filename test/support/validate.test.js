import { describe, expect, test } from 'vitest';
import * as shapes from './shapes.js';
import { inspect, validate } from './validate.js';
import { describeBoundary } from './validator/topology.js';
import { Faults } from './validator/faults.js';

/** Six positive tets around a cube's diagonal. The bits of a corner's number are its x, y and z. */
const CUBE_TETS = [0, 1, 3, 7, 0, 3, 2, 7, 0, 2, 6, 7, 0, 6, 4, 7, 0, 4, 5, 7, 0, 5, 1, 7];

/** A mesh of unit cubes, each given by its lowest corner. */
function cubes(...origins) {
  const indices = new Map();
  const vertices = [];
  const tets = [];
  for (const origin of origins) {
    for (const corner of CUBE_TETS) {
      const point = origin.map((value, axis) => value + ((corner >> axis) & 1));
      if (!indices.has(point.join())) {
        indices.set(point.join(), indices.size);
        vertices.push(...point);
      }
      tets.push(indices.get(point.join()));
    }
  }
  return { vertices, tets };
}

function block(keep) {
  const steps = [0, 1, 2];
  const origins = steps.flatMap((x) => steps.flatMap((y) => steps.map((z) => [x, y, z])));
  return cubes(...origins.filter((origin) => keep(...origin)));
}

const CORNER = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];
const CORNER_FACES = [1, 2, 3, 0, 3, 2, 0, 1, 3, 0, 2, 1];
const cornerTet = (changes) => ({ vertices: CORNER, tets: [0, 1, 2, 3], ...changes });

/** The corner tet, and a second one from its slanted face to `apex`. */
const twoTets = (apex) => ({ vertices: [...CORNER, ...apex], tets: [0, 1, 2, 3, 1, 2, 3, 4] });

const faultKinds = (mesh, options) => inspect(mesh, options).faults.map((fault) => fault.kind);

describe('measures', () => {
  test('of one tet', () => {
    const result = validate(cornerTet({ triangles: CORNER_FACES }), { delaunay: true });
    expect(result.volume).toBeCloseTo(1 / 6, 12);
    expect(result.area).toBeCloseTo(1.5 + Math.sqrt(3) / 2, 12);
    expect(result.maxEdge).toBeCloseTo(Math.SQRT2, 12);
    expect(result.maxRadiusEdge).toBeCloseTo(Math.sqrt(3) / 2, 12);
    expect(result.minDihedral).toBeCloseTo(54.7356, 4);
    expect(result.maxDihedral).toBeCloseTo(90, 9);
    expect(result.badAngleShare).toBe(0);
  });

  test('count a shared edge once', () => {
    const total = 12 + 6 * Math.SQRT2 + Math.sqrt(3);
    expect(validate(cubes([0, 0, 0])).meanEdge).toBeCloseTo(total / 19, 12);
  });

  test('find all six angles of a sliver bad', () => {
    const sliver = cornerTet({ vertices: [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0.01] });
    expect(validate(sliver).badAngleShare).toBe(1);
  });

  test('split the volume by region', () => {
    const result = validate({ ...twoTets([1, 1, 1]), regions: [3, 7] });
    expect(result.regionVolumes).toEqual({ 3: 1 / 6, 7: 1 / 3 });
    expect(result).toMatchObject({ boundaryTriangles: 6, interfaceTriangles: 1 });
  });

  test.each([
    ['a block', () => true, 1, 2],
    ['a tunnel', (x, y) => x !== 1 || y !== 1, 1, 0],
    ['a cavity', (x, y, z) => x !== 1 || y !== 1 || z !== 1, 2, 4],
    ['two slabs', (x) => x !== 1, 2, 4],
  ])('give the topology of %s', (_, keep, shells, euler) => {
    expect(validate(block(keep), { delaunay: true })).toMatchObject({ shells, euler });
  });
});

describe('faults', () => {
  test.each([
    ['malformed arrays', cornerTet({ tets: [] })],
    ['malformed arrays', cornerTet({ tets: [0, 1, 2, 4] })],
    ['malformed arrays', cornerTet({ vertices: CORNER.with(4, NaN) })],
    ['malformed arrays', cornerTet({ regions: [1, 1] })],
    ['malformed arrays', cornerTet({ triangles: CORNER_FACES, markers: [1] })],
    ['inverted tet', cornerTet({ tets: [1, 0, 2, 3] })],
    ['flat tet', cornerTet({ vertices: [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0] })],
    ['unused vertex', cornerTet({ vertices: [...CORNER, 5, 5, 5] })],
    ['overlapping tets', cornerTet({ tets: [0, 1, 2, 3, 1, 0, 3, 2] })],
    ['duplicate vertex', { vertices: [...CORNER, ...CORNER], tets: [0, 1, 2, 3, 4, 5, 6, 7] }],
    ['missing triangle', cornerTet({ triangles: CORNER_FACES.slice(3) })],
    ['stray triangle', cornerTet({ triangles: [...CORNER_FACES, 1, 2, 3] })],
    ['inward triangle', cornerTet({ triangles: [2, 1, 3, ...CORNER_FACES.slice(3)] })],
    ['non-manifold edge', cubes([0, 0, 0], [1, 1, 0])],
    ['non-manifold vertex', cubes([0, 0, 0], [1, 1, 1])],
  ])('%s (%#)', (kind, mesh) => {
    expect(faultKinds(mesh)).toEqual([kind]);
    expect(() => validate(mesh)).toThrow(kind);
  });

  test('two tets on one side of a face overlap', () => {
    const folded = { ...twoTets([1, 1, 1]), tets: [0, 1, 2, 3, 0, 1, 2, 4] };
    expect(faultKinds(folded, { manifold: false })).toEqual(['overlapping tets']);
  });

  test('a pinch can be allowed', () => {
    const result = validate(cubes([0, 0, 0], [1, 1, 1]), { manifold: false });
    expect(result).toMatchObject({ nonManifoldVertices: 1, nonManifoldEdges: 0, shells: 2 });
  });

  test('an interface is listed once, either way round, and only between regions', () => {
    const outside = [...CORNER_FACES.slice(3), 2, 3, 4, 1, 4, 3, 1, 2, 4];
    const kinds = (regions, ...inner) =>
      faultKinds({ ...twoTets([1, 1, 1]), regions, triangles: [...outside, ...inner] });
    expect(kinds([1, 2], 1, 2, 3)).toEqual([]);
    expect(kinds([1, 2], 3, 2, 1)).toEqual([]);
    expect(kinds([1, 2])).toEqual(['missing triangle']);
    expect(kinds([1, 2], 1, 2, 3, 3, 2, 1)).toEqual(['stray triangle']);
    expect(kinds([1, 1], 1, 2, 3)).toEqual(['stray triangle']);
  });

  test('a vertex may lie on a circumball, but not one rounding step inside', () => {
    const kinds = (z) => faultKinds(twoTets([1, 1, z]), { delaunay: true });
    expect(kinds(1)).toEqual([]);
    expect(kinds(1 + Number.EPSILON)).toEqual([]);
    expect(kinds(1 - Number.EPSILON / 2)).toEqual(['occupied circumball']);
  });

  test('a vertex of a separate piece is found in a circumball', () => {
    const vertices = [...CORNER, ...CORNER.map((value) => value + 0.9)];
    const mesh = { vertices, tets: [0, 1, 2, 3, 4, 5, 6, 7] };
    expect(faultKinds(mesh)).toEqual([]);
    expect(faultKinds(mesh, { delaunay: true })).toEqual(['occupied circumball']);
  });
});

describe('generated surfaces are closed and face outward', () => {
  const twoBoxes = shapes.merge(shapes.box(), shapes.translate(shapes.box(), [2, 0, 0]));

  test.each([
    ['box', shapes.box([-1, 0, 1], [1, 3, 2]), 6, 2],
    ['gridded box', shapes.griddedBox(3), 1, 2],
    ['icosphere', shapes.icosphere(4, 2), (32 / 3) * Math.PI, 2],
    ['torus', shapes.torus(1, 0.4, 96, 48), 2 * Math.PI ** 2 * 0.4 ** 2, 0],
    ['two boxes', twoBoxes, 2, 4],
  ])('%s', (_, surface, volume, euler) => {
    const triangles = Array.from({ length: surface.triangles.length / 3 }, (_, i) => [
      ...surface.triangles.subarray(3 * i, 3 * i + 3),
    ]);
    const faults = new Faults();
    expect(describeBoundary(triangles, faults).euler).toBe(euler);
    expect(faults.list).toEqual([]);
    expect(shapes.enclosedVolume(surface) / volume).toBeCloseTo(1, 2);
  });
});
