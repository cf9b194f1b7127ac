import { FaceMap } from '../base/face-map.js';
import { Index, type TetMesh } from './tet-mesh.js';

/**
 * What `findFace` gives for each triangle, whose vertices start each `stride` entries. For a whole
 * surface, one sweep through the tets is several times faster than a search round each triangle.
 */
export function findFaces(mesh: TetMesh, triangles: Int32Array, stride = 3): Int32Array {
  const faces = new Int32Array(triangles.length / stride).fill(Index.None);
  if (faces.length === 0) return faces;
  const wanted = new FaceMap(2 * faces.length);
  // Each vertex gets a bit for each of its triangles, which rules out most faces at once.
  const bits = new Int32Array(mesh.vertexCount);
  // A triangle that is listed twice shares the entry of its first listing.
  const firsts = new Int32Array(faces.length);
  for (let t = 0, at = 0; t < faces.length; t++, at += stride) {
    const a = triangles[at];
    const b = triangles[at + 1];
    const c = triangles[at + 2];
    const first = wanted.get(a, b, c);
    if (first < 0) wanted.set(a, b, c, t);
    firsts[t] = first < 0 ? t : first;
    const bit = 1 << (a + b + c);
    bits[a] |= bit;
    bits[b] |= bit;
    bits[c] |= bit;
  }
  sweep(mesh.corners, 4 * mesh.tetCount, bits, wanted, faces);
  for (let t = 0; t < faces.length; t++) faces[t] = faces[firsts[t]];
  return faces;
}

function sweep(
  corners: Int32Array,
  end: number,
  bits: Int32Array,
  wanted: FaceMap,
  faces: Int32Array,
): void {
  for (let face = 0; face < end; face++) {
    if (corners[face & ~3] === Index.None) continue;
    const a = corners[face ^ 1];
    const b = corners[face ^ 2];
    const c = corners[face ^ 3];
    if ((bits[a] & bits[b] & bits[c] & (1 << (a + b + c))) === 0) continue;
    const t = wanted.get(a, b, c);
    if (t >= 0) faces[t] = face;
  }
}
