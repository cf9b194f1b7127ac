// Where parts crossed, slits and tubes far narrower than the tolerance are left between them. No
// edit that keeps the topology removes those, so they are pinched shut and labelled anew.
import { Budget } from '../../base/budget.js';
import { GaveUp } from '../../base/gave-up.js';
import { triangleNormal } from '../../geometry/triangle.js';
import type { Complex } from '../cut/label.js';
import { settle, type TaggedComplex } from '../repair/settle.js';
import { Flag } from '../repair/soup.js';
import { distanceAt } from '../../geometry/vectors.js';
import { edgeRingsOf, ringOf } from '../edge-rings.js';
import { nextCorner } from '../topology.js';
import { foldCosines } from './flat-faces.js';
import { NARROWEST } from './limits.js';

/** A region whose volume changes by a larger share had a thin wall that was meant. */
const VOLUME_SHARE = 1e-3;
/** The cosine of a fold that leaves 10° between its sides. */
const PLEAT = -0.985;
const POINTS_PER_TRIANGLE = 10;

/** The narrow triangles at edges where the surface folds back on itself, or touches itself. */
export function findPleats(complex: Complex, tolerance: number): number[] {
  const { vertices: p, triangles, sides } = complex;
  const rings = edgeRingsOf(triangles, p.length / 3);
  const cosines = foldCosines(complex, rings);
  const normal = new Float64Array(4);
  const pleats: number[] = [];
  for (let side = 0; side < rings.length; side++) {
    if (cosines[side] > PLEAT || rings[side] === side) continue;
    const isOuter = (other: number): boolean => sides[2 * ((other / 3) | 0)] === 0;
    if (!ringOf(rings, side).every(isOuter)) continue;
    const t = (side / 3) | 0;
    triangleNormal(p, triangles, t, normal);
    const length = distanceAt(p, 3 * triangles[side], 3 * triangles[nextCorner(side)]);
    if (normal[3] < NARROWEST * tolerance * length) pleats.push(t);
  }
  return pleats;
}

/** `stuck` lists triangles that are narrow or cross. Undefined if a thin wall would be lost, or it takes too long. */
export function dissolve(
  complex: Complex,
  stuck: number[],
  tolerance: number,
): TaggedComplex | undefined {
  if (stuck.length === 0) return undefined;
  const { vertices, triangles } = complex;
  const flags = new Uint8Array(vertices.length / 3);
  for (const t of stuck) {
    for (const vertex of triangles.subarray(3 * t, 3 * t + 3))
      flags[vertex] = Flag.Altered | Flag.Suspect;
  }
  const tags = new Int32Array(triangles.length / 3).map((_, t) => t);
  const budget = new Budget(POINTS_PER_TRIANGLE * tags.length, 'Slits could not be closed');
  const given = { ...complex, vertices: vertices.slice(), tags, flags };
  let result: TaggedComplex;
  try {
    result = settle(given, [NARROWEST * tolerance, NARROWEST * tolerance], budget);
  } catch (error) {
    if (error instanceof GaveUp) return undefined;
    throw error;
  }
  const [before, after] = [regionVolumes(complex), regionVolumes(result)];
  const isKept = (volume: number, region: number): boolean =>
    region === 0 || Math.abs(after[region] - volume) <= VOLUME_SHARE * volume;
  return before.every(isKept) ? result : undefined;
}

function regionVolumes({ vertices: p, triangles, sides }: Complex): number[] {
  const volumes: number[] = [];
  const normal = new Float64Array(4);
  for (let t = 0; 2 * t < sides.length; t++) {
    triangleNormal(p, triangles, t, normal);
    const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3);
    const prism = (normal[0] * (p[3 * a] + p[3 * b] + p[3 * c] - 3 * p[0])) / 6;
    volumes[sides[2 * t]] = (volumes[sides[2 * t]] ?? 0) - prism;
    volumes[sides[2 * t + 1]] = (volumes[sides[2 * t + 1]] ?? 0) + prism;
  }
  return volumes;
}
