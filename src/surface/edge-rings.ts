import { Buckets, nextCorner } from './topology.js';

/**
 * Links the sides that lie on the same edge into a ring, whichever way they run, and gives the next
 * for each. A side is named by the corner that it leaves; one that is alone links to itself.
 */
export function edgeRingsOf(triangles: Int32Array, vertexCount: number): Int32Array {
  const lowerEnds = new Int32Array(triangles.length);
  for (let side = 0; side < triangles.length; side++) {
    lowerEnds[side] = Math.min(triangles[side], triangles[nextCorner(side)]);
  }
  const { first, next } = new Buckets(vertexCount, lowerEnds);
  const rings = new Int32Array(triangles.length);
  const sideTo = new Int32Array(vertexCount).fill(-1);
  for (let lower = 0; lower < vertexCount; lower++) {
    for (let side = first[lower]; side >= 0; side = next[side]) {
      const upper = triangles[side] + triangles[nextCorner(side)] - lower;
      const earlier = sideTo[upper];
      if (earlier >= 0 && lowerEnds[earlier] === lower) {
        rings[side] = rings[earlier];
        rings[earlier] = side;
      } else {
        rings[side] = sideTo[upper] = side;
      }
    }
  }
  return rings;
}
