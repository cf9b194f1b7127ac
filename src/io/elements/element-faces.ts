import { IntList } from '../../base/arrays.js';
import { FaceMap } from '../../base/face-map.js';
import type { MeshSource } from '../../triangulation/mesh-source.js';
import { quadsOf, totalOf } from './layer-lists.js';
import { nodeOrderOf } from './node-order.js';

/** Abaqus's faces S1 to S4, each turned to run anticlockwise from outside the tet. */
const FACES = [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3];

/** Finds, while the tets stream by, the element and the face that each marked face is. */
export class ElementFaces {
  /** For each of `markersOfFaces`, from 1; 0 if no element has it. */
  readonly elements: Int32Array;
  /** For each, from 0. */
  readonly faces: Uint8Array;
  private readonly triangleAt: FaceMap;
  private readonly isOnTriangle: Uint8Array;

  constructor(mesh: MeshSource) {
    const { triangles, markers } = mesh;
    const width = nodeOrderOf(mesh).triangle.length;
    this.elements = new Int32Array(markers.length + totalOf(quadsOf(mesh)));
    this.faces = new Uint8Array(this.elements.length);
    this.triangleAt = new FaceMap(markers.length);
    this.isOnTriangle = new Uint8Array(mesh.vertexCount);
    for (const node of triangles) this.isOnTriangle[node] = 1;
    for (let t = 0, at = 0; t < markers.length; t++, at += width) {
      this.triangleAt.set(triangles[at], triangles[at + 1], triangles[at + 2], t);
    }
    // Any three corners of a quadrilateral stand for it.
    const quads = mesh.layers?.quad.nodes ?? [];
    for (let at = 0; at < quads.length; at++) {
      const cornerAt = (step: number): number => quads[(at & ~3) + ((at + step) & 3)];
      this.triangleAt.set(cornerAt(0), cornerAt(1), cornerAt(2), markers.length + (at >> 2));
      this.isOnTriangle[quads[at]] = 1;
    }
  }

  /**
   * The element behind a face has it; the one in front only stands in where there is none. `corners`
   * has three of each of its faces, and is a tet's by default.
   */
  offer(nodes: Int32Array, at: number, element: number, corners = FACES): void {
    const { isOnTriangle, triangleAt, elements } = this;
    for (let face = 0; 3 * face < corners.length; face++) {
      const a = nodes[at + corners[3 * face]];
      const b = nodes[at + corners[3 * face + 1]];
      const c = nodes[at + corners[3 * face + 2]];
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

/** Of the triangles, and then of the quadrilaterals. */
export function markersOfFaces({ markers, layers }: MeshSource): Int32Array {
  return layers ? Int32Array.from([...markers, ...layers.quad.tags]) : markers;
}

/** Each node of these faces once, ascending from 1. */
export function nodeNumbersOf(mesh: MeshSource, members: Int32Array): Int32Array {
  const width = nodeOrderOf(mesh).triangle.length;
  const numbers = new IntList(width * members.length);
  for (const face of members) {
    const quad = face - mesh.markers.length;
    if (quad < 0)
      for (let i = 0; i < width; i++) numbers.push(mesh.triangles[width * face + i] + 1);
    else for (let i = 0; i < 4; i++) numbers.push(mesh.layers!.quad.nodes[4 * quad + i] + 1);
  }
  return numbers
    .view()
    .sort()
    .filter((number, i, sorted) => i === 0 || number !== sorted[i - 1]);
}
