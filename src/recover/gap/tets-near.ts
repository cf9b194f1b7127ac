import type { IntList } from '../../base/arrays.js';
import type { TetMesh } from '../../triangulation/tet-mesh.js';

/**
 * Lists every tet that touches the triangle abc, and some more: those that meet its box and its
 * plane, as far as they connect to the vertex a.
 */
export function listTetsNear(mesh: TetMesh, a: number, b: number, c: number, out: IntList): void {
  const { neighbours, marks } = mesh;
  const mark = mesh.newMark();
  out.length = 0;
  out.push(mesh.vertexTet[a]);
  marks[mesh.vertexTet[a]] = mark;
  for (let i = 0; i < out.length; i++) {
    for (let face = 4 * out.data[i]; face < 4 * out.data[i] + 4; face++) {
      const next = neighbours[face] >> 2;
      if (next < 0 || marks[next] === mark) continue;
      marks[next] = mark;
      if (meetsBox(mesh, next, a, b, c) && meetsPlane(mesh, next, a, b, c)) out.push(next);
    }
  }
}

function meetsBox(mesh: TetMesh, tet: number, a: number, b: number, c: number): boolean {
  const { points: p, corners } = mesh;
  for (let axis = 0; axis < 3; axis++) {
    const low = Math.min(p[4 * a + axis], p[4 * b + axis], p[4 * c + axis]);
    const high = Math.max(p[4 * a + axis], p[4 * b + axis], p[4 * c + axis]);
    let sides = 0;
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
      const place = p[4 * corners[corner] + axis];
      sides += +(place > high) - +(place < low);
    }
    if (Math.abs(sides) === 4) return false;
  }
  return true;
}

function meetsPlane(mesh: TetMesh, tet: number, a: number, b: number, c: number): boolean {
  const { corners } = mesh;
  if (mesh.cornerAt(tet, a) >= 0 || mesh.cornerAt(tet, b) >= 0 || mesh.cornerAt(tet, c) >= 0)
    return true;
  const side = mesh.orient(a, b, c, corners[4 * tet]);
  for (let k = 1; k < 4; k++) {
    if (side * mesh.orient(a, b, c, corners[4 * tet + k]) <= 0) return true;
  }
  return false;
}
