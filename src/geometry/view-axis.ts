import { turn } from './turn.js';
import { normalAt } from './vectors.js';

const normal = new Float64Array(3);

/** An axis along which the triangle is seen with area, and with the most if rounding can tell. */
export function viewAxis(p: Float64Array, a: number, b: number, c: number): number {
  normalAt(p, a, b, c, normal);
  let axis = Math.abs(normal[1]) > Math.abs(normal[0]) ? 1 : 0;
  if (Math.abs(normal[2]) > Math.abs(normal[axis])) axis = 2;
  for (let tried = 1; tried < 3 && turn(p, axis, a, b, c) === 0; tried++) axis = (axis + 1) % 3;
  return axis;
}
