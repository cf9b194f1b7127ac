import { Constraint, Index, MUST_GAIN } from '../../../triangulation/codes';
import { Floats, Ints, zeros } from '../../base/arrays';
import { IntList } from '../../base/int-list';
import { ConstrainedMesh } from '../constrained-mesh';
import { FlipLimits, FlipRule } from './flip-rules';
import { Shell } from './shell';

const enum Ring {
  /** Longer rings are almost never removable, and cost the cube of their length. */
  Longest = 14,
  /** Of a longer ring, only an arc of this length is searched for a pocket. */
  Arc = 8,
  /** A ring is stored twice over. */
  Stride = 2 * Longest + 1,
}

/** A change must win by this factor, so that rounding cannot make changes cycle. */
const GAIN = 1.001;
const UNSOLVED: f64 = -2;
const HOPELESS: f64 = -1;

/** The quality that new tets must exceed to be a gain on tets whose worst is `before`. */
export function gainOn(before: f64): f64 {
  return Math.max(0, GAIN * before);
}

/**
 * The shell transformation of Chen and others (2017). Pockets of the ring round an edge are
 * triangulated and joined to both its ends; the remainder of the ring stays round the
 * edge. With no remainder, that is Klincsek's edge removal.
 */
export class EdgeRemoval {
  readonly shell: Shell;
  /** The ends of the edges that must gain no face. */
  readonly spared: IntList = new IntList();
  /** Round the new edge of a flip, where that is there already. */
  private readonly diagonal: Shell;
  /** For the arc of the ring that starts at i and has n steps: its best quality, and its apex. */
  private readonly values: Floats = zeros<f64>(Ring.Stride * Ring.Stride);
  private readonly apexes: Ints = zeros<i32>(Ring.Stride * Ring.Stride);
  private readonly costs: Ints = zeros<i32>(Ring.Stride * Ring.Stride);
  private readonly ring: Ints = zeros<i32>(Ring.Stride);
  private readonly paths: Floats = zeros<f64>(Ring.Stride);
  private readonly steps: Ints = zeros<i32>(Ring.Stride);
  /** The quality that every new tet must exceed. */
  private threshold: f64 = 0;

  constructor(
    private readonly mesh: ConstrainedMesh,
    private readonly rule: FlipRule | null,
    private readonly limits: FlipLimits | null,
  ) {
    this.shell = new Shell(mesh);
    this.diagonal = new Shell(mesh);
  }

  /**
   * Removes the edge if every new tet exceeds `threshold`, which may be `MUST_GAIN`. An edge within
   * a patch is flipped.
   */
  remove(tet: i32, a: i32, b: i32, threshold: f64): bool {
    const shell = this.shell;
    const mesh = this.mesh;
    const limits = this.limits;
    if (limits && !limits.mayRemove(a, b)) return false;
    if (!shell.gather(tet, a, b) || !this.load(threshold)) return false;
    const count = shell.tets.length;
    if (shell.constraints.length > 0)
      return shell.patch !== Constraint.None && this.flipWithinPatch();
    if (this.solve(0, count - 1) === HOPELESS) return false;
    if (limits && this.costOf(0, count - 1) > this.costOfFaces(0, count) + limits.edgeCost(a, b))
      return false;
    this.beginPlan();
    this.planPocket(0, count - 1, mesh.regions[tet]);
    return mesh.replaceIfSound();
  }

  /** Takes tets from round an inner edge that stays, if that raises the worst quality there. */
  shrink(tet: i32, a: i32, b: i32): bool {
    const shell = this.shell;
    const mesh = this.mesh;
    const ring = this.ring;
    const steps = this.steps;
    if (!shell.gather(tet, a, b) || shell.constraints.length > 0 || !this.load(MUST_GAIN))
      return false;
    const count = shell.tets.length;
    for (let start = 0; start < count - 2 && count > 3; start++) {
      if (!this.findRemainder(start, count)) continue;
      this.beginPlan();
      for (let end = count; end > 0; end -= steps[end]) {
        const from = start + end - steps[end];
        this.planPocket(from, steps[end], mesh.regions[tet]);
        mesh.plan(a, b, ring[from], ring[start + end], mesh.regions[tet]);
      }
      return mesh.replaceIfSound();
    }
    return false;
  }

