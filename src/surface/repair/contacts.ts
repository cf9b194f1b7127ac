import { emptyBox, grown } from '../../geometry/box.js';
import { orientation } from '../../geometry/point-set.js';
import { includeTriangle } from '../../geometry/triangle.js';
import { normalAt } from '../../geometry/vectors.js';
import { BoxTree, buildBoxTree } from '../../spatial/box-tree.js';
import type { Bvh } from '../../spatial/bvh.js';
import type { Bodies } from './bodies.js';

/** The cosine of the widest angle between two triangles that lie against each other: 25°. */
const PARALLEL = 0.9;

/** Where two triangles of different bodies lie over each other, within a reach. */
export interface Contact {
  t: number;
  u: number;
  area: number;
  /** The range of u's height above t, on t's outer side. */
  lowest: number;
  highest: number;
  /** Whether they go on to part by more than the reach. */
  diverges: boolean;
  isCoplanar: boolean;
}

/** Finds the triangles of solids that face each other, or lie flush and face the same way. */
export class ContactFinder {
  /** For each triangle, the unit normal that leaves its solid. */
  readonly normals: Float64Array;
  readonly areas: Float64Array;
  /** The polygon that is being clipped: two barycentric weights in t, and the height. */
  private polygon: number[] = [];

  constructor(
    private readonly bodies: Bodies,
    private readonly bvh: Bvh,
  ) {
    const { soup, list, bodyOf } = bodies;
    const { vertices: p, triangles } = soup;
    this.normals = new Float64Array(triangles.length);
    this.areas = new Float64Array(bodyOf.length);
    for (let at = 0; at < triangles.length; at += 3) {
      const [a, b, c] = [3 * triangles[at], 3 * triangles[at + 1], 3 * triangles[at + 2]];
      const doubled = normalAt(p, a, b, c, this.normals, at);
      const scale = (list[bodyOf[at / 3]].hollows.length > 0 ? -1 : 1) / (doubled || 1);
      for (let axis = 0; axis < 3; axis++) this.normals[at + axis] *= scale;
      this.areas[at / 3] = doubled / 2;
    }
  }

  /** `reachOf` gives the reach between two bodies: at most `widest`, or 0 to pass them over. */
  find(
    way: 'facing' | 'flush',
    widest: number,
    reachOf: (body: number, other: number) => number,
  ): Contact[] {
    const { soup, list, bodyOf } = this.bodies;
    const boxes = Float64Array.from(list.flatMap(({ box }) => grown(box, widest)));
    const tree = new BoxTree(buildBoxTree(boxes));
    const sense = way === 'facing' ? -1 : 1;
    const contacts: Contact[] = [];
    for (let t = 0; t < bodyOf.length; t++) {
      const body = bodyOf[t];
      if (list[body].kind === 'sheet') continue;
      const tight = emptyBox();
      includeTriangle(tight, soup.vertices, soup.triangles, t);
      const box = grown(tight, widest);
      const isWanted = (other: number): boolean =>
        other > body && list[other].kind !== 'sheet' && reachOf(body, other) > 0;
      if (!tree.inBox(box).some(isWanted)) continue;
      for (const u of this.bvh.inBox(box)) {
        if (sense * this.agreement(t, u) < PARALLEL || !isWanted(bodyOf[u])) continue;
        const contact = this.contactOf(t, u, reachOf(body, bodyOf[u]));
        if (contact) contacts.push(contact);
      }
    }
    return contacts;
  }

  private agreement(t: number, u: number): number {
    const n = this.normals;
    return n[3 * t] * n[3 * u] + n[3 * t + 1] * n[3 * u + 1] + n[3 * t + 2] * n[3 * u + 2];
  }

  private contactOf(t: number, u: number, reach: number): Contact | undefined {
    this.project(u, t);
    this.clip(1, 0, 0, 0);
    this.clip(0, 1, 0, 0);
    this.clip(-1, -1, 0, 1);
    const diverges = this.polygon.some((value, i) => i % 3 === 2 && Math.abs(value) > reach);
    this.clip(0, 0, 1, reach);
    this.clip(0, 0, -1, reach);
    const { polygon } = this;
    let share = 0;
    let lowest = Infinity;
    let highest = -Infinity;
    for (let at = 0; at < polygon.length; at += 3) {
      const next = (at + 3) % polygon.length;
      share += polygon[at] * polygon[next + 1] - polygon[at + 1] * polygon[next];
      lowest = Math.min(lowest, polygon[at + 2]);
      highest = Math.max(highest, polygon[at + 2]);
    }
    // Triangles that lie side by side overlap by their rounding.
    if (!(Math.abs(share) > 1e-12)) return undefined;
    const area = Math.abs(share) * this.areas[t];
    return { t, u, area, lowest, highest, diverges, isCoplanar: this.areCoplanar(t, u) };
  }

  private areCoplanar(t: number, u: number): boolean {
    const { vertices, triangles } = this.bodies.soup;
    const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3);
    return triangles
      .subarray(3 * u, 3 * u + 3)
      .every((d) => orientation(vertices, 3 * a, 3 * b, 3 * c, 3 * d) === 0);
  }

  /** Starts the polygon as u, in the frame of t. */
  private project(u: number, t: number): void {
    const { vertices: p, triangles } = this.bodies.soup;
    const [a, b, c] = [3 * triangles[3 * t], 3 * triangles[3 * t + 1], 3 * triangles[3 * t + 2]];
    const [nx, ny, nz] = [this.normals[3 * t], this.normals[3 * t + 1], this.normals[3 * t + 2]];
    const shown = (i: number, j: number, k: number): number => {
      normalAt(p, i, j, k, scratch);
      return scratch[0] * nx + scratch[1] * ny + scratch[2] * nz;
    };
    const whole = shown(a, b, c);
    this.polygon = [];
    for (let corner = 3 * u; corner < 3 * u + 3; corner++) {
      const d = 3 * triangles[corner];
      const height = (p[d] - p[a]) * nx + (p[d + 1] - p[a + 1]) * ny + (p[d + 2] - p[a + 2]) * nz;
      this.polygon.push(shown(a, d, c) / whole, shown(a, b, d) / whole, height);
    }
  }

  /** Keeps the part where a linear function is not negative (Sutherland and Hodgman, 1974). */
  private clip(first: number, second: number, height: number, constant: number): void {
    const { polygon } = this;
    const valueAt = (at: number): number =>
      first * polygon[at] + second * polygon[at + 1] + height * polygon[at + 2] + constant;
    const kept: number[] = [];
    for (let at = 0; at < polygon.length; at += 3) {
      const next = (at + 3) % polygon.length;
      const here = valueAt(at);
      const there = valueAt(next);
      if (here >= 0) kept.push(polygon[at], polygon[at + 1], polygon[at + 2]);
      if (here >= 0 === there >= 0) continue;
      for (let i = 0; i < 3; i++) {
        kept.push(
          polygon[at + i] + (here / (here - there)) * (polygon[next + i] - polygon[at + i]),
        );
      }
    }
    this.polygon = kept;
  }
}

const scratch = new Float64Array(3);
