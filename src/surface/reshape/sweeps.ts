import { IntList } from '../../base/arrays.js';
import { dotAt } from '../../geometry/vectors.js';
import { nextCorner, previousCorner } from '../topology.js';
import type { EditableSurface } from './editable-surface.js';
import { FAIR_SHAPE, GOOD_SHAPE, Licence, NARROWEST, POOR_SHAPE, SHORT_EDGE } from './limits.js';
import { Pending, type Operations } from './operations.js';
import type { Scales } from './referee.js';

/** How many of a vertex's nearest neighbours are asked to take it in. */
const MAX_CANDIDATES = 2;
/** What a collapse may leave of the worst shape, where that is not fair. */
const COARSENING_GAIN = 0.9;
/** The same for a tiny edge. */
const MERGING_GAIN = 0.3;
/** In tolerances: an edge this short may be merged even if that leaves worse shapes. */
const TINY_EDGE = 1.5;
/** Moving a vertex cannot mend a shape below this. */
const LEAST_SMOOTHED = 0.22;
/** Shapes below the first are split; narrow ones below the second only down to so many tolerances. */
const SPLIT_SHAPE = 0.6;
const STUCK_SHAPE = 0.4;
const SHORTEST_STUCK = 5;
/** The path to the edge that is split takes at most so many steps, each to one this much longer. */
const MAX_PATH = 20;
const PATH_GROWTH = 1.5;

/** Passes over the surface, each of which tries one kind of operation where something changed. */
export class Sweeps {
  private readonly onEdge = new IntList();
  private readonly around = new IntList();

  constructor(
    private readonly surface: EditableSurface,
    private readonly operations: Operations,
    private readonly isOnPanel: Uint8Array,
    private readonly scales: Scales,
  ) {}

  /** A vertex that has taken in another waits for the next sweep, so that coarsening is even. */
  coarsen(gain = COARSENING_GAIN): number {
    const { surface, operations } = this;
    const { pending } = operations;
    const hasGrown = new Uint8Array(surface.vertexCount);
    let collapses = 0;
    for (let vertex = 0; vertex < hasGrown.length; vertex++) {
      if (!(pending[vertex] & Pending.Collapse) || hasGrown[vertex]) continue;
      pending[vertex] &= ~Pending.Collapse;
      for (let tried = 0, passed = -1; tried < MAX_CANDIDATES; tried++) {
        const other = this.nearestNeighbour(vertex, passed);
        if (other < 0 || hasGrown[other]) break;
        passed = other;
        // An edge that both ends choose is tried once.
        const hadTurn = other < vertex && !(pending[other] & Pending.Collapse);
        if (hadTurn && this.nearestNeighbour(other, -1) === vertex) continue;
        const isTiny = surface.distance(vertex, other) < this.scales.tolerance;
        const hasCollapsed =
          operations.collapse(vertex, other, Licence.Gentle, gain) ||
          (isTiny && operations.collapse(vertex, other, Licence.Free, gain));
        if (!hasCollapsed) continue;
        hasGrown[vertex] = hasGrown[other] = 1;
        collapses++;
        break;
      }
    }
    return collapses;
  }

  /** The nearest that is a short edge away, and farther than `passed`; or -1. */
  private nearestNeighbour(vertex: number, passed: number): number {
    const { surface } = this;
    const least = passed < 0 ? -1 : surface.distance(vertex, passed);
    let best = SHORT_EDGE * this.scales.size;
    let nearest = -1;
    for (let corner = surface.first[vertex]; corner >= 0; corner = surface.next[corner]) {
      const other = surface.triangles[nextCorner(corner)];
      const distance = surface.distance(vertex, other);
      if (distance >= best || distance < least || other === passed) continue;
      best = distance;
      nearest = other;
    }
    return nearest;
  }

