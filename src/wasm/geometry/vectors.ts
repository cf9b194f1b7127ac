// Measures of vertices whose coordinates lie in one flat array, four numbers apart.
import { Floats } from '../base/arrays';

export function dotAt(p: Floats, o: i32, a: i32, b: i32): f64 {
  return (
    (p[4 * a] - p[4 * o]) * (p[4 * b] - p[4 * o]) +
    (p[4 * a + 1] - p[4 * o + 1]) * (p[4 * b + 1] - p[4 * o + 1]) +
    (p[4 * a + 2] - p[4 * o + 2]) * (p[4 * b + 2] - p[4 * o + 2])
  );
}

/** Writes (b - a) × (c - a), and returns its length: twice the triangle's area. */
export function normalAt(p: Floats, a: i32, b: i32, c: i32, out: Floats): f64 {
  const ux = p[4 * b] - p[4 * a];
  const uy = p[4 * b + 1] - p[4 * a + 1];
  const uz = p[4 * b + 2] - p[4 * a + 2];
  const vx = p[4 * c] - p[4 * a];
  const vy = p[4 * c + 1] - p[4 * a + 1];
  const vz = p[4 * c + 2] - p[4 * a + 2];
  out[0] = uy * vz - uz * vy;
  out[1] = uz * vx - ux * vz;
  out[2] = ux * vy - uy * vx;
  return Math.sqrt(dot(out, out));
}

export function dot(u: Floats, v: Floats): f64 {
  return u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
}

// Literals lie in static memory, which `releaseAll` leaves alone.
const first: StaticArray<f64> = [0, 0, 0];
const second: StaticArray<f64> = [0, 0, 0];

/** The cosine between the normals of the triangles abc and def. */
export function normalsCosine(p: Floats, a: i32, b: i32, c: i32, d: i32, e: i32, f: i32): f64 {
  const lengths = normalAt(p, a, b, c, first) * normalAt(p, d, e, f, second);
  return dot(first, second) / lengths;
}

/** The cosine of the turn between two triangles on the edge ab, whose third corners are c and d. */
export function foldCosine(p: Floats, a: i32, b: i32, c: i32, d: i32): f64 {
  return normalsCosine(p, a, b, c, b, a, d);
}
