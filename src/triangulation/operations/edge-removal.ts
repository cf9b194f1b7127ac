import { IntList } from '../../base/arrays.js';
import { Shell } from './shell.js';
import { Index } from '../tet-mesh.js';
import { Constraint, type ConstrainedMesh } from '../constrained-mesh.js';

const enum Ring {
  /** Longer rings are almost never removable, and cost the cube of their length. */
  Longest = 14,
  /** Of a longer ring, only an arc of this length is searched for a pocket. */
  Arc = 8,
  /** A ring is stored twice over. */
  Stride = 2 * Longest + 1,
}

/** A change must win by this factor, so that rounding cannot make changes cycle. */
export const GAIN = 1.001;
const UNSOLVED = -2;
const HOPELESS = -1;

/** Whether the constrained triangles abc and abd may become acd and bcd. */
export type FlipRule = (a: number, b: number, c: number, d: number) => boolean;

/** What boundary recovery asks of a change. */
export interface FlipLimits {
  mayRemove(a: number, b: number): boolean;
  /** How much an edge or a face is in the way. No change raises the sum, and the least wins. */
  edgeCost(a: number, b: number): number;
  faceCost(a: number, b: number, c: number): number;
}

/**
 * The shell transformation of Chen and others (2017). Pockets of the ring round an edge are
 * triangulated and joined to both its ends; the remainder of the ring stays round the
 * edge. With no remainder, that is Klincsek's edge removal.
 */
export class EdgeRemoval {
  readonly shell: Shell;
  /** The ends of the edges that must gain no face. */
  readonly spared = new IntList();
  /** Round the new edge of a flip, where that is there already. */
  private readonly diagonal: Shell;
  /** For the arc of the ring that starts at i and has n steps: its best quality, and its apex. */
  private readonly values = new Float64Array(Ring.Stride * Ring.Stride);
  private readonly apexes = new Int32Array(Ring.Stride * Ring.Stride);
  private readonly costs = new Int32Array(Ring.Stride * Ring.Stride);
  private readonly ring = new Int32Array(Ring.Stride);
  private readonly paths = new Float64Array(Ring.Stride);
  private readonly steps = new Int32Array(Ring.Stride);
  /** The quality that every new tet must exceed. */
  private threshold = 0;

  constructor(
    private readonly mesh: ConstrainedMesh,
    private readonly mayFlip: FlipRule,
    private readonly limits?: FlipLimits,
  ) {
    this.shell = new Shell(mesh);
    this.diagonal = new Shell(mesh);
  }

