// Collapses, flips, moves and splits (Botsch and Kobbelt, 2004), each within a licence.
import { Rank } from '../../../kernel/surface-terms';
import { zeros } from '../../base/arrays';
import { IntList } from '../../base/int-list';
import * as collisions from './collisions';
import * as envelope from './envelope';
import * as features from './features';
import { FAIR_SHAPE, GENTLE_REACH, Licence, LONG_EDGE } from './limits';
import * as placement from './placement';
import { allows } from './referee';
import { size, tolerance } from './scales';
import {
  addVertex,
  apexOf,
  cornerOf,
  distance,
  faces,
  first,
  fixedCount,
  halve,
  hasRoomFor,
  isOnRim,
  MAX_HEIRS,
  next,
  nextCorner,
  trialTriangle,
  trialVertex,
  triangles,
  trianglesOn,
  valences,
} from './surface';
import { keepsTopology } from './topology';
import * as trial from './trial';

/** What may be worth trying again at a vertex, since its surroundings changed. */
export const enum Pending {
  Collapse = 1,
  Flip = 2,
  Smooth = 4,
  Mend = 8,
  Widen = 16,
  Clear = 32,
  /** Never cleared. */
  Ever = 64,
  All = 127,
}

/** A flip or a move must raise the worst shape by this factor, so that none is undone. */
const LEAST_GAIN = 1.02;
/** A merged vertex moves to the middle of its neighbours only among shapes above this. */
const RELAXABLE = 0.3;
/** A crease is straight at a vertex if the cosine of its turn is above this. */
const STRAIGHT = 1 - 1e-7;

export let pending = zeros<u8>(0);
/** Six times the volume that edits near each vertex have lost, and its next move makes up. */
export let debts = zeros<f64>(0);
const onEdge = new IntList();

export function openOperations(): void {
  pending = zeros<u8>(trialVertex);
  debts = zeros<f64>(trialVertex);
}

export function wake(vertex: i32): void {
  pending[vertex] = u8(Pending.All);
}

export function clearPending(vertex: i32, what: Pending): void {
  pending[vertex] = pending[vertex] & u8(~what);
}

/** The worst shape must end above `gain` times what it was, or else be fair. */
export function collapse(one: i32, other: i32, licence: Licence, gain: f64): bool {
  if (min(valences[one], valences[other]) > MAX_HEIRS) return false;
  if (isOnRim[one] && isOnRim[other]) return false;
  const oneRank = rankOf(one, licence);
  const otherRank = rankOf(other, licence);
  const a = oneRank <= otherRank ? one : other;
  const b = one + other - a;
  const rank = min(oneRank, otherRank);
  if (rank === Rank.Corner) return false;
  if (rank === Rank.Curve && !features.isCrease(a, b, licence)) return false;
  if (!keepsTopology(a, b)) return false;
  const isEven = oneRank === otherRank;
  if (licence === Licence.Free) return mergeFeatures(a, b, isEven, gain);
  if (isEven && mergeBetween(a, b, rank, licence, gain)) return true;
  return mergeInto(a, b, licence, gain) || (isEven && mergeInto(b, a, licence, gain));
}

/** Ranking walks round the vertex, so the hub of a huge fan is taken for a corner. */
function rankOf(vertex: i32, licence: Licence): Rank {
  return valences[vertex] > MAX_HEIRS ? Rank.Corner : features.rankOf(vertex, licence);
}

/** Prefers the end that is more of a feature, and then any place that keeps the flat faces. */
function mergeFeatures(a: i32, b: i32, isEven: bool, gain: f64): bool {
  const free = Licence.Free;
  if (!isEven) return mergeInto(a, b, free, gain);
  const lead = rankOf(b, Licence.Gentle) - rankOf(a, Licence.Gentle);
  const from = lead >= 0 ? a : b;
  const to = a + b - from;
  if (lead !== 0 && mergeInto(from, to, free, gain)) return true;
  return (
    mergeBetween(from, to, Rank.Corner, free, gain) ||
    (lead === 0 && mergeInto(from, to, free, gain)) ||
    mergeInto(to, from, free, gain)
  );
}

function mergeInto(from: i32, to: i32, licence: Licence, gain: f64): bool {
  if (!trial.merge(from, to, false)) return false;
  return tryCollapse(from, to, licence, gain, licence !== Licence.Gentle);
}

function mergeBetween(a: i32, b: i32, rank: Rank, licence: Licence, gain: f64): bool {
  const isCurved = rank === Rank.Curve && !(isStraightAt(a) && isStraightAt(b));
  if (!trial.merge(a, b, true)) return false;
  placement.startBetween(a, b, 0.5);
  if (rank === Rank.Free && trial.worstBefore() > RELAXABLE) placement.relax(1);
  placement.enterFaces();
  if (rank === Rank.Free) keepVolume(b, debts[a] + debts[b]);
  else if (isCurved) keepVolume(b, 0);
  if (tryCollapse(a, b, licence, gain, false)) return true;
  if (licence === Licence.Gentle) return false;
  trial.merge(a, b, true);
  placement.startBetween(a, b, 0.5);
  return tryCollapse(a, b, licence, gain, true);
}

function isStraightAt(vertex: i32): bool {
  return (
    features.rankOf(vertex, Licence.Gentle) === Rank.Curve && features.turnCosine(vertex) > STRAIGHT
  );
}

/** Where regions meet, no move keeps the volume of each. */
function keepVolume(vertex: i32, debt: f64): void {
  if (!features.isSingular(vertex)) placement.keepVolume(debt, GENTLE_REACH * tolerance);
}

