// Places the trial vertex: in the flat faces that it belongs to, and so that the solid keeps its
// volume (Lindstrom and Turk, 1998). Chords would otherwise thin every strut and wall.
import { Floats, zeros } from '../../base/arrays';
import { noise } from './scales';
import {
  areas,
  faces,
  heightOver,
  normals,
  placeBetween,
  planes,
  trialTriangle,
  trialVertex,
  triangles,
  vertices,
} from './surface';
import { former, heirs, hub } from './trial';

/** Two planes count as one if their normals differ by less than about 6°. */
const LEAST_SINE = 0.1;
/** The volume is not worth a move that runs this nearly along the surface. */
const LEAST_LEVERAGE = 0.2;

/** Orthonormal directions in which the vertex may not move. */
const held = zeros<f64>(9);
let heldCount = 0;
const direction = zeros<f64>(3);
const gradient = zeros<f64>(3);

/** Starts at a share of the way from a to b. */
export function startBetween(a: i32, b: i32, share: f64): void {
  placeBetween(trialVertex, a, b, share);
  heldCount = 0;
}

/** Goes a share of the way to the mean of the heirs' other corners, along the surface. */
export function relax(share: f64): void {
  const at = 3 * trialVertex;
  direction.fill(0, 0, 3);
  for (let corner = 3 * trialTriangle; corner < 3 * (trialTriangle + heirs); corner++) {
    for (let axis = 0; axis < 3; axis++) {
      direction[axis] += vertices[3 * triangles[corner] + axis] - vertices[at + axis];
    }
  }
  const square = sumNormals();
  const rise: f64 = square > 0 ? dot(direction, gradient, 0) / square : 0;
  for (let axis = 0; axis < 3; axis++) {
    vertices[at + axis] += (share * (direction[axis] - rise * gradient[axis])) / f64(2 * heirs);
  }
}

/** Moves the least distance into the planes of the heirs' flat faces, as far as they agree. */
export function enterFaces(): void {
  for (let heir = trialTriangle; heir < trialTriangle + heirs; heir++) {
    const face = faces[heir];
    if (face < 0 || heldCount === 3) continue;
    for (let axis = 0; axis < 3; axis++) direction[axis] = planes[6 * face + axis];
    const sine = freePartOfDirection();
    if (sine < LEAST_SINE) continue;
    const height = heightOver(face, trialVertex);
    // A vertex that is in the plane already keeps its exact coordinates.
    const step: f64 = abs(height) > noise ? -height / sine : 0;
    for (let axis = 0; axis < 3; axis++) {
      held[3 * heldCount + axis] = direction[axis] / sine;
      vertices[3 * trialVertex + axis] += (step * direction[axis]) / sine;
    }
    heldCount++;
  }
}

/** Moves by at most `reach`, to make up what the trial loses and a `debt` of earlier edits. */
export function keepVolume(debt: f64, reach: f64): void {
  const square = sumNormals();
  for (let axis = 0; axis < 3; axis++) direction[axis] = gradient[axis];
  const leverage = freePartOfDirection();
  if (!(leverage * leverage > LEAST_LEVERAGE * LEAST_LEVERAGE * square)) return;
  const wanted = (volumeLost() + debt) / leverage;
  if (abs(wanted) < noise) return;
  const step = max(-reach, min(reach, wanted)) / leverage;
  for (let axis = 0; axis < 3; axis++) vertices[3 * trialVertex + axis] += step * direction[axis];
}

/** Six times the volume behind the former triangles but not the heirs: their cone from the hub. */
export function volumeLost(): f64 {
  let volume: f64 = 0;
  for (let i = 0; i < former.length; i++) {
    const t = former.data[i];
    const at = 3 * triangles[3 * t];
    for (let axis = 0; axis < 3; axis++) {
      volume += areas[t] * normals[3 * t + axis] * (vertices[at + axis] - vertices[3 * hub + axis]);
    }
  }
  return volume;
}

/** The volume that a vertex's triangles sweep as it goes to the trial vertex, whichever way. */
export function volumeSwept(vertex: i32): f64 {
  let volume: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    direction[axis] = vertices[3 * trialVertex + axis] - vertices[3 * vertex + axis];
  }
  for (let i = 0; i < former.length; i++) {
    volume += areas[former.data[i]] * abs(dot(direction, normals, 3 * former.data[i]));
  }
  return volume / 6;
}

/** Sums the former triangles' normals, by area, into `gradient`, and returns its square. */
function sumNormals(): f64 {
  gradient.fill(0, 0, 3);
  for (let i = 0; i < former.length; i++) {
    const t = former.data[i];
    for (let axis = 0; axis < 3; axis++) gradient[axis] += areas[t] * normals[3 * t + axis];
  }
  return dot(gradient, gradient, 0);
}

/** Takes the held directions out of `direction`, and returns the length that is left. */
function freePartOfDirection(): f64 {
  for (let at = 0; at < 3 * heldCount; at += 3) {
    const along = dot(direction, held, at);
    for (let axis = 0; axis < 3; axis++) direction[axis] -= along * held[at + axis];
  }
  return Math.sqrt(dot(direction, direction, 0));
}

function dot(vector: Floats, others: Floats, at: i32): f64 {
  return vector[0] * others[at] + vector[1] * others[at + 1] + vector[2] * others[at + 2];
}
