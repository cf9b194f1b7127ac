import { shared } from '../../base/arrays.js';
import { Hit, type Domain } from '../../domain/domain.js';
import { orientation } from '../../geometry/point-set.js';
import { normalAt } from '../../geometry/vectors.js';
import { walkSheets } from '../../surface/sheets.js';
import type { LinkedSurface } from '../../surface/surface.js';
import type { SurfaceMesh } from './surface-mesh.js';

/** So many triangles of a sheet are tried, each with probes of these shares of its width. */
const MAX_TRIALS = 64;
const PROBE_SHARES = [1e-3, 1e-6, 1e-9];

export const UNKNOWN_FRONT = -1;

/**
 * The region in front of each facet, which is the same all over a sheet. It is that at the end of
 * a short probe through one of the input's triangles, if the probe crosses no other. A sheet
 * without such a probe gets `UNKNOWN_FRONT`.
 */
export function findFronts(
  domain: Domain,
  input: LinkedSurface,
  { facetOf }: SurfaceMesh,
  facetSeeds: Int32Array,
): Int32Array {
  const fronts = shared(Int32Array, facetSeeds.length);
  walkSheets(input, (members, senses) => {
    const step = Math.ceil(members.length / MAX_TRIALS);
    let front = UNKNOWN_FRONT;
    for (let i = 0; i < members.length && front === UNKNOWN_FRONT; i += step)
      front = regionBeside(domain, input, members[i], senses[members[i]]);
    for (let i = 0; i < members.length; i++) fronts[facetOf[members[i]]] = front;
  });
  return fronts;
}

/** The triangle's corners, and then the probe's ends. */
const points = new Float64Array(15);
const ends = points.subarray(9);
const normal = new Float64Array(3);
const hits = new Float64Array(Hit.Stride * Hit.MaxCount);

/** The region in front of the triangle, or behind it for a `sense` of -1. */
function regionBeside(domain: Domain, surface: LinkedSurface, t: number, sense: number): number {
  for (let k = 0; k < 3; k++) {
    const at = 3 * surface.triangles[3 * t + k];
    points.set(surface.vertices.subarray(at, at + 3), 3 * k);
  }
  const width = Math.sqrt(normalAt(points, 0, 3, 6, normal));
  for (const share of PROBE_SHARES) {
    for (let axis = 0; axis < 3; axis++) {
      const centre = (points[axis] + points[3 + axis] + points[6 + axis]) / 3;
      ends[axis] = centre + (share * normal[axis]) / width;
      ends[3 + axis] = centre - (share * normal[axis]) / width;
    }
    const pierces =
      orientation(points, 0, 3, 6, 9) > 0 &&
      orientation(points, 0, 3, 6, 12) < 0 &&
      [0, 3, 6].every((at) => orientation(points, 12, 9, at, (at + 3) % 9) > 0);
    if (!pierces || domain.crossings(ends, Infinity, hits) !== 1) continue;
    const at = sense > 0 ? 0 : 3;
    return domain.regionAt(ends[at], ends[at + 1], ends[at + 2]);
  }
  return UNKNOWN_FRONT;
}
