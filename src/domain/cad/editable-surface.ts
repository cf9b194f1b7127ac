import { IntList } from '../../base/arrays.js';
import { distanceSquaredAt, normalAt } from '../../geometry/vectors.js';
import type { TriangleSurface } from '../../surface/surface.js';
import { nextCorner, previousCorner } from '../../surface/topology.js';

/** A flip tries out two triangles. */
const TRIAL_TRIANGLES = 2;

/**
 * Triangles with a list of corners at each vertex, so that an edge may have any number of them.
 * The arrays never grow: their spare room is the budget for splits, and costs nothing untouched.
 */
export class EditableSurface implements TriangleSurface {
  readonly vertices: Float64Array;
  /** The corners of a removed triangle are -1. */
  readonly triangles: Int32Array;
  /** The input triangle that each descends from. */
  readonly sources: Int32Array;
  /** The model's face that each triangle lies on. */
  readonly faces: Int32Array;
  /** Of unit length. */
  readonly normals: Float64Array;
  /** Doubled. */
  readonly areas: Float64Array;
  /** From 0 for a flat triangle to 1 for an equilateral one. */
  readonly shapes: Float64Array;
  /** The lists of corners, which end in -1. */
  readonly first: Int32Array;
  readonly next: Int32Array;
  readonly valences: Int32Array;
  vertexCount: number;
  triangleCount: number;
  /** Where an edit tries out its vertex, and the first of its triangles. */
  readonly trialVertex: number;
  readonly trialTriangle: number;
  private readonly previous: Int32Array;

  constructor({ vertices, triangles }: TriangleSurface, faces: Int32Array, spareVertices: number) {
    this.vertexCount = vertices.length / 3;
    this.triangleCount = triangles.length / 3;
    this.trialVertex = this.vertexCount + spareVertices;
    this.trialTriangle = this.triangleCount + 2 * spareVertices;
    const slots = this.trialTriangle + TRIAL_TRIANGLES;
    this.vertices = new Float64Array(3 * this.trialVertex + 3);
    this.first = new Int32Array(this.trialVertex + 1);
    this.valences = new Int32Array(this.trialVertex + 1);
    this.triangles = new Int32Array(3 * slots);
    this.next = new Int32Array(3 * slots);
    this.previous = new Int32Array(3 * slots);
    this.sources = new Int32Array(slots);
    this.faces = new Int32Array(slots);
    this.normals = new Float64Array(3 * slots);
    this.areas = new Float64Array(slots);
    this.shapes = new Float64Array(slots);
    this.vertices.set(vertices);
    this.triangles.set(triangles);
    this.faces.set(faces);
    this.first.fill(-1, 0, this.vertexCount);
    for (let corner = 0; corner < triangles.length; corner++) this.link(corner);
    for (let t = 0; t < this.triangleCount; t++) {
      this.sources[t] = t;
      this.measure(t);
    }
  }

  /** Whether the budget allows one more vertex, on an edge with so many triangles. */
  hasRoomFor(triangles: number): boolean {
    return (
      this.vertexCount < this.trialVertex && this.triangleCount + triangles <= this.trialTriangle
    );
  }

  /** Brings a triangle's normal, area and shape up to date. */
  measure(t: number): void {
    const { vertices: p, triangles, normals } = this;
    const a = 3 * triangles[3 * t];
    const b = 3 * triangles[3 * t + 1];
    const c = 3 * triangles[3 * t + 2];
    const area = normalAt(p, a, b, c, normals, 3 * t);
    const scale = area > 0 ? 1 / area : 0;
    normals[3 * t] *= scale;
    normals[3 * t + 1] *= scale;
    normals[3 * t + 2] *= scale;
    const squares =
      distanceSquaredAt(p, a, b) + distanceSquaredAt(p, b, c) + distanceSquaredAt(p, c, a);
    this.areas[t] = area;
    this.shapes[t] = area > 0 ? (Math.sqrt(12) * area) / squares : 0;
  }

