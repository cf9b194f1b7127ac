import { Freedom } from '../../triangulation/codes';
import { Kind } from '../../triangulation/vertex-kind';
import { Floats, zeros } from '../base/arrays';
import { dot, normalAt } from '../geometry/vectors';
import { ConstraintFan } from '../triangulation/operations/constraint-fan';
import { deficitOf, Placer } from '../triangulation/operations/placer';
import { Trial } from '../triangulation/operations/trial';
import { BlockMesh } from './block-mesh';
import { ConstraintRules } from './constraint-rules';

/** A move that leaves more than this share of the deficit is no reason to try its tets again. */
const NOTABLE = 0.95;

/** Moves vertices, each within what it lies on. */
export class Smoother {
  /** The quality below which a tet has a deficit. */
  threshold: f64 = 0.5;
  readonly trial: Trial;
  readonly fan: ConstraintFan;
  readonly placer: Placer;
  private readonly normal: Floats = zeros<f64>(3);

  /** Without rules, the constrained faces stay as they are. */
  constructor(
    private readonly mesh: BlockMesh,
    private readonly rules: ConstraintRules | null,
  ) {
    this.fan = new ConstraintFan(mesh);
    this.placer = new Placer(mesh);
    this.trial = new Trial(mesh);
  }

  /** Fills `fan`, unless the vertex is fixed. */
  gather(vertex: i32): Freedom {
    const mesh = this.mesh;
    const rules = this.rules;
    if (mesh.isFrozen(vertex) || (!rules && i32(mesh.kinds[vertex]) < Kind.Interior))
      return Freedom.None;
    return this.fan.gather(vertex);
  }

  /** Begins `trial`, and leaves `mesh.spare` where the vertex is, to measure its move from. */
  beginMove(vertex: i32): void {
    const points = this.mesh.points;
    const spare = this.mesh.spare;
    this.trial.beginMove(vertex);
    for (let axis = 0; axis < 3; axis++) points[4 * spare + axis] = this.trial.origin[axis];
  }

  /** Centres the vertex; if its worst tet then stays below `goal`, raises that one. */
  smooth(vertex: i32, goal: f64): bool {
    const mesh = this.mesh;
    const placer = this.placer;
    const freedom = this.gather(vertex);
    if (freedom === Freedom.None) return false;
    const star = this.fan.star.data;
    const length = this.fan.star.length;
    let before: f64 = 1;
    let deficit: f64 = 0;
    placer.setFaces(this.fan.star);
    for (let i = 0; i < length; i++) {
      before = Math.min(before, mesh.qualityOf(star[i] >> 2));
      deficit += deficitOf(mesh.qualityOf(star[i] >> 2), this.threshold);
    }
    this.beginMove(vertex);
    if (
      this.place(vertex, freedom, before, goal) <= before ||
      placer.deficit(this.threshold) >= deficit
    ) {
      this.trial.undo();
      return false;
    }
    mesh.noteMove(vertex);
    const isNotable = placer.deficit(this.threshold) < NOTABLE * deficit;
    for (let i = 0; i < length; i++) {
      mesh.setQuality(star[i] >> 2, placer.qualities[i]);
      if (isNotable) mesh.noteChange(star[i] >> 2);
    }
    return true;
  }

  /**
   * Moves a vertex against the placer's faces, and returns the worst quality there, or at most
   * `threshold` if it found no place that beats that. Follows `beginMove`.
   */
  place(vertex: i32, freedom: Freedom, threshold: f64, goal: f64): f64 {
    const mesh = this.mesh;
    const placer = this.placer;
    const isConstrained = freedom !== Freedom.Space;
    this.aim(freedom);
    placer.relax(vertex);
    if (goal > 0) {
      let worst = placer.worst(vertex, 0.5 * threshold);
      if (worst <= 0.5 * threshold) {
        this.trial.undo();
        worst = placer.worst(vertex, 0);
      }
      if (worst > 0) worst = placer.climb(vertex, worst, goal);
      if (!isConstrained || worst <= threshold) return worst;
    }
    if (isConstrained && !this.rules!.settle(vertex, mesh.spare, this.fan, freedom)) return 0;
    return placer.worst(vertex, threshold);
  }

  /** Tells the placer which way the vertex may go. */
  aim(freedom: Freedom): void {
    const placer = this.placer;
    const normal = this.normal;
    const fan = this.fan;
    const points = this.mesh.points;
    const spare = this.mesh.spare;
    const axis = placer.axis;
    placer.freedom = freedom;
    if (freedom === Freedom.Space) return;
    axis.fill(0);
    if (freedom === Freedom.Line) {
      const ends = fan.creaseEnds.data;
      for (let i = 0; i < 3; i++) axis[i] = points[4 * ends[1] + i] - points[4 * ends[0] + i];
    }
    const data = fan.constraints.data;
    const end = fan.constraints.length;
    for (let at = 0; freedom === Freedom.Surface && at < end; at += 3) {
      normalAt(points, spare, data[at], data[at + 1], normal);
      // The triangles of an inner sheet may face either way.
      const sign: f64 = dot(axis, normal) < 0 ? -1 : 1;
      for (let i = 0; i < 3; i++) axis[i] += sign * normal[i];
    }
    const length = Math.sqrt(dot(axis, axis));
    for (let i = 0; i < 3; i++) axis[i] /= length;
  }
}
