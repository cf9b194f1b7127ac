import { exactCentreOffset, exactPoint } from './exact.js';
import { lesser } from '../base/numbers.js';

const order = new Int32Array(4);

/** A direction along which no two samples are likely to tie. */
function sortKey(p: Float64Array, v: number): number {
  return p[4 * v] + 0.7548776662466927 * p[4 * v + 1] + 0.5698402909980532 * p[4 * v + 2];
}

/** The fields that `orthocentre` writes after x, y and z. */
export const enum Sphere {
  RadiusSquared = 3,
  ShortestEdgeSquared = 4,
  Stride = 5,
}

/**
 * Describes a tet's orthosphere, which is its circumsphere when no vertex has a weight. The
 * vertices are first put in an order of their own, so that every leaf rounds the centre alike,
 * and so agrees on who owns the tet and on which region holds it.
 */
export function orthocentre(
  p: Float64Array,
  tets: Int32Array,
  tet: number,
  out: Float64Array,
  at: number,
): void {
  const v0 = tets[4 * tet];
  const v1 = tets[4 * tet + 1];
  const v2 = tets[4 * tet + 2];
  const v3 = tets[4 * tet + 3];
  const k0 = sortKey(p, v0);
  const k1 = sortKey(p, v1);
  const k2 = sortKey(p, v2);
  const k3 = sortKey(p, v3);
  // Ranks by counting: a sorting network would mispredict half its branches.
  const s01 = +(k0 > k1);
  const s02 = +(k0 > k2);
  const s03 = +(k0 > k3);
  const s12 = +(k1 > k2);
  const s13 = +(k1 > k3);
  const s23 = +(k2 > k3);
  order[s01 + s02 + s03] = 4 * v0;
  order[1 - s01 + s12 + s13] = 4 * v1;
  order[2 - s02 - s12 + s23] = 4 * v2;
  order[3 - s03 - s13 - s23] = 4 * v3;
  const o = order[0];
  const a = order[1];
  const b = order[2];
  const c = order[3];
  const ox = p[o];
  const oy = p[o + 1];
  const oz = p[o + 2];
  const ow = p[o + 3];
  const ax = p[a] - ox;
  const ay = p[a + 1] - oy;
  const az = p[a + 2] - oz;
  const bx = p[b] - ox;
  const by = p[b + 1] - oy;
  const bz = p[b + 2] - oz;
  const cx = p[c] - ox;
  const cy = p[c + 1] - oy;
  const cz = p[c + 2] - oz;
  const aa = ax * ax + ay * ay + az * az;
  const bb = bx * bx + by * by + bz * bz;
  const cc = cx * cx + cy * cy + cz * cz;
  const aLift = aa + ow - p[a + 3];
  const bLift = bb + ow - p[b + 3];
  const cLift = cc + ow - p[c + 3];
  const bcx = by * cz - bz * cy;
  const bcy = bz * cx - bx * cz;
  const bcz = bx * cy - by * cx;
  const det = ax * bcx + ay * bcy + az * bcz;
  const scale = 0.5 / det;
  let x = scale * (aLift * bcx + bLift * (cy * az - cz * ay) + cLift * (ay * bz - az * by));
  let y = scale * (aLift * bcy + bLift * (cz * ax - cx * az) + cLift * (az * bx - ax * bz));
  let z = scale * (aLift * bcz + bLift * (cx * ay - cy * ax) + cLift * (ax * by - ay * bx));
  if (det * det < 1e-19 * aa * bb * cc) {
    const offset = flatCentreOffset(p);
    x = offset[0];
    y = offset[1];
    z = offset[2];
  }
  out[at] = ox + x;
  out[at + 1] = oy + y;
  out[at + 2] = oz + z;
  out[at + Sphere.RadiusSquared] = x * x + y * y + z * z - ow;
  const ab = aa + bb - 2 * (ax * bx + ay * by + az * bz);
  const ac = aa + cc - 2 * (ax * cx + ay * cy + az * cz);
  const bc = bb + cc - 2 * (bx * cx + by * cy + bz * cz);
  const shortest = lesser(lesser(lesser(aa, bb), lesser(cc, ab)), lesser(ac, bc));
  out[at + Sphere.ShortestEdgeSquared] = shortest;
}

/** Rounding would put the centre of a nearly flat tet anywhere. */
function flatCentreOffset(p: Float64Array): Float64Array {
  const corners = Array.from(order, (v) => exactPoint(p[v], p[v + 1], p[v + 2], p[v + 3]));
  return Float64Array.from(exactCentreOffset(corners));
}

/**
 * Writes the centre (0 to 2) and squared radius (3) of a triangle's smallest orthosphere, and the
 * triangle's unit normal (4 to 6).
 */
export function triangleCentre(
  p: Float64Array,
  o: number,
  a: number,
  b: number,
  out: Float64Array,
): void {
  const ax = p[4 * a] - p[4 * o];
  const ay = p[4 * a + 1] - p[4 * o + 1];
  const az = p[4 * a + 2] - p[4 * o + 2];
  const bx = p[4 * b] - p[4 * o];
  const by = p[4 * b + 1] - p[4 * o + 1];
  const bz = p[4 * b + 2] - p[4 * o + 2];
  const ow = p[4 * o + 3];
  const aLift = ax * ax + ay * ay + az * az + ow - p[4 * a + 3];
  const bLift = bx * bx + by * by + bz * bz + ow - p[4 * b + 3];
  const nx = ay * bz - az * by;
  const ny = az * bx - ax * bz;
  const nz = ax * by - ay * bx;
  const nn = nx * nx + ny * ny + nz * nz;
  const ux = aLift * bx - bLift * ax;
  const uy = aLift * by - bLift * ay;
  const uz = aLift * bz - bLift * az;
  const scale = 0.5 / nn;
  const x = scale * (uy * nz - uz * ny);
  const y = scale * (uz * nx - ux * nz);
  const z = scale * (ux * ny - uy * nx);
  const inverseLength = 1 / Math.sqrt(nn);
  out[0] = p[4 * o] + x;
  out[1] = p[4 * o + 1] + y;
  out[2] = p[4 * o + 2] + z;
  out[3] = x * x + y * y + z * z - ow;
  out[4] = nx * inverseLength;
  out[5] = ny * inverseLength;
  out[6] = nz * inverseLength;
}
