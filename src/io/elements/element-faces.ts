import { FaceMap } from '../../base/face-map.js';
import type { MeshSource } from '../../triangulation/mesh-source.js';
import { nodeOrderOf } from './node-order.js';

/** Abaqus's faces S1 to S4, each turned to run anticlockwise from outside the tet. */
const FACES = [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3];

/** Finds, while the tets stream by, the element and the face that each triangle is. */
export class ElementFaces {
  /** For each triangle, from 1; 0 if no tet has it. */
  readonly elements: Int32Array;
  /** For each triangle, from 0. */
  readonly faces: Uint8Array;
  private readonly triangleAt: FaceMap;
  private readonly isOnTriangle: Uint8Array;

  constructor(mesh: MeshSource) {
    const { triangles, markers } = mesh;
    const width = nodeOrderOf(mesh).triangle.length;
    this.elements = new Int32Array(markers.length);
    this.faces = new Uint8Array(markers.length);
    this.triangleAt = new FaceMap(markers.length);
    this.isOnTriangle = new Uint8Array(mesh.vertexCount);
    for (const node of triangles) this.isOnTriangle[node] = 1;
    for (let t = 0, at = 0; t < markers.length; t++, at += width) {
      this.triangleAt.set(triangles[at], triangles[at + 1], triangles[at + 2], t);
    }
  }

  /** The tet behind a triangle has it; the one in front only stands in where there is none. */
  offer(tets: Int32Array, at: number, element: number): void {
    const { isOnTriangle, triangleAt, elements } = this;
    for (let face = 0; face < 4; face++) {
      const a = tets[at + FACES[3 * face]];
      const b = tets[at + FACES[3 * face + 1]];
      const c = tets[at + FACES[3 * face + 2]];
      if (!(isOnTriangle[a] && isOnTriangle[b] && isOnTriangle[c])) continue;
      const outward = triangleAt.get(a, b, c);
      if (outward >= 0) this.assign(outward, element, face);
      const inward = triangleAt.get(a, c, b);
      if (inward >= 0 && elements[inward] === 0) this.assign(inward, element, face);
    }
  }

  private assign(triangle: number, element: number, face: number): void {
    this.elements[triangle] = element;
    this.faces[triangle] = face;
  }
}

/** Each node of these triangles once, ascending from 1. */
export function nodeNumbersOf(mesh: MeshSource, members: Int32Array): Int32Array {
  const width = nodeOrderOf(mesh).triangle.length;
  return new Int32Array(width * members.length)
    .map((_, i) => mesh.triangles[width * members[Math.floor(i / width)] + (i % width)] + 1)
    .sort()
    .filter((number, i, sorted) => i === 0 || number !== sorted[i - 1]);
}
