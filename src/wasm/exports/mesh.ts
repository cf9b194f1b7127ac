import { Bytes, Floats, Ints } from '../base/arrays';
import { IntList } from '../base/int-list';
import { PointSet } from '../geometry/point-set';
import { ConstrainedMesh } from '../triangulation/constrained-mesh';
import { Delaunay } from '../triangulation/delaunay';
import { Excerpt } from '../triangulation/excerpt';
import { TetMesh } from '../triangulation/tet-mesh';

export { orientation } from '../geometry/determinants';
export { removeVertex } from '../triangulation/excerpt';

export function newPointSet(): PointSet {
  return new PointSet();
}

export function vertexCountAt(set: PointSet): usize {
  return set.address + offsetof<PointSet>('vertexCount');
}

export function pointsOf(set: PointSet): Floats {
  return set.points;
}

export function setLatticeUnit(set: PointSet, latticeUnit: f64): void {
  set.latticeUnit = latticeUnit;
}

export function setSlack(set: PointSet, slack: f64): void {
  set.slack = slack;
}

export function addPoint(set: PointSet, x: f64, y: f64, z: f64, weight: f64): i32 {
  return set.addPoint(x, y, z, weight);
}

export function addMidpoint(set: PointSet, a: i32, b: i32): i32 {
  return set.addMidpoint(a, b);
}

export function reserveVertices(set: PointSet, count: i32): void {
  set.reserveVertices(count);
}

export function orient(set: PointSet, a: i32, b: i32, c: i32, d: i32): i32 {
  return set.orient(a, b, c, d);
}

export function conflicts(set: PointSet, a: i32, b: i32, c: i32, d: i32, e: i32): bool {
  return set.conflicts(a, b, c, d, e);
}

export function powerAsStored(set: PointSet, a: i32, b: i32, c: i32, d: i32, e: i32): i32 {
  return set.powerAsStored(a, b, c, d, e);
}

export function longTestsOf(set: PointSet): f64 {
  return set.longTests;
}

export function precedes(set: PointSet, a: i32, b: i32): bool {
  return set.precedes(a, b);
}

export function tetCountAt(mesh: TetMesh): usize {
  return mesh.address + offsetof<TetMesh>('tetCount');
}

export function cornersOf(mesh: TetMesh): Ints {
  return mesh.corners;
}

export function neighboursOf(mesh: TetMesh): Ints {
  return mesh.neighbours;
}

export function vertexTetsOf(mesh: TetMesh): Ints {
  return mesh.vertexTet;
}

export function marksOf(mesh: TetMesh): Ints {
  return mesh.marks;
}

export function clearMesh(mesh: TetMesh): void {
  mesh.clear();
}

export function newMark(mesh: TetMesh): i32 {
  return mesh.newMark();
}

export function reserveTets(mesh: TetMesh, count: i32): void {
  mesh.reserveTets(count);
}

export function shortestSideSquared(mesh: TetMesh, face: i32): f64 {
  return mesh.shortestSideSquared(face);
}

export function star(mesh: TetMesh, vertex: i32, out: IntList): bool {
  return mesh.star(vertex, out);
}

export function newDelaunay(): Delaunay {
  return new Delaunay();
}

export function cavityOf(mesh: Delaunay): IntList {
  return mesh.cavity;
}

export function boundaryOf(mesh: Delaunay): IntList {
  return mesh.boundary;
}

export function bornOf(mesh: Delaunay): IntList {
  return mesh.born;
}

export function addFrame(mesh: Delaunay): void {
  mesh.addFrame();
}

export function insert(mesh: Delaunay, vertex: i32, near: i32): bool {
  return mesh.insert(vertex, near);
}

export function locate(mesh: Delaunay, vertex: i32, start: i32): i32 {
  return mesh.locate(vertex, start);
}

export function dig(mesh: Delaunay, vertex: i32, seed: i32): bool {
  return mesh.dig(vertex, seed);
}

export function conflictsWith(mesh: Delaunay, tet: i32, vertex: i32): bool {
  return mesh.conflictsWith(tet, vertex);
}

export function fill(mesh: Delaunay, vertex: i32): void {
  mesh.fill(vertex);
}

export function linkAll(mesh: Delaunay, faces: IntList): void {
  mesh.unlinked.clear();
  for (let i = 0; i < faces.length; i++) mesh.linkToTwin(faces.data[i]);
}

export function newExcerpt(whole: PointSet): Excerpt {
  return new Excerpt(whole);
}

export function triangulateExcerpt(excerpt: Excerpt, vertices: IntList): void {
  excerpt.begin();
  for (let i = 0; i < vertices.length; i++) excerpt.include(vertices.data[i]);
}

export function newConstrainedMesh(): ConstrainedMesh {
  return new ConstrainedMesh();
}

export function constraintsOf(mesh: ConstrainedMesh): Ints {
  return mesh.constraints;
}

export function regionsOf(mesh: ConstrainedMesh): StaticArray<u16> {
  return mesh.regions;
}

export function kindsOf(mesh: ConstrainedMesh): Bytes {
  return mesh.kinds;
}

export function doomedOf(mesh: ConstrainedMesh): IntList {
  return mesh.doomed;
}

export function plannedConstraintsOf(mesh: ConstrainedMesh): IntList {
  return mesh.plannedConstraints;
}

export function setMayBeInverted(mesh: ConstrainedMesh, mayBeInverted: bool): void {
  mesh.mayBeInverted = mayBeInverted;
}

export function clearTags(mesh: ConstrainedMesh): void {
  mesh.clearTags();
}

export function tagHull(mesh: ConstrainedMesh, constraint: i32): void {
  mesh.tagHull(constraint);
}

export function carve(mesh: ConstrainedMesh): void {
  mesh.carve();
}

export function rate(mesh: ConstrainedMesh, a: i32, b: i32, c: i32, d: i32): f64 {
  return mesh.rate(a, b, c, d);
}

export function ratingsOf(mesh: ConstrainedMesh): f64 {
  return f64(mesh.ratings);
}

export function qualityOf(mesh: ConstrainedMesh, tet: i32): f64 {
  return mesh.qualityOf(tet);
}

export function unrate(mesh: ConstrainedMesh, tet: i32): void {
  mesh.unrate(tet);
}

export function findTet(mesh: ConstrainedMesh, a: i32, b: i32, c: i32): i32 {
  return mesh.findTet(a, b, c);
}

export function findFace(mesh: ConstrainedMesh, a: i32, b: i32, c: i32): i32 {
  return mesh.findFace(a, b, c);
}

export function beginPlan(mesh: ConstrainedMesh): void {
  mesh.beginPlan();
}

export function plan(mesh: ConstrainedMesh, a: i32, b: i32, c: i32, d: i32, region: i32): void {
  mesh.plan(a, b, c, d, region);
}

export function replace(mesh: ConstrainedMesh): void {
  mesh.replace();
}
