// Which triangles intersect, by clipping one with the other in BigInt. A point is [x, y, z, w].
import { cross, dot, minus, normalOf } from './brute-force.js';

/** Every coordinate that the tests use is whole when multiplied by this. */
const SCALE = 2 ** 128;

/** The point less an input vertex, times the point's positive w. */
const offset = (point, vertex) =>
  minus(
    point,
    vertex.map((value) => value * point[3]),
  );
const isZero = (vector) => vector.every((value) => value === 0n);

function clip(polygon, origin, up) {
  const heights = polygon.map((point) => dot(offset(point, origin), up));
  return polygon.flatMap((point, i) => {
    const j = (i + 1) % polygon.length;
    const kept = heights[i] >= 0n ? [point] : [];
    if (heights[i] * heights[j] >= 0n) return kept;
    const sign = heights[i] > 0n ? 1n : -1n;
    return [
      ...kept,
      point.map((value, k) => sign * (heights[i] * polygon[j][k] - heights[j] * value)),
    ];
  });
}

function intersect(first, second) {
  const normal = normalOf(first);
  let common = clip(
    clip(second, first[0], normal),
    first[0],
    normal.map((value) => -value),
  );
  first.forEach((corner, i) => {
    common = clip(common, corner, cross(normal, minus(first[(i + 1) % 3], corner)));
  });
  const [a, b] = first.filter((corner) => second.includes(corner));
  if (!a) return common.length > 0;
  return common.some(
    (point) => !isZero(b ? cross(offset(point, a), minus(b, a)) : offset(point, a)),
  );
}

/** All pairs in lexicographic order, as a flat list. The triangles must be welded and distinct. */
export function intersectingPairs({ vertices, triangles }) {
  const points = Array.from({ length: vertices.length / 3 }, (_, v) => [
    ...Array.from(vertices.subarray(3 * v, 3 * v + 3), (value) => BigInt(value * SCALE)),
    1n,
  ]);
  const cornersOf = (t) => Array.from(triangles.subarray(3 * t, 3 * t + 3), (v) => points[v]);
  const pairs = [];
  for (let t = 0; 3 * t < triangles.length; t++) {
    for (let u = t + 1; 3 * u < triangles.length; u++) {
      if (intersect(cornersOf(t), cornersOf(u))) pairs.push(t, u);
    }
  }
  return pairs;
}
