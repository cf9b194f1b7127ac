import { SurfaceDomain } from '../../domain/surface/surface-domain.js';
import { precisionOf } from '../../domain/winding/winding-field.js';
import { grown, overlaps } from '../../geometry/box.js';
import type { LoadedSurface } from './loaded.js';

/** Whether a vertex of one part misses another part by no more than a file's precision. */
export function partsNearlyTouch({ surface, parts = [] }: LoadedSurface): boolean {
  const precision = precisionOf(surface.bounds);
  const p = surface.vertices;
  let first = 0;
  const solids = (parts as LoadedSurface[]).map(({ data, surface: { vertexOf } }) => {
    const own = new Set(surface.vertexOf.subarray(first, (first += vertexOf.length)));
    own.delete(-1);
    return { own, domain: new SurfaceDomain(data), box: grown(data.bounds, precision) };
  });
  return solids.some(({ own, domain, box }) =>
    solids.some(
      (other) =>
        overlaps(box, other.box) &&
        [...other.own].some(
          (v) => !own.has(v) && !domain.isClear(p[3 * v], p[3 * v + 1], p[3 * v + 2], precision),
        ),
    ),
  );
}
