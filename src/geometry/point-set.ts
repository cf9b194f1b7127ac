import { insphere, orient3d } from 'robust-predicates';
import { shared, sharedCopy } from '../base/arrays.js';
import { formatPoint } from './box.js';
import { exactOrientation, exactPoint, exactPower, type ExactPoint } from './exact.js';
import { distanceSquaredAt } from './vectors.js';
import { pointOf } from './points.js';

/** What one of the `longTests` costs, in visits to a tet. */
export const LONG_TEST_WORK = 50;

/**
 * Weighted points and the two exact predicates on them.
 *
 * `orient(a, b, c, d)` has the sign of det(b - a, c - a, d - a): positive for 0, e1, e2, e3.
 *
 * Each predicate is a short floating-point filter in front of a rare exact path. The filters bound
 * the permanent of Shewchuk (1997) by a power of L, the sum of the rows' squared lengths, and
 * compare squares, which spares the absolute values and the root.
 */
export class PointSet {
  /** x, y, z and the weight (a squared radius) of each point. */
  points: Float64Array = shared(Float64Array, 4 * 1024);
  vertexCount = 0;
  /**
   * A spacing of at most 44 significant bits, of which many coordinate differences are multiples.
   * It lets ties among lattice points be settled in small integers.
   */
  latticeUnit = 0;

  /** Counts the power tests in long arithmetic, for budgets of work. */
  longTests = 0;

  protected weighted = false;
  /** The squared error of the stored coordinates, where they only approximate a point. */
  protected slack = 0;

  private readonly tie = new Int32Array(5);
  private readonly units = new Float64Array(12);

  addPoint(x: number, y: number, z: number, weight = 0): number {
    const at = 4 * this.vertexCount;
    if (at === this.points.length) this.growVertices(2 * this.vertexCount);
    const points = this.points;
    points[at] = x;
    points[at + 1] = y;
    points[at + 2] = z;
    points[at + 3] = weight;
    if (weight !== 0) this.weighted = true;
    return this.vertexCount++;
  }

  addMidpoint(a: number, b: number): number {
    const p = this.points;
    const x = (p[4 * a] + p[4 * b]) / 2;
    return this.addPoint(x, (p[4 * a + 1] + p[4 * b + 1]) / 2, (p[4 * a + 2] + p[4 * b + 2]) / 2);
  }

  /** Memory costs nothing until it is touched, whereas growing by copies touches it twice over. */
  reserveVertices(count: number): void {
    if (4 * count > this.points.length) this.growVertices(count);
  }

  protected growVertices(capacity: number): void {
    this.points = sharedCopy(this.points, 4 * capacity);
  }

  /** The vertex's place, for a message. */
  format(vertex: number): string {
    return formatPoint(...pointOf(this.points, vertex, 4));
  }

  distanceSquared(a: number, b: number): number {
    return distanceSquaredAt(this.points, 4 * a, 4 * b);
  }

  /** 1, 0 or -1. */
  orient(a: number, b: number, c: number, d: number): number {
    const p = this.points;
    const ax = p[4 * a];
    const ay = p[4 * a + 1];
    const az = p[4 * a + 2];
    const bx = p[4 * b] - ax;
    const by = p[4 * b + 1] - ay;
    const bz = p[4 * b + 2] - az;
    const cx = p[4 * c] - ax;
    const cy = p[4 * c + 1] - ay;
    const cz = p[4 * c + 2] - az;
    const dx = p[4 * d] - ax;
    const dy = p[4 * d + 1] - ay;
    const dz = p[4 * d + 2] - az;
    const det = bx * (cy * dz - cz * dy) + by * (cz * dx - cx * dz) + bz * (cx * dy - cy * dx);
    const sum =
      bx * bx + by * by + bz * bz + (cx * cx + cy * cy + cz * cz) + (dx * dx + dy * dy + dz * dz);
    if (det * det > (1e-30 * sum + this.slack) * sum * sum + 1e-290) return det > 0 ? 1 : -1;
    return this.orientExactly(a, b, c, d);
  }

