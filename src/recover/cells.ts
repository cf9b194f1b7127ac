import { IntList } from '../base/arrays.js';
import { Constraint, type ConstrainedMesh } from '../triangulation/constrained-mesh.js';
import { failureAt } from './failure.js';

/**
 * Gives each tet its region, from 0 at the frame. Every constrained face changes the region by its
 * facet's mask, whichever way its triangle faces; without masks, it leads from the solid to the
 * void or back. A frozen face leads between its entry in `rimRegions` and 0.
 */
export function labelByParity(
  mesh: ConstrainedMesh,
  rimRegions: Uint16Array,
  regionMasks?: Uint16Array,
): void {
  const { neighbours, constraints, regions } = mesh;
  const isSeen = new Uint8Array(mesh.tetCount);
  const stack = new IntList(1024);
  stack.push(mesh.vertexTet[0]);
  isSeen[mesh.vertexTet[0]] = 1;
  regions[mesh.vertexTet[0]] = 0;
  while (stack.length > 0) {
    const tet = stack.pop();
    for (let face = 4 * tet; face < 4 * tet + 4; face++) {
      const next = neighbours[face] >> 2;
      if (next < 0) continue;
      const tag = constraints[face];
      let region = regions[tet];
      if (tag === Constraint.Frozen) region ^= rimRegions[face];
      else if (tag !== Constraint.None) region ^= regionMasks ? regionMasks[tag] : 1;
      if (!isSeen[next]) {
        isSeen[next] = 1;
        regions[next] = region;
        stack.push(next);
      } else if (regions[next] !== region) {
        throw failureAt(mesh, mesh.corners[face ^ 1], 'it is not closed');
      }
    }
  }
}
