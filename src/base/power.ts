// Engines round `**` and `Math.pow` differently: Node 20 and 24 do. These functions use only the
// operations whose results IEEE 754 fixes, so a mesh does not depend on the engine.

export function cubed(value: number): number {
  return value * value * value;
}

/** The first has so few bits that its product with any exponent of a double is exact. */
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;
const SPLITTER = 2 ** 27 + 1;
/** Beyond this logarithm, the result is infinite or zero. */
const MAX_LOGARITHM = 750;
const MAX_SCALE = 542;
/** A double may need two of these factors. */
const SCALES = Float64Array.from({ length: 2 * MAX_SCALE + 1 }, (_, i) => 2 ** (i - MAX_SCALE));

/** What the latest logarithm lost by rounding. */
const lost = new Float64Array(1);

/** As `Math.pow`, within one unit in the last place, and exact where the result is a double. */
export function power(base: number, exponent: number): number {
  const isOrdinary = base !== 0 && Number.isFinite(base) && Number.isFinite(exponent);
  // eslint-disable-next-line no-restricted-properties -- The language fixes these results.
  if (!isOrdinary) return Math.pow(base, exponent);
  if (base < 0) {
    if (!Number.isInteger(exponent)) return NaN;
    return (exponent % 2 === 0 ? 1 : -1) * power(-base, exponent);
  }
  if (base === 1) return 1;
  const log = logarithm(base);
  const product = exponent * log;
  if (Math.abs(product) > MAX_LOGARITHM) return product > 0 ? Infinity : 0;
  return exponential(product, productError(exponent, log, product) + exponent * lost[0]);
}

/** To about 64 bits, with `lost`: log m = 2 (s + s³/3 + s⁵/5 + …) for s = (m - 1) / (m + 1). */
function logarithm(value: number): number {
  const twos = Math.round(Math.log2(value));
  const m = scaled(value, -twos);
  const above = m + 1;
  const s = (m - 1) / above;
  const back = s * above;
  const sLow = (m - 1 - back - productError(s, above, back) - s * sumError(m, 1, above)) / above;

  const square = s * s;
  const cube = square * s;
  const cubeLow = productError(square, s, cube) + productError(s, s, square) * s;
  const third = cube / 3;
  const thirdLow = (cube - 3 * third - productError(3, third, 3 * third) + cubeLow) / 3;
  let tail = 0;
  for (let n = 27; n >= 5; n -= 2) tail = (tail + 1 / n) * square;

  const head = s + third;
  const rest = sumError(s, third, head) + thirdLow + sLow / (1 - square) + cube * tail;
  const high = twos * LN2_HIGH + 2 * head;
  const low = sumError(twos * LN2_HIGH, 2 * head, high) + twos * LN2_LOW + 2 * rest;
  lost[0] = sumError(high, low, high + low);
  return high + low;
}

function exponential(high: number, low: number): number {
  const twos = Math.round(high / Math.LN2);
  const reduced = high - twos * LN2_HIGH;
  const reducedLow = low - twos * LN2_LOW;
  const r = reduced + reducedLow;
  let tail = 0;
  for (let n = 15; n >= 2; n--) tail = ((tail + 1) * r) / n;
  const head = 1 + r;
  const rest = sumError(1, r, head) + sumError(reduced, reducedLow, r) * head + r * tail;
  return scaled(head + rest, twos);
}

function scaled(value: number, twos: number): number {
  const half = twos >> 1;
  return value * SCALES[MAX_SCALE + half] * SCALES[MAX_SCALE + twos - half];
}

/** a + b - sum, exactly (Knuth). */
function sumError(a: number, b: number, sum: number): number {
  const share = sum - a;
  return a - (sum - share) + (b - share);
}

/** a · b - product, exactly (Dekker, 1971). */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
