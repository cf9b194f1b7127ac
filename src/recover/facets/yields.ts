import { normalAt } from '../../geometry/vectors.js';
import type { SizeField } from '../../sizing/size-field.js';
import { Face, faceCountOf } from '../face-list.js';

/** For each square of the size. */
const TRIANGLES_PER_SQUARE = 2.3;

/** About how many triangles each face will become. */
export function expectedYields(
  size: SizeField,
  points: Float64Array,
  faces: Int32Array,
): Float32Array {
  const yields = new Float32Array(faceCountOf(faces));
  const normal = new Float64Array(3);
  for (let face = 0, at = 0; at < faces.length; face++, at += Face.Stride) {
    const area = normalAt(points, 4 * faces[at], 4 * faces[at + 1], 4 * faces[at + 2], normal) / 2;
    let density = 0;
    for (let k = 0; k < 3; k++) {
      const from = 4 * faces[at + k];
      density += 1 / size.at(points[from], points[from + 1], points[from + 2]);
    }
    yields[face] = 1 + TRIANGLES_PER_SQUARE * area * (density / 3) ** 2;
  }
  return yields;
}
