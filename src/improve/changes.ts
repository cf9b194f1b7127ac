import { FloatList, IntList } from '../base/arrays.js';
import { SampleList } from '../refine/sample-list.js';
import type { SampleArrays } from '../refine/samples.js';
import type { ConstrainedMesh } from '../triangulation/constrained-mesh.js';
import { Kind } from '../triangulation/vertex-kind.js';

/** What an improvement job did to the samples. */
export interface Changes {
  added: SampleArrays;
  moved: Int32Array;
  /** x, y, z and the weight of each moved sample. */
  places: Float64Array;
}

/** `known` has the sample of each vertex that was loaded. In `ids`, the n-th added one is ~n. */
export function collectChanges(
  { points, kinds, vertexCount }: ConstrainedMesh,
  known: Int32Array,
  hasMoved: (vertex: number) => boolean,
): { ids: Int32Array; changes: Changes } {
  const ids = new Int32Array(vertexCount);
  const added = new SampleList();
  const moved = new IntList();
  const places = new FloatList();
  ids.set(known);
  for (let v = 0; v < vertexCount; v++) {
    if (kinds[v] <= Kind.Frame) continue;
    if (v >= known.length) {
      ids[v] = ~added.add(points[4 * v], points[4 * v + 1], points[4 * v + 2], kinds[v], 0);
    } else if (hasMoved(v)) {
      moved.push(ids[v]);
      for (let i = 0; i < 4; i++) places.push(points[4 * v + i]);
    }
  }
  return { ids, changes: { added: added.toArrays(), moved: moved.copy(), places: places.copy() } };
}
