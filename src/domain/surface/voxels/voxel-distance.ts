/** Distances are counted up to this many cells; beyond, a query is cheap on the tree as well. */
export const MAX_CELL_DISTANCE = 10;

/**
 * Each cell's distance to the nearest occupied one, as the largest difference of an index. The
 * occupied set is grown as a flat bit set, 32 cells at a time. Growth wraps round the ends of rows
 * and layers, which can only make a distance too small.
 */
export function cellDistances(occupied: Int32Array, counts: readonly number[]): Uint8Array {
  const strides = [1, counts[0], counts[0] * counts[1]];
  const margin = (strides[2] >>> 5) + 2;
  const distances = new Uint8Array(32 * occupied.length).fill(MAX_CELL_DISTANCE);
  const recorded = new Int32Array(occupied.length);
  let reached = new Int32Array(occupied.length + 2 * margin);
  let spare = new Int32Array(reached.length);
  reached.set(occupied, margin);
  for (let distance = 0; distance < MAX_CELL_DISTANCE; distance++) {
    for (let axis = 0; axis < 3 && distance > 0; axis++) {
      growBothWays(reached, spare, strides[axis], margin);
      [reached, spare] = [spare, reached];
    }
    recordNewCells(reached.subarray(margin), recorded, distance, distances);
  }
  return distances;
}

function growBothWays(from: Int32Array, to: Int32Array, stride: number, margin: number): void {
  const words = stride >>> 5;
  const bits = stride & 31;
  // Shifting by 32 - bits takes two steps, since a shift by 32 does nothing.
  const rest = 31 - bits;
  for (let i = margin; i < from.length - margin; i++) {
    const below = (from[i - words] << bits) | ((from[i - words - 1] >>> 1) >>> rest);
    const above = (from[i + words] >>> bits) | ((from[i + words + 1] << 1) << rest);
    to[i] = from[i] | below | above;
  }
}

function recordNewCells(
  reached: Int32Array,
  recorded: Int32Array,
  distance: number,
  distances: Uint8Array,
): void {
  for (let word = 0; word < recorded.length; word++) {
    for (let fresh = reached[word] & ~recorded[word]; fresh !== 0;) {
      const bit = 31 - Math.clz32(fresh);
      distances[32 * word + bit] = distance;
      fresh ^= 1 << bit;
    }
    recorded[word] = reached[word];
  }
}