  /** Flips the longest sides of triangles that are not good, and follows up on each flip. */
  flip(): void {
    const { surface, operations, around } = this;
    const { pending } = operations;
    for (let t = 0; t < surface.triangleCount; t++) {
      if (this.isPending(t, Pending.Flip)) around.push(t);
    }
    for (let vertex = 0; vertex < surface.vertexCount; vertex++) pending[vertex] &= ~Pending.Flip;
    this.flipAround();
  }

  private flipAround(): void {
    const { surface, operations, around, onEdge } = this;
    const { triangles, shapes } = surface;
    for (let left = 20 * around.length + 100; around.length > 0 && left > 0; left--) {
      const t = around.pop();
      if (shapes[t] >= GOOD_SHAPE) continue;
      const long = surface.longestSide(t);
      const short = surface.shorterBeside(long);
      const middle = 9 * t + 3 - long - short;
      for (let i = 0; i < (shapes[t] < FAIR_SHAPE ? 2 : 1); i++) {
        const side = i === 0 ? long : middle;
        const a = triangles[side];
        const b = triangles[nextCorner(side)];
        if (surface.trianglesOn(a, b, onEdge) !== 2) continue;
        if (!operations.flip(a, b, Licence.Gentle)) continue;
        around.push2(onEdge.data[0], onEdge.data[1]);
        break;
      }
    }
    around.length = 0;
  }

  private isPending(t: number, what: Pending): boolean {
    const { triangles } = this.surface;
    const { pending } = this.operations;
    const a = triangles[3 * t];
    if (a < 0) return false;
    return (
      ((pending[a] | pending[triangles[3 * t + 1]] | pending[triangles[3 * t + 2]]) & what) > 0
    );
  }

  smooth(below: number): void {
    const { surface, operations } = this;
    const { pending } = operations;
    for (let vertex = 0; vertex < surface.vertexCount; vertex++) {
      if (!(pending[vertex] & Pending.Smooth)) continue;
      let worst = 1;
      for (let corner = surface.first[vertex]; corner >= 0; corner = surface.next[corner]) {
        worst = Math.min(worst, surface.shapes[(corner / 3) | 0]);
      }
      if (worst < below && worst > LEAST_SMOOTHED) operations.smooth(vertex, Licence.Gentle, 1);
      pending[vertex] &= ~Pending.Smooth;
    }
  }

  /** Pays the debts that would move a vertex by more than a share of the tolerance. */
  settle(share: number): void {
    const { surface, operations } = this;
    for (let vertex = 0; vertex < surface.vertexCount; vertex++) {
      let area = 0;
      for (let corner = surface.first[vertex]; corner >= 0; corner = surface.next[corner]) {
        area += surface.areas[(corner / 3) | 0];
      }
      const least = share * this.scales.tolerance * area;
      if (area > 0 && Math.abs(operations.debts[vertex]) > least) operations.settle(vertex);
    }
  }

  /**
   * Mends the triangles that are not fair, or else splits those longer than `splitsAbove`. Returns
   * how many were split.
   */
  mend(splitsAbove: number): number {
    const { surface, operations } = this;
    const { shapes, triangles } = surface;
    const isChanged = new Uint8Array(surface.triangleCount);
    for (let t = 0; t < isChanged.length; t++) isChanged[t] = +this.isPending(t, Pending.Mend);
    for (let v = 0; v < surface.vertexCount; v++) operations.pending[v] &= ~Pending.Mend;
    let splits = 0;
    for (let t = 0; t < isChanged.length; t++) {
      if (triangles[3 * t] < 0 || shapes[t] >= FAIR_SHAPE) continue;
      if (isChanged[t] && this.mendTriangle(t)) continue;
      if (shapes[t] >= SPLIT_SHAPE || this.liesOnPanel(t)) continue;
      const shortest = this.isStuck(t) ? SHORTEST_STUCK * this.scales.tolerance : 0;
      const limit = Math.max(splitsAbove, shortest);
      if (!this.splitTriangle(t, limit)) continue;
      splits++;
      if (shapes[t] < STUCK_SHAPE) this.splitTriangle(t, limit);
    }
    return splits;
  }

