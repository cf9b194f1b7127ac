// What the page needs to show the pieces of a prism or a pyramid as one cell.
import { degreesOf } from '../geometry/quality.js';
import { cosineAt, distanceAt } from '../geometry/vectors.js';
import { FACES, isPositive, NODE_COUNTS, PIECE_COUNTS, SOLID_KINDS } from '../layers/shapes.js';
import type { Cells } from './read-cells.js';

/** For each piece, as in the model's arrays. */
export interface Pieces {
  diagonals: Int32Array;
  grades: Int8Array;
  meanEdges: Float64Array;
  /** The number of whole cells that are. */
  invalid: number;
}

/** A cell is graded by its faces' corners, so that thinness alone is no fault. */
export function describePieces({ vertices, corners, layers }: Cells): Pieces {
  const count = layers ? 3 * layers.prism.tags.length + 2 * layers.pyramid.tags.length : 0;
  const pieces = {
    diagonals: new Int32Array(count),
    grades: new Int8Array(count),
    meanEdges: new Float64Array(count),
    invalid: 0,
  };
  const tets = corners.subarray(corners.length - 4 * count);
  let piece = 0;
  for (const kind of layers ? SOLID_KINDS : []) {
    const { nodes, tags } = layers![kind];
    for (let cell = 0; cell < tags.length; cell++) {
      const faces = FACES[kind].map((face) => face.map((i) => nodes[NODE_COUNTS[kind] * cell + i]));
      const { grade, meanEdge } = measureFaces(vertices, faces);
      const isValid = isPositive(vertices, kind, nodes, cell);
      pieces.invalid += Number(!isValid);
      for (const end = piece + PIECE_COUNTS[kind]; piece < end; piece++) {
        pieces.grades[piece] = isValid ? grade : -1;
        pieces.meanEdges[piece] = meanEdge;
        pieces.diagonals[piece] = diagonalsOf(tets.subarray(4 * piece, 4 * piece + 4), faces);
      }
    }
  }
  return pieces;
}

function measureFaces(
  vertices: Float64Array,
  faces: number[][],
): { grade: number; meanEdge: number } {
  let [cosine, sum, count] = [0, 0, 0];
  for (const face of faces) {
    face.forEach((vertex, i) => {
      const [next, previous] = [3 * face[(i + 1) % face.length], 3 * face.at(i - 1)!];
      cosine = Math.max(cosine, Math.abs(cosineAt(vertices, 3 * vertex, next, previous)));
      sum += distanceAt(vertices, 3 * vertex, next);
      count++;
    });
  }
  return { grade: Math.round(degreesOf(cosine)), meanEdge: sum / count };
}

function diagonalsOf(tet: Int32Array, faces: number[][]): number {
  let bits = 0;
  for (const face of faces) {
    for (let k = 0; face.length === 4 && k < 4; k++) {
      const [i, j] = [tet.indexOf(face[k]), tet.indexOf(face[k ^ 2])];
      if (i >= 0 && j >= 0) bits |= 1 << (4 * i + j);
    }
  }
  return bits;
}
