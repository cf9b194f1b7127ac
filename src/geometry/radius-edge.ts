import { lesser } from '../base/numbers.js';

/** The ratio of the regular tet, which no other reaches. */
export const LEAST_RADIUS_EDGE = Math.sqrt(6) / 4;

/** Of a bound: what a tet may have, so that a reader who rounds otherwise still finds it met. */
export const SAFE_SHARE = 1 - 1e-7;

/**
 * The square of a tet's circumradius over its shortest edge, for the points at these offsets in
 * `p`. Weights are ignored. It is infinite if the tet is too flat for rounding to leave a radius.
 */
export function radiusEdgeSquared(
  p: Float64Array,
  o: number,
  a: number,
  b: number,
  c: number,
): number {
  const ax = p[a] - p[o];
  const ay = p[a + 1] - p[o + 1];
  const az = p[a + 2] - p[o + 2];
  const bx = p[b] - p[o];
  const by = p[b + 1] - p[o + 1];
  const bz = p[b + 2] - p[o + 2];
  const cx = p[c] - p[o];
  const cy = p[c + 1] - p[o + 1];
  const cz = p[c + 2] - p[o + 2];
  const aa = ax * ax + ay * ay + az * az;
  const bb = bx * bx + by * by + bz * bz;
  const cc = cx * cx + cy * cy + cz * cz;
  const ux = by * cz - bz * cy;
  const uy = bz * cx - bx * cz;
  const uz = bx * cy - by * cx;
  const det = ax * ux + ay * uy + az * uz;
  if (det === 0) return Infinity;
  const x = aa * ux + bb * (cy * az - cz * ay) + cc * (ay * bz - az * by);
  const y = aa * uy + bb * (cz * ax - cx * az) + cc * (az * bx - ax * bz);
  const z = aa * uz + bb * (cx * ay - cy * ax) + cc * (ax * by - ay * bx);
  const ab = (ax - bx) ** 2 + (ay - by) ** 2 + (az - bz) ** 2;
  const ac = (ax - cx) ** 2 + (ay - cy) ** 2 + (az - cz) ** 2;
  const bc = (bx - cx) ** 2 + (by - cy) ** 2 + (bz - cz) ** 2;
  const shortest = lesser(lesser(lesser(aa, bb), lesser(cc, ab)), lesser(ac, bc));
  return (x * x + y * y + z * z) / (4 * det * det * shortest);
}

/** The same for the four vertices from `tets[at]` on, of points with a stride of four. */
export function radiusEdgeSquaredOf(p: Float64Array, tets: Int32Array, at: number): number {
  return radiusEdgeSquared(p, 4 * tets[at], 4 * tets[at + 1], 4 * tets[at + 2], 4 * tets[at + 3]);
}
