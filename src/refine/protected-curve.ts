import type { Crease } from '../features/creases.js';
import type { SizeField } from '../sizing/size-field.js';
import type { Point } from '../geometry/box.js';
import { distanceBetween, pointAlong, pointOf } from '../geometry/points.js';
import { distanceAt } from '../geometry/vectors.js';

/** A ball's radius over the length of its stretch of curve: neighbours overlap, and no others do. */
export const RADIUS_PER_STRETCH = 0.58;
/** How fast stretches may lengthen along a curve. */
const GRADING = 0.3;

export interface Ball {
  centre: Point;
  radius: number;
  /** Along its curve; 0 for a corner. */
  place: number;
  /** Absent for a corner. */
  curve?: ProtectedCurve;
}

/** One crease, by arc length, with the balls that cover it between its corners' balls. */
export class ProtectedCurve {
  balls: Ball[] = [];
  isStale = true;
  readonly length: number;
  private readonly places: Float64Array;
  private limits: { place: number; stretch: number }[] = [];

  constructor(
    readonly crease: Crease,
    private readonly size: SizeField,
  ) {
    const { points } = crease;
    const places = (this.places = new Float64Array(points.length / 3));
    for (let i = 1; i < places.length; i++)
      places[i] = places[i - 1] + distanceAt(points, 3 * i, 3 * i - 3);
    this.length = places[places.length - 1];
  }

  /** Asks for balls no larger than this about a place. */
  limit(place: number, radius: number): void {
    const stretch = radius / RADIUS_PER_STRETCH;
    if (this.limitAt(place) <= stretch) return;
    this.limits = this.limits.filter(
      (other) => other.stretch < stretch + GRADING * this.gap(place, other.place),
    );
    this.limits.push({ place, stretch });
    this.isStale = true;
  }

  radiusLimitAt(place: number): number {
    return RADIUS_PER_STRETCH * this.limitAt(place);
  }

  /** Covers the curve from one arc length to another, with stretches that follow the limits. */
  cover(start: number, end: number): void {
    const marks = [start];
    const counts = [0];
    for (let place = start; place < end;) {
      const stretch = Math.min(this.limitAt(place), this.size.at(...this.pointAt(place)));
      const next = Math.min(end, place + stretch / 3);
      counts.push(counts[counts.length - 1] + (next - place) / stretch);
      marks.push((place = next));
    }
    const total = counts[counts.length - 1];
    const count = Math.max(this.crease.from === this.crease.to ? 4 : 1, Math.ceil(total - 0.02));
    this.balls = [];
    for (let n = 1, i = 1, from = start; n <= count; n++) {
      const wanted = (n * total) / count;
      while (i < counts.length - 1 && counts[i] < wanted) i++;
      const to =
        marks[i - 1] +
        ((marks[i] - marks[i - 1]) * (wanted - counts[i - 1])) / (counts[i] - counts[i - 1]);
      const place = (from + to) / 2;
      const point = this.pointAt(place);
      this.balls.push({
        centre: this.crease.snap?.(point) ?? point,
        radius: RADIUS_PER_STRETCH * (to - from),
        place,
        curve: this,
      });
      from = to;
    }
    this.isStale = false;
  }

  /** The arc length from one end, 0 or 1, to where the curve leaves a ball about that end. */
  exitFrom(end: number, radius: number): number {
    const origin = this.pointAt(end * this.length);
    let arc = radius;
    for (let step = 0; step < 4 && arc < 0.45 * this.length; step++) {
      arc += radius - distanceBetween(origin, this.pointAt(end === 0 ? arc : this.length - arc));
    }
    return Math.min(arc, 0.45 * this.length);
  }

  /** How far the curve between two arc lengths is from its chord. In a loop they may wrap. */
  sag(start: number, end: number): number {
    const a = this.pointAt(start);
    const b = this.pointAt(end);
    const chord = distanceBetween(a, b);
    const { points } = this.crease;
    const last = this.places.length - 1;
    const stop = this.segmentAt(end);
    let sag = 0;
    for (let i = this.segmentAt(start); i !== stop;) {
      i = (i + 1) % last;
      const point = pointOf(points, i);
      const fromA = distanceBetween(point, a);
      const along = (fromA ** 2 - distanceBetween(point, b) ** 2 + chord ** 2) / (2 * chord);
      sag = Math.max(sag, fromA ** 2 - along ** 2);
    }
    return Math.sqrt(sag);
  }

  private limitAt(place: number): number {
    let least = Infinity;
    for (const limit of this.limits)
      least = Math.min(least, limit.stretch + GRADING * this.gap(place, limit.place));
    return least;
  }

  private gap(a: number, b: number): number {
    const gap = Math.abs(a - b);
    return this.crease.from < 0 ? Math.min(gap, this.length - gap) : gap;
  }

  private segmentAt(place: number): number {
    let low = 0;
    for (let high = this.places.length - 1; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.places[middle] <= place) low = middle;
      else high = middle;
    }
    return low;
  }

  private pointAt(place: number): Point {
    const { places } = this;
    const { points } = this.crease;
    const i = this.segmentAt(place);
    const share = (place - places[i]) / (places[i + 1] - places[i]) || 0;
    return pointAlong(pointOf(points, i), pointOf(points, i + 1), share);
  }
}
