/** For each row of `width` integers, the index of the first row that equals it. */
function firstEqualRows(rows: Int32Array, width: number): Int32Array {
  const count = rows.length / width;
  const first = new Int32Array(count);
  const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 2))).fill(-1);
  const mask = table.length - 1;
  for (let row = 0; row < count; row++) {
    let hash = 0;
    for (let i = 0; i < width; i++) {
      hash = Math.imul(hash ^ rows[width * row + i], 0x2c1b3c6d);
      hash ^= hash >>> 15;
    }
    for (let slot = (Math.imul(hash, 0x297a2d39) >>> 4) & mask; ; slot = (slot + 1) & mask) {
      if (table[slot] < 0) table[slot] = row;
      const other = table[slot];
      let equal = 0;
      while (equal < width && rows[width * row + equal] === rows[width * other + equal]) equal++;
      if (equal < width) continue;
      first[row] = other;
      break;
    }
  }
  return first;
}

/** For each vertex, the first one at exactly the same place. */
export function firstAtSamePlace(vertices: Float64Array): Int32Array {
  const canonical = new Float64Array(vertices.length);
  // Adding zero turns -0 into 0.
  for (let i = 0; i < vertices.length; i++) canonical[i] = vertices[i] + 0;
  return firstEqualRows(new Int32Array(canonical.buffer), 6);
}

/** For each triangle, the first one with the same vertices in any order. */
export function firstOnSameVertices(triangles: Int32Array): Int32Array {
  const sorted = new Int32Array(triangles.length);
  for (let at = 0; at < sorted.length; at += 3) {
    const a = triangles[at];
    const b = triangles[at + 1];
    const c = triangles[at + 2];
    sorted[at] = Math.min(a, b, c);
    sorted[at + 2] = Math.max(a, b, c);
    sorted[at + 1] = a + b + c - sorted[at] - sorted[at + 2];
  }
  return firstEqualRows(sorted, 3);
}
