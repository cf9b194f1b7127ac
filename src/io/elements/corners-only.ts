import { columnsOf } from '../../triangulation/mesh-arrays.js';
import type { MeshSource } from '../../triangulation/mesh-source.js';

/** The mesh without the nodes on its edges, which follow all corners in its vertices. */
export function cornersOnly(mesh: MeshSource): MeshSource {
  if (mesh.order !== 2) return mesh;
  let vertexCount = 0;
  for (const { tets } of mesh.tetChunks()) {
    for (let at = 0; at < tets.length; at += 10) {
      for (let i = at; i < at + 4; i++) vertexCount = Math.max(vertexCount, tets[i] + 1);
    }
  }
  return {
    ...mesh,
    order: 1,
    vertexCount,
    triangles: columnsOf(mesh.triangles, 6, 0, 3),
    *vertexChunks() {
      let left = 3 * vertexCount;
      for (const chunk of mesh.vertexChunks()) {
        yield chunk.subarray(0, left);
        left -= chunk.length;
        if (left <= 0) return;
      }
    },
    *tetChunks() {
      for (const { tets, regions } of mesh.tetChunks())
        yield { tets: columnsOf(tets, 10, 0, 4), regions };
    },
  };
}
