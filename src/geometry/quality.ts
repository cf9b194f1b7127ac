import type { Point } from './box.js';
import { orientation } from './point-set.js';

export const HISTOGRAM_STEP = 5;
const BINS = 180 / HISTOGRAM_STEP;

/** The cosine at each bin's upper end, and a table that comes within one bin of the right one. */
const BIN_ENDS = Float64Array.from({ length: BINS }, (_, bin) =>
  // Lattice tets have angles exactly on an end; rounding must not spread them over two bins.
  bin === BINS - 1 ? -2 : Math.cos(((bin + 1) * Math.PI) / BINS) + 1e-12,
);
export const TABLE_SCALE = 512;
const FIRST_BINS = Uint8Array.from({ length: 2 * TABLE_SCALE + 2 }, (_, slot) =>
  BIN_ENDS.findIndex((end) => end < 1 - slot / TABLE_SCALE),
);

/** Sums and extremes over tets. Plain data, so that workers can return it. */
export interface Quality {
  tets: number;
  /** Tets that are flat or inverted, by the exact predicate. */
  invalid: number;
  volume: number;
  /** Each tet's six edges, added up. */
  edgeSum: number;
  /** The cosines of the smallest and the largest dihedral angle. */
  mostCosine: number;
  leastCosine: number;
  /** The centroid of an invalid tet, or else of the one with the smallest angle. */
  worstPlace: Point;
  /** Dihedral angles, counted in steps of `HISTOGRAM_STEP` degrees. */
  histogram: number[];
}

export function emptyQuality(): Quality {
  return {
    tets: 0,
    invalid: 0,
    volume: 0,
    edgeSum: 0,
    mostCosine: -1,
    leastCosine: 1,
    worstPlace: [0, 0, 0],
    histogram: new Array<number>(BINS).fill(0),
  };
}

/** Adds `part` to `total`, as if it came `times` over. */
export function addQuality(total: Quality, part: Quality, times = 1): Quality {
  const isWorse = part.invalid > 0 || part.mostCosine > total.mostCosine;
  if (total.invalid === 0 && isWorse) total.worstPlace = part.worstPlace;
  total.tets += times * part.tets;
  total.invalid += times * part.invalid;
  total.volume += times * part.volume;
  total.edgeSum += times * part.edgeSum;
  total.mostCosine = Math.max(total.mostCosine, part.mostCosine);
  total.leastCosine = Math.min(total.leastCosine, part.leastCosine);
  part.histogram.forEach((count, bin) => (total.histogram[bin] += times * count));
  return total;
}

