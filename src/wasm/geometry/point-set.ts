import { FIRST_VERTICES } from '../../kernel/capacities';
import { Floats, Ints, resized, zeros } from '../base/arrays';
import * as host from '../host';
import { orientationAt, powerAt } from './determinants';

/** Of a coordinate difference, in lattice units: determinants of such never round. */
const MAX_UNITS: f64 = 512;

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
  points: Floats = zeros<f64>(4 * FIRST_VERTICES);
  vertexCount: i32 = 0;
  /**
   * A spacing of at most 44 significant bits, of which many coordinate differences are multiples.
   * It lets ties among lattice points be settled in small integers.
   */
  latticeUnit: f64 = 0;
  /** The squared error of the stored coordinates, where they only approximate a point. */
  slack: f64 = 0;
  /** Counts the power tests in long arithmetic, for budgets of work. */
  longTests: f64 = 0;

  protected weighted: bool = false;
  private readonly tie: Ints = zeros<i32>(4);
  private readonly units: Floats = zeros<f64>(12);

  @inline
  get address(): usize {
    return changetype<usize>(this);
  }

  @inline
  get vertexCapacity(): i32 {
    return this.points.length >> 2;
  }

  addPoint(x: f64, y: f64, z: f64, weight: f64): i32 {
    if (this.vertexCount === this.vertexCapacity) this.reserveVertices(2 * this.vertexCount);
    const at = 4 * this.vertexCount;
    const points = this.points;
    points[at] = x;
    points[at + 1] = y;
    points[at + 2] = z;
    points[at + 3] = weight;
    if (weight !== 0) this.weighted = true;
    return this.vertexCount++;
  }

  addMidpoint(a: i32, b: i32): i32 {
    const p = this.points;
    const x = (p[4 * a] + p[4 * b]) / 2;
    const y = (p[4 * a + 1] + p[4 * b + 1]) / 2;
    return this.addPoint(x, y, (p[4 * a + 2] + p[4 * b + 2]) / 2, 0);
  }

  reserveVertices(count: i32): void {
    if (count <= this.vertexCapacity) return;
    this.growVertices(count);
    host.growVertices(this.address, count);
  }

  protected growVertices(capacity: i32): void {
    this.points = resized<f64>(this.points, 4 * capacity);
  }

  @inline
  distanceSquared(a: i32, b: i32): f64 {
    const p = this.points;
    const x = p[4 * a] - p[4 * b];
    const y = p[4 * a + 1] - p[4 * b + 1];
    const z = p[4 * a + 2] - p[4 * b + 2];
    return x * x + y * y + z * z;
  }

  /** 1, 0 or -1. */
  orient(a: i32, b: i32, c: i32, d: i32): i32 {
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
    return this.orientSlowly(a, b, c, d);
  }

  /**
   * Whether `e` lies in the orthosphere of the positive tet abcd. A tie is broken as if each point
   * were lifted by an infinitesimal that grows with its coordinates' lexicographic order, so the
   * answer depends on the points alone, and every leaf builds the same tets.
   */
  conflicts(a: i32, b: i32, c: i32, d: i32, e: i32): bool {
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
      sum += ew * 4 + p[4 * a + 3] + p[4 * b + 3] + p[4 * c + 3] + p[4 * d + 3];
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
    return this.conflictsSlowly(a, b, c, d, e);
  }

  protected orientSlowly(a: i32, b: i32, c: i32, d: i32): i32 {
    if (this.slack > 0) return host.orientExactly(this.address, a, b, c, d);
    if (this.toUnits(b, a, 0) && this.toUnits(c, a, 3) && this.toUnits(d, a, 6))
      return signOf(this.unitDeterminant(0, 3, 6));
    return signOf(orientationAt(this.points, 4 * a, 4 * b, 4 * c, 4 * d));
  }

  protected conflictsSlowly(a: i32, b: i32, c: i32, d: i32, e: i32): bool {
    const sign = this.powerExactly(a, b, c, d, e);
    return sign === 0 ? this.breakTie(a, b, c, d, e) : sign > 0;
  }

  private powerExactly(a: i32, b: i32, c: i32, d: i32, e: i32): i32 {
    const p = this.points;
    const isPlain =
      this.slack === 0 &&
      p[4 * a + 3] + p[4 * b + 3] + p[4 * c + 3] + p[4 * d + 3] + p[4 * e + 3] === 0;
    const isOnLattice =
      isPlain &&
      this.toUnits(a, e, 0) &&
      this.toUnits(b, e, 3) &&
      this.toUnits(c, e, 6) &&
      this.toUnits(d, e, 9);
    if (isOnLattice) return this.unitPower();
    this.longTests++;
    if (isPlain) return this.powerAsStored(a, b, c, d, e);
    return host.powerExactly(this.address, a, b, c, d, e);
  }

  /** Of the stored coordinates, without weights. */
  powerAsStored(a: i32, b: i32, c: i32, d: i32, e: i32): i32 {
    return signOf(powerAt(this.points, 4 * a, 4 * b, 4 * c, 4 * d, 4 * e));
  }

  /** Stores v - origin in lattice units, if it is exactly such and small enough never to round. */
  private toUnits(v: i32, origin: i32, at: i32): bool {
    const p = this.points;
    const unit = this.latticeUnit;
    for (let axis = 0; axis < 3; axis++) {
      const to = p[4 * v + axis];
      const start = p[4 * origin + axis];
      const difference = to - start;
      const count = Math.floor(difference / unit + 0.5);
      if (!(Math.abs(count) <= MAX_UNITS) || count * unit !== difference) return false;
      const virtual = to - difference;
      if (to - (difference + virtual) + (virtual - start) !== 0) return false;
      this.units[at + axis] = count;
    }
    return true;
  }

  private unitPower(): i32 {
    return signOf(
      this.unitLift(0) * this.unitDeterminant(3, 6, 9) -
        this.unitLift(3) * this.unitDeterminant(0, 6, 9) +
        this.unitLift(6) * this.unitDeterminant(0, 3, 9) -
        this.unitLift(9) * this.unitDeterminant(0, 3, 6),
    );
  }

  private unitLift(a: i32): f64 {
    const u = this.units;
    return u[a] * u[a] + u[a + 1] * u[a + 1] + u[a + 2] * u[a + 2];
  }

  private unitDeterminant(a: i32, b: i32, c: i32): f64 {
    const u = this.units;
    return (
      u[a] * (u[b + 1] * u[c + 2] - u[b + 2] * u[c + 1]) +
      u[a + 1] * (u[b + 2] * u[c] - u[b] * u[c + 2]) +
      u[a + 2] * (u[b] * u[c + 1] - u[b + 1] * u[c])
    );
  }

  /**
   * Whether a comes before b in the lexicographic order of coordinates. Different implicit points
   * may round alike, and the order must still be total.
   */
  precedes(a: i32, b: i32): bool {
    const p = this.points;
    for (let axis = 0; axis < 3; axis++) {
      if (p[4 * a + axis] !== p[4 * b + axis]) return p[4 * a + axis] < p[4 * b + axis];
    }
    return a < b;
  }

  /** Raising a vertex raises the lifted plane over e by e's barycentric coordinate for it. */
  private breakTie(a: i32, b: i32, c: i32, d: i32, e: i32): bool {
    const tie = this.tie;
    tie[0] = a;
    tie[1] = b;
    tie[2] = c;
    tie[3] = d;
    let sign = 0;
    while (sign === 0) {
      let highest = -1;
      let top = e;
      for (let i = 0; i < 4; i++) {
        if (tie[i] >= 0 && this.precedes(top, tie[i])) {
          highest = i;
          top = tie[i];
        }
      }
      if (highest < 0) return false;
      sign = this.orient(
        top === a ? e : a,
        top === b ? e : b,
        top === c ? e : c,
        top === d ? e : d,
      );
      tie[highest] = -1;
    }
    return sign > 0;
  }
}

function signOf(value: f64): i32 {
  return i32(value > 0) - i32(value < 0);
}
