// Holds the input near the changing surface. Each triangle answers for some *samples*: pieces of the
// input's edges (Klein and others, 1996). The distance to a triangle is convex, so a piece is near
// it wherever both its ends are.
import { resized, zeros } from '../../base/arrays';
import { FloatList } from '../../base/float-list';
import { IntList } from '../../base/int-list';
import { noise } from './scales';
import { labelOf, sources, squaredTo, trialTriangle, triangles, vertices } from './surface';
import { distanceSquaredAt } from '../vectors';

/** In reaches: a piece this short is near enough if each end is near some triangle. */
const SHORTEST_PIECE = 0.1;
const MAX_STOPS = 64;

export let sampleCount = 0;
/** Both ends of each sample. */
export let sampleEnds = zeros<f64>(0);
/** The label that a triangle must have to answer for each, or -1 for any. */
export let sampleLabels = zeros<i32>(0);
/** The squared distance from each to the triangle that answers for it. */
export let sampleErrors = zeros<f64>(0);
/** That triangle, or -1 once another sample has taken its place. */
export let sampleOwners = zeros<i32>(0);
/** A list of samples for each triangle, counted from 1 so that untouched memory is empty. */
let firstSample = zeros<i32>(0);
let nextSample = zeros<i32>(0);
let capacity = 0;

/** For each piece of the last handover: its sample and heir, and where it ends and its error. */
const pieces = new IntList();
const measures = new FloatList();
/** The ends of the pieces of one sample that still want an heir, the nearest last. */
const stops = zeros<f64>(MAX_STOPS);
const whole = zeros<f64>(6);
const halves = new IntList();

/** Makes room. The caller fills in the samples. */
export function openEnvelope(count: i32): void {
  firstSample = zeros<i32>(trialTriangle);
  reserve(count);
  sampleCount = count;
}

export function linkEnvelope(): void {
  for (let sample = 0; sample < sampleCount; sample++) attach(sample, sampleOwners[sample]);
}

/** A sample from one vertex to another. */
export function addSample(from: i32, to: i32, owner: i32, label: i32): void {
  reserve(sampleCount + 1);
  const sample = sampleCount++;
  for (let axis = 0; axis < 3; axis++) {
    sampleEnds[6 * sample + axis] = vertices[3 * from + axis];
    sampleEnds[6 * sample + 3 + axis] = vertices[3 * to + axis];
  }
  sampleOwners[sample] = owner;
  sampleLabels[sample] = label;
}

function reserve(count: i32): void {
  if (count <= capacity) return;
  capacity = 2 * count + 1024;
  sampleEnds = resized<f64>(sampleEnds, 6 * capacity);
  sampleLabels = resized<i32>(sampleLabels, capacity);
  sampleErrors = resized<f64>(sampleErrors, capacity);
  sampleOwners = resized<i32>(sampleOwners, capacity);
  nextSample = resized<i32>(nextSample, capacity);
}

/**
 * Whether each sample of the `former` triangles is within reach of the trial triangles, or no
 * farther than it was. The first `heirs` of the former are their parents.
 */
export function canHandOver(former: IntList, heirs: i32, reach: f64): bool {
  pieces.length = measures.length = 0;
  // The triangles that go are the likeliest to fail.
  for (let i = former.length - 1; i >= 0; i--) {
    for (let sample = firstSample[former.data[i]] - 1; sample >= 0; sample = nextSample[sample]) {
      if (!cover(sample, i < heirs ? i : 0, heirs, reach)) return false;
    }
  }
  return true;
}

/** Cuts a sample into pieces that each lie near one heir, trying the given heir first. */
function cover(sample: i32, heir: i32, heirs: i32, reach: f64): bool {
  const limit = max(reach * reach, 1.000001 * sampleErrors[sample]);
  const squaredLength = distanceSquaredAt(sampleEnds, 6 * sample, 6 * sample + 3);
  let from: f64 = 0;
  stops[0] = 1;
  for (let top = 1; top > 0;) {
    const to = stops[top - 1];
    const isShort =
      (to - from) * (to - from) * squaredLength <= SHORTEST_PIECE * SHORTEST_PIECE * limit;
    let isStartNear = false;
    let error: f64 = Infinity;
    for (let tried = 0; tried < heirs; tried++) {
      error = squaredToHeir(sample, from, heir, limit);
      if (error <= limit) {
        isStartNear = true;
        if (!isShort) error = max(error, squaredToHeir(sample, to, heir, limit));
        if (error <= limit) break;
      }
      heir = heir + 1 === heirs ? 0 : heir + 1;
    }
    if (error <= limit) {
      pieces.push(sample);
      pieces.push(heir);
      measures.push(to);
      measures.push(error);
      from = stops[--top];
    } else if (isStartNear && top < MAX_STOPS && isNearAny(sample, to, heirs, limit)) {
      stops[top++] = (from + to) / 2;
    } else {
      return false;
    }
  }
  return true;
}

