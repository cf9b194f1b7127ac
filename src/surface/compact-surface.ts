import { IntList, shared } from '../base/arrays.js';
import type { TriangleSurface } from './surface.js';
import { gatherPoints } from '../geometry/points.js';

/**
 * Numbers the triangles' vertices in order of first use, and gives the old number of each. `zeros`
 * has an entry for every old number, and is left as it was.
 */
export function renumbered(
  given: Int32Array,
  zeros: Int32Array,
): { triangles: Int32Array; ids: Int32Array } {
  const triangles = shared(Int32Array, given.length);
  const ids = new IntList(1024);
  for (let corner = 0; corner < given.length; corner++) {
    const id = given[corner];
    if (zeros[id] === 0) {
      ids.push(id);
      zeros[id] = ids.length;
    }
    triangles[corner] = zeros[id] - 1;
  }
  for (let i = 0; i < ids.length; i++) zeros[ids.data[i]] = 0;
  return { triangles, ids: ids.view() };
}

/** Triangles over points of `stride` values each, with just their own vertices. */
export function compactSurface(
  points: Float64Array,
  given: Int32Array,
  stride = 4,
): TriangleSurface {
  const { triangles, ids } = renumbered(given, new Int32Array(points.length / stride));
  return {
    vertices: gatherPoints(points, ids, stride, shared(Float64Array, 3 * ids.length)),
    triangles,
  };
}
