import { FaceMap } from '../base/face-map.js';
import { Index, type TetMesh } from './tet-mesh.js';

/**
 * What `findFace` gives for each triangle. For a whole surface, one sweep through the tets is
 * several times faster than a search round a vertex of each triangle.
 */
export function findFaces(mesh: TetMesh, triangles: Int32Array): Int32Array {
  const faces = new Int32Array(triangles.length / 3).fill(Index.None);
  const wanted = new FaceMap(2 * faces.length);
  // A triangle that is listed twice shares the entry of its first listing.
  const firsts = faces.map((_, t) => {
    const first = wanted.get(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]);
    if (first < 0) wanted.set(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], t);
    return first < 0 ? t : first;
  });
  sweep(mesh.corners, 4 * mesh.tetCount, wanted, faces);
  return firsts.map((first) => faces[first]);
}

function sweep(corners: Int32Array, end: number, wanted: FaceMap, faces: Int32Array): void {
  for (let face = 0; face < end; face++) {
    const t = corners[face & ~3] === Index.None ? -1 : wanted.getAt(corners, face);
    if (t >= 0) faces[t] = face;
  }
}