function tryCollapse(from: i32, to: i32, licence: Licence, gain: f64, mayBend: bool): bool {
  const before = trial.worstBefore();
  if (!trial.isBetterThan(min(gain * before, FAIR_SHAPE))) return false;
  // Only triangles that were well shaped are kept to the size; needles are split later.
  if (before > FAIR_SHAPE && makesLongEdge(from, to)) return false;
  if (!commit(to, licence, mayBend)) return false;
  features.noteCollapse(from, to);
  debts[to] += debts[from];
  debts[from] = 0;
  return true;
}

function makesLongEdge(from: i32, to: i32): bool {
  for (let heir = trialTriangle; heir < trialTriangle + trial.heirs; heir++) {
    const other = triangles[nextCorner(cornerOf(heir, trial.hub))];
    const length = distance(trial.hub, other);
    if (length <= LONG_EDGE * size) continue;
    if (length > distance(from, other) || length > distance(to, other)) return true;
  }
  return false;
}

/** Lists the triangles on an edge in `onEdge`, and returns their number; 0 if one is fixed. */
function freeTrianglesOn(a: i32, b: i32): i32 {
  for (let i = trianglesOn(a, b, onEdge) - 1; i >= 0; i--) {
    if (onEdge.data[i] < fixedCount) return 0;
  }
  return onEdge.length;
}

export function flip(a: i32, b: i32, licence: Licence): bool {
  if (freeTrianglesOn(a, b) !== 2) return false;
  const t = onEdge.data[0];
  const u = onEdge.data[1];
  trial.flip(t, u, a, b);
  if (!trial.isBetterThan(LEAST_GAIN * trial.worstBefore())) return false;
  const c = apexOf(t, a, b);
  const d = apexOf(u, a, b);
  if (features.isCrease(a, b, licence) || trianglesOn(c, d, onEdge) > 0) return false;
  if (!commit(c, licence, licence !== Licence.Gentle)) return false;
  if (licence === Licence.Free) {
    features.mayCrease(c);
    features.mayCrease(d);
  }
  return true;
}

/** Moves a vertex a share of the way to where its triangles are more even. */
export function smooth(vertex: i32, licence: Licence, share: f64): bool {
  const rank = rankOf(vertex, licence);
  if (rank === Rank.Corner || !trial.merge(vertex, vertex, true)) return false;
  const isGentle = licence === Licence.Gentle;
  if (rank === Rank.Curve) {
    const ends = features.curveEnds;
    const one = distance(vertex, ends[0]);
    const other = distance(vertex, ends[1]);
    const along = abs(one - other) / (2 * max(one, other));
    placement.startBetween(vertex, ends[i32(other > one)], share * along);
  } else {
    placement.startBetween(vertex, vertex, 0);
    placement.relax(share);
  }
  if (isGentle) placement.enterFaces();
  if (rank === Rank.Free) keepVolume(vertex, debts[vertex]);
  else if (features.turnCosine(vertex) < STRAIGHT) keepVolume(vertex, 0);
  if (!trial.isBetterThan(LEAST_GAIN * trial.worstBefore())) return false;
  return commit(vertex, licence, !isGentle);
}

/** Moves a vertex across the surface to pay its debt, or else passes that to its neighbours. */
export function settle(vertex: i32): void {
  const debt = debts[vertex];
  if (!trial.merge(vertex, vertex, true)) return;
  const before = trial.worstBefore();
  const isFree = rankOf(vertex, Licence.Firm) === Rank.Free;
  for (let share: f64 = 1; isFree && share > 0.2; share /= 3) {
    placement.startBetween(vertex, vertex, 0);
    placement.enterFaces();
    keepVolume(vertex, share * debt);
    if (distance(vertex, trialVertex) === 0) break;
    const isFair = trial.isBetterThan(min(0.97 * before, FAIR_SHAPE));
    if (isFair && commit(vertex, Licence.Gentle, false)) break;
  }
  const part = debts[vertex] / f64(valences[vertex]);
  debts[vertex] = 0;
  for (let corner = first[vertex]; corner >= 0; corner = next[corner]) {
    debts[faces[corner / 3] >= 0 ? vertex : triangles[nextCorner(corner)]] += part;
  }
}

/** Applies the trial if it is allowed. The volume that it loses is owed by the debtor, unless that is -1. */
export function commit(debtor: i32, licence: Licence, mayBend: bool): bool {
  if (!allows(licence, mayBend)) return false;
  if (debtor >= 0 && !features.isSingular(debtor)) debts[debtor] += placement.volumeLost();
  envelope.handOver(trial.former);
  trial.apply();
  for (let i = 0; i < trial.heirs; i++) {
    const t = trial.former.data[i];
    collisions.noteChange(t);
    for (let k = 0; k < 3; k++) wake(triangles[3 * t + k]);
  }
  return true;
}

/** Leaves the surface where it is. Returns the new vertex, or -1 at the rim or beyond the budget. */
export function split(a: i32, b: i32, share: f64): i32 {
  const count = freeTrianglesOn(a, b);
  if (count === 0 || !hasRoomFor(count)) return -1;
  const middle = addVertex(a, b, share);
  features.noteSplit(middle, a, b);
  wake(a);
  wake(b);
  wake(middle);
  for (let i = 0; i < count; i++) {
    const t = onEdge.data[i];
    wake(apexOf(t, a, b));
    const half = halve(t, a, b, middle);
    envelope.noteSplit(t, half, GENTLE_REACH * tolerance);
    collisions.noteSplit(t, half);
  }
  return middle;
}
