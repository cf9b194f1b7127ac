import { boxOfPoints, longestSide } from '../geometry/box.js';

const BITS = 10;
const CELLS = 1 << BITS;

/** Puts two zeros between the bits of a ten-bit number. */
function spread(bits: number): number {
  bits = (bits | (bits << 16)) & 0x030000ff;
  bits = (bits | (bits << 8)) & 0x0300f00f;
  bits = (bits | (bits << 4)) & 0x030c30c3;
  return (bits | (bits << 2)) & 0x09249249;
}

/** Sorts points along a Z curve, stably. `codes[i]` is the place of point i on that curve. */
export function mortonOrder(
  points: Float64Array,
  stride: number,
): { order: Int32Array; codes: Int32Array } {
  const count = points.length / stride;
  const box = boxOfPoints(points, stride);
  const scale = (CELLS - 1) / (longestSide(box) || 1);
  const codes = new Int32Array(count);
  let order: Int32Array = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    const x = spread(((points[stride * i] - box[0]) * scale) | 0);
    const y = spread(((points[stride * i + 1] - box[1]) * scale) | 0);
    const z = spread(((points[stride * i + 2] - box[2]) * scale) | 0);
    codes[i] = x | (y << 1) | (z << 2);
    order[i] = i;
  }
  for (let shift = 0; shift < 3 * BITS; shift += BITS) order = sortedByDigit(order, codes, shift);
  return { order, codes };
}

function sortedByDigit(order: Int32Array, codes: Int32Array, shift: number): Int32Array {
  const starts = new Int32Array(CELLS + 1);
  for (let i = 0; i < codes.length; i++) starts[((codes[i] >> shift) & (CELLS - 1)) + 1]++;
  for (let digit = 0; digit < CELLS; digit++) starts[digit + 1] += starts[digit];
  const sorted = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) {
    sorted[starts[(codes[order[i]] >> shift) & (CELLS - 1)]++] = order[i];
  }
  return sorted;
}