export function degreesOf(cosine: number): number {
  return (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI;
}

/** The cosines of a tet's dihedral angles, then six times its volume, then its edges' sum. */
export const enum TetMeasure {
  Determinant = 6,
  EdgeSum = 7,
  Length = 8,
}

/** Writes each `TetMeasure` of the points at these offsets; false unless the tet is positive. */
export function measureTet(
  p: Float64Array,
  o: number,
  a: number,
  b: number,
  c: number,
  out: Float64Array,
): boolean {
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
  out[0] = -(vx * wx + vy * wy + vz * wz) * v * w;
  out[1] = -(ux * wx + uy * wy + uz * wz) * u * w;
  out[2] = -(ux * vx + uy * vy + uz * vz) * u * v;
  out[3] = -(ux * nx + uy * ny + uz * nz) * u * n;
  out[4] = -(vx * nx + vy * ny + vz * nz) * v * n;
  out[5] = -(wx * nx + wy * ny + wz * nz) * w * n;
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
  out[TetMeasure.Determinant] = determinant;
  out[TetMeasure.EdgeSum] = edgeSum;
  return determinant > 1e-15 * edgeSum * edgeSum * edgeSum || orientation(p, o, a, b, c) > 0;
}

/** By exact signs, at a small part of the cost of measuring. The points have weights. */
export function areAllPositive(p: Float64Array, tets: Int32Array): boolean {
  for (let at = 0; at < tets.length; at += 4) {
    const o = 4 * tets[at];
    const a = 4 * tets[at + 1];
    const b = 4 * tets[at + 2];
    const c = 4 * tets[at + 3];
    const ax = p[a] - p[o];
    const ay = p[a + 1] - p[o + 1];
    const az = p[a + 2] - p[o + 2];
    const bx = p[b] - p[o];
    const by = p[b + 1] - p[o + 1];
    const bz = p[b + 2] - p[o + 2];
    const cx = p[c] - p[o];
    const cy = p[c + 1] - p[o + 1];
    const cz = p[c + 2] - p[o + 2];
    const determinant =
      ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
    const squares =
      ax * ax + ay * ay + az * az + bx * bx + by * by + bz * bz + cx * cx + cy * cy + cz * cz;
    // Rounding errs by less than 1e-15 of the cube of the edges' length.
    const isClear = determinant * Math.abs(determinant) > 1e-28 * squares * squares * squares;
    if (!isClear && orientation(p, o, a, b, c) <= 0) return false;
  }
  return true;
}

const measures = new Float64Array(TetMeasure.Length);

/** The running figures of `measureTets`, after the histogram's bins. */
const enum Tally {
  Invalid = BINS,
  Determinants,
  EdgeSum,
  MostCosine,
  LeastCosine,
  Worst,
  Length,
}

/** `stride` is the number of values that `points` holds for each vertex. */
export function measureTets(points: Float64Array, stride: number, tets: Int32Array): Quality {
  const tally = new Float64Array(Tally.Length);
  tally[Tally.MostCosine] = -1;
  tally[Tally.LeastCosine] = 1;
  tallyTets(points, stride, tets, tally);
  const worst = tally[Tally.Worst];
  return {
    tets: tets.length / 4,
    invalid: tally[Tally.Invalid],
    volume: tally[Tally.Determinants] / 6,
    edgeSum: tally[Tally.EdgeSum],
    mostCosine: tally[Tally.MostCosine],
    leastCosine: tally[Tally.LeastCosine],
    worstPlace: centroidOf(points, stride, tets.subarray(worst, worst + 4)),
    histogram: Array.from(tally.subarray(0, BINS)),
  };
}

function tallyTets(
  points: Float64Array,
  stride: number,
  tets: Int32Array,
  tally: Float64Array,
): void {
  for (let at = 0; at < tets.length; at += 4) {
    const a = stride * tets[at];
    const b = stride * tets[at + 1];
    if (!measureTet(points, a, b, stride * tets[at + 2], stride * tets[at + 3], measures)) {
      if (tally[Tally.Invalid]++ === 0) tally[Tally.Worst] = at;
    }
    tally[Tally.Determinants] += measures[TetMeasure.Determinant];
    tally[Tally.EdgeSum] += measures[TetMeasure.EdgeSum];
    for (let edge = 0; edge < 6; edge++) {
      // A face without area gives NaN, which counts as an angle of zero.
      const cosine = measures[edge] < 1 ? measures[edge] : 1;
      const bin = FIRST_BINS[((1 - cosine) * TABLE_SCALE) | 0];
      tally[bin + +(cosine <= BIN_ENDS[bin])]++;
      if (cosine < tally[Tally.LeastCosine]) tally[Tally.LeastCosine] = cosine;
      if (cosine <= tally[Tally.MostCosine]) continue;
      tally[Tally.MostCosine] = cosine;
      if (tally[Tally.Invalid] === 0) tally[Tally.Worst] = at;
    }
  }
}

export function centroidOf(points: Float64Array, stride: number, vertices: Int32Array): Point {
  const centroid: Point = [0, 0, 0];
  for (const vertex of vertices) {
    for (let axis = 0; axis < 3; axis++) {
      centroid[axis] += points[stride * vertex + axis] / vertices.length;
    }
  }
  return centroid;
}
