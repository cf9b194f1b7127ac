// Measures of points that lie at the given offsets in one flat array.

export function dotAt(p: Float64Array, o: number, a: number, b: number): number {
  return (
    (p[a] - p[o]) * (p[b] - p[o]) +
    (p[a + 1] - p[o + 1]) * (p[b + 1] - p[o + 1]) +
    (p[a + 2] - p[o + 2]) * (p[b + 2] - p[o + 2])
  );
}

export function distanceSquaredAt(p: Float64Array, a: number, b: number): number {
  const x = p[a] - p[b];
  const y = p[a + 1] - p[b + 1];
  const z = p[a + 2] - p[b + 2];
  return x * x + y * y + z * z;
}

export function distanceAt(p: Float64Array, a: number, b: number): number {
  return Math.sqrt(distanceSquaredAt(p, a, b));
}

/** Writes (b - a) × (c - a), and returns its length: twice the triangle's area. */
export function normalAt(
  p: Float64Array,
  a: number,
  b: number,
  c: number,
  out: Float64Array,
  at = 0,
): number {
  const ux = p[b] - p[a];
  const uy = p[b + 1] - p[a + 1];
  const uz = p[b + 2] - p[a + 2];
  const vx = p[c] - p[a];
  const vy = p[c + 1] - p[a + 1];
  const vz = p[c + 2] - p[a + 2];
  const x = (out[at] = uy * vz - uz * vy);
  const y = (out[at + 1] = uz * vx - ux * vz);
  const z = (out[at + 2] = ux * vy - uy * vx);
  return Math.sqrt(x * x + y * y + z * z);
}

const normals = new Float64Array(6);

/** The cosine of the turn between two triangles on the edge ab, whose third corners are c and d. */
export function foldCosine(p: Float64Array, a: number, b: number, c: number, d: number): number {
  const lengths = normalAt(p, a, b, c, normals) * normalAt(p, b, a, d, normals, 3);
  return (normals[0] * normals[3] + normals[1] * normals[4] + normals[2] * normals[5]) / lengths;
}

/** Of the angle at o. */
export function cosineAt(p: Float64Array, o: number, a: number, b: number): number {
  return dotAt(p, o, a, b) / Math.sqrt(distanceSquaredAt(p, o, a) * distanceSquaredAt(p, o, b));
}
