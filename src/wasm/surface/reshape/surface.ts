// Triangles with a list of corners at each vertex, so that an edge may have any number of them.
// The arrays never grow: their spare room is the budget for splits.
import { zeros } from '../../base/arrays';
import { IntList } from '../../base/int-list';
import { distanceSquaredAt, squaredToTriangle } from '../vectors';

/** An edit makes at most this many triangles. Flips thin out the larger fans first. */
export const MAX_HEIRS = 48;

export let vertices = zeros<f64>(0);
/** The corners of a removed triangle are -1. */
export let triangles = zeros<i32>(0);
/** The given triangle that each descends from. */
export let sources = zeros<i32>(0);
/** For each given triangle, from 0. The borders between labels are creases. */
export let labels = zeros<i32>(0);
/** For each given triangle, whether it has the outside in front. */
export let isOuter = zeros<u8>(0);
/** For each vertex, whether it is on a large, very thin wall, whose triangles are not split. */
export let isOnPanel = zeros<u8>(0);
/** For each triangle, a given one whose flat face it lies in; or -1. */
export let faces = zeros<i32>(0);
/** For each given triangle of a flat face: the face's unit normal, and then a point in it. */
export let planes = zeros<f64>(0);
/** Of unit length. */
export let normals = zeros<f64>(0);
/** Doubled. */
export let areas = zeros<f64>(0);
/** From 0 for a flat triangle to 1 for an equilateral one. */
export let shapes = zeros<f64>(0);
/** The lists of corners, which end in -1. */
export let first = zeros<i32>(0);
export let next = zeros<i32>(0);
let previous = zeros<i32>(0);
export let valences = zeros<i32>(0);
export let vertexCount: i32;
export let triangleCount: i32;
/** The first so many triangles reach out of the block, and must stay. Their vertices are its rim. */
export let fixedCount: i32;
export let isOnRim = zeros<u8>(0);
/** Where an edit tries out its vertex, and the first of its triangles. */
export let trialVertex: i32;
export let trialTriangle: i32;

/** Makes room. The caller fills in the vertices and what is given for each triangle. */
export function openSurface(givenVertices: i32, givenTriangles: i32, spareVertices: i32): void {
  vertexCount = givenVertices;
  triangleCount = givenTriangles;
  trialVertex = vertexCount + spareVertices;
  trialTriangle = triangleCount + 2 * spareVertices;
  const slots = trialTriangle + MAX_HEIRS;
  vertices = zeros<f64>(3 * trialVertex + 3);
  first = zeros<i32>(trialVertex + 1);
  valences = zeros<i32>(trialVertex + 1);
  isOnRim = zeros<u8>(trialVertex + 1);
  triangles = zeros<i32>(3 * slots);
  next = zeros<i32>(3 * slots);
  previous = zeros<i32>(3 * slots);
  sources = zeros<i32>(slots);
  labels = zeros<i32>(triangleCount);
  isOuter = zeros<u8>(triangleCount);
  isOnPanel = zeros<u8>(trialVertex);
  faces = zeros<i32>(slots);
  planes = zeros<f64>(6 * triangleCount);
  normals = zeros<f64>(3 * slots);
  areas = zeros<f64>(slots);
  shapes = zeros<f64>(slots);
}

export function linkSurface(fixed: i32): void {
  fixedCount = fixed;
  first.fill(-1, 0, vertexCount);
  for (let corner = 0; corner < 3 * triangleCount; corner++) link(corner);
  for (let corner = 0; corner < 3 * fixed; corner++) isOnRim[triangles[corner]] = 1;
  for (let t = 0; t < triangleCount; t++) sources[t] = t;
  measureAll();
}

export function measureAll(): void {
  for (let t = 0; t < triangleCount; t++) measure(t);
}

