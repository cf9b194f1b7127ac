import type { FloatList } from '../../base/arrays.js';
import { diagonalOf, overlaps, type Box } from '../../geometry/box.js';
import { Hit, newHits, type Domain } from '../domain.js';
import type { IntervalField, ScalarField } from './expression/compile.js';
import { FunctionSampler } from './function-sampler.js';
import { RootFinder } from './root-finder.js';
import { clipSegment, copySegment, setSegment } from '../../geometry/segment.js';

/** Bounds the work on one segment when the step asked for is absurdly small. */
const MAX_PROBES = 1 << 20;
const NEWTON_STEPS = 8;
/** Newton's step is lengthened by this, so that it passes the root and brackets it. */
const OVERSHOOT = 1.25;
const INVERSE_ROOT_3 = 1 / Math.sqrt(3);
/** Where `project` looks when the gradient is no guide: along the axes and the diagonals. */
const SEARCH_DIRECTIONS = Float64Array.from([
  ...[1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1],
  ...[0, 1, 2, 3, 4, 5, 6, 7].flatMap((corner) =>
    [1, 2, 4].map((bit) => (corner & bit ? INVERSE_ROOT_3 : -INVERSE_ROOT_3)),
  ),
]);

/** The points strictly inside the bounds where a function is negative. NaN is outside. */
export class FunctionDomain implements Domain {
  private readonly roots: RootFinder;
  private readonly ends = new Float64Array(6);
  private readonly range = new Float64Array(2);
  private readonly found = newHits();
  /** The point being projected, and the distance that a surface point has to beat. */
  private readonly query = new Float64Array(4);

  /** Without `enclose`, no box inside the bounds can be ruled out. */
  constructor(
    readonly bounds: Box,
    private readonly f: ScalarField,
    private readonly enclose?: IntervalField,
  ) {
    this.roots = new RootFinder(f);
  }

  regionAt(x: number, y: number, z: number): number {
    const f = this.f;
    return this.isInBounds(x, y, z) && f(x, y, z) < 0 ? 1 : 0;
  }

  crossings(segment: Float64Array, step: number, hits: Float64Array): number {
    const { f, ends, roots } = this;
    copySegment(segment, ends);
    const enters = !this.isInBounds(ends[0], ends[1], ends[2]);
    const leaves = !this.isInBounds(ends[3], ends[4], ends[5]);
    if ((enters || leaves) && !clipSegment(ends, this.bounds)) {
      // Rounding can push a cut end onto a second side; an end inside still needs its crossing.
      if (enters === leaves) return 0;
    }
    const dx = ends[3] - ends[0];
    const dy = ends[4] - ends[1];
    const dz = ends[5] - ends[2];
    const wanted = Math.ceil(Math.sqrt(dx * dx + dy * dy + dz * dz) / step);
    const probes = wanted > 1 ? Math.min(wanted, MAX_PROBES) : 1;

    let count = 0;
    let x = ends[0];
    let y = ends[1];
    let z = ends[2];
    let value = f(x, y, z);
    if (enters && value < 0) this.writeHitOnBounds(0, hits, count++);
    for (let probe = 1; probe <= probes; probe++) {
      roots.setEnd(0, x, y, z, value);
      const wasInside = value < 0;
      const remaining = (probes - probe) / probes;
      x = ends[3] - remaining * dx;
      y = ends[4] - remaining * dy;
      z = ends[5] - remaining * dz;
      value = f(x, y, z);
      if (value < 0 === wasInside) continue;
      roots.setEnd(1, x, y, z, value);
      roots.solve(hits, Hit.Stride * count++);
      if (count === Hit.MaxCount) return count;
    }
    if (leaves && value < 0) this.writeHitOnBounds(3, hits, count++);
    return count;
  }

  /** Estimates the slope from four probes on the ball, at the corners of a tetrahedron. */
  isClear(x: number, y: number, z: number, radius: number): boolean {
    const f = this.f;
    const depth = this.depthInBounds(x, y, z);
    if (depth < -radius) return true;
    const value = f(x, y, z);
    const inside = value < 0;
    if (inside && depth <= radius) return false;

    const h = radius * INVERSE_ROOT_3;
    const a = f(x + h, y + h, z + h);
    const b = f(x + h, y - h, z - h);
    const c = f(x - h, y + h, z - h);
    const d = f(x - h, y - h, z + h);
    const change =
      Math.abs(a - value) + Math.abs(b - value) + Math.abs(c - value) + Math.abs(d - value);
    if (change > 0 && 2 * change < Math.abs(value)) return true;
    if (a < 0 !== inside || b < 0 !== inside || c < 0 !== inside || d < 0 !== inside) return false;

    const gx = a + b - c - d;
    const gy = a - b + c - d;
    const gz = a - b - c + d;
    const norm = Math.sqrt(gx * gx + gy * gy + gz * gz);
    if (!(norm > 0 && norm < Infinity)) return this.agreesAllRound(x, y, z, radius, inside);
    const changeOverRadius = norm / (4 * INVERSE_ROOT_3);
    if (changeOverRadius >= Math.abs(value)) return false;
    const scale = (inside ? radius : -radius) / norm;
    return f(x + scale * gx, y + scale * gy, z + scale * gz) < 0 === inside;
  }

  mayTouch(box: Box): boolean {
    const { bounds, range } = this;
    if (!overlaps(box, bounds)) return false;
    if (!this.enclose) return true;
    this.enclose(box, range);
    if (range[0] >= 0) return false;
    if (range[1] >= 0) return true;
    return !this.isInBounds(box[0], box[1], box[2]) || !this.isInBounds(box[3], box[4], box[5]);
  }

