import { BlockMesh } from '../improve/block-mesh';
import { BoundedMesh } from '../improve/bounded-mesh';
import { ConstraintRules, FlatConstraints } from '../improve/constraint-rules';
import { CurvedConstraints } from '../improve/curved-constraints';
import { Improver } from '../improve/improver';

export { listDeferred } from '../improve/improver';

export function newBlockMesh(): BlockMesh {
  return new BlockMesh();
}

export function beginBlock(mesh: BlockMesh): void {
  mesh.begin();
}

export function isFrozen(mesh: BlockMesh, vertex: i32): bool {
  return mesh.isFrozen(vertex);
}

export function hasMoved(mesh: BlockMesh, vertex: i32): bool {
  return mesh.hasMoved(vertex);
}

export function noteMove(mesh: BlockMesh, vertex: i32): void {
  mesh.noteMove(vertex);
}

export function newBoundedMesh(boundSquared: f64, target: f64): BoundedMesh {
  return new BoundedMesh(boundSquared, target);
}

export function excuse(mesh: BoundedMesh, face: i32): void {
  mesh.excuse(face);
}

export function newFlatConstraints(mesh: BlockMesh): FlatConstraints {
  return new FlatConstraints(mesh);
}

export function newCurvedConstraints(mesh: BlockMesh): CurvedConstraints {
  return new CurvedConstraints(mesh);
}

export function newImprover(
  mesh: BlockMesh,
  rules: ConstraintRules | null,
  addsNoPoints: bool,
): Improver {
  return new Improver(mesh, rules, addsNoPoints);
}

export function improve(improver: Improver, target: f64, polish: f64, isThorough: bool): bool {
  return improver.run(target, polish, isThorough);
}
