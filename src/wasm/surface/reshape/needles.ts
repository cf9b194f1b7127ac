// Mends the triangles that are not fair, with the mildest licence that does, or else splits them.
import { NARROWEST } from '../../../kernel/surface-terms';
import { Bytes, zeros } from '../../base/arrays';
import { IntList } from '../../base/int-list';
import { FAIR_SHAPE, Licence, POOR_SHAPE } from './limits';
import { clearPending, collapse, flip, Pending, smooth, split } from './operations';
import { isMended, tolerance } from './scales';
import {
  areas,
  fixedCount,
  isAlive,
  isOnPanel,
  isOnRim,
  lengthOf,
  longestSide,
  nextCorner,
  previousCorner,
  shapes,
  shorterBeside,
  trialTriangle,
  triangleCount,
  triangles,
  trianglesOn,
  vertexCount,
  vertices,
} from './surface';
import { COARSENING_GAIN, flipAround, isPending, LEAST_SMOOTHED } from './sweeps';
import { dotAt } from '../vectors';
import { isBlade } from './wedges';

/** What the collapse of a tiny edge may leave of the worst shape. */
const MERGING_GAIN = 0.3;
/** In tolerances: an edge this short may be merged even if that leaves worse shapes. */
const TINY_EDGE = 1.5;
/** Shapes below the first are split; narrow ones below the second only down to so many tolerances. */
const SPLIT_SHAPE = 0.6;
const STUCK_SHAPE = 0.4;
const SHORTEST_STUCK: f64 = 5;
/** In tolerances: the length down to which a very sharp wedge is split. */
const BLADE_LENGTH: f64 = 5;
/** The path to the edge that is split takes at most so many steps, each to one this much longer. */
const MAX_PATH = 20;
const PATH_GROWTH = 1.5;

let isChanged = zeros<u8>(0);
const onEdge = new IntList();

export function openNeedles(): void {
  isChanged = zeros<u8>(trialTriangle);
}

/** Splits only triangles that are longer than `splitsAbove`, and returns how many. */
export function sweepNeedles(splitsAbove: f64): i32 {
  const end = triangleCount;
  for (let t = fixedCount; t < end; t++) isChanged[t] = u8(isPending(t, Pending.Mend));
  for (let vertex = 0; vertex < vertexCount; vertex++) clearPending(vertex, Pending.Mend);
  let splits = 0;
  for (let t = fixedCount; t < end; t++) {
    if (!isAlive(t)) continue;
    if (isLongBlade(t) && splitTriangle(t, splitsAbove)) {
      splits++;
      continue;
    }
    if (shapes[t] >= FAIR_SHAPE) continue;
    if (isChanged[t] && mendTriangle(t)) continue;
    if (shapes[t] >= SPLIT_SHAPE || !isInReach(t) || liesOnPanel(t)) continue;
    const limit = max(splitsAbove, isStuck(t) ? SHORTEST_STUCK * tolerance : 0);
    if (!splitTriangle(t, limit)) continue;
    splits++;
    if (shapes[t] < STUCK_SHAPE) splitTriangle(t, limit);
  }
  return splits;
}

/** A triangle at the rim waits for the next block, where an edit may mend it. */
export function isInReach(t: i32): bool {
  return isPending(t, Pending.Ever) && flaggedCorners(t, isOnRim) === 0;
}

/** Whether it is to be split for the sake of widening. */
export function isLongBlade(t: i32): bool {
  if (!isMended || !isInReach(t) || !isBlade(t) || liesOnPanel(t)) return false;
  return lengthOf(longestSide(t)) > BLADE_LENGTH * tolerance;
}

/** Whether the triangle is so narrow that splitting would take too many to make it fair. */
export function isStuck(t: i32): bool {
  if (shapes[t] >= STUCK_SHAPE || liesOnPanel(t)) return false;
  return areas[t] / lengthOf(longestSide(t)) < NARROWEST * tolerance;
}

function liesOnPanel(t: i32): bool {
  return flaggedCorners(t, isOnPanel) >= 2;
}

export function flaggedCorners(t: i32, flags: Bytes): i32 {
  return flags[triangles[3 * t]] + flags[triangles[3 * t + 1]] + flags[triangles[3 * t + 2]];
}

function mendTriangle(t: i32): bool {
  const long = longestSide(t);
  const short = shorterBeside(long);
  const a = triangles[long];
  const b = triangles[nextCorner(long)];
  const c = triangles[previousCorner(long)];
  const end = short === nextCorner(long) ? b : a;
  const height = areas[t] / lengthOf(long) / tolerance;
  const isNarrow = height < 1;
  const isTiny = lengthOf(short) < TINY_EDGE * tolerance;
  if (collapse(c, end, Licence.Gentle, 1)) return true;
  if (shapes[t] < POOR_SHAPE || height < 2) {
    if (collapse(c, end, Licence.Firm, isNarrow ? COARSENING_GAIN : 1)) return true;
    if (flip(a, b, Licence.Firm)) return true;
  }
  if (isNarrow) {
    if (collapse(c, end, Licence.Free, isTiny ? MERGING_GAIN : 1)) return true;
    if (flip(a, b, Licence.Free)) return true;
  }
  if (shapes[t] < LEAST_SMOOTHED) return false;
  const licence =
    shapes[t] < POOR_SHAPE ? (isNarrow ? Licence.Free : Licence.Firm) : Licence.Gentle;
  let hasMoved = false;
  for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
    const vertex = triangles[corner];
    if (smooth(vertex, Licence.Gentle, 0.5)) hasMoved = true;
    else if (licence !== Licence.Gentle && smooth(vertex, licence, 0.5)) hasMoved = true;
  }
  return hasMoved && shapes[t] > POOR_SHAPE;
}

/** Splits the last edge of the path along longest sides (Rivara, 1997), and flips round it. */
function splitTriangle(start: i32, splitsAbove: f64): bool {
  let side = longestSide(start);
  if (lengthOf(side) <= splitsAbove) return false;
  for (let step = 0; step < MAX_PATH; step++) {
    const from = side;
    const count = trianglesOn(triangles[side], triangles[nextCorner(side)], onEdge);
    for (let i = 0; i < count; i++) {
      const longest = longestSide(onEdge.data[i]);
      if (lengthOf(longest) > PATH_GROWTH * lengthOf(side)) side = longest;
    }
    if (side === from) break;
  }
  const a = triangles[side];
  const b = triangles[nextCorner(side)];
  const c = triangles[previousCorner(side)];
  if (isOnPanel[a] && isOnPanel[b]) return false;
  // The foot of a cap's tip leaves a short edge, which can then collapse.
  const foot = dotAt(vertices, 3 * a, 3 * b, 3 * c) / (lengthOf(side) * lengthOf(side));
  const isCap = shapes[side / 3] < FAIR_SHAPE && foot > 0.25 && foot < 0.75;
  const middle = split(a, b, isCap ? foot : 0.5);
  if (middle >= 0) flipAround(middle);
  return middle >= 0;
}
