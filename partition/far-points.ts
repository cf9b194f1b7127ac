import { power } from '../src/base/power.js';
import { buildBvh } from '../src/spatial/bvh.js';
import type { Point } from '../src/geometry/box.js';
import { compactSurface } from '../src/surface/compact-surface.js';
import type { TriangleSurface } from '../src/surface/surface.js';
import { UncoveredPoint } from '../src/refine/far-points.js';
import type { SizeField } from '../src/sizing/size-field.js';
import type { Assembly } from './assembly.js';
import type { Coordinator } from './coordinator.js';
import { mapAll } from './schedule.js';

const TRIANGLES_PER_JOB = 50_000;
/** Uncovered points that become samples keep this many sizes apart. */
const SEPARATION = 0.45;

export interface FarPoint {
  point: Point;
  patch: number;
  /** From the boundary, in tolerances. */
  distance: number;
}

/** A spread of the input's points that are beyond the tolerance from the boundary, farthest first. */
export async function findFarPoints(
  coordinator: Coordinator,
  assembly: Assembly,
  input: TriangleSurface,
  patchOf: Int32Array,
  size: SizeField,
): Promise<FarPoint[]> {
  const boundary = compactSurface(assembly.store.points, assembly.constraints.triangles);
  if (boundary.triangles.length === 0) return [];
  const bvh = buildBvh(boundary);
  const count = input.triangles.length / 3;
  const firsts = Array.from(
    { length: Math.ceil(count / TRIANGLES_PER_JOB) },
    (_, i) => i * TRIANGLES_PER_JOB,
  );
  const lists = await mapAll(coordinator, firsts, (from) => {
    const to = Math.min(count, from + TRIANGLES_PER_JOB);
    return coordinator.run('uncovered', { input, patchOf, from, to, boundary, bvh });
  });
  const all = lists.flatMap((list) =>
    Array.from({ length: list.length / UncoveredPoint.Stride }, (_, i): FarPoint => {
      const at = UncoveredPoint.Stride * i;
      return {
        point: [list[at], list[at + 1], list[at + 2]],
        patch: list[at + UncoveredPoint.Patch],
        distance: list[at + UncoveredPoint.Distance],
      };
    }),
  );
  return thinned(
    all.sort((a, b) => b.distance - a.distance),
    size,
  );
}

/** Keeps a point if no earlier one was kept in the eight cells nearest to it. */
function thinned(all: FarPoint[], size: SizeField): FarPoint[] {
  const taken = new Set<string>();
  return all.filter(({ point }) => {
    const unit = power(2, Math.round(2 * Math.log2(SEPARATION * size.at(...point))) / 2);
    const keyOf = (n: number): string =>
      `${unit} ${point.map((x, axis) => Math.floor(x / unit) + ((n >> axis) & 1))}`;
    const keys = [0, 1, 2, 3, 4, 5, 6, 7].map(keyOf);
    if (keys.some((key) => taken.has(key))) return false;
    for (const key of keys) taken.add(key);
    return true;
  });
}
