// A change that is being tried: some triangles, and the *heirs* that would take their place. The
// heirs are the surface's trial triangles, so the surface stays as it is until `apply`.
import { IntList } from '../../base/int-list';
import {
  apexOf,
  areas,
  cornerOf,
  faces,
  first,
  isOnRim,
  MAX_HEIRS,
  measure,
  next,
  normals,
  setCorner,
  shapes,
  sources,
  trialTriangle,
  trialVertex,
  triangles,
  valences,
  vertices,
} from './surface';

/** The parent of each heir, and then the triangles that have none. */
export const former = new IntList();
export let heirs = 0;
/** The vertex that takes the trial vertex's place, or -1 if none moves. */
export let moved = -1;
/** The vertex that all heirs share. */
export let hub = -1;
const gone = new IntList();

/**
 * Merges `from` into `to`, which moves to the trial vertex or stays. With the same vertex for
 * both, it only moves. False if that takes too many triangles, or changes the rim.
 */
export function merge(from: i32, to: i32, moves: bool): bool {
  if (isOnRim[from] || (moves && isOnRim[to])) return false;
  if (valences[from] + (moves && to !== from ? valences[to] : 0) > MAX_HEIRS) return false;
  former.length = gone.length = heirs = 0;
  moved = moves ? to : -1;
  hub = moves ? trialVertex : to;
  for (let corner = first[from]; corner >= 0; corner = next[corner]) {
    if (to !== from && cornerOf(corner / 3, to) >= 0) gone.push(corner / 3);
    else addHeir(corner, hub);
  }
  if (moves && to !== from) {
    for (let corner = first[to]; corner >= 0; corner = next[corner]) {
      if (cornerOf(corner / 3, from) < 0) addHeir(corner, hub);
    }
  }
  for (let i = 0; i < gone.length; i++) former.push(gone.data[i]);
  return heirs > 0;
}

/** Replaces the edge ab, between the triangles t and u, by the other diagonal. */
export function flip(t: i32, u: i32, a: i32, b: i32): void {
  former.length = heirs = 0;
  moved = -1;
  hub = apexOf(t, a, b);
  addHeir(cornerOf(t, b), apexOf(u, a, b));
  addHeir(cornerOf(u, a), hub);
  const larger = areas[t] >= areas[u] ? t : u;
  for (let heir = trialTriangle; heir < trialTriangle + 2; heir++) {
    sources[heir] = sources[larger];
    faces[heir] = faces[larger];
  }
}

function addHeir(corner: i32, vertex: i32): void {
  const parent = corner / 3;
  const heir = trialTriangle + heirs++;
  for (let i = 0; i < 3; i++) triangles[3 * heir + i] = triangles[3 * parent + i];
  triangles[corner + 3 * (heir - parent)] = vertex;
  sources[heir] = sources[parent];
  faces[heir] = faces[parent];
  former.push(parent);
}

export function worstBefore(): f64 {
  let worst: f64 = 1;
  for (let i = 0; i < former.length; i++) worst = min(worst, shapes[former.data[i]]);
  return worst;
}

/** Measures the heirs, unless one's shape is not above `least`. */
export function isBetterThan(least: f64): bool {
  for (let heir = trialTriangle; heir < trialTriangle + heirs; heir++) {
    measure(heir);
    if (!(shapes[heir] > least)) return false;
  }
  return true;
}

export function apply(): void {
  for (let axis = 0; moved >= 0 && axis < 3; axis++) {
    vertices[3 * moved + axis] = vertices[3 * trialVertex + axis];
  }
  for (let i = 0; i < former.length; i++) {
    const t = former.data[i];
    const heir = trialTriangle + i;
    for (let k = 0; k < 3; k++) {
      const vertex = i < heirs ? triangles[3 * heir + k] : -1;
      setCorner(3 * t + k, vertex === trialVertex ? moved : vertex);
      normals[3 * t + k] = normals[3 * heir + k];
    }
    sources[t] = sources[heir];
    faces[t] = faces[heir];
    areas[t] = areas[heir];
    shapes[t] = shapes[heir];
  }
}
