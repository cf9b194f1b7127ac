import { Constraint } from '../../triangulation/codes';
import { Kind } from '../../triangulation/vertex-kind';
import { Cavity } from '../triangulation/operations/cavity';
import { deficitOf } from '../triangulation/operations/placer';
import { Shell } from '../triangulation/operations/shell';
import { Trial } from '../triangulation/operations/trial';
import { BlockMesh } from './block-mesh';
import { ConstraintRules } from './constraint-rules';
import { Smoother } from './smoother';

/** Of a new vertex, by its `Freedom`. */
const KINDS: StaticArray<Kind> = [Kind.Corner, Kind.Crease, Kind.Surface, Kind.Interior];
const MAX_GROWTH = 10;

/**
 * Splits an edge, and smooths the new vertex before judging it (Chen and others, 2016). The cavity
 * also grows through its worst faces, as in Klingner and Shewchuk (2007).
 */
export class Inserter {
  private readonly trial: Trial;
  private readonly cavity: Cavity;
  private readonly shell: Shell;

  constructor(
    private readonly mesh: BlockMesh,
    private readonly smoother: Smoother,
    private readonly rules: ConstraintRules | null,
  ) {
    this.cavity = new Cavity(mesh);
    this.shell = new Shell(mesh);
    this.trial = new Trial(mesh);
  }

  /**
   * Goes ahead if the worst quality grows by the factor `gain`. Angles say nothing of size, so the
   * new vertex must also keep the squared distance `clearance` from the others.
   */
  split(tet: i32, a: i32, b: i32, gain: f64, goal: f64, clearance: f64): bool {
    const mesh = this.mesh;
    const shell = this.shell;
    const cavity = this.cavity;
    const smoother = this.smoother;
    if (!shell.gather(tet, a, b) || (shell.constraints.length > 0 && !this.rules)) return false;
    const freedom = smoother.fan.gatherMidpoint(shell);
    this.trial.beginAdd();
    const vertex = mesh.addMidpoint(a, b);
    mesh.kinds[vertex] = u8(KINDS[freedom]);
    smoother.beginMove(vertex);
    cavity.startAround(shell);
    this.listFaces();
    smoother.aim(freedom);
    smoother.placer.relax(vertex);
    this.grow(vertex, goal);

    let before: f64 = 1;
    let deficit: f64 = 0;
    for (let i = 0; i < mesh.cavity.length; i++) {
      before = Math.min(before, mesh.qualityOf(mesh.cavity.data[i]));
      deficit += deficitOf(mesh.qualityOf(mesh.cavity.data[i]), smoother.threshold);
    }
    const isBetter = smoother.place(vertex, freedom, gain * before, goal) > gain * before;
    if (
      !isBetter ||
      smoother.placer.deficit(smoother.threshold) >= deficit ||
      !this.keepsClear(vertex, clearance) ||
      !cavity.buriesNothing()
    ) {
      this.trial.undo();
      return false;
    }
    cavity.fill(vertex);
    mesh.noteBorn();
    return true;
  }

  private listFaces(): void {
    this.cavity.listFaces();
    this.smoother.placer.setFaces(this.cavity.faces);
  }

  /** Takes the tet behind the worst face, again and again, and keeps the best cavity on the way. */
  private grow(vertex: i32, goal: f64): void {
    const mesh = this.mesh;
    const cavity = this.cavity;
    const placer = this.smoother.placer;
    let best: f64 = -Infinity;
    let bestCount = 0;
    for (let step = 0; ; step++) {
      const worst = placer.worst(vertex, -Infinity);
      if (worst > best) {
        best = worst;
        bestCount = mesh.cavity.length;
      }
      const face = cavity.faces.data[placer.qualities.indexOf(worst)];
      if (step === MAX_GROWTH || worst > goal || mesh.constraints[face] !== Constraint.None) break;
      cavity.take(mesh.neighbours[face] >> 2);
      this.listFaces();
    }
    if (bestCount === mesh.cavity.length) return;
    cavity.truncate(bestCount);
    this.listFaces();
  }

  private keepsClear(vertex: i32, clearance: f64): bool {
    const faces = this.smoother.placer.faces;
    for (let at = 0; at < faces.length; at++) {
      if (this.mesh.distanceSquared(vertex, faces.data[at]) < clearance) return false;
    }
    return true;
  }
}
