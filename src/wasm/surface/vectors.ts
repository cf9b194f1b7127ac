// Measures of points that lie at the given offsets in one flat array.
import { Floats } from '../base/arrays';

/** Below this squared sine of its first angle, a triangle's computed normal is noise. */
const FLAT = 1e-20;

export function dotAt(p: Floats, o: i32, a: i32, b: i32): f64 {
  return (
    (p[a] - p[o]) * (p[b] - p[o]) +
    (p[a + 1] - p[o + 1]) * (p[b + 1] - p[o + 1]) +
    (p[a + 2] - p[o + 2]) * (p[b + 2] - p[o + 2])
  );
}

export function distanceSquaredAt(p: Floats, a: i32, b: i32): f64 {
  return dotAt(p, a, b, b);
}

/** The squared distance from x, y, z to the triangle abc; or any larger value, if above `limit`. */
// prettier-ignore
export function squaredToTriangle(
  p: Floats, a: i32, b: i32, c: i32,
  x: f64, y: f64, z: f64, limit: f64,
): f64 {
  const ux = p[b] - p[a];
  const uy = p[b + 1] - p[a + 1];
  const uz = p[b + 2] - p[a + 2];
  const vx = p[c] - p[a];
  const vy = p[c + 1] - p[a + 1];
  const vz = p[c + 2] - p[a + 2];
  const px = x - p[a];
  const py = y - p[a + 1];
  const pz = z - p[a + 2];
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  const nn = nx * nx + ny * ny + nz * nz;
  const isFlat = nn <= FLAT * (ux * ux + uy * uy + uz * uz) * (vx * vx + vy * vy + vz * vz);
  const height = nx * px + ny * py + nz * pz;
  if (!isFlat && height * height > limit * nn) return Infinity;

  // Barycentric weights of the foot of the perpendicular, times nn.
  const mx = py * nz - pz * ny;
  const my = pz * nx - px * nz;
  const mz = px * ny - py * nx;
  const weightB = -(mx * vx + my * vy + mz * vz);
  const weightC = mx * ux + my * uy + mz * uz;
  const weightA = nn - weightB - weightC;
  let least: f64 = Infinity;
  if (isFlat || weightA < 0) least = squaredToEdge(p, b, c, x, y, z);
  if (isFlat || weightB < 0) least = min(least, squaredToEdge(p, c, a, x, y, z));
  if (isFlat || weightC < 0) least = min(least, squaredToEdge(p, a, b, x, y, z));
  return least < Infinity ? least : height * (height / nn);
}

function squaredToEdge(p: Floats, from: i32, to: i32, x: f64, y: f64, z: f64): f64 {
  const ex = p[to] - p[from];
  const ey = p[to + 1] - p[from + 1];
  const ez = p[to + 2] - p[from + 2];
  const px = x - p[from];
  const py = y - p[from + 1];
  const pz = z - p[from + 2];
  const along = (px * ex + py * ey + pz * ez) / (ex * ex + ey * ey + ez * ez);
  const share: f64 = along > 0 ? (along < 1 ? along : 1) : 0;
  const dx = px - share * ex;
  const dy = py - share * ey;
  const dz = pz - share * ez;
  return dx * dx + dy * dy + dz * dz;
}
