// Edits test the distance only at samples. So it is measured all over afterwards, and the few
// triangles that are too far are pulled back.
import { scaled, unit } from '../../geometry/points.js';
import type { Stray } from '../deviation.js';
import { Pushes } from '../repair/pushes.js';
import type { TriangleSurface } from '../surface.js';

/** In tolerances: the distance to which a stray point is pulled. */
const AIM = 0.92;
/** In tolerances. A point that is farther did not get there by reshaping. */
const FARTHEST_PULLED = 1.6;

/** Takes the surface's points that are far from the reference, and the converse. False if none moves. */
export function reinIn(
  { vertices, triangles }: TriangleSurface,
  outward: Stray[],
  inward: Stray[],
  tolerance: number,
): boolean {
  const pushes = new Pushes();
  const pull = (t: number, { step, distance }: Stray, sense: number): void => {
    if (distance > FARTHEST_PULLED * tolerance) return;
    for (const vertex of triangles.subarray(3 * t, 3 * t + 3)) {
      pushes.push(vertex, scaled(unit(step), sense), distance - AIM * tolerance);
    }
  };
  for (const stray of outward) pull(stray.triangle, stray, 1);
  for (const stray of inward) pull(stray.nearest, stray, -1);
  pushes.applyTo({ vertices, flags: new Uint8Array(vertices.length / 3) });
  return !pushes.isEmpty;
}
