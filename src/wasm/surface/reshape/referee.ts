// Decides whether a trial keeps the surface near the input, and clear of itself.
import { zeros } from '../../base/arrays';
import { IntList } from '../../base/int-list';
import { anyCollision } from './collisions';
import { canHandOver } from './envelope';
import { FULL_REACH, GENTLE_REACH, Licence } from './limits';
import { findNear, isWithin } from '../reference';
import { noise, size, tolerance } from './scales';
import {
  agreement,
  areas,
  cornerOf,
  distance,
  faces,
  foldCosine,
  heightOver,
  lengthOf,
  longestSide,
  nextCorner,
  previousCorner,
  trialTriangle,
  trialVertex,
  triangles,
  trianglesOn,
  vertices,
} from './surface';
import { former, heirs, hub, moved, worstBefore } from './trial';

/** For each licence: the least cosine between a triangle's normals before and after. */
const LEAST_AGREEMENT: StaticArray<f64> = [0.5, 0.2, -0.2];
/** For each licence: the cosine of the sharpest fold that may be made where there was none. */
const SHARPEST_FOLD: StaticArray<f64> = [0.3, -0.3, -0.6];
/** A fold beyond this, a wedge of 40°, may not get sharper at all. */
const WEDGE = -0.77;
/** The chord of 3°, the sharpest wedge that features may merge into. */
const NARROWEST_WEDGE = 0.05;
/** A wedge with this chord for each unit of a triangle's shape makes better tets than that does. */
const WEDGE_PER_SHAPE = 1.2;
const SAME_PLANE = 1 - 1e-9;
/** In sizes: the longest triangle of a flat face that may bend. */
const LONGEST_BENT: f64 = 2;
/** In tolerances: the spacing of the points of a new edge that are looked up in the input. */
const PROBE_SPACING: f64 = 6;
const MAX_PROBES: f64 = 5;

/** The half-open box that edits must stay in, so that those of two blocks cannot meet. */
export const cell = zeros<f64>(6);
let isReplaced = zeros<u8>(0);
/** The reference triangle that last answered for a point near each vertex, counted from 1. */
let hints = zeros<i32>(0);
let latest = -1;
const onEdge = new IntList();

export function openReferee(): void {
  isReplaced = zeros<u8>(trialTriangle);
  hints = zeros<i32>(trialVertex + 1);
}

/** The trial's heirs must have been measured. The cheapest tests come first. */
export function allows(licence: Licence, mayBend: bool): bool {
  const least = leastAgreement();
  if (least < LEAST_AGREEMENT[licence] || !staysInCell() || !keepsFaces(mayBend)) return false;
  const share = licence === Licence.Gentle ? GENTLE_REACH : FULL_REACH;
  if (!canHandOver(former, heirs, share * tolerance)) return false;
  if (least > SAME_PLANE && isOneSided()) return true;
  markFormer(1);
  const isAllowed =
    keepsFolds(sharpestFold(licence)) &&
    staysNear() &&
    !anyCollision(heirs, isReplaced, licence === Licence.Free);
  markFormer(0);
  return isAllowed;
}

function staysInCell(): bool {
  for (let axis = 0; moved >= 0 && axis < 3; axis++) {
    const place = vertices[3 * trialVertex + axis];
    if (!(place >= cell[axis] && place < cell[axis + 3])) return false;
  }
  return true;
}

/** A feature may merge into a wedge, as long as that is blunter than the triangles it ends. */
function sharpestFold(licence: Licence): f64 {
  if (licence !== Licence.Free) return SHARPEST_FOLD[licence];
  const chord = max(NARROWEST_WEDGE, WEDGE_PER_SHAPE * worstBefore());
  return min(SHARPEST_FOLD[licence], (chord * chord) / 2 - 1);
}

function markFormer(value: u8): void {
  for (let i = 0; i < former.length; i++) isReplaced[former.data[i]] = value;
}

/** Between the normals of each heir and its parent. In a flip, the larger triangle is both's. */
function leastAgreement(): f64 {
  const isFlip = moved < 0 && former.length === heirs;
  const larger = former.data[i32(isFlip && areas[former.data[1]] > areas[former.data[0]])];
  let least: f64 = 1;
  for (let i = 0; i < heirs; i++) {
    least = min(least, agreement(isFlip ? larger : former.data[i], trialTriangle + i));
  }
  return least;
}

/** Whether all the former triangles lie in one plane, or in the two beside a straight crease. */
function isOneSided(): bool {
  let other = -1;
  for (let i = 1; i < former.length; i++) {
    const t = former.data[i];
    if (agreement(t, former.data[0]) > SAME_PLANE) continue;
    if (other < 0) other = t;
    if (!(agreement(t, other) > SAME_PLANE)) return false;
  }
  return other < 0 || former.length > 2;
}

