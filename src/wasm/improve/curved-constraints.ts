import { Freedom } from '../../triangulation/codes';
import { Kind } from '../../triangulation/vertex-kind';
import { Floats, zeros } from '../base/arrays';
import { foldCosine, normalAt } from '../geometry/vectors';
import * as host from '../host';
import { ConstraintFan } from '../triangulation/operations/constraint-fan';
import { ConstraintRules, settleOnLine, turnCosine } from './constraint-rules';

/** No change may turn a curved boundary's triangle by more than about 45°, or fold it by 60°. */
const TURN_COSINE = 0.7;
const FOLD_COSINE = 0.5;

/** For a remeshed boundary: vertices stay on the true surface, and triangles near it. */
export class CurvedConstraints extends ConstraintRules {
  private readonly normal: Floats = zeros<f64>(3);

  override mayFlip(a: i32, b: i32, c: i32, d: i32): bool {
    const mesh = this.mesh;
    const points = mesh.points;
    // The new edge could be there already, in tets that this mesh does not have.
    if (mesh.isFrozen(c) && mesh.isFrozen(d)) return false;
    const before = foldCosine(points, a, b, c, d);
    if (mesh.kinds[a] !== Kind.Surface && mesh.kinds[b] !== Kind.Surface && before < 0.9)
      return false;
    const after = foldCosine(points, c, d, a, b);
    if (!(before > 0 && after > Math.min(before, FOLD_COSINE))) return false;
    const area = normalAt(points, a, b, c, this.normal);
    const tolerance = this.toleranceAt(a);
    if (Math.abs(this.heightOf(d, a)) < 0.2 * tolerance * area) return true;
    return (
      Math.abs(this.heightOf(d, a)) < 2 * tolerance * area &&
      this.follows(a, c, d, tolerance) &&
      this.follows(b, c, d, tolerance)
    );
  }

  override settle(vertex: i32, origin: i32, fan: ConstraintFan, freedom: Freedom): bool {
    const mesh = this.mesh;
    const tolerance = this.toleranceAt(origin);
    if (freedom === Freedom.Line) return this.settleOnCrease(vertex, origin, fan);
    // A crease that fades out has one patch on both sides.
    if (mesh.kinds[vertex] === Kind.Crease) return false;
    const reach = 0.5 * Math.sqrt(mesh.distanceSquared(vertex, origin)) + tolerance;
    if (!host.project(changetype<usize>(this), vertex, reach)) return false;
    return this.mayReplaceCentre(origin, vertex, fan, tolerance);
  }

  /** Only a straight crease is known well enough to slide along. */
  private settleOnCrease(vertex: i32, origin: i32, fan: ConstraintFan): bool {
    const points = this.mesh.points;
    const a = fan.creaseEnds.data[0];
    const b = fan.creaseEnds.data[1];
    const isStraight =
      normalAt(points, origin, a, b, this.normal) < 1e-9 * this.mesh.distanceSquared(a, b);
    if (!isStraight || !settleOnLine(points, vertex, origin, fan)) return false;
    const tolerance = this.toleranceAt(origin);
    return (
      this.isNear(vertex, vertex, vertex, 0, 1e-6 * tolerance) &&
      this.mayReplaceCentre(origin, vertex, fan, tolerance)
    );
  }

  override mayMerge(vertex: i32, onto: i32, fan: ConstraintFan): bool {
    const mesh = this.mesh;
    if (mesh.kinds[vertex] === Kind.Crease && fan.creaseEnds.length === 0) return false;
    const data = fan.constraints.data;
    const length = fan.constraints.length;
    if (mesh.isFrozen(onto) || length <= 9) return false;
    // The link condition: but for two, its neighbours on the surface must be new to `onto`.
    let known = 0;
    for (let at = 0; at < length; at += 3) {
      const isNext = data[at] === onto || data[at + 1] === onto;
      for (let k = 0; k < 2 && !isNext; k++)
        known += i32(mesh.hasSimplex(onto, data[at + k], data[at + k]));
    }
    const allowed = fan.creaseEnds.length > 0 ? this.countConstraintsAt(onto, fan) : 2;
    return known <= allowed && this.mayReplaceCentre(vertex, onto, fan, this.toleranceAt(vertex));
  }

  private countConstraintsAt(vertex: i32, fan: ConstraintFan): i32 {
    const constraints = fan.constraints;
    let count = 0;
    for (let at = 0; at < constraints.length; at += 3)
      count += i32(constraints.data[at] === vertex || constraints.data[at + 1] === vertex);
    return count;
  }

  private mayReplaceCentre(from: i32, to: i32, fan: ConstraintFan, tolerance: f64): bool {
    const points = this.mesh.points;
    const data = fan.constraints.data;
    const length = fan.constraints.length;
    if (turnCosine(points, from, to, fan) < TURN_COSINE) return false;
    let sag: f64 = 0;
    for (let at = 0; at < length; at += 3) {
      if (data[at] === to || data[at + 1] === to) continue;
      const area = normalAt(points, to, data[at], data[at + 1], this.normal);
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

  /** Along `normal`, in its units. */
  private heightOf(vertex: i32, base: i32): f64 {
    const points = this.mesh.points;
    let height: f64 = 0;
    for (let axis = 0; axis < 3; axis++)
      height += this.normal[axis] * (points[4 * vertex + axis] - points[4 * base + axis]);
    return height;
  }

  /** Whether the surface is near the triangle's centroid, and the middles of its sides. */
  private follows(a: i32, b: i32, c: i32, tolerance: f64): bool {
    return (
      this.isNear(a, b, c, f64(1) / 3, tolerance) &&
      this.isNear(a, b, c, 0, tolerance) &&
      this.isNear(c, a, b, 0, tolerance) &&
      this.isNear(b, c, a, 0, tolerance)
    );
  }

  private isNear(a: i32, b: i32, c: i32, shareOfC: f64, tolerance: f64): bool {
    const p = this.mesh.points;
    const share = 0.5 * (1 - shareOfC);
    const x = share * (p[4 * a] + p[4 * b]) + shareOfC * p[4 * c];
    const y = share * (p[4 * a + 1] + p[4 * b + 1]) + shareOfC * p[4 * c + 1];
    const z = share * (p[4 * a + 2] + p[4 * b + 2]) + shareOfC * p[4 * c + 2];
    return !host.isClear(changetype<usize>(this), x, y, z, 0.9 * tolerance);
  }

  private toleranceAt(vertex: i32): f64 {
    return host.toleranceAt(changetype<usize>(this), vertex);
  }
}
