/**
 * Determinants in BigInt, for what floating-point expansions do not cover: weights and implicit
 * points. Every double is an integer times a power of two, so nothing here rounds or overflows.
 */

/** The point (x, y, z) · 2^exponent, with the weight (squared radius) w · 4^exponent. */
export interface ExactPoint {
  x: bigint;
  y: bigint;
  z: bigint;
  w: bigint;
  exponent: number;
}

const bits = new DataView(new ArrayBuffer(8));
const NO_BITS = 1100;

/** The exponent of the lowest set bit. */
function lowestBit(value: number): number {
  if (value === 0) return NO_BITS;
  bits.setFloat64(0, value);
  const high = bits.getUint32(0);
  const low = bits.getUint32(4);
  const unit = Math.max(1, (high >>> 20) & 0x7ff) - 1075;
  if (low !== 0) return unit + 31 - Math.clz32(low & -low);
  const top = high | 0x100000;
  return unit + 63 - Math.clz32(top & -top);
}

/** value / 2^exponent, which must be whole. */
function toInteger(value: number, exponent: number): bigint {
  if (value === 0) return 0n;
  const lowest = lowestBit(value);
  const half = lowest >> 1; // two factors, so that neither overflows
  return BigInt(value * 2 ** -half * 2 ** (half - lowest)) << BigInt(lowest - exponent);
}

export function exactPoint(x: number, y: number, z: number, w = 0): ExactPoint {
  const exponent = Math.min(0, lowestBit(x), lowestBit(y), lowestBit(z), lowestBit(w) >> 1);
  return {
    x: toInteger(x, exponent),
    y: toInteger(y, exponent),
    z: toInteger(z, exponent),
    w: toInteger(w, 2 * exponent),
    exponent,
  };
}

function rescaled(p: ExactPoint, exponent: number): ExactPoint {
  if (p.exponent === exponent) return p;
  const shift = BigInt(p.exponent - exponent);
  return { x: p.x << shift, y: p.y << shift, z: p.z << shift, w: p.w << (2n * shift), exponent };
}

/** Each point less `origin`, on one scale; `w` then holds the lifted height. */
function relativeTo(origin: ExactPoint, points: ExactPoint[]): ExactPoint[] {
  const exponent = Math.min(origin.exponent, ...points.map((p) => p.exponent));
  const o = rescaled(origin, exponent);
  return points.map((point) => {
    const p = rescaled(point, exponent);
    const x = p.x - o.x;
    const y = p.y - o.y;
    const z = p.z - o.z;
    return { x, y, z, w: x * x + y * y + z * z - p.w + o.w, exponent };
  });
}

function determinant(a: ExactPoint, b: ExactPoint, c: ExactPoint): bigint {
  return (
    a.x * (b.y * c.z - b.z * c.y) + a.y * (b.z * c.x - b.x * c.z) + a.z * (b.x * c.y - b.y * c.x)
  );
}

function signOf(value: bigint): number {
  return Number(value > 0n) - Number(value < 0n);
}

/** The sign of det(b - a, c - a, d - a). */
export function exactOrientation(points: ExactPoint[]): number {
  const [b, c, d] = relativeTo(points[0], points.slice(1));
  return signOf(determinant(b, c, d));
}

/** Positive if the fifth point conflicts with the orthosphere of the positive tet before it. */
export function exactPower(points: ExactPoint[]): number {
  const [a, b, c, d] = relativeTo(points[4], points.slice(0, 4));
  return signOf(
    a.w * determinant(b, c, d) -
      b.w * determinant(a, c, d) +
      c.w * determinant(a, b, d) -
      d.w * determinant(a, b, c),
  );
}

/** The offset of a tet's orthocentre from its first vertex, rounded only at the end. */
export function exactCentreOffset(points: ExactPoint[]): number[] {
  const rows = relativeTo(points[0], points.slice(1));
  const denominator = 2n * determinant(rows[0], rows[1], rows[2]);
  if (denominator === 0n) return [Infinity, Infinity, Infinity];
  return (['x', 'y', 'z'] as const).map((axis) => {
    const [b, c, d] = rows.map((row) => ({ ...row, [axis]: row.w }));
    return Number((determinant(b, c, d) << 64n) / denominator) * 2 ** (rows[0].exponent - 64);
  });
}

/** from + t (to - from), without weight. */
export function exactPointBetween(from: ExactPoint, to: ExactPoint, t: number): ExactPoint {
  const [step] = relativeTo(from, [to]);
  const shift = Math.min(0, lowestBit(t));
  const factor = toInteger(t, shift);
  const { x, y, z, exponent } = rescaled(from, step.exponent + shift);
  return {
    x: x + factor * step.x,
    y: y + factor * step.y,
    z: z + factor * step.z,
    w: 0n,
    exponent,
  };
}

export function isSamePoint(a: ExactPoint, b: ExactPoint): boolean {
  const [{ x, y, z }] = relativeTo(a, [b]);
  return x === 0n && y === 0n && z === 0n;
}