function isNearAny(sample: i32, share: f64, heirs: i32, limit: f64): bool {
  for (let heir = 0; heir < heirs; heir++) {
    if (squaredToHeir(sample, share, heir, limit) <= limit) return true;
  }
  return false;
}

function squaredToHeir(sample: i32, share: f64, heir: i32, limit: f64): f64 {
  const t = trialTriangle + heir;
  const wanted = sampleLabels[sample];
  if (wanted >= 0 && wanted !== labelOf(t)) return Infinity;
  const ends = sampleEnds;
  const at = 6 * sample;
  const x = ends[at] + share * (ends[at + 3] - ends[at]);
  const y = ends[at + 1] + share * (ends[at + 4] - ends[at + 1]);
  const z = ends[at + 2] + share * (ends[at + 5] - ends[at + 2]);
  return squaredTo(t, x, y, z, limit);
}

/** Does what `canHandOver` last found possible. */
export function handOver(former: IntList): void {
  for (let i = 0; i < former.length; i++) firstSample[former.data[i]] = 0;
  reserve(sampleCount + pieces.length / 2);
  let from: f64 = 0;
  for (let at = 0; at < pieces.length; at += 2) {
    const parent = pieces.data[at];
    const to = measures.data[at];
    const sample = from === 0 ? parent : sampleCount++;
    for (let i = 0; i < 6 && from === 0; i++) whole[i] = sampleEnds[6 * parent + i];
    for (let axis = 0; axis < 3 && to - from < 1; axis++) {
      sampleEnds[6 * sample + axis] = whole[axis] + from * (whole[axis + 3] - whole[axis]);
      sampleEnds[6 * sample + 3 + axis] = whole[axis] + to * (whole[axis + 3] - whole[axis]);
    }
    sampleLabels[sample] = sampleLabels[parent];
    sampleErrors[sample] = measures.data[at + 1];
    const owner = former.data[pieces.data[at + 1]];
    if (absorb(sample, owner)) sampleOwners[sample] = -1;
    else attach(sample, owner);
    from = to < 1 ? to : 0;
  }
}

/** Shares out the samples of a triangle that has been halved. */
export function noteSplit(t: i32, half: i32, reach: f64): void {
  if (firstSample[t] === 0) return;
  halves.length = 0;
  halves.push(t);
  halves.push(half);
  for (let i = 0; i < 2; i++) {
    const heir = trialTriangle + i;
    for (let k = 0; k < 3; k++) triangles[3 * heir + k] = triangles[3 * halves.data[i] + k];
    sources[heir] = sources[t];
  }
  // The halves cover the whole, so only a piece that was let pass for being short can fail.
  if (canHandOver(halves, 2, reach) || canHandOver(halves, 2, 2 * reach)) handOver(halves);
}

/** Lengthens a sample of the triangle that the given one continues, if there is one. */
function absorb(sample: i32, t: i32): bool {
  const at = 6 * sample;
  const length = Math.sqrt(distanceSquaredAt(sampleEnds, at, at + 3));
  for (let other = firstSample[t] - 1; other >= 0; other = nextSample[other]) {
    if (sampleLabels[other] !== sampleLabels[sample]) continue;
    for (let end = 0; end < 6; end += 3) {
      const joint = 6 * other + end;
      if (distanceSquaredAt(sampleEnds, joint, at + 3 - end) > noise * noise) continue;
      const far = 6 * other + 3 - end;
      const path = length + Math.sqrt(distanceSquaredAt(sampleEnds, joint, far));
      // This bounds the joint's distance from the chord by half the noise.
      if (path * path - distanceSquaredAt(sampleEnds, far, at + end) > noise * noise) continue;
      for (let axis = 0; axis < 3; axis++) sampleEnds[joint + axis] = sampleEnds[at + end + axis];
      sampleErrors[other] = max(sampleErrors[other], sampleErrors[sample]);
      return true;
    }
  }
  return false;
}

function attach(sample: i32, t: i32): void {
  sampleOwners[sample] = t;
  nextSample[sample] = firstSample[t] - 1;
  firstSample[t] = sample + 1;
}
