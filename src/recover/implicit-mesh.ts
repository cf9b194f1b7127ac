import { resized } from '../base/arrays.js';
import { exactPointBetween, isSamePoint, type ExactPoint } from '../geometry/exact.js';
import { orientation } from '../geometry/point-set.js';
import { kernel } from '../kernel/instance.js';
import type { Ints } from '../kernel/kernel-list.js';
import { ConstrainedMesh } from '../triangulation/constrained-mesh.js';

/** Covers what moving every vertex by one unit can do to either predicate's determinant. */
const SENSITIVITY = 32;

/**
 * A mesh whose Steiner points lie exactly on their segments: each is the unevaluated combination
 * from + t (to - from) of Diazzi and others (2023). `points` holds them rounded, which the filters
 * allow for.
 */
export class ImplicitMesh extends ConstrainedMesh {
  /** The two ends of each Steiner point's segment; zeros for any other vertex. */
  parents: Int32Array = new Int32Array(2 * 1024);
  /** The spacing of the input's vertices near each vertex. */
  spacings: Float64Array = new Float64Array(1024);
  /** For budgets of work: the tets in the stars that were listed, and the tests on implicit points. */
  visits = 0;
  implicitTests = 0;
  private readonly exactPoints = new Map<number, ExactPoint>();
  /** The squared error of the rounded points, times `SENSITIVITY`. */
  private slack = 0;
  private readonly spanning = new Int32Array(8);

  protected override growVertices(capacity: number): void {
    super.growVertices(capacity);
    this.parents = resized(this.parents, 2 * capacity);
    this.spacings = resized(this.spacings, capacity);
  }

  override truncateVertices(count: number): void {
    for (let at = 2 * count; at < 2 * this.vertexCount; at++) this.parents[at] = 0;
    super.truncateVertices(count);
  }

  override star(vertex: number, out: Ints): boolean {
    const isClosed = super.star(vertex, out);
    this.visits += out.length;
    return isClosed;
  }

  addBetween(from: number, to: number, t: number): number {
    const vertex = this.addPoint(0, 0, 0);
    const p = this.points;
    for (let axis = 0; axis < 3; axis++) {
      const start = p[4 * from + axis];
      const end = p[4 * to + axis];
      p[4 * vertex + axis] = start + t * (end - start);
    }
    this.parents[2 * vertex] = from;
    this.parents[2 * vertex + 1] = to;
    const exact = exactPointBetween(this.exactPointOf(from), this.exactPointOf(to), t);
    if (isSamePoint(exact, this.exactPointOf(vertex))) return vertex;
    this.exactPoints.set(vertex, exact);
    for (let axis = 0; axis < 3; axis++) {
      const start = p[4 * from + axis];
      const error = Number.EPSILON * (Math.abs(start) + 2 * Math.abs(p[4 * to + axis] - start));
      this.slack = Math.max(this.slack, (SENSITIVITY * error) ** 2);
    }
    kernel.setSlack(this.address, this.slack);
    return vertex;
  }

  /** Whether the vertex is a Steiner point on a segment. */
  isOnSegment(vertex: number): boolean {
    return this.parents[2 * vertex] !== 0;
  }

  /** From now on every point is what `points` says. */
  round(): void {
    this.exactPoints.clear();
    kernel.setSlack(this.address, (this.slack = 0));
  }

  protected override exactPointOf(vertex: number): ExactPoint {
    return this.exactPoints.get(vertex) ?? super.exactPointOf(vertex);
  }

  private isImplicit(vertex: number): boolean {
    return this.isOnSegment(vertex) && this.exactPoints.has(vertex);
  }

  protected override orientExactly(a: number, b: number, c: number, d: number): number {
    if (!(this.isImplicit(a) || this.isImplicit(b) || this.isImplicit(c) || this.isImplicit(d))) {
      return super.orientExactly(a, b, c, d);
    }
    // Mostly they lie on one facet, which their segments show without any long arithmetic.
    const count = this.span(d, this.span(c, this.span(b, this.span(a, 0))));
    const { spanning: s, points } = this;
    if (count < 4) return 0;
    if (count === 4 && orientation(points, 4 * s[0], 4 * s[1], 4 * s[2], 4 * s[3]) === 0) return 0;
    this.implicitTests++;
    return this.orientInBigInts([a, b, c, d]);
  }

  /** Adds the explicit points that the vertex is made of to the first `count`; returns how many. */
  private span(vertex: number, count: number): number {
    if (this.isOnSegment(vertex)) {
      return this.span(this.parents[2 * vertex + 1], this.span(this.parents[2 * vertex], count));
    }
    for (let i = 0; i < count; i++) {
      if (this.spanning[i] === vertex) return count;
    }
    this.spanning[count] = vertex;
    return count + 1;
  }

  protected override powerExactly(a: number, b: number, c: number, d: number, e: number): number {
    const anyImplicit =
      this.isImplicit(a) ||
      this.isImplicit(b) ||
      this.isImplicit(c) ||
      this.isImplicit(d) ||
      this.isImplicit(e);
    if (!anyImplicit) return super.powerExactly(a, b, c, d, e);
    this.implicitTests++;
    return this.powerInBigInts([a, b, c, d, e]);
  }
}
