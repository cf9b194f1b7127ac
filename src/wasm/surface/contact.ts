// Points are offsets into one flat array, so two corners are the same vertex if they are equal.
import { Floats, Ints } from '../base/arrays';
import { orientation, turn } from './predicates';

/**
 * Tests exactly whether triangles meet a chosen one in more than a shared vertex or a shared edge.
 * All are closed and must have area.
 *
 * Each test first looks at the projections along the chosen triangle's view axis. That clears
 * nearly all neighbours, and spares flat faces the slow path of `orientation`.
 */
@final
export class TriangleContact {
  private a: i32 = 0;
  private b: i32 = 0;
  private c: i32 = 0;
  private axis: i32 = 0;

  constructor(
    private readonly p: Floats,
    private readonly triangles: Ints,
  ) {}

  choose(t: i32): void {
    const a = 3 * this.triangles[3 * t];
    const b = 3 * this.triangles[3 * t + 1];
    const c = 3 * this.triangles[3 * t + 2];
    this.axis = viewAxis(this.p, a, b, c);
    // The tests rely on an anticlockwise projection.
    const isAnticlockwise = turn(this.p, this.axis, a, b, c) > 0;
    this.a = a;
    this.b = isAnticlockwise ? b : c;
    this.c = isAnticlockwise ? c : b;
  }

  meets(u: i32): bool {
    const a = this.a;
    const b = this.b;
    const c = this.c;
    const d = 3 * this.triangles[3 * u];
    const e = 3 * this.triangles[3 * u + 1];
    const f = 3 * this.triangles[3 * u + 2];
    const hasA = a === d || a === e || a === f;
    const hasB = b === d || b === e || b === f;
    const hasC = c === d || c === e || c === f;
    const shared = i32(hasA) + i32(hasB) + i32(hasC);
    if (shared === 0) return this.meetsApart(d, e, f);
    if (shared === 3) return true;

    // Rotate the chosen triangle to start at the one corner that differs from the other two.
    const first = hasB === hasC ? a : hasA === hasC ? b : c;
    const second = first === a ? b : first === b ? c : a;
    const third = first === a ? c : first === b ? a : b;
    if (shared === 2) return this.foldsOnto(second, third, first, d + e + f - second - third);
    return this.meetsBeyond(first, second, third, first === d ? e : d, first === f ? e : f);
  }

  /** For the chosen triangle abc, and abd. */
  private foldsOnto(a: i32, b: i32, c: i32, d: i32): bool {
    return turn(this.p, this.axis, a, b, d) > 0 && orientation(this.p, a, b, c, d) === 0;
  }

  /** For the chosen triangle abc, and ade. */
  private meetsBeyond(a: i32, b: i32, c: i32, d: i32, e: i32): bool {
    const p = this.p;
    const axis = this.axis;
    const dSide = turn(p, axis, a, b, d);
    const eSide = turn(p, axis, a, b, e);
    const projectionsOverlap =
      (dSide >= 0 && turn(p, axis, a, d, c) >= 0) ||
      (eSide >= 0 && turn(p, axis, a, e, c) >= 0) ||
      (dSide * eSide < 0 && turn(p, axis, a, d, e) === eSide);
    // A ray from the shared vertex through a common point leaves one of them by its far side.
    return projectionsOverlap && (segmentMeets(p, d, e, a, b, c) || segmentMeets(p, b, c, a, d, e));
  }

  private meetsApart(d: i32, e: i32, f: i32): bool {
    const p = this.p;
    const a = this.a;
    const b = this.b;
    const c = this.c;
    if (sideSeparates(p, this.axis, 1, a, b, c, d, e, f)) return false;
    const sense = turn(p, this.axis, d, e, f);
    if (sense !== 0 && sideSeparates(p, this.axis, sense, d, e, f, a, b, c)) return false;
    if (isBeside(p, a, b, c, d, e, f) || isBeside(p, d, e, f, a, b, c)) return false;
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

/** An axis along which the triangle is seen with area, and with the most if rounding can tell. */
function viewAxis(p: Floats, a: i32, b: i32, c: i32): i32 {
  let best = 0;
  let most: f64 = -1;
  for (let axis = 0; axis < 3; axis++) {
    const i = (axis + 1) % 3;
    const j = (axis + 2) % 3;
    const area = abs(
      (p[b + i] - p[a + i]) * (p[c + j] - p[a + j]) - (p[b + j] - p[a + j]) * (p[c + i] - p[a + i]),
    );
    if (area <= most) continue;
    most = area;
    best = axis;
  }
  for (let tried = 1; tried < 3 && turn(p, best, a, b, c) === 0; tried++) best = (best + 1) % 3;
  return best;
}

/** Whether d, e and f are all strictly on one side of the plane of abc. */
function isBeside(p: Floats, a: i32, b: i32, c: i32, d: i32, e: i32, f: i32): bool {
  const side = orientation(p, a, b, c, d);
  return side !== 0 && orientation(p, a, b, c, e) === side && orientation(p, a, b, c, f) === side;
}

/** Whether d, e and f are all seen strictly beyond one side of abc, whose turn is `sense`. */
// prettier-ignore
function sideSeparates(
  p: Floats, axis: i32, sense: i32,
  a: i32, b: i32, c: i32,
  d: i32, e: i32, f: i32,
): bool {
  return (
    allTurn(p, axis, -sense, a, b, d, e, f) ||
    allTurn(p, axis, -sense, b, c, d, e, f) ||
    allTurn(p, axis, -sense, c, a, d, e, f)
  );
}

// prettier-ignore
function allTurn(
  p: Floats, axis: i32, sense: i32,
  from: i32, to: i32,
  d: i32, e: i32, f: i32,
): bool {
  return (
    turn(p, axis, from, to, d) === sense &&
    turn(p, axis, from, to, e) === sense &&
    turn(p, axis, from, to, f) === sense
  );
}

/** Whether the closed segment meets the closed triangle abc. */
// prettier-ignore
function segmentMeets(
  p: Floats,
  from: i32, to: i32,
  a: i32, b: i32, c: i32,
): bool {
  const fromSide = orientation(p, a, b, c, from);
  if (fromSide !== orientation(p, a, b, c, to)) {
    const ab = orientation(p, from, to, a, b);
    const bc = orientation(p, from, to, b, c);
    const ca = orientation(p, from, to, c, a);
    return min(ab, min(bc, ca)) >= 0 || max(ab, max(bc, ca)) <= 0;
  }
  if (fromSide !== 0) return false;
  const axis = viewAxis(p, a, b, c);
  return !(
    sideSeparates(p, axis, turn(p, axis, a, b, c), a, b, c, from, to, to) ||
    allTurn(p, axis, 1, from, to, a, b, c) ||
    allTurn(p, axis, -1, from, to, a, b, c)
  );
}