/** An heir that may leave its flat face is taken out of it. */
function keepsFaces(mayBend: bool): bool {
  for (let heir = trialTriangle; heir < trialTriangle + heirs; heir++) {
    const face = faces[heir];
    let height: f64 = 0;
    for (let corner = 3 * heir; face >= 0 && corner < 3 * heir + 3; corner++) {
      height = max(height, abs(heightOver(face, triangles[corner])));
    }
    const isKept =
      face >= 0 ? height <= 1.01 * noise : faces[former.data[heir - trialTriangle]] < 0;
    if (isKept) continue;
    if (!mayBend || lengthOf(longestSide(heir)) > LONGEST_BENT * size) return false;
    faces[heir] = -1;
  }
  return true;
}

/** No fold may be sharper than both the limit and the sharpest that there was. */
function keepsFolds(limit: f64): bool {
  const after = sharpestAfter();
  if (after >= limit) return true;
  const before = sharpestBefore();
  // A crease may get a little sharper as it coarsens.
  return after >= min(before - 1e-9, max(before - 0.25, WEDGE));
}

function sharpestBefore(): f64 {
  let least: f64 = 1;
  for (let i = 0; i < former.length; i++) {
    const t = former.data[i];
    for (let side = 3 * t; side < 3 * t + 3; side++) {
      least = min(least, sharpestOn(t, triangles[side], triangles[nextCorner(side)], false));
    }
  }
  return least;
}

function sharpestAfter(): f64 {
  let least: f64 = 1;
  for (let heir = trialTriangle; heir < trialTriangle + heirs; heir++) {
    const corner = cornerOf(heir, hub);
    const a = triangles[nextCorner(corner)];
    const b = triangles[previousCorner(corner)];
    least = min(least, sharpestOn(heir, a, b, true));
    if (hub !== trialVertex) {
      least = min(least, sharpestOn(heir, hub, a, true));
      least = min(least, sharpestOn(heir, hub, b, true));
    }
    for (let other = trialTriangle; other < heir; other++) {
      const end = cornerOf(other, a) >= 0 ? a : cornerOf(other, b) >= 0 ? b : -1;
      if (end >= 0) least = min(least, foldCosine(heir, other, hub, end));
    }
  }
  return least;
}

/** The sharpest fold from a triangle to the surface's others on the edge ab. */
function sharpestOn(t: i32, a: i32, b: i32, isAfter: bool): f64 {
  let least: f64 = 1;
  for (let i = trianglesOn(a, b, onEdge) - 1; i >= 0; i--) {
    const u = onEdge.data[i];
    if (u === t || (isAfter && isReplaced[u])) continue;
    least = min(least, foldCosine(t, u, a, b));
  }
  return least;
}

/** Looks up the hub, and points along the edges from it, in the input. */
function staysNear(): bool {
  const reach = FULL_REACH * tolerance;
  if (moved >= 0 && !holds(hub, moved, 0, reach)) return false;
  for (let heir = trialTriangle; heir < trialTriangle + heirs; heir++) {
    const to = triangles[nextCorner(cornerOf(heir, hub))];
    if (faces[heir] >= 0 && isFlatBeyond(heir, to)) continue;
    const length = distance(hub, to);
    if (length < tolerance / 2) continue;
    const probes = min(MAX_PROBES, ceil(length / (PROBE_SPACING * tolerance)));
    for (let i: f64 = 1; i <= probes; i++) {
      if (!holds(hub, to, i / (probes + 1), reach)) return false;
    }
  }
  return true;
}

/** Whether the point at a share of the way from one vertex to another is near the input. */
function holds(from: i32, to: i32, share: f64, reach: f64): bool {
  const p = vertices;
  const x = p[3 * from] + share * (p[3 * to] - p[3 * from]);
  const y = p[3 * from + 1] + share * (p[3 * to + 1] - p[3 * from + 1]);
  const z = p[3 * from + 2] + share * (p[3 * to + 2] - p[3 * from + 2]);
  const squared = reach * reach;
  if (!isWithin(latest, x, y, z, squared)) {
    latest = hints[to] - 1;
    if (!isWithin(latest, x, y, z, squared)) latest = findNear(x, y, z, squared, squared);
  }
  if (latest >= 0) hints[to] = latest + 1;
  return latest >= 0;
}

/** Whether another heir at the vertex lies in a flat face. */
function isFlatBeyond(heir: i32, vertex: i32): bool {
  for (let other = trialTriangle; other < trialTriangle + heirs; other++) {
    if (other !== heir && cornerOf(other, vertex) >= 0) return faces[other] >= 0;
  }
  return false;
}
