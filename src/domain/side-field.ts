import { diagonalOf, grown, type Box, type Point } from '../geometry/box.js';
import {
  copiesOf,
  onSide,
  sidesAt,
  snapped,
  type PeriodicCell,
} from '../geometry/periodic-cell.js';
import { distanceBetween, moved, pointAlong } from '../geometry/points.js';
import type { Domain } from './domain.js';

/** In diagonals: a side is probed this far inside, since the domain ends on it. */
const INSET = 1e-8;
const BISECTIONS = 44;
/** In reaches. The short probes come first, since the long ones step over thin parts. */
const PROBE_LENGTHS = [1 / 16, 1 / 2, 1];
const REGION_RANGE = 0x10000;

/** For the comparison of opposite sides: the probes along each, and a shift off symmetric places. */
const PROBES = 200;
const PROBE_SHIFTS = [0.382, 0.586];
/** In diagonals: opposite outlines may be this far apart, as they are with 6.28 for 2π. */
const SLACK = 1e-3;

/** A place on a low side, and the regions there and opposite. */
interface Mismatch {
  point: Point;
  low: number;
  high: number;
}

/**
 * What a domain shows on the sides of a cell. A *pattern* is the pair of regions at a place and
 * opposite it, or 0 if either is outside. The *outline* is where the pattern changes.
 */
export class SideField {
  private readonly inner: Box;

  constructor(
    private readonly domain: Domain,
    private readonly cell: PeriodicCell,
  ) {
    this.inner = grown(cell.box, -INSET * diagonalOf(cell.box));
  }

  /** The nearest point that is strictly within the cell. */
  within(point: Point): Point {
    return snapped(this.inner, point, 0);
  }

  regionAt(point: Point): number {
    return this.domain.regionAt(...this.within(point));
  }

  /** Of a point on a side that is normal to the axis. */
  patternAt(point: Point, axis: number): number {
    const { box, axes } = this.cell;
    if (!axes.includes(axis)) return this.regionAt(point) * (REGION_RANGE + 1);
    const low = this.regionAt(onSide(box, point, axis));
    const high = low && this.regionAt(onSide(box, point, axis + 3));
    return high && low * REGION_RANGE + high;
  }

  /** Whether a point on a side is outside the solid, and its copies too. */
  isBare(point: Point): boolean {
    return copiesOf(this.cell, point).every((copy) => this.regionAt(copy) === 0);
  }

  /** The regions on the low side and on the high one. */
  static regionsOf(pattern: number): [number, number] {
    return [Math.floor(pattern / REGION_RANGE), pattern % REGION_RANGE];
  }

  /** A point of the outline between two on a side, if their patterns differ. */
  crossing(from: Point, to: Point, axis: number): Point | undefined {
    const pattern = this.patternAt(from, axis);
    if (this.patternAt(to, axis) === pattern) return undefined;
    for (let step = 0; step < BISECTIONS; step++) {
      const middle = pointAlong(from, to, 0.5);
      if (this.patternAt(middle, axis) === pattern) from = middle;
      else to = middle;
    }
    return to;
  }

  /** A near point of the outline. From an edge of the box, it looks only along that edge. */
  nearOutline(point: Point, axis: number, reach: number): Point | undefined {
    const directions = this.directionsAt(point);
    for (const length of PROBE_LENGTHS) {
      const found = this.nearestAlong(point, axis, directions, length * reach);
      if (found) return found;
    }
    return undefined;
  }

  nearestAlong(point: Point, axis: number, directions: Point[], reach: number): Point | undefined {
    return directions
      .map((direction) => snapped(this.cell.box, moved(point, direction, reach), 0))
      .flatMap((end) => [this.crossing(point, end, axis)].filter((found) => found !== undefined))
      .sort((a, b) => distanceBetween(point, a) - distanceBetween(point, b))[0];
  }

  /**
   * A place where the sides that are normal to the axis differ. Two regions may face each other, as
   * in a stack of layers, if neither also lies on the other's side.
   */
  findMismatch(axis: number): Mismatch | undefined {
    const { box } = this.cell;
    const onLow = new Set<number>();
    const onHigh = new Set<number>();
    const unlike: Mismatch[] = [];
    for (let probe = 0; probe < PROBES * PROBES; probe++) {
      const point = box.slice(0, 3) as Point;
      [probe % PROBES, Math.floor(probe / PROBES)].forEach((step, i) => {
        const along = (axis + 1 + i) % 3;
        point[along] += ((step + PROBE_SHIFTS[i]) / PROBES) * (box[along + 3] - box[along]);
      });
      const low = this.regionAt(point);
      const high = this.regionAt(onSide(box, point, axis + 3));
      onLow.add(low);
      onHigh.add(high);
      if (low !== high) unlike.push({ point, low, high });
    }
    return unlike.find((mismatch) => {
      const { low, high } = mismatch;
      const isLayered = low > 0 && high > 0 && !onHigh.has(low) && !onLow.has(high);
      return !isLayered && !this.isSlight(mismatch, axis);
    });
  }

  private isSlight({ point, low, high }: Mismatch, axis: number): boolean {
    const { box } = this.cell;
    const near = this.directionsAt(point).map((to) => moved(point, to, SLACK * diagonalOf(box)));
    const hasNear = (region: number, side: number): boolean =>
      near.some((probe) => this.regionAt(onSide(box, probe, side)) === region);
    return hasNear(high, axis) || hasNear(low, axis + 3);
  }

  /** The unit steps, straight and diagonal, that stay on all the sides that the point is on. */
  private directionsAt(point: Point): Point[] {
    const sides = sidesAt(this.cell.box, point);
    const stepsAlong = (axis: number): number[] => (sides & (0b1001 << axis) ? [0] : [-1, 0, 1]);
    const directions: Point[] = [];
    for (const x of stepsAlong(0)) {
      for (const y of stepsAlong(1)) {
        for (const z of stepsAlong(2)) {
          const length = Math.sqrt(x * x + y * y + z * z);
          if (length > 0) directions.push([x / length, y / length, z / length]);
        }
      }
    }
    return directions;
  }
}
