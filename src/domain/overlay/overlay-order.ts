import { diagonalOf, grown, type Box, type Point } from '../../geometry/box.js';
import { hitPoint, newHits, type Domain } from '../domain.js';
import { segmentBetween } from '../../geometry/segment.js';

const RAYS = 8192;
/** Each ray is cut up, since a domain reports only so many crossings at once. */
const PIECES = 4;
const PROBES_PER_PIECE = 12;
/** The additive sequence of Roberts (2018), in the plane. */
const STRIDES = [0.7548776662, 0.569840291];
/** Volumes that differ by a smaller share cannot be told apart by the rays. */
const TIE = 0.004;

export interface Measured {
  domain: Domain;
  volume: number;
  /** Points all over its surface. */
  outline: Point[];
}

/** Integrates along parallel rays through a box that holds the domain. */
export function measure(domain: Domain, extent: Box): Measured {
  const outline: Point[] = [];
  if (!(extent[0] < extent[3])) return { domain, volume: 0, outline };
  const [x0, y0, z0, x1, y1, z1] = grown(extent, 1e-6 * diagonalOf(extent));
  const hits = newHits();
  const piece = (x1 - x0) / PIECES;
  let length = 0;
  for (let ray = 0; ray < RAYS; ray++) {
    const y = y0 + ((0.5 + ray * STRIDES[0]) % 1) * (y1 - y0);
    const z = z0 + ((0.5 + ray * STRIDES[1]) % 1) * (z1 - z0);
    for (let n = 0; n < PIECES; n++) {
      const [from, to] = [x0 + n * piece, x0 + (n + 1) * piece];
      const ends = segmentBetween([from, y, z], [to, y, z]);
      const count = domain.crossings(ends, piece / PROBES_PER_PIECE, hits);
      let isInside = domain.regionAt(from, y, z) > 0;
      if (isInside) length += piece;
      for (let hit = 0; hit < count; hit++) {
        const point = hitPoint(hits, hit);
        isInside = !isInside;
        length += isInside ? to - point[0] : point[0] - to;
        outline.push(point);
      }
    }
  }
  return { domain, volume: (length / RAYS) * (y1 - y0) * (z1 - z0), outline };
}

/** The solids' indices, winners first: the inner one, else the smaller, else the later. */
export function orderOfPriority(solids: Measured[], precision: number): number[] {
  const order: number[] = [];
  solids.forEach((solid, index) => {
    const place = order.findLastIndex((earlier) => prevails(solids[earlier], solid, precision));
    order.splice(place + 1, 0, index);
  });
  return order;
}

function prevails(earlier: Measured, later: Measured, precision: number): boolean {
  if (Math.abs(earlier.volume - later.volume) > TIE * later.volume) {
    return earlier.volume < later.volume;
  }
  return liesWithin(earlier, later, precision) && !liesWithin(later, earlier, precision);
}

function liesWithin({ outline }: Measured, { domain }: Measured, precision: number): boolean {
  return outline.every(
    (point) => domain.regionAt(...point) > 0 || !domain.isClear(...point, precision),
  );
}
