// The determinants of the two predicates, roughly in size and exactly in sign.
import { Floats } from '../base/arrays';
import { addProduct, clearPool, difference, Expansion, minor, zero } from './expansion';

/** Of the permanent: what rounding can do to the determinant (Shewchuk, 1997). */
const ORIENTATION_ERROR = 7.8e-16;

/** det(b - a, c - a, d - a). */
// prettier-ignore
export function orientation(
  ax: f64, ay: f64, az: f64,
  bx: f64, by: f64, bz: f64,
  cx: f64, cy: f64, cz: f64,
  dx: f64, dy: f64, dz: f64,
): f64 {
  const ux = bx - ax, uy = by - ay, uz = bz - az;
  const vx = cx - ax, vy = cy - ay, vz = cz - az;
  const wx = dx - ax, wy = dy - ay, wz = dz - az;
  const rounded = ux * (vy * wz - vz * wy) + uy * (vz * wx - vx * wz) + uz * (vx * wy - vy * wx);
  const permanent =
    abs(ux) * (abs(vy * wz) + abs(vz * wy)) +
    abs(uy) * (abs(vz * wx) + abs(vx * wz)) +
    abs(uz) * (abs(vx * wy) + abs(vy * wx));
  // A permanent of zero is common: it comes with each face that is square to an axis.
  if (abs(rounded) >= ORIENTATION_ERROR * permanent) return rounded;

  clearPool();
  const Ux = difference(bx, ax), Uy = difference(by, ay), Uz = difference(bz, az);
  const Vx = difference(cx, ax), Vy = difference(cy, ay), Vz = difference(cz, az);
  const Wx = difference(dx, ax), Wy = difference(dy, ay), Wz = difference(dz, az);
  const Nx = minor(Vy, Vz, Wy, Wz), Ny = minor(Vz, Vx, Wz, Wx), Nz = minor(Vx, Vy, Wx, Wy);
  return dot(Nx, Ny, Nz, Ux, Uy, Uz).estimate();
}

/** The same for the points at these offsets in `p`. */
export function orientationAt(p: Floats, a: i32, b: i32, c: i32, d: i32): f64 {
  // prettier-ignore
  return orientation(
    p[a], p[a + 1], p[a + 2],
    p[b], p[b + 1], p[b + 2],
    p[c], p[c + 1], p[c + 2],
    p[d], p[d + 1], p[d + 2],
  );
}

// prettier-ignore
function dot(
  ax: Expansion, ay: Expansion, az: Expansion,
  bx: Expansion, by: Expansion, bz: Expansion,
): Expansion {
  return addProduct(addProduct(addProduct(zero(), 1, ax, bx), 1, ay, by), 1, az, bz);
}

/** Positive if e lies in the sphere through the positive tet abcd. They are offsets in `p`. */
// prettier-ignore
export function powerAt(p: Floats, a: i32, b: i32, c: i32, d: i32, e: i32): f64 {
  const x = p[e], y = p[e + 1], z = p[e + 2];
  clearPool();
  const ax = difference(p[a], x), ay = difference(p[a + 1], y), az = difference(p[a + 2], z);
  const bx = difference(p[b], x), by = difference(p[b + 1], y), bz = difference(p[b + 2], z);
  const cx = difference(p[c], x), cy = difference(p[c + 1], y), cz = difference(p[c + 2], z);
  const dx = difference(p[d], x), dy = difference(p[d + 1], y), dz = difference(p[d + 2], z);
  const aLift = dot(ax, ay, az, ax, ay, az), bLift = dot(bx, by, bz, bx, by, bz);
  const cLift = dot(cx, cy, cz, cx, cy, cz), dLift = dot(dx, dy, dz, dx, dy, dz);
  const ab = minor(ax, ay, bx, by), ac = minor(ax, ay, cx, cy), ad = minor(ax, ay, dx, dy);
  const bc = minor(bx, by, cx, cy), bd = minor(bx, by, dx, dy), cd = minor(cx, cy, dx, dy);
  // The minors of the four rows' (x, y, z), each expanded by its last column.
  const bcd = alternate(cd, bz, bd, cz, bc, dz), acd = alternate(cd, az, ad, cz, ac, dz);
  const abd = alternate(bd, az, ad, bz, ab, dz), abc = alternate(bc, az, ac, bz, ab, cz);
  return addProduct(alternate(bcd, aLift, acd, bLift, abd, cLift), -1, abc, dLift).estimate();
}

/** ab - cd + ef. */
// prettier-ignore
function alternate(
  a: Expansion, b: Expansion, c: Expansion, d: Expansion, e: Expansion, f: Expansion,
): Expansion {
  return addProduct(addProduct(addProduct(zero(), 1, a, b), -1, c, d), 1, e, f);
}
