import { scramble } from '../../base/scramble.js';
import type { Cavity } from '../../triangulation/operations/cavity.js';
import { Index } from '../../triangulation/tet-mesh.js';
import { Constraint, type ConstrainedMesh } from '../../triangulation/constrained-mesh.js';

const MAX_STEPS = 10_000;
const MAX_TETS = 200;
/** A new tet below this quality is avoided by taking the tet behind its face as well. */
const FLAT = 1e-14;

/** Inserts a point into any mesh, and disturbs as few tets as it can. False if it finds no way. */
export function insertPoint(
  mesh: ConstrainedMesh,
  cavity: Cavity,
  vertex: number,
  near: number,
): boolean {
  const { neighbours, constraints } = mesh;
  const holder = walkTo(mesh, vertex, near);
  if (holder === Index.None) return false;
  cavity.startAt(holder);
  for (let i = 0; i < mesh.cavity.length && i < MAX_TETS; i++) {
    for (let face = 4 * mesh.cavity.data[i]; face < 4 * mesh.cavity.data[i] + 4; face++) {
      if (constraints[face] !== Constraint.None || cavity.holds(neighbours[face] >> 2)) continue;
      if (mesh.rateOn(vertex, face) < FLAT) cavity.take(neighbours[face] >> 2);
    }
  }
  cavity.listFaces();
  if (!cavity.makeStarShaped(vertex)) return false;
  cavity.fill(vertex);
  return true;
}

/** Outside a Delaunay mesh the visibility walk can cycle, unless it picks its faces at random. */
function walkTo(mesh: ConstrainedMesh, vertex: number, start: number): number {
  const { corners, neighbours } = mesh;
  const isHidden = (face: number): boolean =>
    mesh.orient(vertex, corners[face ^ 1], corners[face ^ 2], corners[face ^ 3]) < 0;
  for (let step = 0, tet = start; step < MAX_STEPS; step++) {
    const first = 4 * tet + (scramble(step) & 3);
    const exit = [first, first ^ 1, first ^ 2, first ^ 3].find(isHidden);
    if (exit === undefined) return tet;
    tet = neighbours[exit] >> 2;
  }
  return Index.None;
}
