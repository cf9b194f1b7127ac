import { resized, type IntList } from '../../base/arrays.js';
import type { TriangleSurface } from '../surface.js';
import { nextCorner, previousCorner } from '../topology.js';

/** What a vertex stands for, from the freest to the most bound. */
export const enum Role {
  Free,
  Crease,
  Corner,
  Fixed,
}

/** A surface on its way to being simplified. Plain data. */
export interface Draft extends TriangleSurface {
  roles: Uint8Array;
  /** An input triangle for each triangle. */
  sources: Int32Array;
}

/** Triangles with a list of corners for each vertex. They need not be oriented alike. */
export class EditableSurface implements Draft {
  vertices: Float64Array;
  triangles: Int32Array;
  roles: Uint8Array;
  sources: Int32Array;
  /** 1 for each vertex that stays as it is, with its edges. */
  isLocked: Uint8Array;
  vertexCount: number;
  triangleCount: number;
  /** The lists of corners, which end in -1. */
  first: Int32Array;
  next: Int32Array;

  /** Works on a copy. */
  constructor(draft: Draft, isLocked: Uint8Array) {
    this.isLocked = isLocked.slice();
    this.vertices = new Float64Array(draft.vertices);
    this.triangles = new Int32Array(draft.triangles);
    this.roles = draft.roles.slice();
    this.sources = draft.sources.slice();
    this.vertexCount = draft.roles.length;
    this.triangleCount = draft.sources.length;
    this.first = new Int32Array(this.vertexCount).fill(-1);
    this.next = new Int32Array(this.triangles.length);
    for (let corner = 0; corner < this.next.length; corner++) this.link(corner);
  }

  /** Without the removed triangles, whose corners are -1, and the unused vertices. */
  toDraft(): Draft {
    const vertices = new Float64Array(3 * this.vertexCount);
    const roles = new Uint8Array(this.vertexCount);
    const renamed = new Int32Array(this.vertexCount);
    let count = 0;
    for (let vertex = 0; vertex < this.vertexCount; vertex++) {
      if (this.first[vertex] < 0) continue;
      for (let axis = 0; axis < 3; axis++)
        vertices[3 * count + axis] = this.vertices[3 * vertex + axis];
      roles[count] = this.roles[vertex];
      renamed[vertex] = count++;
    }
    const corners = this.triangles.subarray(0, 3 * this.triangleCount);
    return {
      vertices: vertices.subarray(0, 3 * count),
      roles: roles.subarray(0, count),
      triangles: corners.filter((vertex) => vertex >= 0).map((vertex) => renamed[vertex]),
      sources: this.sources.subarray(0, this.triangleCount).filter((_, t) => corners[3 * t] >= 0),
    };
  }

  addMidpoint(a: number, b: number, role: Role): number {
    const vertex = this.vertexCount++;
    if (vertex === this.roles.length) {
      this.vertices = resized(this.vertices, 6 * vertex);
      this.roles = resized(this.roles, 2 * vertex);
      this.isLocked = resized(this.isLocked, 2 * vertex);
      this.first = resized(this.first, 2 * vertex);
    }
    const p = this.vertices;
    for (let axis = 0; axis < 3; axis++)
      p[3 * vertex + axis] = (p[3 * a + axis] + p[3 * b + axis]) / 2;
    this.roles[vertex] = role;
    this.first[vertex] = -1;
    return vertex;
  }

  /** Puts the middle in place of b in a triangle on the edge ab, and returns the other half. */
  halve(t: number, a: number, b: number, middle: number): number {
    const half = this.triangleCount++;
    if (half === this.sources.length) {
      this.triangles = resized(this.triangles, 6 * half);
      this.next = resized(this.next, 6 * half);
      this.sources = resized(this.sources, 2 * half);
    }
    this.sources[half] = this.sources[t];
    for (let i = 0; i < 3; i++) {
      const vertex = this.triangles[3 * t + i];
      this.triangles[3 * half + i] = vertex === a ? middle : vertex;
      this.link(3 * half + i);
    }
    const corner = this.cornerOf(t, b);
    this.triangles[corner] = middle;
    this.relink(corner, b);
    return half;
  }

  /** Brings the lists up to date with a corner that was at another vertex. */
  relink(corner: number, former: number): void {
    const { first, next } = this;
    let before = first[former];
    if (before === corner) first[former] = next[corner];
    else {
      while (next[before] !== corner) before = next[before];
      next[before] = next[corner];
    }
    if (this.triangles[corner] >= 0) this.link(corner);
  }

  private link(corner: number): void {
    this.next[corner] = this.first[this.triangles[corner]];
    this.first[this.triangles[corner]] = corner;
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

  /** A triangle on the edge ab other than the given one, or -1. */
  triangleOn(a: number, b: number, except = -1): number {
    for (let corner = this.first[a]; corner >= 0; corner = this.next[corner]) {
      const t = (corner / 3) | 0;
      if (t !== except && this.triangles[corner] === a && this.cornerOf(t, b) >= 0) return t;
    }
    return -1;
  }

  listNeighbours(vertex: number, out: IntList): void {
    out.length = 0;
    for (let corner = this.first[vertex]; corner >= 0; corner = this.next[corner]) {
      const after = this.triangles[nextCorner(corner)];
      const before = this.triangles[previousCorner(corner)];
      if (out.indexOf(after) < 0) out.push(after);
      if (out.indexOf(before) < 0) out.push(before);
    }
  }
}
