// The order of the sweeps over one block.
import { refreshTree } from './collisions';
import { FAIR_SHAPE, GOOD_SHAPE } from './limits';
import { isInReach, isLongBlade, sweepNeedles } from './needles';
import { Pending } from './operations';
import { size, tolerance } from './scales';
import { fixedCount, isAlive, lengthOf, longestSide, shapes, triangleCount } from './surface';
import {
  COARSENING_GAIN,
  isPending,
  sweepCollapses,
  sweepDebts,
  sweepFlips,
  sweepMoves,
} from './sweeps';
import { sweepClearances } from './clearance';
import { sweepNarrows } from './widening';

const MAX_ROUNDS = 40;
/** Coarsening ends when a round makes fewer collapses than this share of the triangles at work. */
const LEAST_PROGRESS = 0.02;
/** The length above which needles are split falls by this factor, and not below so many sizes. */
const LIMIT_FALL = 0.6;
const FINEST_SPLIT = 0.02;
/** In tolerances: features are widened once needles are this short, so merging comes first. */
const WIDENED_LENGTH: f64 = 5;
const ROUNDS_AT_FLOOR = 4;
const FEW_SPLITS = 5;
const POLISHING_ROUNDS = 2;
/** In tolerances: the least move that is made to keep the volume. */
const LEAST_DEBT = 0.02;

export function runRounds(): void {
  coarsen();
  sweepClearances(Pending.Clear);
  mendNeedles();
  for (let round = 0; round < POLISHING_ROUNDS; round++) {
    startRound();
    sweepDebts(LEAST_DEBT);
    sweepCollapses(1);
    sweepFlips();
    sweepMoves(GOOD_SHAPE);
    sweepNeedles(Infinity);
    sweepNarrows();
    sweepClearances(Pending.Clear);
  }
  // An edit also brings its sheet nearer to vertices that it did not wake.
  sweepClearances(Pending.Ever);
}

/** Returns the number of triangles at work. */
function startRound(): i32 {
  let alive = 0;
  let atWork = 0;
  for (let t = 0; t < triangleCount; t++) {
    alive += i32(isAlive(t));
    atWork += i32(isPending(t, Pending.Ever));
  }
  refreshTree(alive);
  return atWork;
}

function coarsen(): void {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const count = startRound();
    const collapses = sweepCollapses(COARSENING_GAIN);
    sweepFlips();
    if (f64(collapses) <= LEAST_PROGRESS * f64(count)) break;
  }
}

/**
 * Splits the bad triangles that no edit mends, the longest first, since each halving gives edits
 * more room. It ends a few rounds after the pieces are as short as the tolerance.
 */
function mendNeedles(): void {
  let longest: f64 = 0;
  for (let t = fixedCount; t < triangleCount; t++) {
    const isBad = (shapes[t] < FAIR_SHAPE && isInReach(t)) || isLongBlade(t);
    if (isBad) longest = max(longest, lengthOf(longestSide(t)));
  }
  const finest = max(tolerance, FINEST_SPLIT * size);
  let limit = longest / 2;
  for (let round = 0, roundsAtFloor = 0; round < MAX_ROUNDS; round++) {
    startRound();
    const splits = sweepNeedles(limit);
    if (limit < 2 * size) {
      sweepCollapses(1);
      sweepFlips();
      sweepMoves(FAIR_SHAPE);
    }
    if (limit < WIDENED_LENGTH * tolerance) {
      sweepClearances(Pending.Clear);
      sweepNarrows();
    }
    if (limit <= finest && (splits < FEW_SPLITS || ++roundsAtFloor === ROUNDS_AT_FLOOR)) break;
    limit = max(finest, LIMIT_FALL * limit);
  }
}
