import { IntList } from '../../base/arrays.js';
import { nextCorner, previousCorner } from '../topology.js';
import type { Collisions } from './collisions.js';
import { MAX_HEIRS, type EditableSurface } from './editable-surface.js';
import type { Envelope } from './envelope.js';
import { Rank, type Features } from './features.js';
import { FAIR_SHAPE, GENTLE_REACH, Licence, LONG_EDGE } from './limits.js';
import { Placement } from './placement.js';
import { Referee, type Scales } from './referee.js';
import { Trial } from './trial.js';

/** What may be worth trying again at a vertex, since its surroundings changed. */
export const enum Pending {
  Collapse = 1,
  Flip = 2,
  Smooth = 4,
  Mend = 8,
  All = 15,
}

/** A flip or a move must raise the worst shape by this factor, so that none is undone. */
const LEAST_GAIN = 1.02;
/** A merged vertex moves to the middle of its neighbours only among shapes above this. */
const RELAXABLE = 0.3;
/** A crease is straight at a vertex if the cosine of its turn is above this. */
const STRAIGHT = 1 - 1e-7;

/** Collapses, flips, moves and splits (Botsch and Kobbelt, 2004), each within a licence. */
export class Operations {
  readonly pending: Uint8Array;
  /** Six times the volume that edits near each vertex have lost, and its next move makes up. */
  readonly debts: Float64Array;
  private readonly trial: Trial;
  private readonly placement: Placement;
  private readonly referee: Referee;
  private readonly onEdge = new IntList();
  private readonly onOther = new IntList();

  constructor(
    private readonly surface: EditableSurface,
    private readonly features: Features,
    private readonly envelope: Envelope,
    private readonly collisions: Collisions,
    planes: Float64Array,
    private readonly scales: Scales,
  ) {
    this.trial = new Trial(surface);
    this.placement = new Placement(surface, this.trial, planes, scales.noise);
    this.referee = new Referee(surface, this.trial, envelope, collisions, planes, scales);
    this.pending = new Uint8Array(surface.trialVertex).fill(Pending.All, 0, surface.vertexCount);
    this.debts = new Float64Array(surface.trialVertex);
  }

  /** The worst shape must end above `gain` times what it was, or else be fair. */
  collapse(first: number, second: number, licence: Licence, gain: number): boolean {
    const { surface, features } = this;
    if (Math.min(surface.valences[first], surface.valences[second]) > MAX_HEIRS) return false;
    const firstRank = this.rankOf(first, licence);
    const secondRank = this.rankOf(second, licence);
    const a = firstRank <= secondRank ? first : second;
    const b = first + second - a;
    const rank = Math.min(firstRank, secondRank);
    if (rank === Rank.Corner) return false;
    if (rank === Rank.Curve && !features.isCrease(a, b, licence)) return false;
    if (!this.keepsTopology(a, b)) return false;
    const isEven = firstRank === secondRank;
    if (licence === Licence.Free) return this.mergeFeatures(a, b, isEven, gain);
    if (isEven && this.mergeBetween(a, b, rank, licence, gain)) return true;
    return this.mergeInto(a, b, licence, gain) || (isEven && this.mergeInto(b, a, licence, gain));
  }

  /** Ranking walks round the vertex, so the hub of a huge fan is taken for a corner. */
  private rankOf(vertex: number, licence: Licence): Rank {
    if (this.surface.valences[vertex] > MAX_HEIRS) return Rank.Corner;
    return this.features.rankOf(vertex, licence);
  }

  /** Prefers the end that is more of a feature, and then any place that keeps the flat faces. */
  private mergeFeatures(a: number, b: number, isEven: boolean, gain: number): boolean {
    const free = Licence.Free;
    if (!isEven) return this.mergeInto(a, b, free, gain);
    const lead = this.rankOf(b, Licence.Gentle) - this.rankOf(a, Licence.Gentle);
    const from = lead >= 0 ? a : b;
    const to = a + b - from;
    if (lead !== 0 && this.mergeInto(from, to, free, gain)) return true;
    return (
      this.mergeBetween(from, to, Rank.Corner, free, gain) ||
      (lead === 0 && this.mergeInto(from, to, free, gain)) ||
      this.mergeInto(to, from, free, gain)
    );
  }

  private mergeInto(from: number, to: number, licence: Licence, gain: number): boolean {
    if (!this.trial.merge(from, to, false)) return false;
    return this.tryCollapse(from, to, licence, gain, licence !== Licence.Gentle);
  }

