import { kernel, scratchCopy, withScratch } from '../kernel/instance.js';
import type { Point } from './box.js';
import { LocalTets } from './local-tets.js';
import { orientation } from './point-set.js';
import { BINS, TABLE_SCALE, Tally } from './tally.js';

export { HISTOGRAM_STEP } from './tally.js';

/** So many tets are in the kernel at a time. */
const CHUNK_TETS = 2 ** 16;

/** The cosine at each bin's upper end, and a table that comes within one bin of the right one. */
const BIN_ENDS = Float64Array.from({ length: BINS }, (_, bin) =>
  // Lattice tets have angles exactly on an end; rounding must not spread them over two bins.
  bin === BINS - 1 ? -Infinity : Math.cos(((bin + 1) * Math.PI) / BINS) + 1e-12,
);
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

/**
 * `stride` is the number of values that `points` holds for each vertex. `local` spares a second copy
 * of tets that are in the kernel already.
 */
export function measureTets(
  points: Float64Array,
  stride: number,
  tets: Int32Array,
  local?: LocalTets,
): Quality {
  const tally = new Float64Array(Tally.Bins + BINS + 1);
  tally[Tally.MostCosine] = -1;
  tally[Tally.LeastCosine] = 1;
  if (local) addToTally(tally, local, 0);
  for (let first = 0; !local && 4 * first < tets.length; first += CHUNK_TETS) {
    const chunk = tets.subarray(4 * first, 4 * (first + CHUNK_TETS));
    withScratch(() => addToTally(tally, new LocalTets(points, stride, chunk), first));
  }
  const worst = 4 * tally[Tally.Worst];
  return {
    tets: tets.length / 4,
    invalid: tally[Tally.Invalid],
    volume: tally[Tally.Determinants] / 6,
    edgeSum: tally[Tally.EdgeSum],
    mostCosine: tally[Tally.MostCosine],
    leastCosine: tally[Tally.LeastCosine],
    worstPlace: centroidOf(points, stride, tets.subarray(worst, worst + 4)),
    histogram: Array.from(tally.subarray(Tally.Bins, Tally.Bins + BINS)),
  };
}

function addToTally(tally: Float64Array, { points, tets, count }: LocalTets, first: number): void {
  const copy = scratchCopy(tally);
  const ends = scratchCopy(BIN_ENDS).byteOffset;
  const bins = scratchCopy(FIRST_BINS).byteOffset;
  kernel.tallyTets(points, tets, count, first, copy.byteOffset, ends, bins);
  tally.set(copy);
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
