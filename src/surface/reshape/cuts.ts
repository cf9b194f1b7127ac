// Where to cut space, so that blocks have equal work and few triangles reach from one into another.
import type { Cut, KdCuts } from '../../spatial/kd-cuts.js';
import { cutSpace, PROBES_PER_CELL } from '../../spatial/kd-cuts.js';
import type { TriangleSurface } from '../surface.js';

/** In cells: the places that are tried, about the even share. */
const OFFSETS = [0, -0.07, 0.07, -0.15, 0.15];

/**
 * Cuts into `count` cells with about as many of the listed triangles in each. It makes fewer where
 * every cut would cross more than `mostCrossed`, as a share of them: among long needles, for one.
 */
export function cutAmong(
  { vertices: p, triangles }: TriangleSurface,
  listed: Int32Array,
  count: number,
  mostCrossed: number,
): KdCuts {
  const probeCount = count > 1 ? Math.min(listed.length, 8 * PROBES_PER_CELL * count) : 0;
  const lows = new Float64Array(3 * probeCount);
  const highs = new Float64Array(3 * probeCount);
  for (let i = 0; i < probeCount; i++) {
    const at = 3 * listed[Math.floor((i * listed.length) / probeCount)];
    for (let axis = 0; axis < 3; axis++) {
      const a = p[3 * triangles[at] + axis];
      const b = p[3 * triangles[at + 1] + axis];
      const c = p[3 * triangles[at + 2] + axis];
      lows[3 * i + axis] = Math.min(a, b, c);
      highs[3 * i + axis] = Math.max(a, b, c);
    }
  }

  function crossedBy({ axis, place }: Cut, members: Int32Array): number {
    let crossed = 0;
    for (let i = 0; i < members.length; i++) {
      const at = 3 * members[i] + axis;
      if (lows[at] < place && highs[at] >= place) crossed++;
    }
    return crossed;
  }

  function leastCrossing(
    centres: Float64Array,
    members: Int32Array,
    cells: number,
  ): Cut | undefined {
    let best: Cut | undefined;
    let fewest = Math.floor(mostCrossed * members.length) + 1;
    for (let axis = 0; axis < 3; axis++) {
      const sorted = new Float64Array(members.length)
        .map((_, i) => centres[3 * members[i] + axis])
        .sort();
      for (const offset of OFFSETS) {
        const rank = Math.max(1, Math.floor((members.length * ((cells >> 1) + offset)) / cells));
        const cut = { axis, place: (sorted[rank - 1] + sorted[rank]) / 2 };
        const crossed = sorted[rank - 1] < cut.place ? crossedBy(cut, members) : Infinity;
        if (crossed < fewest) [best, fewest] = [cut, crossed];
      }
    }
    return best;
  }

  return cutSpace(
    lows.map((low, i) => (low + highs[i]) / 2),
    count,
    leastCrossing,
  );
}
