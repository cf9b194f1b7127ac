import type { TriangleSurface } from './surface.js';

export interface Shells {
  /** Shells are the sets of triangles that shared edges connect, in order of first triangle. */
  shellCount: number;
  /** The shell of each triangle. */
  shellOf: Int32Array;
  /** Six values for each shell, ordered as in a `Box`. */
  shellBoxes: Float64Array;
  /** Edges with an odd number of triangles. With none, crossing parity defines a solid. */
  openEdges: number;
}

export function findShells(surface: TriangleSurface): Shells {
  const parents = new Int32Array(surface.triangles.length / 3);
  for (let t = 0; t < parents.length; t++) parents[t] = t;
  const openEdges = joinAcrossEdges(surface, parents);

  // A parent always precedes its children, so it is numbered before them.
  const shellOf = new Int32Array(parents.length);
  let shellCount = 0;
  for (let t = 0; t < parents.length; t++) {
    shellOf[t] = parents[t] === t ? shellCount++ : shellOf[parents[t]];
  }
  return { shellCount, shellOf, shellBoxes: boxesOf(surface, shellOf, shellCount), openEdges };
}

/** Unites the triangles round each edge, and returns the number of open edges. */
function joinAcrossEdges({ vertices, triangles }: TriangleSurface, parents: Int32Array): number {
  const vertexCount = vertices.length / 3;
  // Each side of a triangle goes in a linked list at its lower vertex.
  const firstSide = new Int32Array(vertexCount).fill(-1);
  const nextSide = new Int32Array(triangles.length);
  const upperVertex = new Int32Array(triangles.length);
  for (let side = 0; side < triangles.length; side++) {
    const from = triangles[side];
    const to = triangles[side % 3 === 2 ? side - 2 : side + 1];
    const lower = from < to ? from : to;
    upperVertex[side] = from + to - lower;
    nextSide[side] = firstSide[lower];
    firstSide[lower] = side;
  }

  const seenFrom = new Int32Array(vertexCount).fill(-1);
  const seenIn = new Int32Array(vertexCount);
  const isOdd = new Uint8Array(vertexCount);
  let openEdges = 0;
  for (let lower = 0; lower < vertexCount; lower++) {
    for (let side = firstSide[lower]; side >= 0; side = nextSide[side]) {
      const upper = upperVertex[side];
      const triangle = (side / 3) | 0;
      if (seenFrom[upper] === lower) {
        unite(parents, triangle, seenIn[upper]);
        isOdd[upper] ^= 1;
      } else {
        seenFrom[upper] = lower;
        seenIn[upper] = triangle;
        isOdd[upper] = 1;
      }
      openEdges += isOdd[upper] ? 1 : -1;
    }
  }
  return openEdges;
}

function unite(parents: Int32Array, a: number, b: number): void {
  while (parents[a] !== a) a = parents[a] = parents[parents[a]];
  while (parents[b] !== b) b = parents[b] = parents[parents[b]];
  if (a < b) parents[b] = a;
  else parents[a] = b;
}

function boxesOf(
  { vertices, triangles }: TriangleSurface,
  shellOf: Int32Array,
  count: number,
): Float64Array {
  const boxes = new Float64Array(6 * count).fill(Infinity);
  for (let shell = 0; shell < count; shell++) boxes.fill(-Infinity, 6 * shell + 3, 6 * shell + 6);
  for (let corner = 0; corner < triangles.length; corner++) {
    const at = 6 * shellOf[(corner / 3) | 0];
    for (let axis = 0; axis < 3; axis++) {
      const value = vertices[3 * triangles[corner] + axis];
      if (value < boxes[at + axis]) boxes[at + axis] = value;
      if (value > boxes[at + axis + 3]) boxes[at + axis + 3] = value;
    }
  }
  return boxes;
}
