import { Freedom } from '../../triangulation/codes';
import { Floats } from '../base/arrays';
import { dotAt, foldCosine, normalsCosine } from '../geometry/vectors';
import { ConstraintFan } from '../triangulation/operations/constraint-fan';
import { FlipRule } from '../triangulation/operations/flip-rules';
import { BlockMesh } from './block-mesh';

/** What may happen to the boundary and the interfaces. The caller sees to the tets. */
export abstract class ConstraintRules extends FlipRule {
  protected readonly mesh: BlockMesh;

  constructor(mesh: BlockMesh) {
    super();
    this.mesh = mesh;
  }

  /**
   * Puts a vertex that has slid from `origin`, the old centre of its fan, back on its surface.
   * False if the triangles would then be too far from the true surface.
   */
  abstract settle(vertex: i32, origin: i32, fan: ConstraintFan, freedom: Freedom): bool;
  abstract mayMerge(vertex: i32, onto: i32, fan: ConstraintFan): bool;
}

/** The cosine of the largest turn of a triangle of the fan, when the fan's centre moves. */
export function turnCosine(points: Floats, from: i32, to: i32, fan: ConstraintFan): f64 {
  const constraints = fan.constraints;
  let least: f64 = 1;
  for (let at = 0; at < constraints.length; at += 3) {
    const b = constraints.data[at];
    const c = constraints.data[at + 1];
    if (b === to || c === to) continue;
    const cosine = normalsCosine(points, from, b, c, to, b, c);
    if (!(cosine >= least)) least = cosine === 0 || isNaN(cosine) ? -1 : cosine;
  }
  return least;
}

/** Puts the vertex on the line from `origin` to the crease's end that it has moved towards. */
export function settleOnLine(points: Floats, vertex: i32, origin: i32, fan: ConstraintFan): bool {
  for (let i = 0; i < 2; i++) {
    const end = fan.creaseEnds.data[i];
    const share = dotAt(points, origin, vertex, end) / dotAt(points, origin, end, end);
    if (!(share >= 0 && share < 1)) continue;
    blend(points, vertex, origin, end, share, end, 0);
    return true;
  }
  return false;
}

function blend(p: Floats, to: i32, o: i32, a: i32, s: f64, b: i32, t: f64): void {
  for (let axis = 0; axis < 3; axis++) {
    const start = p[4 * o + axis];
    p[4 * to + axis] = start + (s * (p[4 * a + axis] - start) + t * (p[4 * b + axis] - start));
  }
}

const FLAT_COSINE = 0.95;

/**
 * For an exact boundary, whose patches are flat. A vertex only ever goes to a place on its own
 * triangles, so it cannot leave the thin slab that holds its facet.
 */
export class FlatConstraints extends ConstraintRules {
  override mayFlip(a: i32, b: i32, c: i32, d: i32): bool {
    return foldCosine(this.mesh.points, c, d, a, b) > FLAT_COSINE;
  }

  override settle(vertex: i32, origin: i32, fan: ConstraintFan, freedom: Freedom): bool {
    const points = this.mesh.points;
    const isPlaced =
      freedom === Freedom.Line
        ? settleOnLine(points, vertex, origin, fan)
        : this.settleOnFan(vertex, origin, fan);
    return isPlaced && turnCosine(points, origin, vertex, fan) > FLAT_COSINE;
  }

  private settleOnFan(v: i32, o: i32, fan: ConstraintFan): bool {
    const constraints = fan.constraints;
    const points = this.mesh.points;
    for (let at = 0; at < constraints.length; at += 3) {
      const b = constraints.data[at];
      const c = constraints.data[at + 1];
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

  override mayMerge(vertex: i32, onto: i32, fan: ConstraintFan): bool {
    return turnCosine(this.mesh.points, vertex, onto, fan) > FLAT_COSINE;
  }
}