  /**
   * Takes the largest pocket whose tets exceed `threshold` from round an edge that stays. Unless
   * `apex` is `Index.None`, the face that joins it to the edge must go.
   */
  cutPocket(tet: i32, a: i32, b: i32, threshold: f64, apex: i32): bool {
    const shell = this.shell;
    const mesh = this.mesh;
    const ring = this.ring;
    if (!shell.gather(tet, a, b)) return false;
    if (shell.tets.length > Ring.Longest && shell.constraints.length === 0)
      shell.narrow(Ring.Arc, apex);
    if (!this.load(threshold)) return false;
    const count = shell.tets.length;
    for (let steps = count - (shell.isClosed ? 2 : 1); steps >= 2; steps--) {
      const lastStart = shell.isClosed ? count - 1 : count - steps;
      for (let start = 0; start <= lastStart; start++) {
        if (!this.isWanted(start, steps, apex)) continue;
        if (mesh.rate(a, b, ring[start], ring[start + steps]) <= threshold) continue;
        if (this.solve(start, steps) === HOPELESS) continue;
        const cost = this.costOf(start, steps);
        if (cost > 0 && cost > this.costOfFaces(start + 1, start + steps)) continue;
        mesh.beginPlan();
        for (let i = start; i < start + steps; i++) mesh.doomed.push(shell.tets.data[i % count]);
        this.planPocket(start, steps, mesh.regions[tet]);
        mesh.plan(a, b, ring[start], ring[start + steps], mesh.regions[tet]);
        return mesh.replaceIfSound();
      }
    }
    return false;
  }

  /** Whether a pocket takes the apex's face away, and no constrained face. */
  private isWanted(start: i32, steps: i32, apex: i32): bool {
    const constraints = this.shell.constraints;
    const ring = this.shell.ring;
    let hasApex = apex === Index.None;
    for (let i = start + 1; i < start + steps; i++) {
      if (this.ring[i] === apex) hasApex = true;
      for (let at = 0; at < constraints.length; at += 2) {
        if (ring.data[constraints.data[at]] === this.ring[i]) return false;
      }
    }
    return hasApex;
  }

  private load(threshold: f64): bool {
    const shell = this.shell;
    const ring = this.ring;
    const values = this.values;
    if (shell.tets.length > Ring.Longest) return false;
    const count = shell.tets.length;
    // Twice over, so that arcs need not wrap.
    for (let i = 0; i <= count; i++) {
      ring[i] = shell.ring.data[i];
      ring[count + i] = shell.ring.data[i];
    }
    ring[count] = shell.ring.data[count];
    for (let steps = 2; steps <= count; steps++) {
      for (let i = 0; i < 2 * count; i++) values[steps * Ring.Stride + i] = UNSOLVED;
    }
    this.threshold = threshold === MUST_GAIN ? gainOn(shell.worstQuality()) : threshold;
    return true;
  }

  /** The best worst quality of a pocket, or `HOPELESS` if that does not clear the threshold. */
  private solve(start: i32, steps: i32): f64 {
    if (steps === 1) return 1;
    const mesh = this.mesh;
    const ring = this.ring;
    const values = this.values;
    const shell = this.shell;
    const limits = this.limits;
    const slot = steps * Ring.Stride + start;
    if (values[slot] !== UNSOLVED) return values[slot];
    const first = ring[start];
    const last = ring[start + steps];
    let best = this.threshold;
    let floor = best;
    let least = 0;
    values[slot] = HOPELESS;
    if (this.spared.length > 0 && this.burdensSpared(start, steps)) return HOPELESS;
    for (let k = 1; k < steps; k++) {
      const above = mesh.rate(shell.a, first, ring[start + k], last);
      if (above <= floor) continue;
      const below = mesh.rate(shell.b, first, last, ring[start + k]);
      if (below <= floor) continue;
      const before = this.solve(start, k);
      if (before <= floor) continue;
      const after = this.solve(start + k, steps - k);
      if (after <= floor) continue;
      const quality = Math.min(Math.min(above, below), Math.min(before, after));
      if (limits) {
        const cost =
          this.costOf(start, k) +
          this.costOf(start + k, steps - k) +
          limits.faceCost(first, ring[start + k], last);
        if (best > floor && (cost > least || (cost === least && quality <= best))) continue;
        least = cost;
      } else {
        floor = quality;
      }
      best = quality;
      values[slot] = quality;
      this.apexes[slot] = k;
    }
    if (limits && best > floor) this.costs[slot] = least + this.costOfChord(start, steps);
    return values[slot];
  }

  /** Whether the chord that closes a pocket is new, and would make a face at a spared edge. */
  private burdensSpared(start: i32, steps: i32): bool {
    const shell = this.shell;
    const ring = this.ring;
    if (shell.isClosed && steps === shell.tets.length - 1) return false;
    const data = this.spared.data;
    const length = this.spared.length;
    const first = ring[start];
    const last = ring[start + steps];
    for (let at = 0; at < length; at++) {
      if (data[at] !== first && data[at] !== last) continue;
      const other = data[at ^ 1];
      if (other === shell.a || other === shell.b || other === first || other === last) return true;
    }
    return false;
  }

