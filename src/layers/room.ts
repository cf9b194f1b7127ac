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
    ends.set(origin);
    ends.set(moved(origin, direction, length / SHARE_TO_WALL), 3);
    found.length = 0;
    bvh.collectAlong(ends, found);
    for (const t of found.view()) {
      const at = 3 * t;
      if (triangles[at] === vertex || triangles[at + 1] === vertex) continue;
      if (triangles[at + 2] === vertex) continue;
      if (!isWall[t] && sides.freedom[fan] !== Freedom.Space) continue;
      const distance = distanceAlong(origin, direction, trianglePoints(boundary, t));
      length = Math.min(length, distance * (isWall[t] ? SHARE_TO_WALL : SHARE_TO_OTHER));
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