  /**
   * Removes the edge if that raises the worst quality round it, or, given `threshold`, if every new
   * tet exceeds that. An edge within a patch is flipped.
   */
  remove(tet: number, a: number, b: number, threshold?: number): boolean {
    const { shell, mesh, limits } = this;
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
  shrink(tet: number, a: number, b: number): boolean {
    const { shell, mesh, ring, steps } = this;
    if (!shell.gather(tet, a, b) || shell.constraints.length > 0 || !this.load()) return false;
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
   * Takes the largest pocket whose tets exceed `threshold` from round an edge that stays. Given
   * `apex`, the face that joins it to the edge must go.
   */
  cutPocket(
    tet: number,
    a: number,
    b: number,
    threshold: number,
    apex: number = Index.None,
  ): boolean {
    const { shell, mesh, ring } = this;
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
  private isWanted(start: number, steps: number, apex: number): boolean {
    const { constraints, ring } = this.shell;
    let hasApex = apex === Index.None;
    for (let i = start + 1; i < start + steps; i++) {
      hasApex ||= this.ring[i] === apex;
      for (let at = 0; at < constraints.length; at += 2) {
        if (ring.data[constraints.data[at]] === this.ring[i]) return false;
      }
    }
    return hasApex;
  }

  private load(threshold?: number): boolean {
    const { shell, ring, values } = this;
    if (shell.tets.length > Ring.Longest) return false;
    const count = shell.tets.length;
    // Twice over, so that arcs need not wrap.
    for (let i = 0; i <= count; i++) ring[i] = ring[count + i] = shell.ring.data[i];
    ring[count] = shell.ring.data[count];
    for (let steps = 2; steps <= count; steps++) {
      for (let i = 0; i < 2 * count; i++) values[steps * Ring.Stride + i] = UNSOLVED;
    }
    this.threshold = threshold ?? Math.max(0, GAIN * shell.worstQuality());
    return true;
  }

  /** The best worst quality of a pocket, or `HOPELESS` if that does not clear the threshold. */
  private solve(start: number, steps: number): number {
    if (steps === 1) return 1;
    const { mesh, ring, values, shell } = this;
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
      const quality = Math.min(above, below, before, after);
      if (this.limits) {
        const cost =
          this.costOf(start, k) +
          this.costOf(start + k, steps - k) +
          this.limits.faceCost(first, ring[start + k], last);
        if (best > floor && (cost > least || (cost === least && quality <= best))) continue;
        least = cost;
      } else {
        floor = quality;
      }
      best = values[slot] = quality;
      this.apexes[slot] = k;
    }
    if (this.limits && best > floor) this.costs[slot] = least + this.costOfChord(start, steps);
    return values[slot];
  }

  /** Whether the chord that closes a pocket is new, and would make a face at a spared edge. */
  private burdensSpared(start: number, steps: number): boolean {
    const { shell, ring } = this;
    if (shell.isClosed && steps === shell.tets.length - 1) return false;
    const { data, length } = this.spared;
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
  private costOf(start: number, steps: number): number {
    return this.costs[steps * Ring.Stride + start];
  }

  private costOfChord(start: number, steps: number): number {
    const { shell, ring, limits } = this;
    if (!limits || (shell.isClosed && steps === shell.tets.length - 1)) return 0;
    const first = ring[start];
    const last = ring[start + steps];
    const faces = limits.faceCost(shell.a, first, last) + limits.faceCost(shell.b, first, last);
    return faces + limits.edgeCost(first, last);
  }

  /** Of the faces that join the edge to these places in the ring. */
  private costOfFaces(from: number, to: number): number {
    const { shell, ring, limits } = this;
    let cost = 0;
    for (let i = from; limits && i < to; i++) cost += limits.faceCost(shell.a, shell.b, ring[i]);
    return cost;
  }

  /** The best way once round the ring from `start`, as the length of the step into each place. */
  private findRemainder(start: number, count: number): boolean {
    const { mesh, ring, paths, steps, shell } = this;
    paths[0] = 1;
    for (let end = 1; end <= count; end++) {
      paths[end] = this.threshold;
      for (let step = 1; step <= Math.min(end, count - 2); step++) {
        const from = start + end - step;
        if (paths[end - step] <= paths[end]) continue;
        const kept = mesh.rate(shell.a, shell.b, ring[from], ring[start + end]);
        if (kept <= paths[end]) continue;
        const value = Math.min(kept, paths[end - step], this.solve(from, step));
        if (value <= paths[end]) continue;
        paths[end] = value;
        steps[end] = step;
      }
    }
    return paths[count] > this.threshold;
  }

  /** Each side of the patch is one pocket, closed by the new edge. */
  private flipWithinPatch(): boolean {
    const { shell, mesh, ring } = this;
    const { a, b, patch } = shell;
    const count = shell.tets.length;
    const split = shell.constraints.data[0];
    const c = ring[0];
    const d = ring[split];
    if (!this.mayFlip(a, b, c, d) || this.solve(0, split) === HOPELESS) return false;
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
  private areJoined(c: number, d: number): boolean {
    return this.mesh.hasSimplex(c, d) || this.mesh.hasSimplex(d, c);
  }

  private isConstrained(tet: number, c: number, d: number): boolean {
    return !this.diagonal.gather(tet, c, d) || this.diagonal.constraints.length > 0;
  }

  private beginPlan(): void {
    const { mesh, shell } = this;
    mesh.beginPlan();
    for (let i = 0; i < shell.tets.length; i++) mesh.doomed.push(shell.tets.data[i]);
  }

  private planPocket(start: number, steps: number, region: number): void {
    if (steps === 1) return;
    const { mesh, ring, shell } = this;
    const k = this.apexes[steps * Ring.Stride + start];
    mesh.plan(shell.a, ring[start], ring[start + k], ring[start + steps], region);
    mesh.plan(shell.b, ring[start], ring[start + steps], ring[start + k], region);
    this.planPocket(start, k, region);
    this.planPocket(start + k, steps - k, region);
  }
}
