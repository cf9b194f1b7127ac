import { DisjointSets } from '../../base/disjoint-sets.js';
import { IntList } from '../../base/arrays.js';
import { nextCorner } from '../topology.js';
import { areCollinear } from '../../geometry/turn.js';

/**
 * Removes the triangles whose three different vertices lie on one line, and returns their number.
 * `faces` has an entry for each triangle, which its pieces inherit.
 *
 * Such triangles, joined by edges, form a seam along a line. Every other triangle with an edge in a
 * seam is split at the seam's vertices within that edge. So a closed surface stays closed, and one
 * pass is enough, since every piece has area.
 */
export function removeCollinearTriangles(
  vertices: Float64Array,
  triangles: IntList,
  faces: IntList,
): number {
  const isCollinear = new Uint8Array(faces.length);
  const collinear = new IntList();
  for (let t = 0, corners = triangles.data; t < faces.length; t++) {
    const a = corners[3 * t];
    const b = corners[3 * t + 1];
    const c = corners[3 * t + 2];
    if (!areCollinear(vertices, 3 * a, 3 * b, 3 * c)) continue;
    isCollinear[t] = 1;
    collinear.push3(a, b, c);
  }
  if (collinear.length === 0) return 0;

  const seams = new Seams(vertices, collinear.view());
  const corners = triangles.copy();
  const sources = faces.copy();
  triangles.length = faces.length = 0;
  for (let t = 0; t < sources.length; t++) {
    if (isCollinear[t]) continue;
    const a = corners[3 * t];
    const b = corners[3 * t + 1];
    const c = corners[3 * t + 2];
    splitTriangle(a, b, c, seams.within(a, b), seams.within(b, c), seams.within(c, a), triangles);
    while (3 * faces.length < triangles.length) faces.push(sources[t]);
  }
  return collinear.length / 3;
}

type Cuts = readonly number[];
export const NONE: Cuts = [];

/** Appends the pieces of abc, given the vertices within each side in order. */
export function splitTriangle(
  a: number,
  b: number,
  c: number,
  ab: Cuts,
  bc: Cuts,
  ca: Cuts,
  out: IntList,
): void {
  if (ab.length > 0) {
    splitTriangle(a, ab[0], c, NONE, NONE, ca, out);
    for (let i = 1; i < ab.length; i++) out.push3(ab[i - 1], ab[i], c);
    splitTriangle(ab[ab.length - 1], b, c, NONE, bc, NONE, out);
  } else if (bc.length + ca.length > 0) {
    splitTriangle(b, c, a, bc, ca, NONE, out);
  } else {
    out.push3(a, b, c);
  }
}

class Seams {
  /** For each edge of a seam, all the seam's vertices in order along its line. */
  private readonly lines = new Map<number, number[]>();
  private readonly isOnSeam: Uint8Array;

  constructor(
    private readonly vertices: Float64Array,
    triangles: Int32Array,
  ) {
    this.isOnSeam = new Uint8Array(vertices.length / 3);
    const seams = new DisjointSets(triangles.length / 3);
    const triangleAt = new Map<number, number>();
    triangles.forEach((vertex, side) => {
      const t = Math.floor(side / 3);
      const key = this.keyOf(vertex, triangles[nextCorner(side)]);
      seams.unite(t, triangleAt.get(key) ?? t);
      triangleAt.set(key, t);
      this.isOnSeam[vertex] = 1;
    });
    const members: Set<number>[] = [];
    triangles.forEach((vertex, corner) => {
      (members[seams.find(Math.floor(corner / 3))] ??= new Set()).add(vertex);
    });
    const lines = members.map((seam) => [...seam].sort((a, b) => this.compare(a, b)));
    for (const [key, t] of triangleAt) this.lines.set(key, lines[seams.find(t)]);
  }

  /** The vertices at which an edge must be cut, in order from its start. */
  within(from: number, to: number): Cuts {
    if (!this.isOnSeam[from] || !this.isOnSeam[to]) return NONE;
    const line = this.lines.get(this.keyOf(from, to));
    if (!line) return NONE;
    const start = this.placeOf(from, line);
    const end = this.placeOf(to, line);
    return start < end ? line.slice(start + 1, end) : line.slice(end + 1, start).reverse();
  }

  private placeOf(vertex: number, line: number[]): number {
    let low = 0;
    for (let high = line.length - 1; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.compare(line[middle], vertex) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private keyOf(a: number, b: number): number {
    return Math.min(a, b) * this.isOnSeam.length + Math.max(a, b);
  }

  /** On a line, the lexicographic order is the order along it. */
  private compare(a: number, b: number): number {
    const p = this.vertices;
    return p[3 * a] - p[3 * b] || p[3 * a + 1] - p[3 * b + 1] || p[3 * a + 2] - p[3 * b + 2];
  }
}
