import { describe, expect, test } from 'vitest';
import { UsageError } from '../../dist/src/index.js';
import { imageOf } from '../support/images.js';
import { BALL, fingerprint } from '../support/meshes.js';
import { askew, wedge } from '../support/polyhedra.js';
import { box, icosphere, torus } from '../support/shapes.js';
import { validate } from '../support/validate.js';
import { mesh } from '../support/warm-mesh.js';

const RING = { implicit: '(sqrt(x^2+y^2)-1)^2+z^2-0.16', bounds: [-2, -2, -1, 2, 2, 1] };
const VOXELS = {
  dimensions: [24, 24, 24],
  data: Uint8Array.from(
    imageOf([24, 24, 24], (...p) => +(Math.hypot(...p.map((x) => x - 12)) < 9)).values,
  ),
};

const minus = (u, v) => u.map((x, axis) => x - v[axis]);
const dot = (u, v) => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
const cross = ([a, b, c], [x, y, z]) => [b * z - c * y, c * x - a * z, a * y - b * x];

/** Each tet's circumradius over its shortest edge. */
function ratiosOf({ vertices, tets }) {
  return Array.from({ length: tets.length / 4 }, (_, tet) => {
    const [o, ...others] = Array.from(tets.subarray(4 * tet, 4 * tet + 4), (v) => [
      ...vertices.subarray(3 * v, 3 * v + 3),
    ]);
    const arms = others.map((point) => minus(point, o));
    const normals = arms.map((_, i) => cross(arms[(i + 1) % 3], arms[(i + 2) % 3]));
    const squares = arms.map((arm) => dot(arm, arm));
    const centre = [0, 1, 2].map((axis) =>
      dot(
        squares,
        normals.map((normal) => normal[axis]),
      ),
    );
    const edges = [...arms, ...arms.map((arm, i) => minus(arm, arms[(i + 1) % 3]))];
    const shortest = Math.min(...edges.map((edge) => Math.hypot(...edge)));
    return Math.hypot(...centre) / (2 * dot(arms[0], normals[0]) * shortest);
  });
}

const countAbove = (result, bound) => ratiosOf(result).filter((ratio) => ratio > bound).length;
const boundWarnings = ({ report }) => report.warnings.filter((it) => it.includes('radius-edge'));

describe('a bound that can be met', () => {
  test.each([
    ['a ball', BALL, { interior: 'lattice' }],
    ['a ball', BALL, { interior: 'refine' }],
    ['a ring', RING, { interior: 'lattice' }],
    ['a ring', RING, { interior: 'refine' }],
    ['a graded ball', BALL, { size: '0.08 + 0.15*abs(z)' }],
    ['a remeshed surface', icosphere(3), { boundary: 'remesh' }],
    ['an exact surface', torus(1, 0.4, 24, 12), { boundary: 'exact' }],
    ['an image', { image: VOXELS }, { size: 2 }],
  ])('is met by refinement alone on %s (%#)', async (_, domain, given) => {
    const options = { size: 0.15, improve: false, ...given };
    expect(countAbove(await mesh(domain, options), 1.2)).toBeGreaterThan(0);
    const result = await mesh(domain, { ...options, maxRadiusEdge: 1.2 });
    validate(result);
    const largest = ratiosOf(result).reduce((a, b) => Math.max(a, b));
    expect(largest).toBeLessThanOrEqual(1.2);
    expect(result.report.maxRadiusEdge).toBeCloseTo(largest, 6);
    expect(result.report.radiusEdgeExceptions).toBe(0);
    expect(boundWarnings(result)).toEqual([]);
  });

  test.each([
    ['a ring', RING, {}],
    ['a box', askew(box()), {}],
    ['kept triangles', icosphere(3), { boundary: 'keep' }],
  ])('survives improvement, which still removes the slivers of %s', async (_, domain, given) => {
    const result = await mesh(domain, { size: 0.15, maxRadiusEdge: 1.4, ...given });
    expect(validate(result).minDihedral).toBeGreaterThan(15);
    expect(countAbove(result, 1.4)).toBe(0);
  });

  test('gives the same bytes on any threads, with small leaves', async () => {
    const options = { size: 0.12, leafSize: 300, maxRadiusEdge: 1.15 };
    const serial = await mesh(RING, { ...options, threads: 1 });
    expect(serial.report.leaves).toBeGreaterThan(10);
    expect(countAbove(serial, 1.15)).toBe(0);
    expect(fingerprint(await mesh(RING, { ...options, threads: 3 }))).toBe(fingerprint(serial));
  });
});

describe('exceptions', () => {
  test('at a sharp wedge are counted and located, and improvement adds none', async () => {
    const options = { size: 0.15, maxRadiusEdge: 1.5 };
    const rough = await mesh(wedge(5), { ...options, improve: false });
    const result = await mesh(wedge(5), options);
    validate(result);
    const count = countAbove(result, 1.5);
    expect(count).toBeGreaterThan(0);
    expect(count).toBeLessThanOrEqual(rough.report.radiusEdgeExceptions);
    expect(result.report.radiusEdgeExceptions).toBe(count);
    expect(boundWarnings(result)).toEqual([expect.stringMatching(`^${count} tets? .* near \\(`)]);

    const ratios = ratiosOf(result);
    const worst = ratios.indexOf(Math.max(...ratios));
    const corners = [...result.tets.subarray(4 * worst, 4 * worst + 4)];
    const place = result.report.worstRadiusEdgeAt;
    const first = [...result.vertices.subarray(3 * corners[0], 3 * corners[0] + 3)];
    expect(Math.hypot(...minus(place, first))).toBeLessThan(0.3);
  });

  test.each([
    ['a function', BALL],
    ['an exact surface', box()],
  ])('to a hopeless bound end in a warning on %s', async (_, domain) => {
    const result = await mesh(domain, { size: 0.2, maxRadiusEdge: 0.62 });
    validate(result);
    expect(result.report.radiusEdgeExceptions).toBe(countAbove(result, 0.62));
    expect(boundWarnings(result)).toHaveLength(1);
  });
});

test.each([
  { maxRadiusEdge: 0.61 },
  { maxRadiusEdge: NaN },
  { maxRadiusEdge: '2' },
  { maxRadiusEdge: 2, refine: false },
  { maxRadiusEdge: 2, surfaceOnly: true },
])('%o is a usage error', async (options) => {
  await expect(mesh(box(), options)).rejects.toThrow(UsageError);
});

test('the report has no ratios unless a bound is given', async () => {
  expect((await mesh(box(), { size: 0.5 })).report).not.toHaveProperty('maxRadiusEdge');
});
