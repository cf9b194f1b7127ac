import { triangleNormal } from '../../geometry/triangle.js';
import { distanceAt } from '../../geometry/vectors.js';
import type { Complex } from '../cut/label.js';
import { edgeRingsOf, ringOf } from '../edge-rings.js';
import { foldAt } from '../patches.js';
import { nextCorner } from '../topology.js';
import { NARROWEST } from '../../kernel/surface-terms.js';

/** The cosine of a fold that leaves 10° between its sides. */
const PLEAT = -0.985;

/** The narrow triangles at edges where the surface folds back on itself, or touches itself. */
export function findPleats(complex: Complex, tolerance: number): number[] {
  const { vertices: p, triangles, sides } = complex;
  const rings = edgeRingsOf(triangles, p.length / 3);
  const normal = new Float64Array(4);
  const pleats: number[] = [];
  for (let side = 0; side < rings.length; side++) {
    const twin = rings[side];
    if (twin === side || (rings[twin] === side && foldAt(complex, side, twin) > PLEAT)) continue;
    const isOuter = (other: number): boolean => sides[2 * ((other / 3) | 0)] === 0;
    if (!ringOf(rings, side).every(isOuter)) continue;
    const t = (side / 3) | 0;
    triangleNormal(p, triangles, t, normal);
    const length = distanceAt(p, 3 * triangles[side], 3 * triangles[nextCorner(side)]);
    if (normal[3] < NARROWEST * tolerance * length) pleats.push(t);
  }
  return pleats;
}
