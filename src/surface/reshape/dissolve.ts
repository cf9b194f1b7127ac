// Where parts crossed, slits and tubes far narrower than the tolerance are left between them. No
// edit that keeps the topology removes those, so they are pinched shut and labelled anew.
import { Budget } from '../../base/budget.js';
import { GaveUp } from '../../base/gave-up.js';
import type { Complex } from '../cut/label.js';
import { volumesOf } from '../mesh-faces.js';
import { settle, type TaggedComplex } from '../repair/settle.js';
import { Flag } from '../repair/soup.js';
import { NARROWEST } from '../../kernel/surface-terms.js';

/** A region whose volume changes by a larger share had a thin wall that was meant. */
const VOLUME_SHARE = 1e-3;
const POINTS_PER_TRIANGLE = 10;

export interface DissolveJob {
  complex: Complex;
  /** Triangles that are narrow or cross. */
  stuck: number[];
  tolerance: number;
}

/** Undefined if a thin wall would be lost, or it takes too long. */
export function dissolve({ complex, stuck, tolerance }: DissolveJob): TaggedComplex | undefined {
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
  const [before, after] = [volumesOf(complex), volumesOf(result)];
  const isKept = ([region, volume]: [number, number]): boolean =>
    region === 0 || Math.abs((after.get(region) ?? 0) - volume) <= VOLUME_SHARE * Math.abs(volume);
  return [...before].every(isKept) ? result : undefined;
}
