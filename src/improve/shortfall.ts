import type { Point } from '../geometry/box.js';
import { centroidOf, measureTet, Shape } from '../geometry/quality.js';
import type { Part } from '../triangulation/block.js';

/** The tets with a dihedral angle below the target. */
export interface Shortfall {
  /** Those whose small angle lies between two walls, and so is the input's own. */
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
  { tets, walls }: Part,
  minAngle: number,
): Shortfall {
  const bar = Math.cos((minAngle * Math.PI) / 180);
  const wallBits = new Uint8Array(tets.length / 4);
  for (let at = 0; walls && at < walls.length; at += 2)
    wallBits[walls[at] >> 2] |= 1 << (walls[at] & 3);
  const shape = new Float64Array(Shape.Length);
  const found = noShortfall();
  for (let at = 0; at < tets.length; at += 4) {
    measureTet(points, 4 * tets[at], 4 * tets[at + 1], 4 * tets[at + 2], 4 * tets[at + 3], shape);
    let cosine = bar;
    let isForced = false;
    for (let edge = 0; edge < 6; edge++) {
      if (shape[edge] <= bar) continue;
      cosine = Math.max(cosine, shape[edge] || 1);
      isForced ||= (wallBits[at >> 2] & FACES_AT_EDGE[edge]) === FACES_AT_EDGE[edge];
    }
    if (isForced) found.forced++;
    if (isForced || cosine === bar) continue;
    found.count++;
    if (cosine <= found.cosine) continue;
    found.cosine = cosine;
    found.place = centroidOf(points, 4, tets.subarray(at, at + 4));
  }
  return found;
}

export function addShortfall(total: Shortfall, part: Shortfall): Shortfall {
  const worse = part.cosine > total.cosine ? part : total;
  return { ...worse, forced: total.forced + part.forced, count: total.count + part.count };
}