  /** Adds the point at a share of the way from a to b. */
  addVertex(a: number, b: number, share: number): number {
    const vertex = this.vertexCount++;
    const p = this.vertices;
    for (let axis = 0; axis < 3; axis++) {
      p[3 * vertex + axis] = p[3 * a + axis] + share * (p[3 * b + axis] - p[3 * a + axis]);
    }
    this.first[vertex] = -1;
    return vertex;
  }

  /** Puts the middle in place of b in a triangle on the edge ab, and returns the other half. */
  halve(t: number, a: number, b: number, middle: number): number {
    const half = this.triangleCount++;
    this.sources[half] = this.sources[t];
    this.faces[half] = this.faces[t];
    for (let i = 0; i < 3; i++) {
      const vertex = this.triangles[3 * t + i];
      this.triangles[3 * half + i] = vertex === a ? middle : vertex;
      this.link(3 * half + i);
    }
    this.setCorner(this.cornerOf(t, b), middle);
    this.measure(t);
    this.measure(half);
    return half;
  }

  /** Gives a corner another vertex, or none for -1. */
  setCorner(corner: number, vertex: number): void {
    const { first, next, previous, triangles } = this;
    const former = triangles[corner];
    if (former === vertex) return;
    if (previous[corner] < 0) first[former] = next[corner];
    else next[previous[corner]] = next[corner];
    if (next[corner] >= 0) previous[next[corner]] = previous[corner];
    this.valences[former]--;
    triangles[corner] = vertex;
    if (vertex >= 0) this.link(corner);
  }

  private link(corner: number): void {
    const vertex = this.triangles[corner];
    const head = this.first[vertex];
    this.next[corner] = head;
    this.previous[corner] = -1;
    if (head >= 0) this.previous[head] = corner;
    this.first[vertex] = corner;
    this.valences[vertex]++;
  }

  /** -1 if the triangle lacks the vertex. */
  cornerOf(t: number, vertex: number): number {
    const { triangles } = this;
    if (triangles[3 * t] === vertex) return 3 * t;
    if (triangles[3 * t + 1] === vertex) return 3 * t + 1;
    return triangles[3 * t + 2] === vertex ? 3 * t + 2 : -1;
  }

  /** The third vertex of a triangle on the edge ab. */
  apexOf(t: number, a: number, b: number): number {
    const { triangles } = this;
    return triangles[3 * t] + triangles[3 * t + 1] + triangles[3 * t + 2] - a - b;
  }

  /** Lists the triangles on the edge ab, and returns their number. */
  trianglesOn(a: number, b: number, out: IntList): number {
    const from = this.valences[a] <= this.valences[b] ? a : b;
    out.length = 0;
    for (let corner = this.first[from]; corner >= 0; corner = this.next[corner]) {
      const t = (corner / 3) | 0;
      if (this.cornerOf(t, a + b - from) >= 0) out.push(t);
    }
    return out.length;
  }

  /** The cosine between two triangles' normals. */
  agreement(t: number, u: number): number {
    const n = this.normals;
    return n[3 * t] * n[3 * u] + n[3 * t + 1] * n[3 * u + 1] + n[3 * t + 2] * n[3 * u + 2];
  }

  distance(a: number, b: number): number {
    return Math.sqrt(distanceSquaredAt(this.vertices, 3 * a, 3 * b));
  }

  /** A side is named by the corner that it leaves. */
  lengthOf(side: number): number {
    return this.distance(this.triangles[side], this.triangles[nextCorner(side)]);
  }

  longestSide(t: number): number {
    const side = this.lengthOf(3 * t + 1) > this.lengthOf(3 * t) ? 3 * t + 1 : 3 * t;
    return this.lengthOf(3 * t + 2) > this.lengthOf(side) ? 3 * t + 2 : side;
  }

  /** The shorter of the two other sides of a side's triangle. */
  shorterBeside(side: number): number {
    const after = nextCorner(side);
    const before = previousCorner(side);
    return this.lengthOf(after) <= this.lengthOf(before) ? after : before;
  }

  /** The triangles that are left. */
  listTriangles(): Int32Array {
    const alive = new IntList(this.triangleCount);
    for (let t = 0; t < this.triangleCount; t++) {
      if (this.triangles[3 * t] >= 0) alive.push(t);
    }
    return alive.view();
  }
}
