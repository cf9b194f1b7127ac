// Where parts crossed, slits and tubes far narrower than the tolerance are left between them. No
// edit that keeps the topology removes those, so they are pinched shut and labelled anew.
import { Budget } from '../../base/budget.js';
import { triangleNormal } from '../../geometry/triangle.js';
import type { Complex } from '../cut/label.js';
import { settle, type TaggedComplex } from '../repair/settle.js';
import { Flag } from '../repair/soup.js';
import { NARROWEST } from './limits.js';

/** A region whose volume changes by a larger share had a thin wall that was meant. */
const VOLUME_SHARE = 1e-3;
const POINTS_PER_TRIANGLE = 10;

/** `stuck` lists the narrow triangles. Undefined if a thin wall would be lost. */
export function dissolve(
  complex: Complex,
  stuck: number[],
  tolerance: number,
): TaggedComplex | undefined {
  const { vertices, triangles } = complex;
  const flags = new Uint8Array(vertices.length / 3).fill(Flag.Suspect);
  for (const t of stuck) {
    for (const vertex of triangles.subarray(3 * t, 3 * t + 3)) flags[vertex] |= Flag.Altered;
  }
  const tags = new Int32Array(triangles.length / 3).map((_, t) => t);
  const budget = new Budget(POINTS_PER_TRIANGLE * tags.length, 'Slits could not be closed');
  const given = { ...complex, vertices: vertices.slice(), tags, flags };
  const result = settle(given, NARROWEST * tolerance, budget);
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
