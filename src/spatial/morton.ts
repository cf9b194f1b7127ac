import { scramble } from '../base/scramble.js';
import { boxOfPoints, boxOfSamples, longestSide, type Box } from '../geometry/box.js';

interface Sorted {
  order: Int32Array;
  /** The key of each entry of `order`, ascending. */
  keys: Int32Array;
}

/** Sorts points along the Morton curve, stably. The keys have ten bits for each axis. */
export function mortonOrder(points: Float64Array, stride: number): Sorted {
  const box = boxOfPoints(points, stride);
  const scale = 1023 / (longestSide(box) || 1);
  const keys = new Int32Array(points.length / stride);
  const order = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) {
    keys[i] = mortonCode(points, stride * i, box, scale);
    order[i] = i;
  }
  return radixSort(keys, order);
}

/**
 * The biased randomized insertion order of Amenta, Choi and Rote (2003): rounds that grow
 * eightfold, each along the Morton curve. Cavities stay small and walks short.
 */
export function insertionOrder(points: Float64Array, vertices: Int32Array): Int32Array {
  const box = boxOfSamples(points, vertices);
  // Nine bits for each axis leave four for the round.
  const scale = 511.9 / (longestSide(box) || 1);
  const keys = new Int32Array(vertices.length);
  for (let i = 0; i < vertices.length; i++) {
    const round = 15 - ((Math.clz32(scramble(i + 1)) / 3) | 0);
    keys[i] = (round << 27) | mortonCode(points, 4 * vertices[i], box, scale);
  }
  return radixSort(keys, vertices.slice()).order;
}

function mortonCode(points: Float64Array, at: number, box: Box, scale: number): number {
  return (
    spread(((points[at] - box[0]) * scale) | 0) |
    (spread(((points[at + 1] - box[1]) * scale) | 0) << 1) |
    (spread(((points[at + 2] - box[2]) * scale) | 0) << 2)
  );
}

/** Puts two zeros between the bits of a ten-bit number. */
function spread(bits: number): number {
  bits = (bits | (bits << 16)) & 0x030000ff;
  bits = (bits | (bits << 8)) & 0x0300f00f;
  bits = (bits | (bits << 4)) & 0x030c30c3;
  return (bits | (bits << 2)) & 0x09249249;
}

/** Sorts `order` by its non-negative keys, stably. Both arrays are used up. */
function radixSort(keys: Int32Array, order: Int32Array): Sorted {
  let nextKeys: Int32Array = new Int32Array(keys.length);
  let nextOrder: Int32Array = new Int32Array(keys.length);
  const starts = new Int32Array(2049);
  for (let shift = 0; shift < 31; shift += 11) {
    starts.fill(0);
    for (let i = 0; i < keys.length; i++) starts[((keys[i] >> shift) & 2047) + 1]++;
    for (let i = 1; i < 2048; i++) starts[i] += starts[i - 1];
    for (let i = 0; i < keys.length; i++) {
      const to = starts[(keys[i] >> shift) & 2047]++;
      nextKeys[to] = keys[i];
      nextOrder[to] = order[i];
    }
    [keys, nextKeys] = [nextKeys, keys];
    [order, nextOrder] = [nextOrder, order];
  }
  return { order, keys };
}
