// Where two sheets all but touch, every edit collides, recovery breeds points, and the tets in between
// are flat. So very thin walls are thickened, and very narrow gaps opened, within a budget of volume.
import { zeros } from '../../base/arrays';
import { IntList } from '../../base/int-list';
import { approaches, findApproaches, Side } from './approach';
import { Licence } from './limits';
import { clearPending, commit, Pending, pending } from './operations';
import * as placement from './placement';
import { isMended, tolerance } from './scales';
import {
  areas,
  distance,
  first,
  isOnPanel,
  isOuter,
  next,
  sources,
  trialVertex,
  vertexCount,
  vertices,
} from './surface';
import * as trial from './trial';

/** In tolerances, level by level: the nearest sheets go first, so that they get the budget. */
const WALLS: StaticArray<f64> = [0.15, 0.35, 0.7];
const GAPS: StaticArray<f64> = [0.08, 0.2, 0.3];
const LAST_LEVEL = 2;
/** The other sheet takes the rest. */
const OWN_SHARE = 0.6;
const LEAST_KEPT_SHAPE = 0.7;

let volumeLeft: f64 = 0;
/** The step that `findStep` last found. */
const step = zeros<f64>(3);
const crowded = new IntList();

export function setClearingVolume(volume: f64): void {
  volumeLeft = volume;
}

/** Visits the vertices that are pending so. */
export function sweepClearances(what: Pending): void {
  crowded.length = 0;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (!(pending[vertex] & what)) continue;
    clearPending(vertex, Pending.Clear);
    if (isMovable(vertex) && findStep(vertex, LAST_LEVEL) > 0) crowded.push(vertex);
  }
  for (let level = 0; level <= LAST_LEVEL; level++) {
    let cost: f64 = 0;
    for (let i = 0; i < crowded.length; i++) {
      cost += findStep(crowded.data[i], level) * areaAt(crowded.data[i]);
    }
    if (cost > volumeLeft) return;
    for (let i = 0; i < crowded.length; i++) moveClear(crowded.data[i], level);
  }
}

function isMovable(vertex: i32): bool {
  for (let corner = first[vertex]; corner >= 0; corner = next[corner]) {
    if (!isOuter[sources[corner / 3]]) return false;
  }
  return first[vertex] >= 0 && !isOnPanel[vertex];
}

/** A third of the area of its triangles. */
function areaAt(vertex: i32): f64 {
  let doubled: f64 = 0;
  for (let corner = first[vertex]; corner >= 0; corner = next[corner]) doubled += areas[corner / 3];
  return doubled / 6;
}

function moveClear(vertex: i32, level: i32): void {
  const length = findStep(vertex, level);
  const mayBend = isMended && level < LAST_LEVEL;
  for (let share: f64 = 1; length > 0 && share > 0.3; share /= 2) {
    if (!trial.merge(vertex, vertex, true)) return;
    placement.startBetween(vertex, vertex, 0);
    for (let axis = 0; axis < 3; axis++) vertices[3 * trialVertex + axis] += share * step[axis];
    if (!mayBend) placement.enterFaces();
    if (distance(vertex, trialVertex) < length / 10) return;
    if (!trial.isBetterThan(LEAST_KEPT_SHAPE * trial.worstBefore())) continue;
    if (!commit(-1, Licence.Free, mayBend)) continue;
    volumeLeft -= share * length * areaAt(vertex);
    return;
  }
}

/**
 * Finds a step away from the nearest sheet behind the vertex, and from the nearest in front, so that
 * one between both stays between. Returns its length, or 0 if it is not worth taking.
 */
function findStep(vertex: i32, level: i32): f64 {
  const wall = WALLS[level] * tolerance;
  const gap = GAPS[level] * tolerance;
  findApproaches(vertex, wall, gap);
  const outwards = OWN_SHARE * (wall - approaches[4 * Side.Behind]);
  const inwards = OWN_SHARE * (gap - approaches[4 * Side.Ahead]);
  for (let axis = 0; axis < 3; axis++) {
    step[axis] =
      outwards * approaches[4 * Side.Behind + 1 + axis] +
      inwards * approaches[4 * Side.Ahead + 1 + axis];
  }
  const length = Math.sqrt(step[0] * step[0] + step[1] * step[1] + step[2] * step[2]);
  return length > gap / 5 ? length : 0;
}
