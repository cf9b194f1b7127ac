import { Shell } from './shell.js';
import { Index } from './tet-mesh.js';
import { Wall, type WalledMesh } from './walled-mesh.js';

const enum Ring {
  /** Longer rings are almost never removable, and cost the cube of their length. */
  Longest = 14,
  Stride = 32,
}

/** A change must win by this factor, so that rounding cannot make changes cycle. */
export const GAIN = 1.001;
const UNSOLVED = -2;
const HOPELESS = -1;

/** Whether the wall triangles abc and abd may become acd and bcd. */
export type FlipRule = (a: number, b: number, c: number, d: number) => boolean;

/**
 * The shell transformation of Chen and others (2017). Pockets of the ring round an edge are
 * triangulated and joined to both its ends; what is left of the ring, the core, stays round the
 * edge. With no core, that is Klincsek's edge removal.
 */
export class EdgeRemoval {
  readonly shell: Shell;
  /** For the arc of the ring that starts at i and has n steps: its best quality, and its apex. */
  private readonly values = new Float64Array(Ring.Stride * Ring.Stride);
  private readonly apexes = new Int32Array(Ring.Stride * Ring.Stride);
  private readonly ring = new Int32Array(Ring.Stride);
  private readonly paths = new Float64Array(Ring.Stride);
  private readonly steps = new Int32Array(Ring.Stride);
  /** The quality that every new tet must exceed. */
  private bar = 0;

  constructor(
    private readonly mesh: WalledMesh,
    private readonly mayFlip: FlipRule,
  ) {
    this.shell = new Shell(mesh);
  }

  /**
   * Removes the edge if that raises the worst quality round it, or, given `bar`, if every new tet
   * exceeds that. An edge within a patch is flipped.
   */
  remove(tet: number, a: number, b: number, bar?: number): boolean {
    const { shell, mesh } = this;
    if (!this.prepare(tet, a, b, bar)) return false;
    const count = shell.tets.length;
    if (shell.walls.length > 0) return this.flipWall();
    if (this.solve(0, count - 1) === HOPELESS) return false;
    this.beginPlan();
    this.planPocket(0, count - 1, mesh.regions[tet]);
    mesh.replace();
    return true;
  }

  /** Takes tets from round an inner edge that stays, if that raises the worst quality there. */
  shrink(tet: number, a: number, b: number): boolean {
    const { shell, mesh, ring, steps } = this;
    if (!this.prepare(tet, a, b, undefined) || shell.walls.length > 0) return false;
    const count = shell.tets.length;
    for (let start = 0; start < count - 2 && count > 3; start++) {
      if (!this.findCore(start, count)) continue;
      this.beginPlan();
      for (let end = count; end > 0; end -= steps[end]) {
        const from = start + end - steps[end];
        this.planPocket(from, steps[end], mesh.regions[tet]);
        mesh.plan(a, b, ring[from], ring[start + end], mesh.regions[tet]);
      }
      mesh.replace();
      return true;
    }
    return false;
  }

  private prepare(tet: number, a: number, b: number, bar: number | undefined): boolean {
    const { shell, ring, values } = this;
    if (!shell.gather(tet, a, b) || shell.tets.length > Ring.Longest) return false;
    if (shell.walls.length > 0 && shell.patch === Wall.None) return false;
    const count = shell.tets.length;
    // Twice over, so that arcs need not wrap.
    for (let i = 0; i <= count; i++) ring[i] = ring[count + i] = shell.ring.data[i];
    ring[count] = shell.ring.data[count];
    for (let steps = 2; steps <= count; steps++) {
      for (let i = 0; i < 2 * count; i++) values[steps * Ring.Stride + i] = UNSOLVED;
    }
    this.bar = bar ?? Math.max(0, GAIN * shell.worstQuality());
    return true;
  }

  /** The best worst quality of a pocket, or `HOPELESS` if that does not clear the bar. */
  private solve(start: number, steps: number): number {
    if (steps === 1) return 1;
    const { mesh, ring, values, shell } = this;
    const slot = steps * Ring.Stride + start;
    if (values[slot] !== UNSOLVED) return values[slot];
    const first = ring[start];
    const last = ring[start + steps];
    let best = this.bar;
    values[slot] = HOPELESS;
    for (let k = 1; k < steps; k++) {
      const above = mesh.rate(shell.a, first, ring[start + k], last);
      if (above <= best) continue;
      const below = mesh.rate(shell.b, first, last, ring[start + k]);
      if (below <= best) continue;
      const before = this.solve(start, k);
      if (before <= best) continue;
      const after = this.solve(start + k, steps - k);
      if (after <= best) continue;
      best = values[slot] = Math.min(above, below, before, after);
      this.apexes[slot] = k;
    }
    return values[slot];
  }

  /** The best way once round the ring from `start`, as the length of the step into each place. */
  private findCore(start: number, count: number): boolean {
    const { mesh, ring, paths, steps, shell } = this;
    paths[0] = 1;
    for (let end = 1; end <= count; end++) {
      paths[end] = this.bar;
      for (let step = 1; step <= Math.min(end, count - 2); step++) {
        const from = start + end - step;
        if (paths[end - step] <= paths[end]) continue;
        const core = mesh.rate(shell.a, shell.b, ring[from], ring[start + end]);
        if (core <= paths[end]) continue;
        const value = Math.min(core, paths[end - step], this.solve(from, step));
        if (value <= paths[end]) continue;
        paths[end] = value;
        steps[end] = step;
      }
    }
    return paths[count] > this.bar;
  }

  /** Each side of the wall is one pocket, closed by the new edge. */
  private flipWall(): boolean {
    const { shell, mesh, ring } = this;
    const { a, b, patch } = shell;
    const count = shell.tets.length;
    const split = shell.walls.data[0];
    const c = ring[0];
    const d = ring[split];
    if (!this.mayFlip(a, b, c, d) || this.solve(0, split) === HOPELESS) return false;
    if (shell.isClosed && this.solve(split, count - split) === HOPELESS) return false;
    const isPeeled = split === 1 || (shell.isClosed && split === count - 1);
    const known = isPeeled ? shell.tets.data[split === 1 ? 0 : split] : Index.None;
    if (isPeeled ? this.isOnWall(known, c, d) : this.areJoined(c, d)) return false;
    this.beginPlan();
    this.planPocket(0, split, mesh.regions[shell.tets.data[0]]);
    if (shell.isClosed) this.planPocket(split, count - split, mesh.regions[shell.tets.data[split]]);
    mesh.plannedWalls.push4(a, c, d, patch);
    mesh.plannedWalls.push4(b, c, d, patch);
    mesh.replace();
    return true;
  }

  /** From both ends, since a part may hold only some of the tets at one. */
  private areJoined(c: number, d: number): boolean {
    return this.mesh.findTet(c, d, d) !== Index.None || this.mesh.findTet(d, c, c) !== Index.None;
  }

  private other: Shell | undefined;

  private isOnWall(tet: number, c: number, d: number): boolean {
    const other = (this.other ??= new Shell(this.mesh));
    return !other.gather(tet, c, d) || other.walls.length > 0;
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
