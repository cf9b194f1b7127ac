// Passes over the surface, each of which tries one kind of operation where something changed.
import { zeros } from '../../base/arrays';
import { IntList } from '../../base/int-list';
import { FAIR_SHAPE, GOOD_SHAPE, Licence, SHORT_EDGE } from './limits';
import {
  clearPending,
  collapse,
  debts,
  flip,
  Pending,
  pending,
  settle,
  smooth,
} from './operations';
import { isMended, size, tolerance } from './scales';
import {
  areas,
  distance,
  first,
  fixedCount,
  isAlive,
  longestSide,
  next,
  nextCorner,
  shapes,
  shorterBeside,
  trialVertex,
  triangleCount,
  triangles,
  trianglesOn,
  vertexCount,
} from './surface';
import { isOnBlade } from './wedges';

/** In tolerances. */
const SHORTEST_ON_BLADE = 1.5;
/** How many of a vertex's nearest neighbours are asked to take it in. */
const MAX_CANDIDATES = 2;
/** What a collapse may leave of the worst shape, where that is not fair. */
export const COARSENING_GAIN = 0.9;
/** Moving a vertex cannot mend a shape below this. */
export const LEAST_SMOOTHED = 0.22;

let hasGrown = zeros<u8>(0);
const onEdge = new IntList();
const toFlip = new IntList();

export function openSweeps(): void {
  hasGrown = zeros<u8>(trialVertex);
}

/** A vertex that has taken in another waits for the next sweep, so that coarsening is even. */
export function sweepCollapses(gain: f64): i32 {
  hasGrown.fill(0, 0, vertexCount);
  let collapses = 0;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (!(pending[vertex] & Pending.Collapse) || hasGrown[vertex]) continue;
    clearPending(vertex, Pending.Collapse);
    for (let tried = 0, passed = -1; tried < MAX_CANDIDATES; tried++) {
      const other = nearestNeighbour(vertex, passed);
      if (other < 0 || hasGrown[other]) break;
      passed = other;
      // An edge that both ends choose is tried once.
      const hadTurn = other < vertex && !(pending[other] & Pending.Collapse);
      if (hadTurn && nearestNeighbour(other, -1) === vertex) continue;
      const length = distance(vertex, other);
      const isTiny = length < tolerance;
      // It would undo the splits that let widening open the wedge.
      if (
        isMended &&
        length > SHORTEST_ON_BLADE * tolerance &&
        (isOnBlade(vertex) || isOnBlade(other))
      )
        break;
      const hasCollapsed =
        collapse(vertex, other, Licence.Gentle, gain) ||
        (isTiny && collapse(vertex, other, Licence.Free, gain));
      if (!hasCollapsed) continue;
      hasGrown[vertex] = 1;
      hasGrown[other] = 1;
      collapses++;
      break;
    }
  }
  return collapses;
}

/** The nearest that is a short edge away, and farther than `passed`; or -1. */
function nearestNeighbour(vertex: i32, passed: i32): i32 {
  const least: f64 = passed < 0 ? -1 : distance(vertex, passed);
  let best = SHORT_EDGE * size;
  let nearest = -1;
  for (let corner = first[vertex]; corner >= 0; corner = next[corner]) {
    const other = triangles[nextCorner(corner)];
    const length = distance(vertex, other);
    if (length >= best || length < least || other === passed) continue;
    best = length;
    nearest = other;
  }
  return nearest;
}

/** Flips the longest sides of triangles that are not good, and follows up on each flip. */
export function sweepFlips(): void {
  for (let t = fixedCount; t < triangleCount; t++) {
    if (isPending(t, Pending.Flip)) toFlip.push(t);
  }
  for (let vertex = 0; vertex < vertexCount; vertex++) clearPending(vertex, Pending.Flip);
  flipListed();
}

export function flipAround(vertex: i32): void {
  for (let corner = first[vertex]; corner >= 0; corner = next[corner]) toFlip.push(corner / 3);
  flipListed();
}

function flipListed(): void {
  for (let left = 20 * toFlip.length + 100; toFlip.length > 0 && left > 0; left--) {
    const t = toFlip.pop();
    if (shapes[t] >= GOOD_SHAPE) continue;
    const long = longestSide(t);
    const middle = 9 * t + 3 - long - shorterBeside(long);
    for (let i = 0; i < (shapes[t] < FAIR_SHAPE ? 2 : 1); i++) {
      const side = i === 0 ? long : middle;
      const a = triangles[side];
      const b = triangles[nextCorner(side)];
      if (trianglesOn(a, b, onEdge) !== 2 || !flip(a, b, Licence.Gentle)) continue;
      toFlip.push(onEdge.data[0]);
      toFlip.push(onEdge.data[1]);
      break;
    }
  }
  toFlip.length = 0;
}

export function isPending(t: i32, what: Pending): bool {
  if (!isAlive(t)) return false;
  const a = pending[triangles[3 * t]];
  return ((a | pending[triangles[3 * t + 1]] | pending[triangles[3 * t + 2]]) & what) > 0;
}

export function sweepMoves(below: f64): void {
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (!(pending[vertex] & Pending.Smooth)) continue;
    let worst: f64 = 1;
    for (let corner = first[vertex]; corner >= 0; corner = next[corner]) {
      worst = min(worst, shapes[corner / 3]);
    }
    if (worst < below && worst > LEAST_SMOOTHED) smooth(vertex, Licence.Gentle, 1);
    clearPending(vertex, Pending.Smooth);
  }
}

/** Pays the debts that would move a vertex by more than a share of the tolerance. */
export function sweepDebts(share: f64): void {
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (!(pending[vertex] & Pending.Ever)) continue;
    let area: f64 = 0;
    for (let corner = first[vertex]; corner >= 0; corner = next[corner]) area += areas[corner / 3];
    if (area > 0 && abs(debts[vertex]) > share * tolerance * area) settle(vertex);
  }
}