  private mergeBetween(a: number, b: number, rank: Rank, licence: Licence, gain: number): boolean {
    const { trial, placement } = this;
    const isCurved = rank === Rank.Curve && !(this.isStraightAt(a) && this.isStraightAt(b));
    if (!trial.merge(a, b, true)) return false;
    placement.startBetween(a, b, 0.5);
    if (rank === Rank.Free && trial.worstBefore() > RELAXABLE) placement.relax(1);
    placement.enterFaces();
    if (rank === Rank.Free) this.keepVolume(b, this.debts[a] + this.debts[b]);
    else if (isCurved) this.keepVolume(b, 0);
    if (this.tryCollapse(a, b, licence, gain, false)) return true;
    if (licence === Licence.Gentle) return false;
    trial.merge(a, b, true);
    placement.startBetween(a, b, 0.5);
    return this.tryCollapse(a, b, licence, gain, true);
  }

  private isStraightAt(vertex: number): boolean {
    const { features } = this;
    return (
      features.rankOf(vertex, Licence.Gentle) === Rank.Curve &&
      features.turnCosine(vertex) > STRAIGHT
    );
  }

  /** Where regions meet, no move keeps the volume of each. */
  private keepVolume(vertex: number, debt: number): void {
    if (this.features.singularRanks[vertex] !== Rank.Free) return;
    this.placement.keepVolume(debt, GENTLE_REACH * this.scales.tolerance);
  }

  private tryCollapse(
    from: number,
    to: number,
    licence: Licence,
    gain: number,
    mayBend: boolean,
  ): boolean {
    const { trial } = this;
    const before = trial.worstBefore();
    if (!trial.isBetterThan(Math.min(gain * before, FAIR_SHAPE))) return false;
    // Only triangles that were well shaped are kept to the size; needles are split later.
    if (before > FAIR_SHAPE && this.makesLongEdge(from, to)) return false;
    if (!this.commit(to, licence, mayBend)) return false;
    this.features.noteCollapse(from, to);
    this.debts[to] += this.debts[from];
    this.debts[from] = 0;
    return true;
  }

  private makesLongEdge(from: number, to: number): boolean {
    const { surface } = this;
    const { heirs, hub } = this.trial;
    for (let heir = surface.trialTriangle; heir < surface.trialTriangle + heirs; heir++) {
      const other = surface.triangles[nextCorner(surface.cornerOf(heir, hub))];
      const length = surface.distance(hub, other);
      if (length <= LONG_EDGE * this.scales.size) continue;
      if (length > surface.distance(from, other) || length > surface.distance(to, other))
        return true;
    }
    return false;
  }

  /** The link condition (Dey and others, 1999), with borders and junctions as its boundary. */
  private keepsTopology(a: number, b: number): boolean {
    const { surface, onEdge, onOther } = this;
    const { triangles } = surface;
    const ranks = this.features.singularRanks;
    const count = surface.trianglesOn(a, b, onEdge);
    const isSingular = ranks[a] !== Rank.Free && ranks[b] !== Rank.Free;
    if (isSingular && count === 2) return false;
    for (let corner = surface.first[a]; corner >= 0; corner = surface.next[corner]) {
      const c = triangles[nextCorner(corner)];
      const d = triangles[previousCorner(corner)];
      if (c === b || d === b) continue;
      const hasC = this.isApex(c, a, b);
      const hasD = this.isApex(d, a, b);
      if (!hasC && surface.trianglesOn(b, c, onOther) > 0) return false;
      if (!hasD && ranks[a] !== Rank.Free && surface.trianglesOn(b, d, onOther) > 0) return false;
      if (!hasC || !hasD) continue;
      for (let i = surface.trianglesOn(c, d, onOther) - 1; i >= 0; i--) {
        if (surface.apexOf(onOther.data[i], c, d) === b) return false;
      }
    }
    for (let i = 0; isSingular && i < count; i++) {
      const c = surface.apexOf(onEdge.data[i], a, b);
      if (surface.trianglesOn(a, c, onOther) !== 2 && surface.trianglesOn(b, c, onOther) !== 2) {
        return false;
      }
    }
    return true;
  }

  private isApex(vertex: number, a: number, b: number): boolean {
    const { onEdge } = this;
    for (let i = 0; i < onEdge.length; i++) {
      if (this.surface.apexOf(onEdge.data[i], a, b) === vertex) return true;
    }
    return false;
  }

