import { scaled, unit } from '../../geometry/points.js';
import { Bvh } from '../../spatial/bvh.js';
import { deviation, type Stray } from '../deviation.js';
import { Pushes } from '../repair/pushes.js';
import type { TriangleSurface } from '../surface.js';

/** In tolerances: the spacing of the measure, and the distance to which a stray point is pulled. */
const SPACING = 3;
const AIM = 0.92;
/** In tolerances. A point that is farther did not get there by reshaping. */
const FARTHEST_PULLED = 1.6;
const ROUNDS = 3;

export interface Reference {
  surface: TriangleSurface;
  tree: Bvh;
  /** Whether all of it must be near the reshaped surface too. */
  isCovered: boolean;
}

/**
 * Edits test the distance only at samples. This measures it all over, pulls the few triangles that
 * are too far back in place, and returns the largest distance that is left.
 */
export function reinIn(surface: TriangleSurface, reference: Reference, tolerance: number): number {
  const { vertices, triangles } = surface;
  const gauge = { spacing: SPACING * tolerance, limit: tolerance };
  for (let round = 0; ; round++) {
    const outward = deviation(surface, reference.surface, reference.tree, gauge);
    const least = outward.farthest;
    const inward = reference.isCovered
      ? deviation(reference.surface, surface, new Bvh(surface), { ...gauge, least })
      : { farthest: least, strays: [] };
    const pushes = new Pushes();
    const pull = (t: number, { step, distance }: Stray, sense: number): void => {
      if (distance > FARTHEST_PULLED * tolerance) return;
      for (const vertex of triangles.subarray(3 * t, 3 * t + 3)) {
        pushes.push(vertex, scaled(unit(step), sense), distance - AIM * tolerance);
      }
    };
    for (const stray of outward.strays) pull(stray.triangle, stray, 1);
    for (const stray of inward.strays) pull(stray.nearest, stray, -1);
    if (pushes.isEmpty || round === ROUNDS) return inward.farthest;
    pushes.applyTo({ vertices, flags: new Uint8Array(vertices.length / 3) });
  }
}
