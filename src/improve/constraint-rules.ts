import type { Box } from '../geometry/box.js';
import { depthIn } from '../geometry/periodic-cell.js';
import { distanceSquaredAt, dotAt, foldCosine, normalAt } from '../geometry/vectors.js';
import { Kind } from '../triangulation/vertex-kind.js';
import { Freedom, type ConstraintFan } from '../triangulation/operations/constraint-fan.js';
import type { BlockMesh } from './block-mesh.js';
import { toleranceAt, type RefineContext } from '../refine/settings.js';

/** What may happen to the boundary and the interfaces. The caller sees to the tets. */
export interface ConstraintRules {
  /** Whether the constrained triangles abc and abd may become acd and bcd. */
  mayFlip(a: number, b: number, c: number, d: number): boolean;
  /**
   * Puts a vertex that has slid from `origin`, the old centre of its fan, back on its surface.
   * False if the triangles would then be too far from the true surface.
   */
  settle(vertex: number, origin: number, fan: ConstraintFan, freedom: Freedom): boolean;
  mayMerge(vertex: number, onto: number, fan: ConstraintFan): boolean;
}

const normals = new Float64Array(6);

/** The cosine of the largest turn of a triangle of the fan, when the fan's centre moves. */
function turnCosine(
  points: Float64Array,
  from: number,
  to: number,
  { constraints }: ConstraintFan,
): number {
  let least = 1;
  for (let at = 0; at < constraints.length; at += 3) {
    const b = constraints.data[at];
    const c = constraints.data[at + 1];
    if (b === to || c === to) continue;
    const lengths =
      normalAt(points, 4 * from, 4 * b, 4 * c, normals) *
      normalAt(points, 4 * to, 4 * b, 4 * c, normals, 3);
    const cosine =
      (normals[0] * normals[3] + normals[1] * normals[4] + normals[2] * normals[5]) / lengths;
    if (!(cosine >= least)) least = cosine || -1;
  }
  return least;
}

/** Puts the vertex on the line from `origin` to the crease's end that it has moved towards. */
function settleOnLine(
  points: Float64Array,
  vertex: number,
  origin: number,
  fan: ConstraintFan,
): boolean {
  for (let i = 0; i < 2; i++) {
    const end = 4 * fan.creaseEnds.data[i];
    const share =
      dotAt(points, 4 * origin, 4 * vertex, end) / distanceSquaredAt(points, 4 * origin, end);
    if (!(share >= 0 && share < 1)) continue;
    blend(points, 4 * vertex, 4 * origin, end, share, end, 0);
    return true;
  }
  return false;
}

function blend(
  p: Float64Array,
  to: number,
  o: number,
  a: number,
  s: number,
  b: number,
  t: number,
): void {
  for (let axis = 0; axis < 3; axis++) {
    p[to + axis] =
      p[o + axis] + (s * (p[a + axis] - p[o + axis]) + t * (p[b + axis] - p[o + axis]));
  }
}

const FLAT_COSINE = 0.95;

/**
 * For an exact boundary, whose patches are flat. A vertex only ever goes to a place on its own
 * triangles, so it cannot leave the thin slab that holds its facet.
 */
export class FlatConstraints implements ConstraintRules {
  constructor(private readonly mesh: BlockMesh) {}

  mayFlip(a: number, b: number, c: number, d: number): boolean {
    return foldCosine(this.mesh.points, 4 * c, 4 * d, 4 * a, 4 * b) > FLAT_COSINE;
  }

  settle(vertex: number, origin: number, fan: ConstraintFan, freedom: Freedom): boolean {
    const { points } = this.mesh;
    const isPlaced =
      freedom === Freedom.Line
        ? settleOnLine(points, vertex, origin, fan)
        : this.settleOnFan(4 * vertex, 4 * origin, fan);
    return isPlaced && turnCosine(points, origin, vertex, fan) > FLAT_COSINE;
  }

