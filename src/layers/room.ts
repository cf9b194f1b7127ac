import { IntList } from '../base/arrays.js';
import { boxAround, type Point } from '../geometry/box.js';
import { cross, dot, minus, moved, pointOf } from '../geometry/points.js';
import { BoxSearch } from '../spatial/box-search.js';
import { Bvh } from '../spatial/bvh.js';
import { trianglePoints } from '../surface/surface.js';
import type { Columns } from './columns.js';
import { Freedom } from './sides.js';

/** Of the way to what lies ahead. Two walls leave a third of a gap to the tets. */
const SHARE_TO_WALL = 1 / 3;
const SHARE_TO_OTHER = 1 / 2;
/** To keep its first height, a column may take up to this share, but leaves the tets so many edges. */
const MAX_SHARE_TO_WALL = 0.42;
const LEAST_CORE = 0.55;
/** A column that lies in a side meets the opposite wall on an edge. */
const SLACK = 1e-4;

/** Lowers each column to its share of the room ahead of it, and keeps it off the `pins`. */
export function fitIntoRoom(columns: Columns, pins: Float64Array): void {
  const { fans, sides, heights, mitres, directions } = columns;
  const { boundary } = fans;
  const { triangles, isWall } = boundary;
  const bvh = new Bvh(boundary);
  const pinSearch = pins.length > 0 && BoxSearch.ofPoints(pins, new Float64Array(pins.length / 3));
  const ends = new Float64Array(6);
  const found = new IntList();
  for (let fan = 0; fan < fans.count; fan++) {
    if (heights[fan] === 0) continue;
    const vertex = fans.vertexOf[fan];
    const [origin, direction] = [fans.placeOf(fan), pointOf(directions.vectors, fan)];
    const full = heights[fan] * mitres[fan];
    let length = pinSearch ? pinSearch.lowest(boxAround(...origin, 0), SHARE_TO_OTHER, full) : full;
    const withoutGrowth = (columns.count * columns.firsts[fan]) / directions.cosines[fan];
    const roomBefore = (wall: number): number => {
      const most = Math.min(MAX_SHARE_TO_WALL * wall, (wall - LEAST_CORE * columns.edges[fan]) / 2);
      return Math.max(SHARE_TO_WALL * wall, Math.min(withoutGrowth, most));
    };
    ends.set(origin);
    ends.set(moved(origin, direction, length / SHARE_TO_WALL), 3);
    found.length = 0;
    bvh.collectAlong(ends, found);
    for (let i = 0; i < found.length; i++) {
      const t = found.data[i];
      const at = 3 * t;
      if (triangles[at] === vertex || triangles[at + 1] === vertex) continue;
      if (triangles[at + 2] === vertex) continue;
      if (!isWall[t] && sides.freedom[fan] !== Freedom.Space) continue;
      const distance = distanceAlong(origin, direction, trianglePoints(boundary, t));
      length = Math.min(length, isWall[t] ? roomBefore(distance) : SHARE_TO_OTHER * distance);
    }
    if (length < full) heights[fan] = length / mitres[fan];
  }
}

/** Möller and Trumbore, 1997. This only guides: the squeezing that follows is exact. */
function distanceAlong(origin: Point, direction: Point, [a, b, c]: Point[]): number {
  const [ab, ac, offset] = [minus(b, a), minus(c, a), minus(origin, a)];
  const [p, q] = [cross(direction, ac), cross(offset, ab)];
  const determinant = dot(ab, p);
  const u = dot(offset, p) / determinant;
  const v = dot(direction, q) / determinant;
  const distance = dot(ac, q) / determinant;
  return u > -SLACK && v > -SLACK && u + v < 1 + SLACK && distance > 0 ? distance : Infinity;
}
