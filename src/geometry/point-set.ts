import { FIRST_VERTICES } from '../kernel/capacities.js';
import { answerFor, kernel, openKernel, viewAt } from '../kernel/instance.js';
import { formatPoint } from './box.js';
import { exactOrientation, exactPoint, exactPower, type ExactPoint } from './exact.js';
import { distanceSquaredAt } from './vectors.js';
import { pointOf } from './points.js';

/** What one of the `longTests` costs, in visits to a tet. */
export const LONG_TEST_WORK = 50;

/**
 * Weighted points and the two exact predicates on them. The kernel has them, in
 * src/wasm/geometry/point-set.ts, and asks here for the signs that need BigInt.
 *
 * `orient(a, b, c, d)` has the sign of det(b - a, c - a, d - a): positive for 0, e1, e2, e3.
 */
export class PointSet {
  /** x, y, z and the weight (a squared radius) of each point. */
  points: Float64Array;

  private readonly vertexCounter: Int32Array;

  /** `address` is that of the kernel's object, which is of the class of the same name. */
  constructor(readonly address = openKernel().newPointSet()) {
    answerFor(address, this);
    this.points = viewAt(Float64Array, kernel.pointsOf(address), 4 * FIRST_VERTICES);
    this.vertexCounter = viewAt(Int32Array, kernel.vertexCountAt(address), 1);
  }

  get vertexCount(): number {
    return this.vertexCounter[0];
  }

  /** Counts the power tests in long arithmetic, for budgets of work. */
  get longTests(): number {
    return kernel.longTestsOf(this.address);
  }

  /** For `Trial`. */
  truncateVertices(count: number): void {
    this.vertexCounter[0] = count;
  }

  /**
   * A spacing of at most 44 significant bits, of which many coordinate differences are multiples.
   * It lets ties among lattice points be settled in small integers.
   */
  set latticeUnit(unit: number) {
    kernel.setLatticeUnit(this.address, unit);
  }

  addPoint(x: number, y: number, z: number, weight = 0): number {
    return kernel.addPoint(this.address, x, y, z, weight);
  }

  addMidpoint(a: number, b: number): number {
    return kernel.addMidpoint(this.address, a, b);
  }

  reserveVertices(count: number): void {
    kernel.reserveVertices(this.address, count);
  }

  /** The kernel calls this when it has moved its arrays. */
  protected growVertices(capacity: number): void {
    this.points = viewAt(Float64Array, kernel.pointsOf(this.address), 4 * capacity);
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
    return kernel.orient(this.address, a, b, c, d);
  }

  /** Whether `e` lies in the orthosphere of the positive tet abcd. Ties go by `precedes`. */
  conflicts(a: number, b: number, c: number, d: number, e: number): boolean {
    return kernel.conflicts(this.address, a, b, c, d, e) !== 0;
  }

  /** Whether a comes before b in the lexicographic order of coordinates. */
  precedes(a: number, b: number): boolean {
    return kernel.precedes(this.address, a, b) !== 0;
  }

  protected exactPointOf(v: number): ExactPoint {
    const p = this.points;
    return exactPoint(p[4 * v], p[4 * v + 1], p[4 * v + 2], p[4 * v + 3]);
  }

  protected orientInBigInts(vertices: number[]): number {
    return exactOrientation(vertices.map((v) => this.exactPointOf(v)));
  }

  protected powerInBigInts(vertices: number[]): number {
    return exactPower(vertices.map((v) => this.exactPointOf(v)));
  }

  protected orientExactly(a: number, b: number, c: number, d: number): number {
    return orientation(this.points, 4 * a, 4 * b, 4 * c, 4 * d);
  }

  protected powerExactly(a: number, b: number, c: number, d: number, e: number): number {
    const p = this.points;
    if (p[4 * a + 3] + p[4 * b + 3] + p[4 * c + 3] + p[4 * d + 3] + p[4 * e + 3] !== 0) {
      return this.powerInBigInts([a, b, c, d, e]);
    }
    return kernel.powerAsStored(this.address, a, b, c, d, e);
  }
}

/** The exact sign of det(b - a, c - a, d - a), for the points at these offsets in `p`. */
export function orientation(p: Float64Array, a: number, b: number, c: number, d: number): number {
  // prettier-ignore
  const det = openKernel().orientation(
    p[a], p[a + 1], p[a + 2],
    p[b], p[b + 1], p[b + 2],
    p[c], p[c + 1], p[c + 2],
    p[d], p[d + 1], p[d + 2],
  );
  return Number(det > 0) - Number(det < 0);
}
