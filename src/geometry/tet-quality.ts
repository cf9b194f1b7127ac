import { lesser } from '../base/numbers.js';
import { orientation } from './point-set.js';

/** The quality of every tet that is flat or inverted. */
const INVALID = -1;
const BARELY_VALID = 1e-30;

/** The quality of a tet whose worst dihedral angle is this, or its supplement. */
export function qualityOfAngle(degrees: number): number {
  return Math.sin((degrees * Math.PI) / 180) ** 2;
}

/**
 * The squared sine of a tet's worst dihedral angle, for the points at these offsets in `p`. It is
 * positive exactly when the tet is. The regular tet has 8/9.
 */
export function tetQuality(p: Float64Array, o: number, a: number, b: number, c: number): number {
  const ox = p[o];
  const oy = p[o + 1];
  const oz = p[o + 2];
  const ax = p[a] - ox;
  const ay = p[a + 1] - oy;
  const az = p[a + 2] - oz;
  const bx = p[b] - ox;
  const by = p[b + 1] - oy;
  const bz = p[b + 2] - oz;
  const cx = p[c] - ox;
  const cy = p[c + 1] - oy;
  const cz = p[c + 2] - oz;
  const ux = by * cz - bz * cy;
  const uy = bz * cx - bx * cz;
  const uz = bx * cy - by * cx;
  const det = ax * ux + ay * uy + az * uz;
  const aa = ax * ax + ay * ay + az * az;
  const bb = bx * bx + by * by + bz * bz;
  const cc = cx * cx + cy * cy + cz * cz;
  const sum = aa + bb + cc;
  if (det * det <= 1e-28 * sum * sum * sum) {
    return orientation(p, o, a, b, c) > 0 ? BARELY_VALID : INVALID;
  }
  if (det < 0) return INVALID;
  const vx = cy * az - cz * ay;
  const vy = cz * ax - cx * az;
  const vz = cx * ay - cy * ax;
  const wx = ay * bz - az * by;
  const wy = az * bx - ax * bz;
  const wz = ax * by - ay * bx;
  const nx = ux + vx + wx;
  const ny = uy + vy + wy;
  const nz = uz + vz + wz;
  // At an edge of length l between faces with the normals m and n, sin θ = det · l / (|m| |n|).
  const u = 1 / (ux * ux + uy * uy + uz * uz);
  const v = 1 / (vx * vx + vy * vy + vz * vz);
  const w = 1 / (wx * wx + wy * wy + wz * wz);
  const n = 1 / (nx * nx + ny * ny + nz * nz);
  const ab = aa + bb - 2 * (ax * bx + ay * by + az * bz);
  const ac = aa + cc - 2 * (ax * cx + ay * cy + az * cz);
  const bc = bb + cc - 2 * (bx * cx + by * cy + bz * cz);
  const atOrigin = lesser(lesser(aa * v * w, bb * u * w), cc * u * v);
  const opposite = lesser(lesser(ab * w, ac * v), bc * u) * n;
  const quality = det * det * lesser(atOrigin, opposite);
  return quality > BARELY_VALID ? quality : BARELY_VALID;
}
