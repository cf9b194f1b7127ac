import { Freedom, Index } from '../../triangulation/codes';
import { Kind } from '../../triangulation/vertex-kind';
import { IntList } from '../base/int-list';
import { collapse, rateCollapse } from '../triangulation/operations/collapse';
import { BlockMesh } from './block-mesh';
import { ConstraintRules } from './constraint-rules';
import { Smoother } from './smoother';

/** Removes a vertex by merging it into a neighbour (Chen and others, 2016). */
export class Suppressor {
  private readonly targets: IntList = new IntList();
  private readonly otherStar: IntList = new IntList();

  constructor(
    private readonly mesh: BlockMesh,
    private readonly smoother: Smoother,
    private readonly rules: ConstraintRules | null,
  ) {}

  /** Goes ahead if the worst quality round the vertex grows by the factor `gain`. */
  suppress(vertex: i32, gain: f64, goal: f64): bool {
    const mesh = this.mesh;
    const smoother = this.smoother;
    const targets = this.targets;
    const fan = smoother.fan;
    const freedom = smoother.gather(vertex);
    if (freedom === Freedom.None) return false;
    const before = this.worstOf(fan.star);
    this.listTargets(freedom);
    let best: f64 = 0;
    let onto: i32 = Index.None;
    for (let i = 0; i < targets.length; i++) {
      const quality = rateCollapse(mesh, fan.star, targets.data[i], best);
      if (quality <= best) continue;
      if (freedom !== Freedom.Space && !this.rules!.mayMerge(vertex, targets.data[i], fan))
        continue;
      best = quality;
      onto = targets.data[i];
    }
    if (onto === Index.None) return false;
    if (
      best <= gain * before &&
      !(freedom === Freedom.Space && this.meetHalfway(vertex, onto, gain * before, goal))
    )
      return false;
    collapse(mesh, fan.star, onto);
    return true;
  }

  private listTargets(freedom: Freedom): void {
    const targets = this.targets;
    const star = this.smoother.fan.star;
    const constraints = this.smoother.fan.constraints;
    const creaseEnds = this.smoother.fan.creaseEnds;
    targets.length = 0;
    if (freedom === Freedom.Line) {
      targets.push2(creaseEnds.data[0], creaseEnds.data[1]);
      return;
    }
    for (let at = 0; at < constraints.length; at += 3) {
      this.addTarget(constraints.data[at]);
      this.addTarget(constraints.data[at + 1]);
    }
    for (let i = 0; freedom === Freedom.Space && i < star.length; i++) {
      for (let k = 1; k < 4; k++) this.addTarget(this.mesh.corners[star.data[i] ^ k]);
    }
  }

  private addTarget(vertex: i32): void {
    if (this.targets.indexOf(vertex) < 0) this.targets.push(vertex);
  }

  /** Moves `onto` to where the merged star exceeds the threshold. False if it cannot. */
  private meetHalfway(vertex: i32, onto: i32, threshold: f64, goal: f64): bool {
    const mesh = this.mesh;
    const smoother = this.smoother;
    const otherStar = this.otherStar;
    const placer = smoother.placer;
    if (i32(mesh.kinds[onto]) < Kind.Interior || mesh.isFrozen(onto)) return false;
    mesh.star(onto, otherStar);
    placer.faces.length = 0;
    this.addFacesWithout(smoother.fan.star, onto);
    this.addFacesWithout(otherStar, vertex);
    smoother.beginMove(onto);
    if (smoother.place(onto, Freedom.Space, threshold, goal) <= threshold) {
      smoother.trial.undo();
      return false;
    }
    mesh.noteMove(onto);
    for (let i = 0; i < otherStar.length; i++) {
      mesh.unrate(otherStar.data[i] >> 2);
      mesh.noteChange(otherStar.data[i] >> 2);
    }
    return true;
  }

  private addFacesWithout(star: IntList, vertex: i32): void {
    for (let i = 0; i < star.length; i++) {
      if (this.mesh.cornerAt(star.data[i] >> 2, vertex) === Index.None)
        this.smoother.placer.addFace(star.data[i]);
    }
  }

  private worstOf(star: IntList): f64 {
    let worst: f64 = 1;
    for (let i = 0; i < star.length; i++)
      worst = Math.min(worst, this.mesh.qualityOf(star.data[i] >> 2));
    return worst;
  }
}