  /**
   * Whether `e` lies in the orthosphere of the positive tet abcd. A tie is broken as if each point
   * were lifted by an infinitesimal that grows with its coordinates' lexicographic order, so the
   * answer depends on the points alone, and every leaf builds the same tets.
   */
  conflicts(a: number, b: number, c: number, d: number, e: number): boolean {
    const p = this.points;
    const ex = p[4 * e];
    const ey = p[4 * e + 1];
    const ez = p[4 * e + 2];
    const ax = p[4 * a] - ex;
    const ay = p[4 * a + 1] - ey;
    const az = p[4 * a + 2] - ez;
    const bx = p[4 * b] - ex;
    const by = p[4 * b + 1] - ey;
    const bz = p[4 * b + 2] - ez;
    const cx = p[4 * c] - ex;
    const cy = p[4 * c + 1] - ey;
    const cz = p[4 * c + 2] - ez;
    const dx = p[4 * d] - ex;
    const dy = p[4 * d + 1] - ey;
    const dz = p[4 * d + 2] - ez;
    let aLift = ax * ax + ay * ay + az * az;
    let bLift = bx * bx + by * by + bz * bz;
    let cLift = cx * cx + cy * cy + cz * cz;
    let dLift = dx * dx + dy * dy + dz * dz;
    let sum = aLift + bLift + (cLift + dLift);
    if (this.weighted) {
      const ew = p[4 * e + 3];
      aLift += ew - p[4 * a + 3];
      bLift += ew - p[4 * b + 3];
      cLift += ew - p[4 * c + 3];
      dLift += ew - p[4 * d + 3];
      sum += 4 * ew + p[4 * a + 3] + p[4 * b + 3] + p[4 * c + 3] + p[4 * d + 3];
    }
    // Laplace expansion by the minors of the columns (x, y) and (z, lift).
    const det =
      (ax * cy - cx * ay) * (bz * dLift - dz * bLift) +
      (bx * dy - dx * by) * (az * cLift - cz * aLift) -
      ((ax * by - bx * ay) * (cz * dLift - dz * cLift) +
        (cx * dy - dx * cy) * (az * bLift - bz * aLift)) -
      ((ax * dy - dx * ay) * (bz * cLift - cz * bLift) +
        (bx * cy - cx * by) * (az * dLift - dz * aLift));
    const square = sum * sum;
    if (det * det > (2e-30 * sum + this.slack) * square * square + 1e-290) return det > 0;
    const sign = this.powerExactly(a, b, c, d, e);
    return sign === 0 ? this.breakTie(a, b, c, d, e) : sign > 0;
  }

  protected exactPointOf(v: number): ExactPoint {
    const p = this.points;
    return exactPoint(p[4 * v], p[4 * v + 1], p[4 * v + 2], p[4 * v + 3]);
  }

  protected orientInBigInts(vertices: number[]): number {
    return exactOrientation(vertices.map((v) => this.exactPointOf(v)));
  }

  protected powerInBigInts(vertices: number[]): number {
    this.longTests++;
    return exactPower(vertices.map((v) => this.exactPointOf(v)));
  }

  protected orientExactly(a: number, b: number, c: number, d: number): number {
    if (this.toUnits(b, a, 0) && this.toUnits(c, a, 3) && this.toUnits(d, a, 6)) {
      return Math.sign(this.unitDeterminant(0, 3, 6)) | 0;
    }
    return orientation(this.points, 4 * a, 4 * b, 4 * c, 4 * d);
  }

