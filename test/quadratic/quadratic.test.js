import { expect, test } from 'vitest';
import { UsageError } from '../../dist/src/index.js';
import { BALL } from '../support/meshes.js';
import { icosphere } from '../support/shapes.js';
import { inspect } from '../support/validate.js';
import { mesh } from '../support/warm-mesh.js';

const EDGES = [
  [0, 1],
  [1, 2],
  [0, 2],
  [0, 3],
  [1, 3],
  [2, 3],
];
const pointOf = ({ vertices }, node) => [...vertices.subarray(3 * node, 3 * node + 3)];

/** The points at the ends and at the node of each edge of each triangle. */
function wallEdgesOf(result) {
  return Array.from(result.triangleEdgeNodes, (node, i) => {
    const ends = EDGES[i % 3].map((corner) => result.triangles[i - (i % 3) + corner]);
    return [...ends, node].map((it) => pointOf(result, it));
  });
}

/** From the shape functions' derivatives, at the barycentric coordinates `at`. */
function jacobianAt(points, at) {
  const derivative = (corner, axis) =>
    EDGES.reduce(
      (sum, [a, b], edge) =>
        sum + 4 * points[4 + edge][axis] * (a === corner ? at[b] : b === corner ? at[a] : 0),
      (4 * at[corner] - 1) * points[corner][axis],
    );
  const [u, v, w] = [1, 2, 3].map((k) => [0, 1, 2].map((x) => derivative(k, x) - derivative(0, x)));
  return u.reduce(
    (sum, x, i) => sum + x * (v[(i + 1) % 3] * w[(i + 2) % 3] - v[(i + 2) % 3] * w[(i + 1) % 3]),
    0,
  );
}

function leastJacobianOf(result) {
  const places = Array.from({ length: 64 }, (_, i) => [i >> 4, (i >> 2) & 3, i & 3])
    .map(([a, b, c]) => [a, b, c, 3 - a - b - c].map((n) => n / 3))
    .filter((at) => at[3] >= 0);
  return result.regions.reduce((least, _, t) => {
    const nodes = [
      ...result.tets.subarray(4 * t, 4 * t + 4),
      ...result.edgeNodes.subarray(6 * t, 6 * t + 6),
    ];
    const points = nodes.map((node) => pointOf(result, node));
    return Math.min(least, ...places.map((at) => jacobianAt(points, at)));
  }, Infinity);
}

test('an exact boundary gets one node at the middle of each edge of the linear mesh', async () => {
  const linear = await mesh(icosphere(1), { size: 0.5 });
  const result = await mesh(icosphere(1), { size: 0.5, order: 2 });
  for (const key of ['tets', 'triangles', 'inputVertices'])
    expect(result[key]).toEqual(linear[key]);
  const vertices = result.vertices.subarray(0, linear.vertices.length);
  expect(inspect({ ...result, vertices }).faults).toEqual([]);
  const edges = new Set();
  result.edgeNodes.forEach((node, i) => {
    const ends = EDGES[i % 6].map((corner) => result.tets[4 * Math.floor(i / 6) + corner]);
    const [a, b] = ends.map((end) => pointOf(result, end));
    expect(pointOf(result, node)).toEqual(a.map((x, axis) => (x + b[axis]) / 2));
    edges.add(ends.sort().join());
  });
  expect(result.vertices.length - vertices.length).toBe(3 * edges.size);
});

test('nodes of the boundary and of interfaces lie on their surfaces', async () => {
  const domain = { ...BALL, implicit: [BALL.implicit, 'x^2+y^2+z^2-0.25'] };
  const result = await mesh(domain, { size: 0.3, order: 2 });
  for (const [end, , node] of wallEdgesOf(result)) {
    expect(Math.hypot(...node)).toBeCloseTo(Math.hypot(...end), 5);
  }
  expect(leastJacobianOf(result)).toBeGreaterThan(0);
});

test.each([
  ['a cylinder', 'max(x^2+y^2-1, abs(z)-0.5)', 0.5],
  ['a lens', 'x^2+y^2+(abs(z)+1)^2-2', 0],
])('nodes stay on the rim of %s', async (_, implicit, height) => {
  const result = await mesh({ ...BALL, implicit }, { size: 0.3, order: 2 });
  const isOnRim = ([x, y, z]) => Math.hypot(Math.hypot(x, y) - 1, Math.abs(z) - height) < 1e-5;
  const rim = wallEdgesOf(result).filter(([a, b]) => isOnRim(a) && isOnRim(b));
  expect(rim.length).toBeGreaterThan(20);
  expect(rim.filter(([, , node]) => !isOnRim(node))).toEqual([]);
  expect(leastJacobianOf(result)).toBeGreaterThan(0);
});

test('no tet is inverted where slivers lie on a hollow surface', async () => {
  const shell = { ...BALL, implicit: 'abs(hypot(x,y,z)-0.8)-0.15' };
  const result = await mesh(shell, { size: 0.4, order: 2, improve: false });
  expect(leastJacobianOf(result)).toBeGreaterThan(0);
});

test.each([{ order: 3 }, { order: 2, surfaceOnly: true }, { mshVersion: 3 }])(
  '%o is refused',
  async (options) => {
    await expect(mesh(BALL, options)).rejects.toThrow(UsageError);
  },
);