  private settleOnFan(v: number, o: number, { constraints }: ConstraintFan): boolean {
    const { points } = this.mesh;
    for (let at = 0; at < constraints.length; at += 3) {
      const b = 4 * constraints.data[at];
      const c = 4 * constraints.data[at + 1];
      const bc = dotAt(points, o, b, c);
      const bb = dotAt(points, o, b, b);
      const cc = dotAt(points, o, c, c);
      const vb = dotAt(points, o, v, b);
      const vc = dotAt(points, o, v, c);
      const s = (vb * cc - vc * bc) / (bb * cc - bc * bc);
      const t = (vc * bb - vb * bc) / (bb * cc - bc * bc);
      if (!(s >= 0 && t >= 0 && s + t < 1)) continue;
      blend(points, v, o, b, s, c, t);
      return true;
    }
    return false;
  }

  mayMerge(vertex: number, onto: number, fan: ConstraintFan): boolean {
    return turnCosine(this.mesh.points, vertex, onto, fan) > FLAT_COSINE;
  }
}

/** No change may turn a curved boundary's triangle by more than about 45°, or fold it by 60°. */
const TURN_COSINE = 0.7;
const FOLD_COSINE = 0.5;

/** For a remeshed boundary: vertices stay on the true surface, and triangles near it. */
export class CurvedConstraints implements ConstraintRules {
  private readonly hit = new Float64Array(4);

  constructor(
    private readonly mesh: BlockMesh,
    private readonly context: RefineContext,
    private readonly cellBox?: Box,
  ) {}

  mayFlip(a: number, b: number, c: number, d: number): boolean {
    const { mesh } = this;
    const { points } = mesh;
    // The new edge could be there already, in tets that this mesh does not have.
    if (mesh.isFrozen(c) && mesh.isFrozen(d)) return false;
    const before = foldCosine(points, 4 * a, 4 * b, 4 * c, 4 * d);
    if (mesh.kinds[a] !== Kind.Surface && mesh.kinds[b] !== Kind.Surface && before < 0.9)
      return false;
    const after = foldCosine(points, 4 * c, 4 * d, 4 * a, 4 * b);
    if (!(before > 0 && after > Math.min(before, FOLD_COSINE))) return false;
    const area = normalAt(points, 4 * a, 4 * b, 4 * c, normals);
    const tolerance = this.toleranceAt(a);
    if (Math.abs(this.heightOf(d, a)) < 0.2 * tolerance * area) return true;
    return (
      Math.abs(this.heightOf(d, a)) < 2 * tolerance * area &&
      this.follows(a, c, d, tolerance) &&
      this.follows(b, c, d, tolerance)
    );
  }

  settle(vertex: number, origin: number, fan: ConstraintFan, freedom: Freedom): boolean {
    const { mesh, hit } = this;
    const { points } = mesh;
    const at = 4 * vertex;
    const tolerance = this.toleranceAt(origin);
    if (freedom === Freedom.Line) return this.settleOnCrease(vertex, origin, fan);
    // A crease that fades out has one patch on both sides.
    if (mesh.kinds[vertex] === Kind.Crease) return false;
    const reach = 0.5 * Math.sqrt(mesh.distanceSquared(vertex, origin)) + tolerance;
    if (!this.context.domain.project(points[at], points[at + 1], points[at + 2], reach, hit))
      return false;
    if (this.cellBox && depthIn(this.cellBox, [hit[0], hit[1], hit[2]]) <= 0) return false;
    for (let axis = 0; axis < 3; axis++) points[at + axis] = hit[axis];
    return this.mayReplaceCentre(origin, vertex, fan, tolerance);
  }

  /** Only a straight crease is known well enough to slide along. */
  private settleOnCrease(vertex: number, origin: number, fan: ConstraintFan): boolean {
    const { points } = this.mesh;
    const [a, b] = fan.creaseEnds.data;
    const isStraight =
      normalAt(points, 4 * origin, 4 * a, 4 * b, normals) < 1e-9 * this.mesh.distanceSquared(a, b);
    if (!isStraight || !settleOnLine(points, vertex, origin, fan)) return false;
    const tolerance = this.toleranceAt(origin);
    return (
      this.isNear(vertex, vertex, vertex, 0, 1e-6 * tolerance) &&
      this.mayReplaceCentre(origin, vertex, fan, tolerance)
    );
  }