  sampleSurface(box: Box, spacing: number, hits: FloatList): void {
    // Small blocks let intervals discard more; large ones share fewer nodes with their neighbours.
    new FunctionSampler(this, spacing, this.enclose ? 8 : 24).sample(box, hits);
  }

  project(x: number, y: number, z: number, reach: number, hit: Float64Array): boolean {
    const query = this.query;
    query[0] = x;
    query[1] = y;
    query[2] = z;
    const farthest = diagonalOf(this.bounds) + 2 * Math.abs(this.depthInBounds(x, y, z));
    query[3] = Math.min(reach, farthest);
    const onLevelSet = this.descendToLevelSet() && this.offer(hit);
    const onBounds = this.projectOnBounds(hit);
    return onLevelSet || onBounds || this.searchAllRound(hit);
  }

  private isInBounds(x: number, y: number, z: number): boolean {
    const box = this.bounds;
    return x > box[0] && x < box[3] && y > box[1] && y < box[4] && z > box[2] && z < box[5];
  }

  /** The distance to the plane of the bounds' nearest side; negative outside. */
  private depthInBounds(x: number, y: number, z: number): number {
    const box = this.bounds;
    return Math.min(x - box[0], box[3] - x, y - box[1], box[4] - y, z - box[2], box[5] - z);
  }

  private writeHitOnBounds(end: number, hits: Float64Array, index: number): void {
    const { bounds, ends } = this;
    for (let axis = 0; axis < 3; axis++) {
      const clamped = Math.min(Math.max(ends[end + axis], bounds[axis]), bounds[axis + 3]);
      hits[Hit.Stride * index + axis] = clamped;
    }
    hits[Hit.Stride * index + 3] = 0;
  }

  /** For where the function is flat, infinite or undefined, and so has no slope to go by. */
  private agreesAllRound(
    x: number,
    y: number,
    z: number,
    radius: number,
    inside: boolean,
  ): boolean {
    const f = this.f;
    for (let i = 0; i < SEARCH_DIRECTIONS.length; i += 3) {
      const value = f(
        x + radius * SEARCH_DIRECTIONS[i],
        y + radius * SEARCH_DIRECTIONS[i + 1],
        z + radius * SEARCH_DIRECTIONS[i + 2],
      );
      if (value < 0 !== inside) return false;
    }
    return true;
  }

  /** Takes the point in `found` as the projection if it is the nearest so far. */
  private offer(hit: Float64Array): boolean {
    const { found, query } = this;
    const dx = found[0] - query[0];
    const dy = found[1] - query[1];
    const dz = found[2] - query[2];
    const distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
    if (!(distance <= query[3])) return false;
    query[3] = distance;
    for (let field = 0; field < Hit.Stride; field++) hit[field] = found[field];
    return true;
  }

  /** Follows the gradient from the query until the sign changes; leaves the root in `found`. */
  private descendToLevelSet(): boolean {
    const { f, found, query, roots } = this;
    let x = query[0];
    let y = query[1];
    let z = query[2];
    let value = f(x, y, z);
    const reach = query[3];
    const h = 1e-6 * reach + 1e-12 * (Math.abs(x) + Math.abs(y) + Math.abs(z));
    for (let count = 0; count < NEWTON_STEPS; count++) {
      const gx = f(x + h, y, z) - value;
      const gy = f(x, y + h, z) - value;
      const gz = f(x, y, z + h) - value;
      const norm = Math.sqrt(gx * gx + gy * gy + gz * gz);
      if (!(norm > 0 && norm < Infinity)) return false;
      const inside = value < 0;
      const length = Math.min((OVERSHOOT * Math.abs(value) * h) / norm, reach) + h;
      const scale = (inside ? length : -length) / norm;
      roots.setEnd(0, x, y, z, value);
      x += scale * gx;
      y += scale * gy;
      z += scale * gz;
      value = f(x, y, z);
      if (value < 0 === inside) continue;
      roots.setEnd(1, x, y, z, value);
      roots.solve(found, 0);
      return this.depthInBounds(found[0], found[1], found[2]) >= 0;
    }
    return false;
  }

  private projectOnBounds(hit: Float64Array): boolean {
    const { f, bounds, found, query } = this;
    let any = false;
    for (let side = 0; side < 6; side++) {
      if (Math.abs(query[side % 3] - bounds[side]) > query[3]) continue;
      for (let axis = 0; axis < 3; axis++) {
        found[axis] = Math.min(Math.max(query[axis], bounds[axis]), bounds[axis + 3]);
      }
      found[side % 3] = bounds[side];
      if (f(found[0], found[1], found[2]) < 0 && this.offer(hit)) any = true;
    }
    return any;
  }

  private searchAllRound(hit: Float64Array): boolean {
    const { found, query } = this;
    const x = query[0];
    const y = query[1];
    const z = query[2];
    let any = false;
    for (let i = 0; i < SEARCH_DIRECTIONS.length; i += 3) {
      const reach = query[3];
      const toX = x + reach * SEARCH_DIRECTIONS[i];
      const toY = y + reach * SEARCH_DIRECTIONS[i + 1];
      const toZ = z + reach * SEARCH_DIRECTIONS[i + 2];
      setSegment(this.ends, x, y, z, toX, toY, toZ);
      if (this.crossings(this.ends, reach / 2, found) > 0 && this.offer(hit)) any = true;
    }
    return any;
  }
}
