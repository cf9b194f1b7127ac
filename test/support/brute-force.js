// Queries on a triangle surface that look at every triangle. Points are [x, y, z].

export const minus = (p, q) => [p[0] - q[0], p[1] - q[1], p[2] - q[2]];
export const dot = (p, q) => p[0] * q[0] + p[1] * q[1] + p[2] * q[2];
export const distance = (p, q) => Math.sqrt(dot(minus(p, q), minus(p, q)));
export const between = (p, q, t) => p.map((value, axis) => value + t * (q[axis] - value));
export const cross = (p, q) => [
  p[1] * q[2] - p[2] * q[1],
  p[2] * q[0] - p[0] * q[2],
  p[0] * q[1] - p[1] * q[0],
];

/** Twice as long as the triangle's area. */
export const normalOf = ([a, b, c]) => cross(minus(b, a), minus(c, a));

export function trianglesOf({ vertices, triangles }) {
  const pointOf = (vertex) => [...vertices.subarray(3 * vertex, 3 * vertex + 3)];
  return Array.from({ length: triangles.length / 3 }, (_, t) =>
    Array.from(triangles.subarray(3 * t, 3 * t + 3), pointOf),
  );
}

const sidesOf = ([a, b, c]) => [
  [a, b],
  [b, c],
  [c, a],
];

function liesOver(triangle, point) {
  const normal = normalOf(triangle);
  return sidesOf(triangle).every((side) => dot(normalOf([...side, point]), normal) >= 0);
}

function distanceToTriangle(triangle, point) {
  if (liesOver(triangle, point)) {
    const normal = normalOf(triangle);
    return Math.abs(dot(minus(point, triangle[0]), normal)) / Math.sqrt(dot(normal, normal));
  }
  const toSide = ([a, b]) => {
    const t = dot(minus(point, a), minus(b, a)) / dot(minus(b, a), minus(b, a));
    return distance(point, between(a, b, Math.min(Math.max(t, 0), 1)));
  };
  return Math.min(...sidesOf(triangle).map(toSide));
}

export function distanceToSurface(triangles, point) {
  return Math.min(...triangles.map((triangle) => distanceToTriangle(triangle, point)));
}

/** In order from `from`. Only for segments that pass no edge closely. */
export function crossingsOf(triangles, from, to) {
  const points = triangles.flatMap((triangle) => {
    const normal = normalOf(triangle);
    const t = dot(minus(triangle[0], from), normal) / dot(minus(to, from), normal);
    return t > 0 && t < 1 && liesOver(triangle, between(from, to, t)) ? [between(from, to, t)] : [];
  });
  return points.sort((p, q) => distance(from, p) - distance(from, q));
}