  /** Of the new edges and faces of a pocket that has been solved. */
  private costOf(start: i32, steps: i32): i32 {
    return this.costs[steps * Ring.Stride + start];
  }

  private costOfChord(start: i32, steps: i32): i32 {
    const shell = this.shell;
    const ring = this.ring;
    const limits = this.limits;
    if (!limits || (shell.isClosed && steps === shell.tets.length - 1)) return 0;
    const first = ring[start];
    const last = ring[start + steps];
    const faces = limits.faceCost(shell.a, first, last) + limits.faceCost(shell.b, first, last);
    return faces + limits.edgeCost(first, last);
  }

  /** Of the faces that join the edge to these places in the ring. */
  private costOfFaces(from: i32, to: i32): i32 {
    const shell = this.shell;
    const ring = this.ring;
    const limits = this.limits;
    if (!limits) return 0;
    let cost = 0;
    for (let i = from; i < to; i++) cost += limits.faceCost(shell.a, shell.b, ring[i]);
    return cost;
  }

  /** The best way once round the ring from `start`, as the length of the step into each place. */
  private findRemainder(start: i32, count: i32): bool {
    const mesh = this.mesh;
    const ring = this.ring;
    const paths = this.paths;
    const steps = this.steps;
    const shell = this.shell;
    paths[0] = 1;
    for (let end = 1; end <= count; end++) {
      paths[end] = this.threshold;
      for (let step = 1; step <= min(end, count - 2); step++) {
        const from = start + end - step;
        if (paths[end - step] <= paths[end]) continue;
        const kept = mesh.rate(shell.a, shell.b, ring[from], ring[start + end]);
        if (kept <= paths[end]) continue;
        const value = Math.min(Math.min(kept, paths[end - step]), this.solve(from, step));
        if (value <= paths[end]) continue;
        paths[end] = value;
        steps[end] = step;
      }
    }
    return paths[count] > this.threshold;
  }

  /** Each side of the patch is one pocket, closed by the new edge. */
  private flipWithinPatch(): bool {
    const shell = this.shell;
    const mesh = this.mesh;
    const ring = this.ring;
    const rule = this.rule;
    const a = shell.a;
    const b = shell.b;
    const patch = shell.patch;
    const count = shell.tets.length;
    const split = shell.constraints.data[0];
    const c = ring[0];
    const d = ring[split];
    if (!rule || !rule.mayFlip(a, b, c, d) || this.solve(0, split) === HOPELESS) return false;
    if (shell.isClosed && this.solve(split, count - split) === HOPELESS) return false;
    const isPeeled = split === 1 || (shell.isClosed && split === count - 1);
    const known = isPeeled ? shell.tets.data[split === 1 ? 0 : split] : Index.None;
    if (isPeeled ? this.isConstrained(known, c, d) : this.areJoined(c, d)) return false;
    this.beginPlan();
    this.planPocket(0, split, mesh.regions[shell.tets.data[0]]);
    if (shell.isClosed) this.planPocket(split, count - split, mesh.regions[shell.tets.data[split]]);
    mesh.plannedConstraints.push4(a, c, d, patch);
    mesh.plannedConstraints.push4(b, c, d, patch);
    return mesh.replaceIfSound();
  }

  /** From both ends, since a block may hold only some of the tets at one. */
  private areJoined(c: i32, d: i32): bool {
    return this.mesh.hasSimplex(c, d, d) || this.mesh.hasSimplex(d, c, c);
  }

  private isConstrained(tet: i32, c: i32, d: i32): bool {
    return !this.diagonal.gather(tet, c, d) || this.diagonal.constraints.length > 0;
  }

  private beginPlan(): void {
    const mesh = this.mesh;
    const shell = this.shell;
    mesh.beginPlan();
    for (let i = 0; i < shell.tets.length; i++) mesh.doomed.push(shell.tets.data[i]);
  }

  private planPocket(start: i32, steps: i32, region: i32): void {
    if (steps === 1) return;
    const mesh = this.mesh;
    const ring = this.ring;
    const shell = this.shell;
    const k = this.apexes[steps * Ring.Stride + start];
    mesh.plan(shell.a, ring[start], ring[start + k], ring[start + steps], region);
    mesh.plan(shell.b, ring[start], ring[start + steps], ring[start + k], region);
    this.planPocket(start, k, region);
    this.planPocket(start + k, steps - k, region);
  }
}
