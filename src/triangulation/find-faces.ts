import { kernel, scratchCopy, viewAt } from '../kernel/instance.js';
import type { TetMesh } from './tet-mesh.js';

/**
 * What `findFace` gives for each triangle, whose vertices start each `stride` entries. For a whole
 * surface, one sweep through the tets is several times faster than a search round each triangle.
 */
export function findFaces(mesh: TetMesh, triangles: Int32Array, stride = 3): Int32Array {
  const count = triangles.length / stride;
  if (count === 0) return new Int32Array();
  const faces = kernel.findFaces(mesh.address, scratchCopy(triangles).byteOffset, count, stride);
  return viewAt(Int32Array, faces, count).slice();
}