  flip(a: number, b: number, licence: Licence): boolean {
    const { surface, trial, onEdge, features } = this;
    if (surface.trianglesOn(a, b, onEdge) !== 2) return false;
    const t = onEdge.data[0];
    const u = onEdge.data[1];
    trial.flip(t, u, a, b);
    if (!trial.isBetterThan(LEAST_GAIN * trial.worstBefore())) return false;
    const c = surface.apexOf(t, a, b);
    const d = surface.apexOf(u, a, b);
    if (features.isCrease(a, b, licence) || surface.trianglesOn(c, d, onEdge) > 0) return false;
    if (!this.commit(c, licence, licence !== Licence.Gentle)) return false;
    if (licence === Licence.Free) {
      features.mayCrease(c);
      features.mayCrease(d);
    }
    return true;
  }

  /** Moves a vertex a share of the way to where its triangles are more even. */
  smooth(vertex: number, licence: Licence, share: number): boolean {
    const { surface, trial, placement, features } = this;
    const rank = this.rankOf(vertex, licence);
    if (rank === Rank.Corner || !trial.merge(vertex, vertex, true)) return false;
    const isGentle = licence === Licence.Gentle;
    if (rank === Rank.Curve) {
      const first = surface.distance(vertex, features.ends[0]);
      const second = surface.distance(vertex, features.ends[1]);
      const along = Math.abs(first - second) / (2 * Math.max(first, second));
      placement.startBetween(vertex, features.ends[+(second > first)], share * along);
    } else {
      placement.startBetween(vertex, vertex, 0);
      placement.relax(share);
    }
    if (isGentle) placement.enterFaces();
    if (rank === Rank.Free) this.keepVolume(vertex, this.debts[vertex]);
    else if (features.turnCosine(vertex) < STRAIGHT) this.keepVolume(vertex, 0);
    if (!trial.isBetterThan(LEAST_GAIN * trial.worstBefore())) return false;
    return this.commit(vertex, licence, !isGentle);
  }

  /** Moves a vertex across the surface to pay its debt, or else passes that to its neighbours. */
  settle(vertex: number): void {
    const { surface, trial, placement, debts } = this;
    const debt = debts[vertex];
    if (!trial.merge(vertex, vertex, true)) return;
    const before = trial.worstBefore();
    for (
      let share = 1;
      share > 0.2 && this.rankOf(vertex, Licence.Firm) === Rank.Free;
      share /= 3
    ) {
      placement.startBetween(vertex, vertex, 0);
      placement.enterFaces();
      this.keepVolume(vertex, share * debt);
      if (surface.distance(vertex, surface.trialVertex) === 0) break;
      const isFair = trial.isBetterThan(Math.min(0.97 * before, FAIR_SHAPE));
      if (isFair && this.commit(vertex, Licence.Gentle, false)) break;
    }
    const part = debts[vertex] / surface.valences[vertex];
    debts[vertex] = 0;
    for (let corner = surface.first[vertex]; corner >= 0; corner = surface.next[corner]) {
      const isFlat = surface.faces[(corner / 3) | 0] >= 0;
      debts[isFlat ? vertex : surface.triangles[nextCorner(corner)]] += part;
    }
  }

  private commit(debtor: number, licence: Licence, mayBend: boolean): boolean {
    const { trial, surface, pending } = this;
    const { former } = trial;
    if (!this.referee.allows(licence, mayBend)) return false;
    if (this.features.singularRanks[debtor] === Rank.Free) {
      this.debts[debtor] += this.placement.volumeLost();
    }
    this.envelope.handOver(former);
    trial.apply();
    for (let i = 0; i < trial.heirs; i++) {
      const t = former.data[i];
      this.collisions.noteChange(t);
      for (let k = 0; k < 3; k++) pending[surface.triangles[3 * t + k]] = Pending.All;
    }
    return true;
  }

  /** Leaves the surface where it is. Returns the new vertex, or -1 if the budget is spent. */
  split(a: number, b: number, share: number): number {
    const { surface, onEdge, pending } = this;
    if (!surface.hasRoomFor(surface.trianglesOn(a, b, onEdge))) return -1;
    const middle = surface.addVertex(a, b, share);
    this.features.noteSplit(middle, a, b);
    pending[a] = pending[b] = pending[middle] = Pending.All;
    for (let i = 0; i < onEdge.length; i++) {
      const t = onEdge.data[i];
      pending[surface.apexOf(t, a, b)] = Pending.All;
      const half = surface.halve(t, a, b, middle);
      this.envelope.noteSplit(t, half, GENTLE_REACH * this.scales.tolerance);
      this.collisions.noteSplit(t, half);
    }
    return middle;
  }
}
