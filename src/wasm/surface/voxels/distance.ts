import { MAX_CELL_DISTANCE } from '../../../kernel/surface-terms';
import { Ints, unfilled, zeros } from '../../base/arrays';

/** A bit for each cell. */
export let occupied = zeros<i32>(0);
export let distances = zeros<u8>(0);

/** Makes room. The caller sets the bits. */
export function openDistances(cellCount: i32): void {
  occupied = zeros<i32>((cellCount + 31) >> 5);
}

/**
 * Finds each cell's distance to the nearest occupied one, as the largest difference of an index. The
 * occupied set is grown as a flat bit set, 32 cells at a time. Growth wraps round the ends of rows
 * and layers, which can only make a distance too small.
 */
export function findDistances(rowLength: i32, layerLength: i32): void {
  const words = occupied.length;
  const margin = (layerLength >>> 5) + 2;
  const recorded = zeros<i32>(words);
  let reached = zeros<i32>(words + 2 * margin);
  let spare = zeros<i32>(reached.length);
  distances = unfilled<u8>(32 * words).fill(u8(MAX_CELL_DISTANCE));
  for (let word = 0; word < words; word++) reached[margin + word] = occupied[word];
  for (let distance = 0; distance < MAX_CELL_DISTANCE; distance++) {
    for (let axis = 0; axis < 3 && distance > 0; axis++) {
      const grown = spare;
      growBothWays(reached, grown, axis === 0 ? 1 : axis === 1 ? rowLength : layerLength, margin);
      spare = reached;
      reached = grown;
    }
    for (let word = 0; word < words; word++) {
      for (let fresh = reached[margin + word] & ~recorded[word]; fresh !== 0; fresh &= fresh - 1) {
        distances[32 * word + ctz(fresh)] = u8(distance);
      }
      recorded[word] = reached[margin + word];
    }
  }
}

function growBothWays(from: Ints, to: Ints, stride: i32, margin: i32): void {
  const words = stride >>> 5;
  const bits = stride & 31;
  // Shifting by 32 - bits takes two steps, since a shift by 32 does nothing.
  const rest = 31 - bits;
  for (let i = margin, end = from.length - margin; i < end; i++) {
    const below = (from[i - words] << bits) | ((from[i - words - 1] >>> 1) >>> rest);
    const above = (from[i + words] >>> bits) | ((from[i + words + 1] << 1) << rest);
    to[i] = from[i] | below | above;
  }
}
