import { shared } from '../base/arrays.js';
import type { TriangleSurface } from './surface.js';
import type { BvhData } from '../spatial/bvh.js';
import { triangleNormal } from '../geometry/triangle.js';
import { MAX_DEPTH } from '../kernel/surface-terms.js';

/** A node is expanded at points farther than this many of its radii. */
const FAR = 2.5;

/** What each node stores. The moment is the area's (position ⊗ normal), about the centre. */
const enum Term {
  FarSquared = 3,
  Normal = 4,
  Moment = 7,
  Stride = 16,
}

export interface WeightedSurface extends TriangleSurface {
  bvh: BvhData;
  /** What the winding number gains from each triangle's front to its back. */
  weights: Int8Array;
}

/** The first two terms of each node's far field. */
export function expandNodes(surface: WeightedSurface): Float64Array {
  const { boxes, links, order } = surface.bvh;
  const terms = shared(Float64Array, (Term.Stride * links.length) / 2);
  const single = new Float64Array(Term.Stride);
  for (let node = links.length / 2 - 1; node >= 0; node--) {
    const at = Term.Stride * node;
    for (let axis = 0; axis < 3; axis++) {
      const half = (boxes[6 * node + 3 + axis] - boxes[6 * node + axis]) / 2;
      terms[at + axis] = boxes[6 * node + axis] + half;
      terms[at + Term.FarSquared] += (FAR * half) ** 2;
    }
    const link = links[2 * node];
    const count = links[2 * node + 1];
    for (let i = link; i < link + count; i++) {
      expandTriangle(surface, order[i], single);
      addTerms(single, 0, terms, at);
    }
    if (count > 0) continue;
    addTerms(terms, at + Term.Stride, terms, at);
    addTerms(terms, Term.Stride * link, terms, at);
  }
  return terms;
}

const normal = new Float64Array(4);

function expandTriangle(surface: WeightedSurface, t: number, out: Float64Array): void {
  const { vertices, triangles, weights } = surface;
  triangleNormal(vertices, triangles, t, normal);
  for (let axis = 0; axis < 3; axis++) {
    out[axis] = 0;
    for (let i = 3 * t; i < 3 * t + 3; i++) out[axis] += vertices[3 * triangles[i] + axis] / 3;
    out[Term.Normal + axis] = (weights[t] * normal[axis]) / 2;
  }
}

function addTerms(part: Float64Array, from: number, whole: Float64Array, to: number): void {
  for (let i = 0; i < 3; i++) {
    whole[to + Term.Normal + i] += part[from + Term.Normal + i];
    const shift = part[from + i] - whole[to + i];
    for (let j = 0; j < 3; j++) {
      const moment = Term.Moment + 3 * i + j;
      whole[to + moment] += part[from + moment] + shift * part[from + Term.Normal + j];
    }
  }
}

/** The fast generalized winding number of Barill, Dickson, Schmidt, Levin and Jacobson (2018). */
export class WindingNumber {
  private readonly stack = new Int32Array(MAX_DEPTH + 1);
  private readonly point = new Float64Array(3);

  constructor(
    private readonly surface: WeightedSurface,
    private readonly terms: Float64Array,
  ) {}

  at(px: number, py: number, pz: number): number {
    const { terms, stack, point } = this;
    const { links, order } = this.surface.bvh;
    point[0] = px;
    point[1] = py;
    point[2] = pz;
    let angle = 0;
    stack[0] = 0;
    for (let top = 1; top > 0;) {
      const node = stack[--top];
      const at = Term.Stride * node;
      const x = terms[at] - px;
      const y = terms[at + 1] - py;
      const z = terms[at + 2] - pz;
      const squared = x * x + y * y + z * z;
      if (squared > terms[at + Term.FarSquared]) {
        const n = at + Term.Normal;
        const m = at + Term.Moment;
        const dipole = x * terms[n] + y * terms[n + 1] + z * terms[n + 2];
        const trace = terms[m] + terms[m + 4] + terms[m + 8];
        const form =
          x * (x * terms[m] + y * terms[m + 1] + z * terms[m + 2]) +
          y * (x * terms[m + 3] + y * terms[m + 4] + z * terms[m + 5]) +
          z * (x * terms[m + 6] + y * terms[m + 7] + z * terms[m + 8]);
        angle += (dipole + trace - (3 * form) / squared) / (squared * Math.sqrt(squared));
        continue;
      }
      const link = links[2 * node];
      const count = links[2 * node + 1];
      for (let i = link; i < link + count; i++) angle += this.solidAngle(order[i]);
      if (count > 0) continue;
      stack[top++] = link;
      stack[top++] = node + 1;
    }
    return angle / (4 * Math.PI);
  }

  /** Van Oosterom and Strackee (1983), times the weight. */
  private solidAngle(t: number): number {
    const { vertices: p, triangles, weights } = this.surface;
    const { point } = this;
    const a = 3 * triangles[3 * t];
    const b = 3 * triangles[3 * t + 1];
    const c = 3 * triangles[3 * t + 2];
    const ax = p[a] - point[0];
    const ay = p[a + 1] - point[1];
    const az = p[a + 2] - point[2];
    const bx = p[b] - point[0];
    const by = p[b + 1] - point[1];
    const bz = p[b + 2] - point[2];
    const cx = p[c] - point[0];
    const cy = p[c + 1] - point[1];
    const cz = p[c + 2] - point[2];
    const volume = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
    if (volume === 0) return 0;
    const toA = Math.sqrt(ax * ax + ay * ay + az * az);
    const toB = Math.sqrt(bx * bx + by * by + bz * bz);
    const toC = Math.sqrt(cx * cx + cy * cy + cz * cz);
    const spread =
      toA * toB * toC +
      toC * (ax * bx + ay * by + az * bz) +
      toA * (bx * cx + by * cy + bz * cz) +
      toB * (cx * ax + cy * ay + cz * az);
    return 2 * weights[t] * Math.atan2(volume, spread);
  }
}
