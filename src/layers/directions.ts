// The direction of each column: the one that its walls see best (Aubry and Löhner, 2008), smoothed
// over about the layers' height so that columns fan out at corners before they meet.
import type { Point } from '../geometry/box.js';
import { cross, dot, minus, moved, pointOf, scaled, unit } from '../geometry/points.js';
import { nextCorner } from '../surface/topology.js';
import type { Fans } from './fans.js';
import { Freedom, type Sides } from './sides.js';

/** The cosine between a column and a wall's normal, below which there is no column. */
const LEAST_VISIBILITY = 0.02;
/** The share of its visibility that a column on a flat wall may give up. At a crease it is less. */
const MAX_LOSS = 0.2;
/** In heights. */
const SMOOTHING_LENGTH = 2;
const SWEEPS = 24;

export interface Directions {
  /** A unit vector for each fan. */
  vectors: Float64Array;
  /** The mean cosine between that and its walls' normals, or 0 for a fan without a column. */
  cosines: Float64Array;
}

/** `slenderness` is each column's height over the edges round it. */
export function findDirections(fans: Fans, sides: Sides, slenderness: Float64Array): Directions {
  const field = new DirectionField(fans, sides);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    let change = 0;
    for (let fan = 0; fan < fans.count; fan++) {
      change = Math.max(change, field.smooth(fan, slenderness[fan]));
    }
    if (change < 1e-4) break;
  }
  return { vectors: field.vectors, cosines: slenderness.map((_, fan) => field.meanCosine(fan)) };
}

class DirectionField {
  readonly vectors: Float64Array;
  private readonly best: Float64Array;
  /** The least visibility that smoothing may leave, or 0. */
  private readonly floors: Float64Array;
  private readonly trial = new Float64Array(3);

  constructor(
    private readonly fans: Fans,
    private readonly sides: Sides,
  ) {
    this.vectors = new Float64Array(3 * fans.count);
    this.floors = new Float64Array(fans.count);
    for (let fan = 0; fan < fans.count; fan++) {
      if (!fans.hasWall(fan) || sides.freedom[fan] === Freedom.None) continue;
      this.trial.set(this.bestDirection(fan));
      const seen = this.visibility(fan);
      if (!(seen > LEAST_VISIBILITY)) continue;
      this.vectors.set(this.trial, 3 * fan);
      this.floors[fan] = seen * (1 - MAX_LOSS * seen * seen * seen * seen);
    }
    this.best = this.vectors.slice();
  }

  /** One step of a screened Laplacian. Returns the square of the change. */
  smooth(fan: number, slenderness: number): number {
    const { fans, sides, vectors, best, trial } = this;
    if (this.floors[fan] === 0 || sides.freedom[fan] === Freedom.Crease) return 0;
    const { first, next } = fans.members;
    const reach = 2 * SMOOTHING_LENGTH * slenderness;
    trial.fill(0);
    for (let corner = first[fan]; corner >= 0 && fans.isOnWall(corner); corner = next[corner]) {
      const other = fans.fanOf[nextCorner(corner)];
      for (let k = 0; k < 3; k++) {
        trial[k] += reach * reach * vectors[3 * other + k] + best[3 * fan + k];
      }
    }
    if (sides.freedom[fan] === Freedom.Surface) {
      trial.set(flattened([trial[0], trial[1], trial[2]], sides.axes[fan]));
    }
    for (let halving = 0; halving < 3; halving++) {
      const length = Math.sqrt(trial[0] * trial[0] + trial[1] * trial[1] + trial[2] * trial[2]);
      for (let k = 0; k < 3; k++) trial[k] /= length;
      if (this.visibility(fan) >= this.floors[fan]) return this.accept(fan);
      for (let k = 0; k < 3; k++) trial[k] += vectors[3 * fan + k];
    }
    return 0;
  }

  meanCosine(fan: number): number {
    if (this.floors[fan] === 0) return 0;
    const direction = pointOf(this.vectors, fan);
    const normals = this.wallNormals(fan);
    return normals.reduce((sum, normal) => sum + dot(normal, direction), 0) / normals.length;
  }

  private accept(fan: number): number {
    let change = 0;
    for (let k = 0; k < 3; k++) {
      const step = this.trial[k] - this.vectors[3 * fan + k];
      change += step * step;
      this.vectors[3 * fan + k] = this.trial[k];
    }
    return change;
  }

  /** Of the trial direction: the least cosine with a wall's normal. */
  private visibility(fan: number): number {
    const { fans, trial } = this;
    const { normals, members } = fans;
    let least = 1;
    for (let c = members.first[fan]; c >= 0 && fans.isOnWall(c); c = members.next[c]) {
      const at = c - (c % 3);
      const cosine =
        normals[at] * trial[0] + normals[at + 1] * trial[1] + normals[at + 2] * trial[2];
      least = Math.min(least, cosine);
    }
    return least;
  }

  private wallNormals(fan: number): Point[] {
    const { fans } = this;
    const corners = fans.cornersOf(fan).filter((corner) => fans.isOnWall(corner));
    return corners.map((corner) => fans.normalAt(corner));
  }

  private bestDirection(fan: number): Point {
    const axis = this.sides.axes[fan];
    const freedom = this.sides.freedom[fan];
    if (freedom === Freedom.Crease) return axis;
    const normals = this.wallNormals(fan);
    if (freedom === Freedom.Space) return centreOfCap(normals);
    return unit(flattened(centreOfCap(normals.map((n) => unit(flattened(n, axis)))), axis));
  }
}

function flattened(vector: Point, normal: Point): Point {
  return moved(vector, normal, -dot(vector, normal));
}

/** Of the least cap that holds these unit vectors (Welzl, 1991), if some hemisphere does. */
function centreOfCap(points: Point[]): Point {
  let centre = points[0];
  const isOutside = (point: Point, onRim: Point): boolean =>
    dot(point, centre) < dot(onRim, centre) - 1e-9;
  let onRim = points[0];
  points.forEach((a, i) => {
    if (!isOutside(a, onRim)) return;
    centre = onRim = a;
    points.slice(0, i).forEach((b, j) => {
      if (!isOutside(b, a)) return;
      centre = unit(moved(a, b, 1));
      for (const c of points.slice(0, j)) {
        if (!isOutside(c, a)) continue;
        const normal = unit(cross(minus(b, a), minus(c, a)));
        centre = scaled(normal, Math.sign(dot(normal, a)));
      }
    });
  });
  return centre;
}
