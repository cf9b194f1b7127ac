// Points are offsets into one flat array, so two corners are the same vertex if they are equal.
import { orientation } from './point-set.js';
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

/**
 * Tests exactly whether triangles meet a chosen one in more than a shared vertex or a shared edge.
 * All are closed and must have area.
 *
 * Each test first looks at the projections along the chosen triangle's view axis. That clears
 * nearly all neighbours, and spares flat faces the slow path of `orientation`.
 */
export class TriangleContact {
  private a = 0;
  private b = 0;
  private c = 0;
  private axis = 0;

  constructor(private readonly p: Float64Array) {}

  choose(a: number, b: number, c: number): void {
    this.axis = viewAxis(this.p, a, b, c);
    // The tests rely on an anticlockwise projection.
    const isAnticlockwise = turn(this.p, this.axis, a, b, c) > 0;
    this.a = a;
    this.b = isAnticlockwise ? b : c;
    this.c = isAnticlockwise ? c : b;
  }

  meets(d: number, e: number, f: number): boolean {
    const { a, b, c } = this;
    const hasA = a === d || a === e || a === f;
    const hasB = b === d || b === e || b === f;
    const hasC = c === d || c === e || c === f;
    const shared = Number(hasA) + Number(hasB) + Number(hasC);
    if (shared === 0) return this.meetsApart(d, e, f);
    if (shared === 3) return true;

    // Rotate the chosen triangle to start at the one corner that differs from the other two.
    const first = hasB === hasC ? a : hasA === hasC ? b : c;
    const second = first === a ? b : first === b ? c : a;
    const third = first === a ? c : first === b ? a : b;
    if (shared === 2) {
      const tip = d !== second && d !== third ? d : e !== second && e !== third ? e : f;
      return this.foldsOnto(second, third, first, tip);
    }
    return this.meetsBeyond(first, second, third, first === d ? e : d, first === f ? e : f);
  }

  /** For the chosen triangle abc, and abd. */
  private foldsOnto(a: number, b: number, c: number, d: number): boolean {
    return turn(this.p, this.axis, a, b, d) > 0 && orientation(this.p, a, b, c, d) === 0;
  }

  /** For the chosen triangle abc, and ade. */
  private meetsBeyond(a: number, b: number, c: number, d: number, e: number): boolean {
    const { p, axis } = this;
    const dSide = turn(p, axis, a, b, d);
    const eSide = turn(p, axis, a, b, e);
    const projectionsOverlap =
      (dSide >= 0 && turn(p, axis, a, d, c) >= 0) ||
      (eSide >= 0 && turn(p, axis, a, e, c) >= 0) ||
      (dSide * eSide < 0 && turn(p, axis, a, d, e) === eSide);
    // A ray from the shared vertex through a common point leaves one of them by its far side.
    return projectionsOverlap && (segmentMeets(p, d, e, a, b, c) || segmentMeets(p, b, c, a, d, e));
  }

  private meetsApart(d: number, e: number, f: number): boolean {
    const { p, axis, a, b, c } = this;
    if (sideSeparates(p, axis, 1, a, b, c, d, e, f)) return false;
    const sense = turn(p, axis, d, e, f);
    if (sense !== 0 && sideSeparates(p, axis, sense, d, e, f, a, b, c)) return false;
    return (
      segmentMeets(p, d, e, a, b, c) ||
      segmentMeets(p, e, f, a, b, c) ||
      segmentMeets(p, f, d, a, b, c) ||
      segmentMeets(p, a, b, d, e, f) ||
      segmentMeets(p, b, c, d, e, f) ||
      segmentMeets(p, c, a, d, e, f)
    );
  }
}

/** Whether d, e and f are all seen strictly beyond one side of abc, whose turn is `sense`. */
// prettier-ignore
function sideSeparates(
  p: Float64Array, axis: number, sense: number,
  a: number, b: number, c: number,
  d: number, e: number, f: number,
): boolean {
  return (
    allTurn(p, axis, -sense, a, b, d, e, f) ||
    allTurn(p, axis, -sense, b, c, d, e, f) ||
    allTurn(p, axis, -sense, c, a, d, e, f)
  );
}

// prettier-ignore
function allTurn(
  p: Float64Array, axis: number, sense: number,
  from: number, to: number,
  d: number, e: number, f: number,
): boolean {
  return (
    turn(p, axis, from, to, d) === sense &&
    turn(p, axis, from, to, e) === sense &&
    turn(p, axis, from, to, f) === sense
  );
}

/** Whether the closed segment meets the closed triangle abc. */
// prettier-ignore
function segmentMeets(
  p: Float64Array,
  from: number, to: number,
  a: number, b: number, c: number,
): boolean {
  const fromSide = orientation(p, a, b, c, from);
  if (fromSide !== orientation(p, a, b, c, to)) {
    const ab = orientation(p, from, to, a, b);
    const bc = orientation(p, from, to, b, c);
    const ca = orientation(p, from, to, c, a);
    return Math.min(ab, bc, ca) >= 0 || Math.max(ab, bc, ca) <= 0;
  }
  if (fromSide !== 0) return false;
  const axis = viewAxis(p, a, b, c);
  return !(
    sideSeparates(p, axis, turn(p, axis, a, b, c), a, b, c, from, to, to) ||
    allTurn(p, axis, 1, from, to, a, b, c) ||
    allTurn(p, axis, -1, from, to, a, b, c)
  );
}
