// Long needles that lie side by side have boxes that all overlap, so every search among them takes
// linear time. Thinning them out needs no search, and moves the surface by next to nothing.
import { zeros } from '../../base/arrays';
import { IntList } from '../../base/int-list';
import {
  agreement,
  apexOf,
  first,
  labelOf,
  next,
  nextCorner,
  squaredTo,
  trialTriangle,
  triangles,
  trianglesOn,
  valences,
  vertexCount,
  vertices,
} from './surface';
import * as trial from './trial';
import { distanceSquaredAt } from '../vectors';

/** An edge is collapsed if a triangle on it is this many times as long. */
const NEEDLE: f64 = 16;
/** The least cosine between a triangle's normals before and after. */
const LEAST_AGREEMENT = 0.9;
const MAX_ROUNDS = 40;

/** For each vertex, how far the triangles round it may have moved. */
let errors = zeros<f64>(0);
let hasGrown = zeros<u8>(0);
const onEdge = new IntList();
const onOther = new IntList();

/**
 * Collapses the short edges of needles, as long as each label stays within `reach` of the vertex.
 * Returns a bound on how far a vertex that is gone lies from the surface.
 */
export function thin(reach: f64): f64 {
  errors = zeros<f64>(vertexCount);
  hasGrown = zeros<u8>(vertexCount);
  for (let round = 0; round < MAX_ROUNDS && sweep(reach);) round++;
  let error: f64 = 0;
  for (let vertex = 0; vertex < vertexCount; vertex++) error = max(error, errors[vertex]);
  return error;
}

/** A vertex that has taken in another waits, so the errors of the rounds form a geometric series. */
function sweep(reach: f64): bool {
  hasGrown.fill(0, 0, vertexCount);
  let hasChanged = false;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const other = hasGrown[vertex] ? -1 : acrossNeedle(vertex);
    if (other < 0 || hasGrown[other] || !collapse(vertex, other, reach)) continue;
    hasGrown[other] = 1;
    hasChanged = true;
  }
  return hasChanged;
}

/** The nearest neighbour, if another is far farther; else -1. */
function acrossNeedle(vertex: i32): i32 {
  let nearest = -1;
  let least: f64 = Infinity;
  let most: f64 = 0;
  for (let corner = first[vertex]; corner >= 0; corner = next[corner]) {
    for (let side = nextCorner(corner); side !== corner; side = nextCorner(side)) {
      const square = distanceSquaredAt(vertices, 3 * vertex, 3 * triangles[side]);
      most = max(most, square);
      if (square >= least) continue;
      least = square;
      nearest = triangles[side];
    }
  }
  return most > NEEDLE * NEEDLE * least ? nearest : -1;
}

function collapse(gone: i32, kept: i32, reach: f64): bool {
  if (!trial.merge(gone, kept, false) || !trial.isBetterThan(0)) return false;
  for (let i = 0; i < trial.heirs; i++) {
    if (agreement(trial.former.data[i], trialTriangle + i) < LEAST_AGREEMENT) return false;
  }
  const error = errors[gone] + distanceToHeirs(gone);
  if (error > reach || !keepsBorders(gone, kept)) return false;
  errors[kept] = max(errors[kept], error);
  trial.apply();
  return true;
}

/** The farthest that any of the labels at the vertex ends up from it. */
function distanceToHeirs(vertex: i32): f64 {
  const former = trial.former;
  const at = 3 * vertex;
  let farthest: f64 = 0;
  for (let i = 0; i < former.length; i++) {
    const label = labelOf(former.data[i]);
    if (i > 0 && label === labelOf(former.data[i - 1])) continue;
    let least: f64 = Infinity;
    for (let heir = trialTriangle; heir < trialTriangle + trial.heirs; heir++) {
      if (labelOf(heir) !== label) continue;
      least = min(least, squaredTo(heir, vertices[at], vertices[at + 1], vertices[at + 2], least));
    }
    farthest = max(farthest, least);
  }
  return Math.sqrt(farthest);
}

/** The ends may have no common neighbours but the apexes, and a border shortens only along itself. */
function keepsBorders(gone: i32, kept: i32): bool {
  const count = trianglesOn(gone, kept, onEdge);
  for (let corner = first[gone]; corner >= 0; corner = next[corner]) {
    for (let side = nextCorner(corner); side !== corner; side = nextCorner(side)) {
      const other = triangles[side];
      if (other === kept) continue;
      const own = trianglesOn(gone, other, onOther);
      if (own !== 2 && own !== count) return false;
      let isApex = false;
      for (let i = 0; i < count && !isApex; i++)
        isApex = apexOf(onEdge.data[i], gone, kept) === other;
      if (!isApex && trianglesOn(kept, other, onOther) > 0) return false;
    }
  }
  return count <= 2 && valences[gone] + valences[kept] > 6;
}
