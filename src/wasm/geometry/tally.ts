// Measures of many tets, whose vertices have three coordinates each in `p`.
import { TABLE_SCALE, Tally } from '../../geometry/tally';
import { Bytes, Floats, Ints } from '../base/arrays';
import { orientationAt } from './determinants';

/** By exact signs, at a small part of the cost of measuring. */
export function areAllPositive(p: Floats, tets: Ints, count: i32): bool {
  for (let at = 0; at < 4 * count; at += 4) {
    if (!(orientationAt(p, 3 * tets[at], 3 * tets[at + 1], 3 * tets[at + 2], 3 * tets[at + 3]) > 0))
      return false;
  }
  return true;
}

/**
 * Adds the tets, which are numbered from `first` on, to the `Tally`. `binEnds` has the cosine at
 * each bin's upper end, and `firstBins` is the table of `TABLE_SCALE`.
 */
export function tallyTets(
  p: Floats,
  tets: Ints,
  count: i32,
  first: i32,
  tally: Floats,
  binEnds: Floats,
  firstBins: Bytes,
): void {
  const tallier = new Tallier(tally, binEnds, firstBins);
  for (let at = 0; at < 4 * count; at += 4)
    tallier.add(
      first + (at >> 2),
      p,
      3 * tets[at],
      3 * tets[at + 1],
      3 * tets[at + 2],
      3 * tets[at + 3],
    );
}

class Tallier {
  constructor(
    private readonly tally: Floats,
    private readonly binEnds: Floats,
    private readonly firstBins: Bytes,
  ) {}

  add(tet: i32, p: Floats, o: i32, a: i32, b: i32, c: i32): void {
    const ax = p[a] - p[o];
    const ay = p[a + 1] - p[o + 1];
    const az = p[a + 2] - p[o + 2];
    const bx = p[b] - p[o];
    const by = p[b + 1] - p[o + 1];
    const bz = p[b + 2] - p[o + 2];
    const cx = p[c] - p[o];
    const cy = p[c + 1] - p[o + 1];
    const cz = p[c + 2] - p[o + 2];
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
    const u = 1 / Math.sqrt(ux * ux + uy * uy + uz * uz);
    const v = 1 / Math.sqrt(vx * vx + vy * vy + vz * vz);
    const w = 1 / Math.sqrt(wx * wx + wy * wy + wz * wz);
    const n = 1 / Math.sqrt(nx * nx + ny * ny + nz * nz);
    const aa = ax * ax + ay * ay + az * az;
    const bb = bx * bx + by * by + bz * bz;
    const cc = cx * cx + cy * cy + cz * cz;
    const edgeSum =
      Math.sqrt(aa) +
      Math.sqrt(bb) +
      Math.sqrt(cc) +
      Math.sqrt(Math.abs(aa + bb - 2 * (ax * bx + ay * by + az * bz))) +
      Math.sqrt(Math.abs(aa + cc - 2 * (ax * cx + ay * cy + az * cz))) +
      Math.sqrt(Math.abs(bb + cc - 2 * (bx * cx + by * cy + bz * cz)));
    const determinant = ax * ux + ay * uy + az * uz;

    const tally = this.tally;
    if (!(determinant > 1e-15 * edgeSum * edgeSum * edgeSum || orientationAt(p, o, a, b, c) > 0)) {
      if (tally[Tally.Invalid] === 0) tally[Tally.Worst] = tet;
      tally[Tally.Invalid] += 1;
    }
    tally[Tally.Determinants] += determinant;
    tally[Tally.EdgeSum] += edgeSum;
    this.countAngle(-(vx * wx + vy * wy + vz * wz) * v * w, tet);
    this.countAngle(-(ux * wx + uy * wy + uz * wz) * u * w, tet);
    this.countAngle(-(ux * vx + uy * vy + uz * vz) * u * v, tet);
    this.countAngle(-(ux * nx + uy * ny + uz * nz) * u * n, tet);
    this.countAngle(-(vx * nx + vy * ny + vz * nz) * v * n, tet);
    this.countAngle(-(wx * nx + wy * ny + wz * nz) * w * n, tet);
  }

  @inline
  private countAngle(measured: f64, tet: i32): void {
    const tally = this.tally;
    // A face without area gives NaN, which counts as an angle of zero.
    const cosine = measured < 1 ? measured : 1;
    const bin = i32(this.firstBins[min(i32((1 - cosine) * TABLE_SCALE), 2 * TABLE_SCALE)]);
    tally[Tally.Bins + bin + i32(cosine <= this.binEnds[bin])] += 1;
    if (cosine < tally[Tally.LeastCosine]) tally[Tally.LeastCosine] = cosine;
    if (cosine <= tally[Tally.MostCosine]) return;
    tally[Tally.MostCosine] = cosine;
    if (tally[Tally.Invalid] === 0) tally[Tally.Worst] = tet;
  }
}
