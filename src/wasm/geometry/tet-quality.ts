import { Floats } from '../base/arrays';
import { orientationAt } from './determinants';

/** The quality of every tet that is flat or inverted. */
const INVALID: f64 = -1;
const BARELY_VALID: f64 = 1e-30;

/** The smaller of two finite numbers of like magnitude, to within rounding, without a branch. */
function lesser(a: f64, b: f64): f64 {
  return 0.5 * (a + b - Math.abs(a - b));
}

function squared(x: f64): f64 {
  return x * x;
}

/**
 * The squared sine of a tet's worst dihedral angle. It is positive exactly when the tet is. The
 * regular tet has 8/9.
 */
export function tetQuality(p: Floats, o: i32, a: i32, b: i32, c: i32): f64 {
  const ox = p[4 * o];
  const oy = p[4 * o + 1];
  const oz = p[4 * o + 2];
  const ax = p[4 * a] - ox;
  const ay = p[4 * a + 1] - oy;
  const az = p[4 * a + 2] - oz;
  const bx = p[4 * b] - ox;
  const by = p[4 * b + 1] - oy;
  const bz = p[4 * b + 2] - oz;
  const cx = p[4 * c] - ox;
  const cy = p[4 * c + 1] - oy;
  const cz = p[4 * c + 2] - oz;
  const ux = by * cz - bz * cy;
  const uy = bz * cx - bx * cz;
  const uz = bx * cy - by * cx;
  const det = ax * ux + ay * uy + az * uz;
  const aa = ax * ax + ay * ay + az * az;
  const bb = bx * bx + by * by + bz * bz;
  const cc = cx * cx + cy * cy + cz * cz;
  const sum = aa + bb + cc;
  if (det * det <= 1e-28 * sum * sum * sum) {
    return orientationAt(p, 4 * o, 4 * a, 4 * b, 4 * c) > 0 ? BARELY_VALID : INVALID;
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

/** A bit for each edge with an obtuse dihedral angle, in the order oa, ob, oc, bc, ac, ab. */
export function obtuseEdges(p: Floats, o: i32, a: i32, b: i32, c: i32): i32 {
  const ax = p[4 * a] - p[4 * o];
  const ay = p[4 * a + 1] - p[4 * o + 1];
  const az = p[4 * a + 2] - p[4 * o + 2];
  const bx = p[4 * b] - p[4 * o];
  const by = p[4 * b + 1] - p[4 * o + 1];
  const bz = p[4 * b + 2] - p[4 * o + 2];
  const cx = p[4 * c] - p[4 * o];
  const cy = p[4 * c + 1] - p[4 * o + 1];
  const cz = p[4 * c + 2] - p[4 * o + 2];
  // The inward normals of the faces opposite a, b, c and o.
  const ux = by * cz - bz * cy;
  const uy = bz * cx - bx * cz;
  const uz = bx * cy - by * cx;
  const vx = cy * az - cz * ay;
  const vy = cz * ax - cx * az;
  const vz = cx * ay - cy * ax;
  const wx = ay * bz - az * by;
  const wy = az * bx - ax * bz;
  const wz = ax * by - ay * bx;
  const nx = -ux - vx - wx;
  const ny = -uy - vy - wy;
  const nz = -uz - vz - wz;
  return (
    i32(vx * wx + vy * wy + vz * wz > 0) |
    (i32(ux * wx + uy * wy + uz * wz > 0) << 1) |
    (i32(ux * vx + uy * vy + uz * vz > 0) << 2) |
    (i32(ux * nx + uy * ny + uz * nz > 0) << 3) |
    (i32(vx * nx + vy * ny + vz * nz > 0) << 4) |
    (i32(wx * nx + wy * ny + wz * nz > 0) << 5)
  );
}

/** The square of a tet's circumradius over its shortest edge, rounded as in src/geometry. */
export function radiusEdgeSquared(p: Floats, o: i32, a: i32, b: i32, c: i32): f64 {
  const ax = p[4 * a] - p[4 * o];
  const ay = p[4 * a + 1] - p[4 * o + 1];
  const az = p[4 * a + 2] - p[4 * o + 2];
  const bx = p[4 * b] - p[4 * o];
  const by = p[4 * b + 1] - p[4 * o + 1];
  const bz = p[4 * b + 2] - p[4 * o + 2];
  const cx = p[4 * c] - p[4 * o];
  const cy = p[4 * c + 1] - p[4 * o + 1];
  const cz = p[4 * c + 2] - p[4 * o + 2];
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
  const ab = squared(ax - bx) + squared(ay - by) + squared(az - bz);
  const ac = squared(ax - cx) + squared(ay - cy) + squared(az - cz);
  const bc = squared(bx - cx) + squared(by - cy) + squared(bz - cz);
  const shortest = lesser(lesser(lesser(aa, bb), lesser(cc, ab)), lesser(ac, bc));
  return (x * x + y * y + z * z) / (4 * det * det * shortest);
}
