// A ledge, a wall or a wedge that is narrower than the tolerance cannot always be merged away: the
// two sides of a part must stay apart. Such features are widened instead, within the tolerance
// and a budget of volume.
import { Rank } from '../../../kernel/surface-terms';
import { zeros } from '../../base/arrays';
import { IntList } from '../../base/int-list';
import { rankOf } from './features';
import { Licence } from './limits';
import { clearPending, commit, Pending, pending } from './operations';
import * as placement from './placement';
import { tolerance } from './scales';
import {
  areas,
  cornerOf,
  first,
  lengthOf,
  longestSide,
  measure,
  next,
  nextCorner,
  previousCorner,
  shapes,
  trialTriangle,
  trialVertex,
  triangles,
  trianglesOn,
  vertexCount,
  vertices,
} from './surface';
import * as trial from './trial';
import { wedgeAt, wedgeOf } from './wedges';

/** Triangles and wedges are rated alike: by shape, and by the chord of the angle. This is 26°. */
const AIM = 0.45;
/** A vertex is moved for a rating below the first, and may bend a flat face below the second. */
const NEEDY = 0.38;
const DESPERATE = 0.27;
/** In tolerances: a triangle that is wider is split, and not widened. */
const WIDEST = 1.5;
/** In tolerances. */
const FIRST_STEP = 0.4;
const LAST_STEP = 0.05;
const MAX_STEPS = 8;
/** Of the directions that would help, so many are put to the referee. */
const MAX_TRIED = 4;
const LEAST_FALL = 0.96;

/** The axes and the diagonals of a cube, each to be taken both ways. */
// prettier-ignore
const DIRECTIONS: StaticArray<f64> = [
  1, 0, 0, 0, 1, 0, 0, 0, 1,
  0.58, 0.58, 0.58, -0.58, 0.58, 0.58, 0.58, -0.58, 0.58, 0.58, 0.58, -0.58,
];
const DIRECTION_COUNT = 14;

let volumeLeft: f64 = 0;
const penalties = zeros<f64>(DIRECTION_COUNT);
const onEdge = new IntList();
/** What `rate` last found. */
let penalty: f64 = 0;
let worst: f64 = 1;

export function setWideningVolume(volume: f64): void {
  volumeLeft = volume;
}

export function sweepNarrows(): void {
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (!(pending[vertex] & Pending.Widen) || first[vertex] < 0) continue;
    if (isNeedy(vertex) && trial.merge(vertex, vertex, true)) {
      const isCorner = rankOf(vertex, Licence.Firm) === Rank.Corner;
      if (!isCorner) widen(vertex, false);
      rateAt(vertex, 0, 0, false);
      if (worst < DESPERATE) widen(vertex, true);
    }
    clearPending(vertex, Pending.Widen);
  }
}

function isNeedy(vertex: i32): bool {
  for (let corner = first[vertex]; corner >= 0; corner = next[corner]) {
    const t = corner / 3;
    if (shapes[t] < NEEDY && areas[t] < WIDEST * tolerance * lengthOf(longestSide(t))) return true;
    if (wedgeAt(nextCorner(corner)) < NEEDY) return true;
  }
  return false;
}

/** A compass search (Kolda and others, 2003) on the sum of the ratings' shortfalls. */
function widen(vertex: i32, mayBend: bool): void {
  let step = FIRST_STEP * tolerance;
  for (let left = MAX_STEPS; left > 0 && step >= LAST_STEP * tolerance; left--) {
    rateAt(vertex, 0, 0, mayBend);
    if (worst >= NEEDY) return;
    const goal = LEAST_FALL * penalty;
    for (let i = 0; i < DIRECTION_COUNT; i++) {
      rateAt(vertex, i, step, mayBend);
      penalties[i] = penalty;
    }
    if (!takeBestStep(vertex, step, goal, mayBend)) step /= 2;
  }
}

function takeBestStep(vertex: i32, step: f64, goal: f64, mayBend: bool): bool {
  for (let tried = 0; tried < MAX_TRIED; tried++) {
    let best = 0;
    for (let i = 1; i < DIRECTION_COUNT; i++) {
      if (penalties[i] < penalties[best]) best = i;
    }
    if (!(penalties[best] < goal)) return false;
    penalties[best] = Infinity;
    rateAt(vertex, best, step, mayBend);
    const volume = placement.volumeSwept(vertex);
    if (volume > volumeLeft || !commit(-1, Licence.Free, mayBend)) continue;
    volumeLeft -= volume;
    return true;
  }
  return false;
}

/** Tries the vertex a step away. */
function rateAt(vertex: i32, direction: i32, step: f64, mayBend: bool): void {
  trial.merge(vertex, vertex, true);
  placement.startBetween(vertex, vertex, 0);
  const signed = direction & 1 ? -step : step;
  for (let axis = 0; axis < 3; axis++) {
    vertices[3 * trialVertex + axis] += signed * DIRECTIONS[3 * (direction >> 1) + axis];
  }
  if (!mayBend && step > 0) placement.enterFaces();
  penalty = 0;
  worst = 1;
  for (let heir = trialTriangle; heir < trialTriangle + trial.heirs; heir++) {
    measure(heir);
    note(shapes[heir]);
    rateWedges(heir, trial.former.data[heir - trialTriangle]);
  }
}

/** Those on the heir's far side, and those that it makes with earlier heirs. */
function rateWedges(heir: i32, parent: i32): void {
  const corner = cornerOf(heir, trialVertex);
  const a = triangles[nextCorner(corner)];
  const b = triangles[previousCorner(corner)];
  for (let i = trianglesOn(a, b, onEdge) - 1; i >= 0; i--) {
    if (onEdge.data[i] !== parent) note(wedgeOf(heir, onEdge.data[i], a, b));
  }
  for (let other = trialTriangle; other < heir; other++) {
    const end = cornerOf(other, a) >= 0 ? a : cornerOf(other, b) >= 0 ? b : -1;
    if (end >= 0) note(wedgeOf(heir, other, trialVertex, end));
  }
}

function note(rating: f64): void {
  worst = min(worst, rating);
  if (rating >= AIM) return;
  const shortfall = 1 / (rating + 1e-9) - 1 / AIM;
  penalty += shortfall * shortfall;
}
