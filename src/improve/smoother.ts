import { normalAt } from '../geometry/vectors.js';
import { Kind } from '../triangulation/vertex-kind.js';
import { Freedom, ConstraintFan } from '../triangulation/operations/constraint-fan.js';
import type { BlockMesh } from './block-mesh.js';
import { Placer, deficitOf } from '../triangulation/operations/placer.js';
import type { ConstraintRules } from './constraint-rules.js';
import { Trial } from '../triangulation/operations/trial.js';

/** A move that leaves more than this share of the deficit is no reason to try its tets again. */
const NOTABLE = 0.95;

/** Moves vertices, each within what it lies on. */
export class Smoother {
  /** The quality below which a tet has a deficit. */
  threshold = 0.5;
  readonly trial: Trial;
  readonly fan: ConstraintFan;
  readonly placer: Placer;
  private readonly normal = new Float64Array(3);

  /** Without rules, the constrained faces stay as they are. */
  constructor(
    private readonly mesh: BlockMesh,
    private readonly rules: ConstraintRules | undefined,
  ) {
    this.fan = new ConstraintFan(mesh);
    this.placer = new Placer(mesh);
    this.trial = new Trial(mesh);
  }

  /** Fills `fan`, unless the vertex is fixed. */
  gather(vertex: number): Freedom {
    const { mesh, rules } = this;
    if (mesh.isFrozen(vertex) || (!rules && mesh.kinds[vertex] < Kind.Interior))
      return Freedom.None;
    return this.fan.gather(vertex);
  }

  /** Begins `trial`, and leaves `mesh.spare` where the vertex is, to measure its move from. */
  beginMove(vertex: number): void {
    const { points, spare } = this.mesh;
    this.trial.beginMove(vertex);
    for (let axis = 0; axis < 3; axis++) points[4 * spare + axis] = this.trial.origin[axis];
  }

  /** Centres the vertex; if its worst tet then stays below `goal`, raises that one. */
  smooth(vertex: number, goal: number): boolean {
    const { mesh, placer } = this;
    const freedom = this.gather(vertex);
    if (freedom === Freedom.None) return false;
    const { data: star, length } = this.fan.star;
    let before = 1;
    let deficit = 0;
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
  place(vertex: number, freedom: Freedom, threshold: number, goal: number): number {
    const { mesh, placer } = this;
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
    const { placer, normal, fan } = this;
    const { points, spare } = this.mesh;
    const { axis } = placer;
    placer.freedom = freedom;
    if (freedom === Freedom.Space) return;
    axis.fill(0);
    if (freedom === Freedom.Line) {
      const ends = fan.creaseEnds.data;
      for (let i = 0; i < 3; i++) axis[i] = points[4 * ends[1] + i] - points[4 * ends[0] + i];
    }
    const { data, length: end } = fan.constraints;
    for (let at = 0; freedom === Freedom.Surface && at < end; at += 3) {
      normalAt(points, 4 * spare, 4 * data[at], 4 * data[at + 1], normal);
      // The triangles of an inner sheet may face either way.
      const sign = axis[0] * normal[0] + axis[1] * normal[1] + axis[2] * normal[2] < 0 ? -1 : 1;
      for (let i = 0; i < 3; i++) axis[i] += sign * normal[i];
    }
    const length = Math.sqrt(axis[0] * axis[0] + axis[1] * axis[1] + axis[2] * axis[2]);
    for (let i = 0; i < 3; i++) axis[i] /= length;
  }
}
