import { IntList } from '../../base/arrays.js';
import { firstOnSameVertices } from '../equal-rows.js';
import type { TriangleSurface } from '../surface.js';
import { nextCorner } from '../topology.js';

/** One triangle for each set of three vertices, of which the given ones are *copies*. */
export interface Distinct extends TriangleSurface {
  /** For each copy, its triangle. */
  indexOf: Int32Array;
  /** For each copy: 1 if it faces like its triangle, else -1. */
  senses: Int8Array;
}

export function distinctTriangles({ vertices, triangles }: TriangleSurface): Distinct {
  const indexOf = firstOnSameVertices(triangles);
  const senses = new Int8Array(indexOf.length).fill(1);
  const corners = new IntList(triangles.length);
  for (let t = 0; t < indexOf.length; t++) {
    const first = indexOf[t];
    if (first === t) {
      indexOf[t] = corners.length / 3;
      corners.push3(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]);
    } else {
      const start = triangles.indexOf(triangles[3 * t], 3 * first);
      indexOf[t] = indexOf[first];
      senses[t] = triangles[nextCorner(start)] === triangles[3 * t + 1] ? 1 : -1;
    }
  }
  return { vertices, triangles: corners.view(), indexOf, senses };
}
