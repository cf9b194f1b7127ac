import type { EdgeRemoval } from '../triangulation/operations/edge-removal.js';
import type { FaceRemoval } from '../triangulation/operations/face-removal.js';
import type { ConstrainedMesh } from '../triangulation/constrained-mesh.js';

/** Removes one of a tet's edges or faces, if that raises the worst quality there. */
export function flipAway(
  { corners }: ConstrainedMesh,
  edges: EdgeRemoval,
  faces: FaceRemoval,
  tet: number,
): boolean {
  for (let i = 4 * tet; i < 4 * tet + 3; i++) {
    for (let j = i + 1; j < 4 * tet + 4; j++) {
      if (edges.remove(tet, corners[i], corners[j])) return true;
    }
  }
  return [0, 1, 2, 3].some((k) => faces.remove(4 * tet + k));
}
