// Measures how far some triangles lie from the reference, at a grid of points on each.
import { zeros } from '../base/arrays';
import { FloatList } from '../base/float-list';
import { findNear, foundSquared, isWithin } from './reference';
import { distanceSquaredAt } from './vectors';

const MAX_STEPS: f64 = 6;

export let measuredVertices = zeros<f64>(0);
export let measuredTriangles = zeros<i32>(0);
/** The points beyond the limit: x, y, z and the triangle of each. */
export let strays = zeros<f64>(0);
export let strayCount = 0;

const found = new FloatList();
let isSeen = zeros<u8>(0);
let count = 0;
let squaredLimit: f64 = 0;
let squaredFarthest: f64 = 0;
let latest = -1;

/** Makes room. The caller fills in the vertices and the triangles. */
export function openMeasured(vertexCount: i32, triangleCount: i32): void {
  measuredVertices = zeros<f64>(3 * vertexCount);
  measuredTriangles = zeros<i32>(3 * triangleCount);
  isSeen = zeros<u8>(vertexCount);
  count = triangleCount;
}

/** The grid is about `spacing` wide. Returns the largest distance that is within the limit. */
export function measureDeviation(spacing: f64, limit: f64): f64 {
  squaredLimit = limit * limit;
  for (let t = 0; t < count; t++) {
    let longest: f64 = 0;
    for (let i = 0; i < 3; i++) {
      const from = measuredTriangles[3 * t + i];
      const to = measuredTriangles[3 * t + ((i + 1) % 3)];
      if (!isSeen[from]) visit(t, from, from, from, 0, 0);
      isSeen[from] = 1;
      const length = Math.sqrt(distanceSquaredAt(measuredVertices, 3 * from, 3 * to));
      const steps = min(MAX_STEPS, ceil(length / spacing));
      // The triangle beyond runs the other way, and measures the other half.
      for (let k: f64 = 1; 2 * k <= steps; k++) visit(t, from, to, to, k / steps, 0);
      longest = max(longest, steps);
    }
    if (longest > 1) visitInside(t, max(3, longest));
  }
  strays = found.data;
  strayCount = found.length / 4;
  return Math.sqrt(squaredFarthest);
}

function visitInside(t: i32, steps: f64): void {
  const a = measuredTriangles[3 * t];
  const b = measuredTriangles[3 * t + 1];
  const c = measuredTriangles[3 * t + 2];
  for (let i: f64 = 1; i < steps; i++) {
    for (let j: f64 = 1; i + j < steps; j++) visit(t, a, b, c, i / steps, j / steps);
  }
}

function visit(t: i32, a: i32, b: i32, c: i32, u: f64, v: f64): void {
  const x = coordinate(3 * a, 3 * b, 3 * c, u, v);
  const y = coordinate(3 * a + 1, 3 * b + 1, 3 * c + 1, u, v);
  const z = coordinate(3 * a + 2, 3 * b + 2, 3 * c + 2, u, v);
  if (isWithin(latest, x, y, z, squaredFarthest)) return;
  latest = findNear(x, y, z, squaredFarthest, squaredFarthest);
  if (latest < 0) latest = findNear(x, y, z, squaredLimit, 0);
  if (latest >= 0) {
    squaredFarthest = max(squaredFarthest, foundSquared);
    return;
  }
  found.push(x);
  found.push(y);
  found.push(z);
  found.push(f64(t));
}

function coordinate(a: i32, b: i32, c: i32, u: f64, v: f64): f64 {
  const p = measuredVertices;
  return p[a] + u * (p[b] - p[a]) + v * (p[c] - p[a]);
}