  /** Whether the triangle is so narrow that splitting would take too many to make it fair. */
  isStuck(t: number): boolean {
    const { surface } = this;
    if (surface.shapes[t] >= STUCK_SHAPE || this.liesOnPanel(t)) return false;
    const height = surface.areas[t] / surface.lengthOf(surface.longestSide(t));
    return height < NARROWEST * this.scales.tolerance;
  }

  private liesOnPanel(t: number): boolean {
    const { isOnPanel } = this;
    const { triangles } = this.surface;
    const a = isOnPanel[triangles[3 * t]];
    return a + isOnPanel[triangles[3 * t + 1]] + isOnPanel[triangles[3 * t + 2]] >= 2;
  }

  private mendTriangle(t: number): boolean {
    const { surface, operations } = this;
    const { triangles, shapes } = surface;
    const long = surface.longestSide(t);
    const short = surface.shorterBeside(long);
    const a = triangles[long];
    const b = triangles[nextCorner(long)];
    const c = triangles[previousCorner(long)];
    const end = short === nextCorner(long) ? b : a;
    const height = surface.areas[t] / surface.lengthOf(long) / this.scales.tolerance;
    const isNarrow = height < 1;
    const isTiny = surface.lengthOf(short) < TINY_EDGE * this.scales.tolerance;
    if (operations.collapse(c, end, Licence.Gentle, 1)) return true;
    if (shapes[t] < POOR_SHAPE || height < 2) {
      if (operations.collapse(c, end, Licence.Firm, isNarrow ? COARSENING_GAIN : 1)) return true;
      if (operations.flip(a, b, Licence.Firm)) return true;
    }
    if (isNarrow) {
      if (operations.collapse(c, end, Licence.Free, isTiny ? MERGING_GAIN : 1)) return true;
      if (operations.flip(a, b, Licence.Free)) return true;
    }
    if (shapes[t] < LEAST_SMOOTHED) return false;
    const licence =
      shapes[t] < POOR_SHAPE ? (isNarrow ? Licence.Free : Licence.Firm) : Licence.Gentle;
    let hasMoved = false;
    for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
      const vertex = triangles[corner];
      if (operations.smooth(vertex, Licence.Gentle, 0.5)) hasMoved = true;
      else if (licence !== Licence.Gentle && operations.smooth(vertex, licence, 0.5))
        hasMoved = true;
    }
    return hasMoved && shapes[t] > POOR_SHAPE;
  }

  /** Splits the last edge of the path along longest sides (Rivara, 1997), and flips round it. */
  private splitTriangle(start: number, splitsAbove: number): boolean {
    const { surface, operations, onEdge, around } = this;
    const { triangles, vertices, shapes } = surface;
    let side = surface.longestSide(start);
    const length = surface.lengthOf(side);
    if (length <= splitsAbove) return false;
    for (let step = 0; step < MAX_PATH; step++) {
      const from = side;
      const count = surface.trianglesOn(triangles[side], triangles[nextCorner(side)], onEdge);
      for (let i = 0; i < count; i++) {
        const longest = surface.longestSide(onEdge.data[i]);
        if (surface.lengthOf(longest) > PATH_GROWTH * surface.lengthOf(side)) side = longest;
      }
      if (side === from) break;
    }
    const a = triangles[side];
    const b = triangles[nextCorner(side)];
    const c = triangles[previousCorner(side)];
    if (this.isOnPanel[a] && this.isOnPanel[b]) return false;
    // The foot of a cap's tip leaves a short edge, which can then collapse.
    const foot = dotAt(vertices, 3 * a, 3 * b, 3 * c) / surface.lengthOf(side) ** 2;
    const isCap = shapes[(side / 3) | 0] < FAIR_SHAPE && foot > 0.25 && foot < 0.75;
    const middle = operations.split(a, b, isCap ? foot : 0.5);
    if (middle < 0) return false;
    for (let corner = surface.first[middle]; corner >= 0; corner = surface.next[corner]) {
      around.push((corner / 3) | 0);
    }
    this.flipAround();
    return true;
  }
}
