import { IntList } from '../base/arrays.js';

/** The faces, named by their opposite corners, whose three vertices are all flagged with 1. */
export function flaggedFaces(tets: Int32Array, flags: Uint8Array): Int32Array {
  const faces = new IntList();
  collectFlagged(tets, flags, faces);
  return faces.view();
}

function collectFlagged(tets: Int32Array, flags: Uint8Array, faces: IntList): void {
  for (let first = 0; first < tets.length; first += 4) {
    const a = flags[tets[first]];
    const b = flags[tets[first + 1]];
    const c = flags[tets[first + 2]];
    const d = flags[tets[first + 3]];
    if (a + b + c + d < 3) continue;
    if (b & c & d) faces.push(first);
    if (a & c & d) faces.push(first + 1);
    if (a & b & d) faces.push(first + 2);
    if (a & b & c) faces.push(first + 3);
  }
}

/** The vertices of each face, anticlockwise from outside its tet. */
export function trianglesOf(tets: Int32Array, faces: Int32Array): Int32Array {
  return new Int32Array(3 * faces.length).map((_, i) => tets[faces[(i / 3) | 0] ^ ((i % 3) + 1)]);
}
