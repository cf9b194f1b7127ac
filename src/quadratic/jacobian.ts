// Johnen, Remacle and Geuzaine, "Geometrical validity of curvilinear finite elements" (2013).
import { EDGE_ENDS } from './edge-table.js';

/** The 4 × 4 symmetric net of Bézier control points. */
const net = new Float64Array(48);
/** Half the derivative along each of the three edges from corner 0, at each corner. */
const tangents = new Float64Array(36);

/** The determinant is a cubic. This is the coefficient to which each of its 64 terms belongs. */
const TERM_KEYS = Array.from({ length: 64 }, (_, term) =>
  [term >> 4, (term >> 2) & 3, term & 3].sort().join(),
);
const KEYS = [...new Set(TERM_KEYS)];
const COEFFICIENT_OF = Uint8Array.from(TERM_KEYS, (key) => KEYS.indexOf(key));
const TERM_COUNTS = Uint8Array.from(KEYS, (key) => TERM_KEYS.filter((it) => it === key).length);
const sums = new Float64Array(KEYS.length);

/**
 * A lower bound on the Jacobian determinant throughout a ten-node tet, given as 30 coordinates: its
 * least Bézier coefficient. With straight edges it is six times the volume.
 */
export function jacobianBound(nodes: Float64Array): number {
  findTangents(nodes);
  sums.fill(0);
  for (let term = 0; term < 64; term++) {
    const u = 3 * (term >> 4);
    const v = 12 + 3 * ((term >> 2) & 3);
    const w = 24 + 3 * (term & 3);
    sums[COEFFICIENT_OF[term]] += determinant(tangents, u, v, w);
  }
  let least = Infinity;
  for (let i = 0; i < sums.length; i++) least = Math.min(least, sums[i] / TERM_COUNTS[i]);
  return 8 * least;
}

function findTangents(nodes: Float64Array): void {
  for (let axis = 0; axis < 3; axis++) {
    for (let corner = 0; corner < 4; corner++) net[15 * corner + axis] = nodes[3 * corner + axis];
    for (let edge = 0; edge < 6; edge++) {
      const a = EDGE_ENDS[2 * edge];
      const b = EDGE_ENDS[2 * edge + 1];
      const middle = (nodes[3 * a + axis] + nodes[3 * b + axis]) / 2;
      const control = 2 * nodes[12 + 3 * edge + axis] - middle;
      net[12 * a + 3 * b + axis] = net[12 * b + 3 * a + axis] = control;
    }
  }
  for (let i = 0; i < 36; i++) tangents[i] = net[12 + i] - net[i % 12];
}

function determinant(p: Float64Array, u: number, v: number, w: number): number {
  return (
    p[u] * (p[v + 1] * p[w + 2] - p[v + 2] * p[w + 1]) +
    p[u + 1] * (p[v + 2] * p[w] - p[v] * p[w + 2]) +
    p[u + 2] * (p[v] * p[w + 1] - p[v + 1] * p[w])
  );
}
