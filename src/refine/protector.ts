import type { Creases } from '../features/creases.js';
import type { SizeField } from '../sizing/size-field.js';
import { IntList, sharedCopy } from '../base/arrays.js';
import { boxAround, type Point } from '../geometry/box.js';
import { distanceBetween, pointsOf } from '../geometry/points.js';
import { Kind } from '../triangulation/vertex-kind.js';
import { ProtectedCurve, type Ball } from './protected-curve.js';
import { SampleList } from './sample-list.js';
import type { SampleArrays } from './samples.js';
import { SIZES_PER_TOLERANCE, type BallTable } from './settings.js';
import { BoxTree, buildBoxTree, pointBoxes } from '../spatial/box-tree.js';

const MAX_SWEEPS = 40;
/** In sizes: the radius at which a corner's ball starts. */
export const CORNER_RADIUS = 0.55;
/** In sizes. Creases that crowd each other more than this would take endless balls. */
const SMALLEST_RADIUS = 1 / 2000;
/** Balls that must be disjoint also keep a gap, where the surface between them can be sampled. */
const SPACIOUS = 0.95;

export interface Protection {
  /** The balls, as weighted samples. Each one's feature is its index. */
  samples: SampleArrays;
  table: BallTable;
}

/**
 * Covers creases with the protecting balls of Cheng, Dey and Levine (2007): consecutive ones
 * overlap, and all others are disjoint. They start at the size, and shrink where they must.
 */
export class Protector {
  /** A place where no balls would do, if there is one. */
  crowdedPlace: Point | undefined;
  private readonly corners: Ball[];
  private readonly curves: ProtectedCurve[];
  /** The curves that end at each corner. */
  private readonly curvesAt = new Map<Ball, ProtectedCurve[]>();
  private balls: Ball[] = [];
  private neighbours = new Map<Ball, Ball[]>();
  private readonly vetted = new WeakSet<Ball>();
  private tree: BoxTree | undefined;
  private hasShrunk = false;

  /** A tolerance of 0 means a fifth of the local size. */
  constructor(
    private readonly creases: Creases,
    private readonly size: SizeField,
    private readonly tolerance: number,
  ) {
    this.corners = pointsOf(creases.corners).map((centre) => {
      return { centre, radius: CORNER_RADIUS * size.at(...centre), place: 0 };
    });
    for (const corner of this.corners) this.curvesAt.set(corner, []);
    this.curves = creases.curves.map((crease) => new ProtectedCurve(crease, size));
    for (const curve of this.curves) {
      for (const corner of this.endsOf(curve)) {
        this.curvesAt.get(corner)!.push(curve);
        const isLoop = curve.crease.from === curve.crease.to;
        corner.radius = Math.min(corner.radius, curve.length / (isLoop ? 6 : 3));
      }
    }
  }

  /** Undefined if that takes more balls than `budget`, or smaller ones than is reasonable. */
  run(budget: number): Protection | undefined {
    for (let sweep = 0; sweep < MAX_SWEEPS && !this.crowdedPlace; sweep++) {
      this.coverCurves();
      if (this.balls.length > budget) break;
      this.hasShrunk = false;
      for (const curve of this.curves) this.vetChain(curve);
      for (const ball of this.balls) this.vetBall(ball);
      if (!this.hasShrunk && !this.crowdedPlace) return this.describe();
    }
    this.crowdedPlace ??= this.balls.reduce((a, b) => (b.radius < a.radius ? b : a)).centre;
    return undefined;
  }

  /** The balls of the last run that come within `reach` of the point, in their own radii. */
  ballsNear(point: Point, reach: number): Ball[] {
    const near = this.centresWithin(point, reach * this.size.at(...point));
    return near.filter(({ centre, radius }) => distanceBetween(point, centre) < reach * radius);
  }

  shrink(ball: Ball, radius: number): void {
    this.hasShrunk = true;
    if (radius < SMALLEST_RADIUS * this.size.at(...ball.centre)) this.crowdedPlace ??= ball.centre;
    const { curve, place } = ball;
    if (curve) return curve.limit(place, Math.min(radius, 0.9 * curve.radiusLimitAt(place)));
    ball.radius = Math.min(ball.radius, radius);
    for (const other of this.curvesAt.get(ball)!) other.isStale = true;
  }

  private endsOf({ crease }: ProtectedCurve): Ball[] {
    return crease.from < 0 ? [] : [this.corners[crease.from], this.corners[crease.to]];
  }

