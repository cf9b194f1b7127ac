import { Buckets } from '../base/buckets.js';
import { isSameFace } from '../surface/topology.js';
import { Index, type TetMesh } from './tet-mesh.js';

/**
 * What `findFace` gives for each triangle. For a whole surface, one sweep through the tets is
 * several times faster than a search round a vertex of each triangle.
 */
export function findFaces(mesh: TetMesh, triangles: Int32Array): Int32Array {
  const faces = new Int32Array(triangles.length / 3).fill(Index.None);
  const bySum = new Buckets(3 * mesh.vertexCount, vertexSums(triangles));
  sweep(mesh.corners, 4 * mesh.tetCount, triangles, bySum, faces);
  return faces;
}

function vertexSums(triangles: Int32Array): Int32Array {
  const sums = new Int32Array(triangles.length / 3);
  for (let t = 0; t < sums.length; t++) {
    sums[t] = triangles[3 * t] + triangles[3 * t + 1] + triangles[3 * t + 2];
  }
  return sums;
}

function sweep(
  corners: Int32Array,
  end: number,
  triangles: Int32Array,
  { first, next }: Buckets,
  faces: Int32Array,
): void {
  for (let at = 0; at < end; at += 4) {
    if (corners[at] === Index.None) continue;
    const sum = corners[at] + corners[at + 1] + corners[at + 2] + corners[at + 3];
    for (let face = at; face < at + 4; face++) {
      for (let t = first[sum - corners[face]]; t >= 0; t = next[t]) {
        if (isSameFace(triangles, 3 * t, corners[face ^ 1], corners[face ^ 2], corners[face ^ 3]))
          faces[t] = face;
      }
    }
  }
}
