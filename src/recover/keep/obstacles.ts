import { IntList } from '../../base/arrays.js';
import { Frame } from '../../triangulation/delaunay.js';
import type { ConstrainedMesh } from '../../triangulation/constrained-mesh.js';
import type { Triangle } from '../constrained/gift-wrap.js';

const star = new IntList();

/** Whether the edge pq passes through the triangle abc; if `isOpen`, its sides do not count. */
export function pierces(
  mesh: ConstrainedMesh,
  p: number,
  q: number,
  a: number,
  b: number,
  c: number,
  isOpen = false,
): boolean {
  if (p === a || p === b || p === c || q === a || q === b || q === c) return false;
  const side = mesh.orient(a, b, c, q);
  if (side === 0 || mesh.orient(a, b, c, p) !== -side) return false;
  const least = +isOpen;
  return (
    side * mesh.orient(p, q, a, b) >= least &&
    side * mesh.orient(p, q, b, c) >= least &&
    side * mesh.orient(p, q, c, a) >= least
  );
}

/** Whether the edges pq and ab cross in one plane. */
export function edgesCross(
  mesh: ConstrainedMesh,
  p: number,
  q: number,
  a: number,
  b: number,
): boolean {
  if (p === a || p === b || q === a || q === b || mesh.orient(p, q, a, b) !== 0) return false;
  // Some vertex of the frame lies off that plane.
  for (let apex = 0; apex < Frame.Vertices; apex++) {
    if (mesh.orient(a, b, apex, q) !== 0) return pierces(mesh, p, q, a, b, apex);
  }
  return false;
}

/** The faces that a missing edge passes through, starting from `from`. */
export function facesAcross(mesh: ConstrainedMesh, from: number, to: number): Triangle[] {
  const { corners, neighbours } = mesh;
  mesh.star(from, star);
  const found: Triangle[] = [];
  const seen = new Set<number>();
  const faces = Array.from(star.view());
  for (const face of faces) {
    const a = corners[face ^ 1];
    const b = corners[face ^ 2];
    const c = corners[face ^ 3];
    if (seen.has(face) || !pierces(mesh, from, to, a, b, c)) continue;
    const behind = neighbours[face];
    seen.add(face).add(behind);
    found.push([a, b, c]);
    faces.push(behind ^ 1, behind ^ 2, behind ^ 3);
  }
  return found;
}

/** The edges through a missing triangle that share a tet with one of its corners. */
export function edgesThrough(mesh: ConstrainedMesh, [a, b, c]: Triangle): [number, number][] {
  const { corners } = mesh;
  const found = new Map<number, [number, number]>();
  for (const vertex of [a, b, c]) {
    mesh.star(vertex, star);
    for (const corner of star.view()) {
      for (let k = 1; k < 4; k++) {
        const p = corners[corner ^ k];
        const q = corners[corner ^ ((k % 3) + 1)];
        if (p < q && pierces(mesh, p, q, a, b, c)) found.set(p * mesh.vertexCount + q, [p, q]);
      }
    }
  }
  return [...found.values()];
}