  /** The curve's balls in order, from corner to corner, or once round and back to the first. */
  private chainOf(curve: ProtectedCurve): Ball[] {
    const [from, to] = this.endsOf(curve);
    return from ? [from, ...curve.balls, to] : [...curve.balls, curve.balls[0]];
  }

  private coverCurves(): void {
    for (const curve of this.curves.filter(({ isStale }) => isStale)) {
      const [start = 0, end = 0] = this.endsOf(curve).map(({ radius }, i) =>
        curve.exitFrom(i, radius),
      );
      if (start > 0) {
        curve.limit(start, 1.5 * start);
        curve.limit(curve.length - end, 1.5 * end);
      }
      curve.cover(start, curve.length - end);
    }
    this.balls = [...this.corners, ...this.curves.flatMap(({ balls }) => balls)];
    this.neighbours = new Map(this.balls.map((ball) => [ball, []]));
    for (const curve of this.curves) {
      this.chainOf(curve).reduce((last, ball) => {
        this.neighbours.get(last)!.push(ball);
        this.neighbours.get(ball)!.push(last);
        return ball;
      });
    }
    this.tree = new BoxTree(buildBoxTree(pointBoxes(this.balls.flatMap(({ centre }) => centre))));
  }

  private centresWithin(point: Point, reach: number): Ball[] {
    const found = this.tree?.inBox(boxAround(...point, reach)) ?? [];
    return Array.from(found, (index) => this.balls[index]);
  }

  /** Chords must follow the curve, and no ball may hold its neighbour's centre. */
  private vetChain(curve: ProtectedCurve): void {
    const chain = this.chainOf(curve);
    for (let i = 1; i < chain.length; i++) {
      const [a, b] = [chain[i - 1], chain[i]];
      const chord = distanceBetween(a.centre, b.centre);
      const tolerance = this.tolerance || this.size.at(...a.centre) / SIZES_PER_TOLERANCE;
      const allowed = Math.min(0.5 * tolerance, 0.3 * chord);
      const larger = a.radius > b.radius ? a : b;
      const isLoose = curve.sag(a.place, b.curve ? b.place : curve.length) > allowed;
      if (isLoose || larger.radius > chord) this.shrink(larger, 0.75 * larger.radius);
    }
  }

  private vetBall(ball: Ball): void {
    const { centre, radius } = ball;
    const neighbours = this.neighbours.get(ball)!;
    for (const other of this.centresWithin(centre, (2 * radius) / SPACIOUS)) {
      if (other === ball || other.radius > radius || neighbours.includes(other)) continue;
      const distance = distanceBetween(centre, other.centre);
      const space = Math.max(SPACIOUS * distance, distance - 2 * (1 - SPACIOUS) * other.radius);
      if (radius + other.radius <= space) continue;
      // Beside a corner, only the curves' own balls need to give way.
      const fair = ball.curve && !other.curve ? 0.3 : 0.5;
      this.shrink(ball, 0.93 * Math.max(fair * space, space - other.radius));
    }
    const patches = this.patchesOf(ball);
    if (this.vetted.has(ball)) return;
    this.vetted.add(ball);
    const space =
      SPACIOUS * (this.creases.clearance?.(centre, patches, radius / SPACIOUS) ?? Infinity);
    if (space < 0.999 * radius) this.shrink(ball, 0.9 * space);
  }

  private patchesOf(ball: Ball): number[] {
    return (ball.curve ? [ball.curve] : this.curvesAt.get(ball)!).flatMap(
      ({ crease }) => crease.patches,
    );
  }

  private describe(): Protection {
    const samples = new SampleList();
    const indexOf = new Map(this.balls.map((ball, index) => [ball, index]));
    const starts = new IntList();
    const entries = new IntList();
    this.balls.forEach((ball, index) => {
      samples.add(...ball.centre, ball.curve ? Kind.Crease : Kind.Corner, index, ball.radius ** 2);
      starts.push(entries.length);
      for (const other of this.neighbours.get(ball)!) entries.push(indexOf.get(other)!);
      starts.push(entries.length);
      for (const patch of this.patchesOf(ball)) entries.push(patch);
    });
    starts.push(entries.length);
    return {
      samples: samples.toArrays(),
      table: { starts: sharedCopy(starts.view()), entries: sharedCopy(entries.view()) },
    };
  }
}
