import type { Point } from '../geometry/box.js';
import { centroidOf, measureTet, TetMeasure } from '../geometry/quality.js';
import type { Block } from '../triangulation/block.js';

/** The tets with a dihedral angle below the target. */
export interface Shortfall {
  /** Those whose small angle lies between two constrained faces, and so is the input's own. */
  forced: number;
  /** The others; the cosine of their smallest angle; and where that is. */
  count: number;
  cosine: number;
  place: Point;
}

/** As bits, the two faces at each edge, in the order of `measureTet`. */
const FACES_AT_EDGE = Uint8Array.of(0b1100, 0b1010, 0b0110, 0b0011, 0b0101, 0b1001);

export function noShortfall(): Shortfall {
  return { forced: 0, count: 0, cosine: -1, place: [0, 0, 0] };
}

export function findShortfall(
  points: Float64Array,
  { tets, constraints }: Block,
  minAngle: number,
): Shortfall {
  const threshold = Math.cos((minAngle * Math.PI) / 180);
  const constraintBits = new Uint8Array(tets.length / 4);
  for (let at = 0; constraints && at < constraints.length; at += 2)
    constraintBits[constraints[at] >> 2] |= 1 << (constraints[at] & 3);
  const shape = new Float64Array(TetMeasure.Length);
  const found = noShortfall();
  for (let at = 0; at < tets.length; at += 4) {
    measureTet(points, 4 * tets[at], 4 * tets[at + 1], 4 * tets[at + 2], 4 * tets[at + 3], shape);
    let cosine = threshold;
    let isForced = false;
    for (let edge = 0; edge < 6; edge++) {
      if (shape[edge] <= threshold) continue;
      cosine = Math.max(cosine, shape[edge] || 1);
      isForced ||= (constraintBits[at >> 2] & FACES_AT_EDGE[edge]) === FACES_AT_EDGE[edge];
    }
    if (isForced) found.forced++;
    if (isForced || cosine === threshold) continue;
    found.count++;
    if (cosine <= found.cosine) continue;
    found.cosine = cosine;
    found.place = centroidOf(points, 4, tets.subarray(at, at + 4));
  }
  return found;
}

export function addShortfall(total: Shortfall, block: Shortfall): Shortfall {
  const worse = block.cosine > total.cosine ? block : total;
  return { ...worse, forced: total.forced + block.forced, count: total.count + block.count };
}