  mayMerge(vertex: number, onto: number, fan: ConstraintFan): boolean {
    const { mesh } = this;
    if (mesh.kinds[vertex] === Kind.Crease && fan.creaseEnds.length === 0) return false;
    const { data, length } = fan.constraints;
    if (mesh.isFrozen(onto) || length <= 9) return false;
    // The link condition: but for two, its neighbours on the surface must be new to `onto`.
    let known = 0;
    for (let at = 0; at < length; at += 3) {
      const isNext = data[at] === onto || data[at + 1] === onto;
      for (let k = 0; k < 2 && !isNext; k++) known += +mesh.hasSimplex(onto, data[at + k]);
    }
    const allowed = fan.creaseEnds.length > 0 ? this.countConstraintsAt(onto, fan) : 2;
    return known <= allowed && this.mayReplaceCentre(vertex, onto, fan, this.toleranceAt(vertex));
  }

  private countConstraintsAt(vertex: number, { constraints }: ConstraintFan): number {
    let count = 0;
    for (let at = 0; at < constraints.length; at += 3)
      count += +(constraints.data[at] === vertex || constraints.data[at + 1] === vertex);
    return count;
  }

  private mayReplaceCentre(
    from: number,
    to: number,
    fan: ConstraintFan,
    tolerance: number,
  ): boolean {
    const { points } = this.mesh;
    const { data, length } = fan.constraints;
    if (turnCosine(points, from, to, fan) < TURN_COSINE) return false;
    let sag = 0;
    for (let at = 0; at < length; at += 3) {
      if (data[at] === to || data[at + 1] === to) continue;
      const area = normalAt(points, 4 * to, 4 * data[at], 4 * data[at + 1], normals);
      sag = Math.max(sag, Math.abs(this.heightOf(from, to)) / area);
    }
    // The old centre was on the surface, and it is not to be cut off.
    if (sag > 0.6 * tolerance) return false;
    for (let at = 0; at < length && sag > 0.1 * tolerance; at += 3) {
      if (data[at] === to || data[at + 1] === to) continue;
      if (!this.follows(to, data[at], data[at + 1], tolerance)) return false;
    }
    return true;
  }

  /** Along the first of `normals`, in its units. */
  private heightOf(vertex: number, base: number): number {
    const { points } = this.mesh;
    let height = 0;
    for (let axis = 0; axis < 3; axis++)
      height += normals[axis] * (points[4 * vertex + axis] - points[4 * base + axis]);
    return height;
  }

  /** Whether the surface is near the triangle's centroid, and the middles of its sides. */
  private follows(a: number, b: number, c: number, tolerance: number): boolean {
    return (
      this.isNear(a, b, c, 1 / 3, tolerance) &&
      this.isNear(a, b, c, 0, tolerance) &&
      this.isNear(c, a, b, 0, tolerance) &&
      this.isNear(b, c, a, 0, tolerance)
    );
  }

  private isNear(a: number, b: number, c: number, shareOfC: number, tolerance: number): boolean {
    const { hit } = this;
    const p = this.mesh.points;
    for (let axis = 0; axis < 3; axis++) {
      hit[axis] =
        0.5 * (1 - shareOfC) * (p[4 * a + axis] + p[4 * b + axis]) + shareOfC * p[4 * c + axis];
    }
    return !this.context.domain.isClear(hit[0], hit[1], hit[2], 0.9 * tolerance);
  }

  private toleranceAt(vertex: number): number {
    const p = this.mesh.points;
    return toleranceAt(this.context, p[4 * vertex], p[4 * vertex + 1], p[4 * vertex + 2]);
  }
}
