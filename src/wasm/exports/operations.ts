import { IntList } from '../base/int-list';
import { ConstrainedMesh } from '../triangulation/constrained-mesh';
import { Cavity } from '../triangulation/operations/cavity';
import { ConstraintFan } from '../triangulation/operations/constraint-fan';
import { EdgeRemoval } from '../triangulation/operations/edge-removal';
import { FaceRemoval } from '../triangulation/operations/face-removal';
import { FlipLimits, FlipRule, HostFlipRule } from '../triangulation/operations/flip-rules';
import { Placer } from '../triangulation/operations/placer';
import { Shell } from '../triangulation/operations/shell';
import { ShellTransformation } from '../triangulation/operations/shell-transformation';

export { collapse, rateCollapse } from '../triangulation/operations/collapse';

export function newShell(mesh: ConstrainedMesh): Shell {
  return new Shell(mesh);
}

export function gatherShell(shell: Shell, tet: i32, a: i32, b: i32): bool {
  return shell.gather(tet, a, b);
}

export function shellConstraints(shell: Shell): IntList {
  return shell.constraints;
}

export function isShellFrozen(shell: Shell): bool {
  return shell.isFrozen;
}

export function shellPatch(shell: Shell): i32 {
  return shell.patch;
}

export function newConstraintFan(mesh: ConstrainedMesh): ConstraintFan {
  return new ConstraintFan(mesh);
}

export function fanStar(fan: ConstraintFan): IntList {
  return fan.star;
}

export function fanConstraints(fan: ConstraintFan): IntList {
  return fan.constraints;
}

export function fanCreaseEnds(fan: ConstraintFan): IntList {
  return fan.creaseEnds;
}

export function gatherFan(fan: ConstraintFan, vertex: i32): i32 {
  return fan.gather(vertex);
}

export function listFanConstraints(fan: ConstraintFan): bool {
  return fan.listConstraints();
}

export function newCavity(mesh: ConstrainedMesh): Cavity {
  return new Cavity(mesh);
}

export function cavityFaces(cavity: Cavity): IntList {
  return cavity.faces;
}

export function startCavityAt(cavity: Cavity, tet: i32): void {
  cavity.startAt(tet);
}

export function startCavityAround(cavity: Cavity, shell: Shell): void {
  cavity.startAround(shell);
}

export function startCavityAtStar(cavity: Cavity, star: IntList): void {
  cavity.startAtStar(star);
}

export function takeIntoCavity(cavity: Cavity, tet: i32): void {
  cavity.take(tet);
}

export function cavityHolds(cavity: Cavity, tet: i32): bool {
  return cavity.holds(tet);
}

export function growByConflict(cavity: Cavity, vertex: i32): void {
  cavity.growByConflict(vertex);
}

export function listCavityFaces(cavity: Cavity): void {
  cavity.listFaces();
}

export function makeStarShaped(cavity: Cavity, vertex: i32): bool {
  return cavity.makeStarShaped(vertex);
}

export function keepsRegular(cavity: Cavity, vertex: i32): bool {
  return cavity.keepsRegular(vertex);
}

export function keepsEdge(cavity: Cavity, a: i32, b: i32): bool {
  return cavity.keepsEdge(a, b);
}

export function fillCavity(cavity: Cavity, vertex: i32): void {
  cavity.fill(vertex);
}

export function newHostFlipRule(): HostFlipRule {
  return new HostFlipRule();
}

export function newFlipLimits(): FlipLimits {
  return new FlipLimits();
}

export function newEdgeRemoval(
  mesh: ConstrainedMesh,
  rule: FlipRule,
  limits: FlipLimits | null,
): EdgeRemoval {
  return new EdgeRemoval(mesh, rule, limits);
}

export function removeEdge(edges: EdgeRemoval, tet: i32, a: i32, b: i32, threshold: f64): bool {
  return edges.remove(tet, a, b, threshold);
}

export function newFaceRemoval(mesh: ConstrainedMesh): FaceRemoval {
  return new FaceRemoval(mesh);
}

export function removeFace(faces: FaceRemoval, face: i32, threshold: f64): bool {
  return faces.remove(face, threshold);
}

export function newShellTransformation(
  mesh: ConstrainedMesh,
  edges: EdgeRemoval,
): ShellTransformation {
  return new ShellTransformation(mesh, edges);
}

export function forceEdgeAway(
  shells: ShellTransformation,
  tet: i32,
  a: i32,
  b: i32,
  depth: i32,
  threshold: f64,
  apex: i32,
): bool {
  return shells.force(tet, a, b, depth, threshold, apex);
}

export function newPlacer(mesh: ConstrainedMesh): Placer {
  return new Placer(mesh);
}

export function placerFaces(placer: Placer): IntList {
  return placer.faces;
}

export function addPlacerFace(placer: Placer, corner: i32): void {
  placer.addFace(corner);
}

export function addPlacerTriangle(placer: Placer, a: i32, b: i32, c: i32): void {
  placer.addTriangle(a, b, c);
}

export function worstOnFaces(placer: Placer, vertex: i32, threshold: f64): f64 {
  return placer.worst(vertex, threshold);
}

export function relax(placer: Placer, vertex: i32): void {
  placer.relax(vertex);
}

export function climb(placer: Placer, vertex: i32, worst: f64, goal: f64): f64 {
  return placer.climb(vertex, worst, goal);
}
