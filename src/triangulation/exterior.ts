// For meshes that still hold the tets outside their domain, in region 0.
import { foldCosine } from '../geometry/vectors.js';
import { kernel } from '../kernel/instance.js';
import { Shell } from './operations/shell.js';
import { Kind } from './vertex-kind.js';
import { Constraint, type ConstrainedMesh } from './constrained-mesh.js';

/** Two constrained faces make a sliver if they turn by less than about 25°. */
const FLAT_COSINE = 0.9;

/** Removes the tets of region 0. */
export function carve(mesh: ConstrainedMesh): void {
  kernel.carve(mesh.address);
}

/**
 * Hands to the outside each flat tet with two faces on one patch of the boundary, which flips their
 * edge. Four cocircular points of a facet give such a tet once they are rounded. The patches of an
 * exact boundary are flat, so `creasesFade` is for curved ones, which may have a crease within.
 */
export function peelSlivers(mesh: ConstrainedMesh, creasesFade = false): void {
  const shell = new Shell(mesh);
  const waiting: number[] = [];
  for (let tet = 0; tet < mesh.tetCount; tet++) {
    if (mesh.isAlive(tet) && mesh.regions[tet] !== 0) waiting.push(tet);
  }
  for (const tet of waiting) {
    if (mesh.regions[tet] === 0 || !isPeelable(mesh, shell, tet, creasesFade)) continue;
    const patch = Math.max(...mesh.constraints.subarray(4 * tet, 4 * tet + 4));
    mesh.regions[tet] = 0;
    for (let face = 4 * tet; face < 4 * tet + 4; face++) {
      const wasInner = mesh.constraints[face] === Constraint.None;
      mesh.setConstraint(face, wasInner ? patch : Constraint.None);
      waiting.push(mesh.neighbours[face] >> 2);
    }
  }
}

function isPeelable(
  mesh: ConstrainedMesh,
  shell: Shell,
  tet: number,
  creasesFade: boolean,
): boolean {
  const { corners, neighbours, regions, constraints, kinds } = mesh;
  let first = 0;
  let second = 0;
  let count = 0;
  for (let face = 4 * tet; face < 4 * tet + 4; face++) {
    if (constraints[face] === Constraint.None) continue;
    if (constraints[face] === Constraint.Frozen || regions[neighbours[face] >> 2] !== 0)
      return false;
    if (count++ === 0) first = face;
    else second = face;
  }
  if (count !== 2 || constraints[first] !== constraints[second]) return false;
  const step = ((first ^ second) % 3) + 1;
  const a = corners[first ^ step];
  const b = corners[second ^ step];
  const c = corners[first];
  const d = corners[second];
  if (creasesFade && kinds[a] !== Kind.Surface && kinds[b] !== Kind.Surface) return false;
  if (!(foldCosine(mesh.points, 4 * a, 4 * b, 4 * c, 4 * d) > FLAT_COSINE)) return false;
  if (!shell.gather(tet, a, b) || shell.patch === Constraint.None) return false;
  return shell.gather(tet, c, d) && shell.constraints.length === 0;
}
