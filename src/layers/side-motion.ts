// The layers take a strip of each side that they meet. The side's own vertices make way, as a net of
// springs that stiffen when they are pressed, so its triangles need no new connections.
import type { Point } from '../geometry/box.js';
import { distanceBetween, dot, pointOf } from '../geometry/points.js';
import { nextCorner, previousCorner } from '../surface/topology.js';
import type { Columns } from './columns.js';
import { Freedom } from './sides.js';

/** In the lengths of the nearest column: how far from it a vertex makes way. */
const REACH = 6;
const SWEEPS = 30;
/** The share of its length below which a spring gets no stiffer. */
const SHORTEST = 0.2;

export class SideMotion {
  /** For each fan, the column that drives it, or -1. */
  readonly drivers: Int32Array;
  /** The fans that move, outward from the walls. */
  readonly movers: number[] = [];
  private readonly neighbours: number[][] = [];
  private readonly rimFans: number[];
  /** Each mover's share of its driver's step, to begin with. */
  private readonly shares: Float64Array;
  private readonly steps: Float64Array;
  private readonly sum: Point = [0, 0, 0];

  constructor(private readonly columns: Columns) {
    const { fans, sides, heights, mitres } = columns;
    const ends = sides.rims.flatMap((corner) => [corner, nextCorner(corner)]);
    this.rimFans = [...new Set(ends.map((corner) => fans.fanOf[corner]))];
    this.drivers = new Int32Array(fans.count).fill(-1);
    this.shares = new Float64Array(fans.count);
    this.steps = new Float64Array(3 * fans.count);
    const { drivers } = this;
    const queue = [...this.rimFans];
    for (const fan of queue) drivers[fan] = fan;
    for (const fan of queue) {
      const driver = drivers[fan];
      this.neighbours[fan] = this.neighboursOf(fan);
      for (const other of this.neighbours[fan]) {
        if (drivers[other] >= 0 || fans.hasWall(other)) continue;
        const distance = distanceBetween(fans.placeOf(other), fans.placeOf(driver));
        const share = 1 - distance / (REACH * heights[driver] * mitres[driver]);
        if (sides.freedom[other] === Freedom.None || !(share > 0)) continue;
        drivers[other] = driver;
        this.shares[other] = share;
        this.movers.push(other);
        queue.push(other);
      }
    }
  }

  /** Keeps a vertex where it was. False if it did not move anyway. */
  hold(fan: number): boolean {
    const didMove = this.shares[fan] > 0;
    this.shares[fan] = 0;
    return didMove;
  }

  /** Moves the sides' vertices to suit the columns as they are placed now. */
  follow(): void {
    const { steps, shares, drivers, movers, columns } = this;
    const { fans, sides, points } = columns;
    for (const fan of this.rimFans) {
      const [top, foot] = [3 * columns.topOf(fan), 3 * fans.vertexOf[fan]];
      for (let k = 0; k < 3; k++) steps[3 * fan + k] = points[top + k] - points[foot + k];
    }
    for (const fan of movers) this.setStep(fan, pointOf(steps, drivers[fan]), shares[fan]);
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (const fan of movers) if (shares[fan] > 0) this.relax(fan);
    }
    for (const fan of movers) {
      const place = shares[fan] > 0 ? sides.slide(fan, pointOf(steps, fan)) : fans.placeOf(fan);
      points.set(place, 3 * fans.vertexOf[fan]);
    }
  }

  private relax(fan: number): void {
    const { steps, sum } = this;
    const { vertexOf, boundary } = this.columns.fans;
    const { vertices } = boundary;
    sum.fill(0);
    let total = 0;
    for (const other of this.neighbours[fan]) {
      let squared = 0;
      let stretch = 0;
      for (let k = 0; k < 3; k++) {
        const edge = vertices[3 * vertexOf[other] + k] - vertices[3 * vertexOf[fan] + k];
        squared += edge * edge;
        stretch += edge * (steps[3 * other + k] - steps[3 * fan + k]);
      }
      const share = Math.min(1, Math.max(SHORTEST, 1 + stretch / squared));
      const stiffness = 1 / (share * Math.sqrt(squared));
      for (let k = 0; k < 3; k++) sum[k] += stiffness * steps[3 * other + k];
      total += stiffness;
    }
    this.setStep(fan, sum, 1 / total);
  }

  /** Keeps only the part of the step that is along the fan's surface or crease. */
  private setStep(fan: number, step: Point, factor: number): void {
    const { axes, freedom } = this.columns.sides;
    const along = dot(step, axes[fan]);
    for (let k = 0; k < 3; k++) {
      const part = along * axes[fan][k];
      this.steps[3 * fan + k] = factor * (freedom[fan] === Freedom.Crease ? part : step[k] - part);
    }
  }

  private neighboursOf(fan: number): number[] {
    const { fans } = this.columns;
    const corners = fans.cornersOf(fan).filter((corner) => !fans.isOnWall(corner));
    const others = corners.flatMap((corner) => [nextCorner(corner), previousCorner(corner)]);
    return [...new Set(others.map((corner) => fans.fanOf[corner]))];
  }
}