export function nextCorner(corner: i32): i32 {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

export function previousCorner(corner: i32): i32 {
  return corner % 3 === 0 ? corner + 2 : corner - 1;
}

export function isAlive(t: i32): bool {
  return triangles[3 * t] >= 0;
}

export function labelOf(t: i32): i32 {
  return labels[sources[t]];
}

/** Whether the budget allows one more vertex, on an edge with so many triangles. */
export function hasRoomFor(count: i32): bool {
  return vertexCount < trialVertex && triangleCount + count <= trialTriangle;
}

/** Brings a triangle's normal, area and shape up to date. */
export function measure(t: i32): void {
  const p = vertices;
  const a = 3 * triangles[3 * t];
  const b = 3 * triangles[3 * t + 1];
  const c = 3 * triangles[3 * t + 2];
  const ux = p[b] - p[a];
  const uy = p[b + 1] - p[a + 1];
  const uz = p[b + 2] - p[a + 2];
  const vx = p[c] - p[a];
  const vy = p[c + 1] - p[a + 1];
  const vz = p[c + 2] - p[a + 2];
  const x = uy * vz - uz * vy;
  const y = uz * vx - ux * vz;
  const z = ux * vy - uy * vx;
  const area = Math.sqrt(x * x + y * y + z * z);
  const scale: f64 = area > 0 ? 1 / area : 0;
  normals[3 * t] = x * scale;
  normals[3 * t + 1] = y * scale;
  normals[3 * t + 2] = z * scale;
  const squares =
    distanceSquaredAt(p, a, b) + distanceSquaredAt(p, b, c) + distanceSquaredAt(p, c, a);
  areas[t] = area;
  shapes[t] = area > 0 ? (Math.sqrt(12) * area) / squares : 0;
}

/** Puts a vertex at a share of the way from a to b. */
export function placeBetween(vertex: i32, a: i32, b: i32, share: f64): void {
  const p = vertices;
  for (let axis = 0; axis < 3; axis++) {
    p[3 * vertex + axis] = p[3 * a + axis] + share * (p[3 * b + axis] - p[3 * a + axis]);
  }
}

export function addVertex(a: i32, b: i32, share: f64): i32 {
  const vertex = vertexCount++;
  placeBetween(vertex, a, b, share);
  first[vertex] = -1;
  return vertex;
}

/** Puts the middle in place of b in a triangle on the edge ab, and returns the other half. */
export function halve(t: i32, a: i32, b: i32, middle: i32): i32 {
  const half = triangleCount++;
  sources[half] = sources[t];
  faces[half] = faces[t];
  for (let i = 0; i < 3; i++) {
    const vertex = triangles[3 * t + i];
    triangles[3 * half + i] = vertex === a ? middle : vertex;
    link(3 * half + i);
  }
  setCorner(cornerOf(t, b), middle);
  measure(t);
  measure(half);
  return half;
}

/** Gives a corner another vertex, or none for -1. */
export function setCorner(corner: i32, vertex: i32): void {
  const former = triangles[corner];
  if (former === vertex) return;
  if (previous[corner] < 0) first[former] = next[corner];
  else next[previous[corner]] = next[corner];
  if (next[corner] >= 0) previous[next[corner]] = previous[corner];
  valences[former] -= 1;
  triangles[corner] = vertex;
  if (vertex >= 0) link(corner);
}

function link(corner: i32): void {
  const vertex = triangles[corner];
  const head = first[vertex];
  next[corner] = head;
  previous[corner] = -1;
  if (head >= 0) previous[head] = corner;
  first[vertex] = corner;
  valences[vertex] += 1;
}

/** -1 if the triangle lacks the vertex. */
export function cornerOf(t: i32, vertex: i32): i32 {
  if (triangles[3 * t] === vertex) return 3 * t;
  if (triangles[3 * t + 1] === vertex) return 3 * t + 1;
  return triangles[3 * t + 2] === vertex ? 3 * t + 2 : -1;
}

/** The third vertex of a triangle on the edge ab. */
export function apexOf(t: i32, a: i32, b: i32): i32 {
  return triangles[3 * t] + triangles[3 * t + 1] + triangles[3 * t + 2] - a - b;
}

/** Lists the triangles on the edge ab, and returns their number. */
export function trianglesOn(a: i32, b: i32, out: IntList): i32 {
  const from = valences[a] <= valences[b] ? a : b;
  out.length = 0;
  for (let corner = first[from]; corner >= 0; corner = next[corner]) {
    if (cornerOf(corner / 3, a + b - from) >= 0) out.push(corner / 3);
  }
  return out.length;
}

/** The cosine of the turn from one triangle to another on the edge ab, however they face. */
export function foldCosine(t: i32, u: i32, a: i32, b: i32): f64 {
  const runsAlike =
    (triangles[nextCorner(cornerOf(t, a))] === b) === (triangles[nextCorner(cornerOf(u, a))] === b);
  return runsAlike ? -agreement(t, u) : agreement(t, u);
}

/** The cosine between two triangles' normals. */
export function agreement(t: i32, u: i32): f64 {
  const n = normals;
  return n[3 * t] * n[3 * u] + n[3 * t + 1] * n[3 * u + 1] + n[3 * t + 2] * n[3 * u + 2];
}

export function distance(a: i32, b: i32): f64 {
  return Math.sqrt(distanceSquaredAt(vertices, 3 * a, 3 * b));
}

/** The squared distance from x, y, z to a triangle; or any larger value, if above `limit`. */
export function squaredTo(t: i32, x: f64, y: f64, z: f64, limit: f64): f64 {
  const a = 3 * triangles[3 * t];
  const b = 3 * triangles[3 * t + 1];
  return squaredToTriangle(vertices, a, b, 3 * triangles[3 * t + 2], x, y, z, limit);
}

/** The signed distance from the plane of a flat face to a vertex. */
export function heightOver(face: i32, vertex: i32): f64 {
  let height: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    height += planes[6 * face + axis] * (vertices[3 * vertex + axis] - planes[6 * face + 3 + axis]);
  }
  return height;
}

/** A side is named by the corner that it leaves. */
export function lengthOf(side: i32): f64 {
  return distance(triangles[side], triangles[nextCorner(side)]);
}

export function longestSide(t: i32): i32 {
  const side = lengthOf(3 * t + 1) > lengthOf(3 * t) ? 3 * t + 1 : 3 * t;
  return lengthOf(3 * t + 2) > lengthOf(side) ? 3 * t + 2 : side;
}

/** The shorter of the two other sides of a side's triangle. */
export function shorterBeside(side: i32): i32 {
  const after = nextCorner(side);
  const before = previousCorner(side);
  return lengthOf(after) <= lengthOf(before) ? after : before;
}