  protected powerExactly(a: number, b: number, c: number, d: number, e: number): number {
    const p = this.points;
    if (p[4 * a + 3] + p[4 * b + 3] + p[4 * c + 3] + p[4 * d + 3] + p[4 * e + 3] !== 0) {
      return this.powerInBigInts([a, b, c, d, e]);
    }
    const onLattice =
      this.toUnits(a, e, 0) &&
      this.toUnits(b, e, 3) &&
      this.toUnits(c, e, 6) &&
      this.toUnits(d, e, 9);
    if (onLattice) {
      const det =
        this.unitLift(0) * this.unitDeterminant(3, 6, 9) -
        this.unitLift(3) * this.unitDeterminant(0, 6, 9) +
        this.unitLift(6) * this.unitDeterminant(0, 3, 9) -
        this.unitLift(9) * this.unitDeterminant(0, 3, 6);
      return Math.sign(det) | 0;
    }
    this.longTests++;
    // prettier-ignore
    return Math.sign(insphere(
      p[4 * a], p[4 * a + 1], p[4 * a + 2],
      p[4 * b], p[4 * b + 1], p[4 * b + 2],
      p[4 * c], p[4 * c + 1], p[4 * c + 2],
      p[4 * d], p[4 * d + 1], p[4 * d + 2],
      p[4 * e], p[4 * e + 1], p[4 * e + 2],
    )) | 0;
  }

  /** Stores v - origin in lattice units, if it is exactly such and small enough never to round. */
  private toUnits(v: number, origin: number, at: number): boolean {
    const p = this.points;
    const unit = this.latticeUnit;
    for (let axis = 0; axis < 3; axis++) {
      const to = p[4 * v + axis];
      const from = p[4 * origin + axis];
      const difference = to - from;
      const count = Math.floor(difference / unit + 0.5);
      if (!(Math.abs(count) <= 512) || count * unit !== difference) return false;
      const virtual = to - difference;
      if (to - (difference + virtual) + (virtual - from) !== 0) return false;
      this.units[at + axis] = count;
    }
    return true;
  }

  private unitLift(a: number): number {
    const u = this.units;
    return u[a] * u[a] + u[a + 1] * u[a + 1] + u[a + 2] * u[a + 2];
  }

  private unitDeterminant(a: number, b: number, c: number): number {
    const u = this.units;
    return (
      u[a] * (u[b + 1] * u[c + 2] - u[b + 2] * u[c + 1]) +
      u[a + 1] * (u[b + 2] * u[c] - u[b] * u[c + 2]) +
      u[a + 2] * (u[b] * u[c + 1] - u[b + 1] * u[c])
    );
  }

  /** Whether a comes before b in the lexicographic order of coordinates. */
  precedes(a: number, b: number): boolean {
    const p = this.points;
    for (let axis = 0; axis < 3; axis++) {
      if (p[4 * a + axis] !== p[4 * b + axis]) return p[4 * a + axis] < p[4 * b + axis];
    }
    return false;
  }

  /** Raising a vertex raises the lifted plane over e by e's barycentric coordinate for it. */
  private breakTie(a: number, b: number, c: number, d: number, e: number): boolean {
    const tie = this.tie;
    tie[0] = a;
    tie[1] = b;
    tie[2] = c;
    tie[3] = d;
    for (;;) {
      let highest = -1;
      let top = e;
      for (let i = 0; i < 4; i++) {
        if (tie[i] >= 0 && this.precedes(top, tie[i])) {
          highest = i;
          top = tie[i];
        }
      }
      if (highest < 0) return false;
      const sign = this.orient(
        top === a ? e : a,
        top === b ? e : b,
        top === c ? e : c,
        top === d ? e : d,
      );
      if (sign !== 0) return sign > 0;
      tie[highest] = -1;
    }
  }
}

/** The exact sign of det(b - a, c - a, d - a), for the points at these offsets in `p`. */
export function orientation(p: Float64Array, a: number, b: number, c: number, d: number): number {
  // prettier-ignore
  const det = orient3d(
    p[a], p[a + 1], p[a + 2],
    p[b], p[b + 1], p[b + 2],
    p[c], p[c + 1], p[c + 2],
    p[d], p[d + 1], p[d + 2],
  );
  return Number(det < 0) - Number(det > 0);
}
