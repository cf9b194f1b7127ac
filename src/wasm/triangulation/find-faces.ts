import { Index } from '../../triangulation/codes';
import { Ints, unfilled, zeros } from '../base/arrays';
import { FaceMap } from '../base/face-map';
import { TetMesh } from './tet-mesh';

/** The face, or `Index.None`, of each of `count` triangles that start each `stride` entries. */
export function findFaces(mesh: TetMesh, triangles: Ints, count: i32, stride: i32): Ints {
  const faces = unfilled<i32>(count).fill(Index.None);
  const wanted = new FaceMap(count);
  // Each vertex gets a bit for each of its triangles, which rules out most faces at once.
  const bits = zeros<i32>(mesh.vertexCount);
  // A triangle that is listed twice shares the entry of its first listing.
  const firsts = unfilled<i32>(count);
  for (let t = 0; t < count; t++) {
    const a = triangles[stride * t];
    const b = triangles[stride * t + 1];
    const c = triangles[stride * t + 2];
    const first = wanted.get(a, b, c);
    firsts[t] = first < 0 ? t : first;
    if (first >= 0 || (a | b | c) < 0) continue;
    wanted.set(a, b, c, t);
    const bit = 1 << (a + b + c);
    bits[a] |= bit;
    bits[b] |= bit;
    bits[c] |= bit;
  }
  const corners = mesh.corners;
  for (let tet = 0; tet < mesh.tetCount; tet++) {
    if (!mesh.isAlive(tet)) continue;
    for (let face = 4 * tet; face < 4 * tet + 4; face++) {
      const a = corners[face ^ 1];
      const b = corners[face ^ 2];
      const c = corners[face ^ 3];
      if ((bits[a] & bits[b] & bits[c] & (1 << (a + b + c))) === 0) continue;
      const t = wanted.get(a, b, c);
      if (t >= 0) faces[t] = face;
    }
  }
  for (let t = 0; t < count; t++) faces[t] = faces[firsts[t]];
  return faces;
}
