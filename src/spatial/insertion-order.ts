import { boxOfSamples, longestSide } from '../geometry/box.js';
import { scramble } from '../base/scramble.js';

/** Puts two zeros between each two of nine bits. */
function spread(value: number): number {
  let bits = (value | (value << 16)) & 0x030000ff;
  bits = (bits | (bits << 8)) & 0x0300f00f;
  bits = (bits | (bits << 4)) & 0x030c30c3;
  return (bits | (bits << 2)) & 0x09249249;
}

/** Sorts `values` by their non-negative keys, stably. Both arrays are used up. */
function radixSort(keys: Int32Array, values: Int32Array): Int32Array {
  let nextKeys: Int32Array = new Int32Array(keys.length);
  let nextValues: Int32Array = new Int32Array(keys.length);
  const starts = new Int32Array(2049);
  for (let shift = 0; shift < 31; shift += 11) {
    starts.fill(0);
    for (let i = 0; i < keys.length; i++) starts[((keys[i] >> shift) & 2047) + 1]++;
    for (let i = 1; i < 2048; i++) starts[i] += starts[i - 1];
    for (let i = 0; i < keys.length; i++) {
      const to = starts[(keys[i] >> shift) & 2047]++;
      nextKeys[to] = keys[i];
      nextValues[to] = values[i];
    }
    [keys, nextKeys] = [nextKeys, keys];
    [values, nextValues] = [nextValues, values];
  }
  return values;
}

/**
 * The biased randomized insertion order of Amenta, Choi and Rote (2003): rounds that grow
 * eightfold, each along a Morton curve. Cavities stay small and walks short.
 */
export function insertionOrder(points: Float64Array, vertices: Int32Array): Int32Array {
  const box = boxOfSamples(points, vertices);
  const scale = 511.9 / (longestSide(box) || 1);
  const keys = new Int32Array(vertices.length);
  for (let i = 0; i < vertices.length; i++) {
    const at = 4 * vertices[i];
    const round = 15 - ((Math.clz32(scramble(i + 1)) / 3) | 0);
    keys[i] =
      (round << 27) |
      spread(((points[at] - box[0]) * scale) | 0) |
      (spread(((points[at + 1] - box[1]) * scale) | 0) << 1) |
      (spread(((points[at + 2] - box[2]) * scale) | 0) << 2);
  }
  return radixSort(keys, vertices.slice());
}
