import { include, type Box } from './box.js';
import { normalAt } from './vectors.js';

/** Below this squared sine of its first angle, a triangle's computed normal is noise. */
const FLAT = 1e-20;

/** Writes the cross product of two sides, and then its length: twice the area. */
export function triangleNormal(
  vertices: Float64Array,
  triangles: Int32Array,
  t: number,
  out: Float64Array,
): void {
  const a = 3 * triangles[3 * t];
  const b = 3 * triangles[3 * t + 1];
  const c = 3 * triangles[3 * t + 2];
  out[3] = normalAt(vertices, a, b, c, out);
}

const normal = new Float64Array(4);

export function triangleArea(vertices: Float64Array, triangles: Int32Array, t: number): number {
  triangleNormal(vertices, triangles, t, normal);
  return normal[3] / 2;
}

/** False only if the triangle's own box or its plane certainly misses the closed box. */
export function triangleMayTouchBox(
  vertices: Float64Array,
  triangles: Int32Array,
  t: number,
  box: Box,
): boolean {
  triangleNormal(vertices, triangles, t, normal);
  // Heights along the normal, above the first corner. They hold however inexact the normal is.
  let boxLow = 0;
  let boxHigh = 0;
  let heightB = 0;
  let heightC = 0;
  let magnitude = 0;
  for (let axis = 0; axis < 3; axis++) {
    const a = vertices[3 * triangles[3 * t] + axis];
    const b = vertices[3 * triangles[3 * t + 1] + axis];
    const c = vertices[3 * triangles[3 * t + 2] + axis];
    const low = Math.min(a, b, c);
    const high = Math.max(a, b, c);
    if (low > box[axis + 3] || high < box[axis]) return false;
    const from = normal[axis] * (Math.max(box[axis], low) - a);
    const to = normal[axis] * (Math.min(box[axis + 3], high) - a);
    boxLow += Math.min(from, to);
    boxHigh += Math.max(from, to);
    heightB += normal[axis] * (b - a);
    heightC += normal[axis] * (c - a);
    magnitude += Math.abs(normal[axis]) * (high - low);
  }
  const thickness = Math.abs(heightB) + Math.abs(heightC) + 16 * Number.EPSILON * magnitude;
  return boxLow <= thickness && boxHigh >= -thickness;
}

/** A search for the surface point nearest to a given one, fed one triangle at a time. */
export class NearestPoint {
  x = NaN;
  y = NaN;
  z = NaN;
  /** To the nearest point so far, or the reach before there is one. */
  squaredDistance = NaN;
  /** -1 until a triangle within reach has been offered. */
  triangle = -1;
  readonly point = new Float64Array(3);

  constructor(
    private readonly vertices: Float64Array,
    private readonly triangles: Int32Array,
  ) {}

  get hasFound(): boolean {
    return this.triangle >= 0;
  }

  start(x: number, y: number, z: number, reach: number): void {
    this.x = x;
    this.y = y;
    this.z = z;
    this.squaredDistance = reach * reach;
    this.triangle = -1;
  }

  offer(t: number): void {
    const { vertices, triangles } = this;
    const a = 3 * triangles[3 * t];
    const b = 3 * triangles[3 * t + 1];
    const c = 3 * triangles[3 * t + 2];
    const ux = vertices[b] - vertices[a];
    const uy = vertices[b + 1] - vertices[a + 1];
    const uz = vertices[b + 2] - vertices[a + 2];
    const vx = vertices[c] - vertices[a];
    const vy = vertices[c + 1] - vertices[a + 1];
    const vz = vertices[c + 2] - vertices[a + 2];
    const px = this.x - vertices[a];
    const py = this.y - vertices[a + 1];
    const pz = this.z - vertices[a + 2];
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    const nn = nx * nx + ny * ny + nz * nz;
    const flat = nn <= FLAT * (ux * ux + uy * uy + uz * uz) * (vx * vx + vy * vy + vz * vz);
    const height = nx * px + ny * py + nz * pz;
    if (!flat && height * height > this.squaredDistance * nn) return;

    // Barycentric weights of the foot of the perpendicular, times nn.
    const mx = py * nz - pz * ny;
    const my = pz * nx - px * nz;
    const mz = px * ny - py * nx;
    const weightB = -(mx * vx + my * vy + mz * vz);
    const weightC = mx * ux + my * uy + mz * uz;
    const weightA = nn - weightB - weightC;
    if (flat || weightA < 0) this.offerEdge(t, b, c);
    if (flat || weightB < 0) this.offerEdge(t, c, a);
    if (flat || weightC < 0) this.offerEdge(t, a, b);
    if (flat || weightA < 0 || weightB < 0 || weightC < 0) return;

    const drop = height / nn;
    this.squaredDistance = height * drop;
    this.triangle = t;
    this.point[0] = vertices[a] + (px - drop * nx);
    this.point[1] = vertices[a + 1] + (py - drop * ny);
    this.point[2] = vertices[a + 2] + (pz - drop * nz);
  }

  private offerEdge(t: number, from: number, to: number): void {
    const { vertices, point } = this;
    const ex = vertices[to] - vertices[from];
    const ey = vertices[to + 1] - vertices[from + 1];
    const ez = vertices[to + 2] - vertices[from + 2];
    const px = this.x - vertices[from];
    const py = this.y - vertices[from + 1];
    const pz = this.z - vertices[from + 2];
    const along = (px * ex + py * ey + pz * ez) / (ex * ex + ey * ey + ez * ez);
    const s = along > 0 ? (along < 1 ? along : 1) : 0;
    const dx = px - s * ex;
    const dy = py - s * ey;
    const dz = pz - s * ez;
    const squaredDistance = dx * dx + dy * dy + dz * dz;
    if (!(squaredDistance <= this.squaredDistance)) return;
    this.squaredDistance = squaredDistance;
    this.triangle = t;
    point[0] = vertices[from] + s * ex;
    point[1] = vertices[from + 1] + s * ey;
    point[2] = vertices[from + 2] + s * ez;
  }
}

/** Keeps a point within a triangle's box, which puts it exactly on an axis-aligned triangle. */
export function clampToTriangleBox(
  vertices: Float64Array,
  triangles: Int32Array,
  t: number,
  points: Float64Array,
  at: number,
): void {
  for (let axis = 0; axis < 3; axis++) {
    const a = vertices[3 * triangles[3 * t] + axis];
    const b = vertices[3 * triangles[3 * t + 1] + axis];
    const c = vertices[3 * triangles[3 * t + 2] + axis];
    const value = points[at + axis];
    if (value < a && value < b && value < c) points[at + axis] = Math.min(a, b, c);
    if (value > a && value > b && value > c) points[at + axis] = Math.max(a, b, c);
  }
}

/** Grows `box` in place to hold the triangle. */
export function includeTriangle(box: Box, p: Float64Array, triangles: Int32Array, t: number): void {
  for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
    const at = 3 * triangles[corner];
    include(box, p[at], p[at + 1], p[at + 2]);
  }
}
