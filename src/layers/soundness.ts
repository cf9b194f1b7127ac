// Whether the layers over one face are valid, and leave a triangle that tets can stand on.
import { orientation } from '../geometry/point-set.js';
import { distanceSquaredAt, normalAt } from '../geometry/vectors.js';
import type { Columns } from './columns.js';

/** Of the face's own area and shape, what its inner triangle must keep. */
const LEAST_AREA = 0.1;
const LEAST_SHAPE = 0.35;
/** A better shape than this, where 1 is equilateral, need not be kept. */
const GOOD_SHAPE = 0.7;
/** The cosine of the angle by which the inner triangle may tilt. */
const LEAST_COSINE = 0.5;

const before = new Float64Array(3);
const after = new Float64Array(3);

export function isSound(columns: Columns, face: number): boolean {
  if (!keepsShape(columns, face)) return false;
  const { fanOf, wallCount } = columns.fans;
  if (face >= wallCount) return true;
  const [a, b, c] = [fanOf[3 * face], fanOf[3 * face + 1], fanOf[3 * face + 2]];
  return rises(columns, a, b, c) && rises(columns, b, c, a) && rises(columns, c, a, b);
}

export function keepsShape(columns: Columns, face: number): boolean {
  const { points, fans } = columns;
  const { fanOf, corners, boundary } = fans;
  const at = 3 * face;
  const [a, b, c] = [3 * corners[at], 3 * corners[at + 1], 3 * corners[at + 2]];
  const d = 3 * columns.topOf(fanOf[at]);
  const e = 3 * columns.topOf(fanOf[at + 1]);
  const f = 3 * columns.topOf(fanOf[at + 2]);
  const area = normalAt(boundary.vertices, a, b, c, before);
  const newArea = normalAt(points, d, e, f, after);
  const agreement = before[0] * after[0] + before[1] * after[1] + before[2] * after[2];
  const shape = Math.min(GOOD_SHAPE, shapeOf(boundary.vertices, a, b, c, area));
  return (
    newArea >= LEAST_AREA * area &&
    agreement >= LEAST_COSINE * area * newArea &&
    shapeOf(points, d, e, f, newArea) >= LEAST_SHAPE * shape
  );
}

function shapeOf(p: Float64Array, a: number, b: number, c: number, doubledArea: number): number {
  const squares =
    distanceSquaredAt(p, a, b) + distanceSquaredAt(p, b, c) + distanceSquaredAt(p, c, a);
  return (2 * Math.sqrt(3) * doubledArea) / squares;
}

/**
 * Whether each step of a column makes a positive tet with the two other columns, at either level.
 * Over all three columns, those are the tets at a prism's six corners, and those of any way to split it.
 */
function rises(columns: Columns, fan: number, next: number, last: number): boolean {
  if (columns.heights[fan] === 0) return true;
  const { points } = columns;
  let foot = 3 * columns.nodeAt(fan, 0);
  let b = 3 * columns.nodeAt(next, 0);
  let c = 3 * columns.nodeAt(last, 0);
  for (let level = 1; level <= columns.count; level++) {
    const head = 3 * columns.nodeAt(fan, level);
    const overB = 3 * columns.nodeAt(next, level);
    const overC = 3 * columns.nodeAt(last, level);
    for (let choice = 0; choice < 4; choice++) {
      if (orientation(points, foot, choice & 1 ? overB : b, choice & 2 ? overC : c, head) <= 0)
        return false;
    }
    foot = head;
    b = overB;
    c = overC;
  }
  return true;
}
