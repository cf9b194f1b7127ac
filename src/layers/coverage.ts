import type { Point } from '../geometry/box.js';
import { centroidOf } from '../geometry/quality.js';
import { triangleArea } from '../geometry/triangle.js';
import type { Columns } from './columns.js';

/** A first height that is off by no more than this share is the full one. */
const TOLERANCE = 0.1;

export interface Coverage {
  /** The share of the walls' area whose first layer has the full height. */
  share: number;
  /** The share of that height which is left where it is farthest off, and the place. */
  worst: number;
  place: Point;
}

/** A layer's height is that of its top's centroid over the wall's plane. */
export function coverageOf(columns: Columns): Coverage {
  const { fans, points, firsts } = columns;
  const { corners, fanOf, normals } = fans;
  let [whole, missed, worst, worstFace] = [0, 0, 1, 0];
  for (let face = 0; face < fans.wallCount; face++) {
    let [height, wanted] = [0, 0];
    for (let corner = 3 * face; corner < 3 * face + 3; corner++) {
      const [foot, head] = [3 * corners[corner], 3 * columns.nodeAt(fanOf[corner], 1)];
      for (let k = 0; k < 3; k++) {
        height += normals[3 * face + k] * (points[head + k] - points[foot + k]);
      }
      wanted += firsts[fanOf[corner]];
    }
    const area = triangleArea(points, corners, face);
    const error = Math.abs(height / wanted - 1);
    whole += area;
    if (error > TOLERANCE) missed += area;
    if (error > Math.abs(worst - 1)) [worst, worstFace] = [height / wanted, face];
  }
  const place = centroidOf(points, 3, corners.subarray(3 * worstFace, 3 * worstFace + 3));
  return { share: 1 - missed / whole, worst, place };
}
