// Finds whether an edit would make the surface meet itself.
import { Bytes, zeros } from '../../base/arrays';
import { IntList } from '../../base/int-list';
import { BoxTree, empty, overlap, widen } from '../box-tree';
import { TriangleContact } from '../contact';
import {
  agreement,
  first,
  isAlive,
  MAX_HEIRS,
  next,
  nextCorner,
  sources,
  trialTriangle,
  triangleCount,
  triangles,
  vertices,
} from './surface';

/**
 * Triangles that face the same way to within about 70° cannot be the first to meet, since a
 * closed surface has one that faces the other way between them. An edit that may fold the
 * surface over can skip that one.
 */
const SAME_WAY = 0.35;

/** For each given triangle, a number for the pair of regions that it parts; -1 for a sheet. */
export let sides = zeros<i32>(0);
let tree = new BoxTree(vertices, triangles, 0);
let contact = new TriangleContact(vertices, triangles);
/** The tree is built anew after as many changes as it had triangles. */
let changesLeft = 0;
const query = zeros<f64>(6);
const near = new IntList();

/** Makes room. The caller fills in the sides. */
export function openCollisions(): void {
  sides = zeros<i32>(triangleCount);
  tree = new BoxTree(vertices, triangles, trialTriangle + MAX_HEIRS);
  contact = new TriangleContact(vertices, triangles);
}

export function refreshTree(aliveCount: i32): void {
  if (changesLeft > 0) return;
  for (let t = 0; t < triangleCount; t++) {
    if (isAlive(t)) tree.add(t);
  }
  tree.build();
  changesLeft = aliveCount;
}

export function noteSplit(t: i32, half: i32): void {
  tree.join(half, tree.leafOf[t]);
  noteChange(t);
  noteChange(half);
}

export function noteChange(t: i32): void {
  tree.refit(t);
  changesLeft--;
}

/** Lists the triangles whose boxes come within reach of a vertex, or of that share of its edges. */
export function listNear(vertex: i32, share: f64, reach: f64, out: IntList): void {
  for (let axis = 0; axis < 3; axis++) {
    const place = vertices[3 * vertex + axis];
    let low: f64 = 0;
    let high: f64 = 0;
    for (let corner = first[vertex]; corner >= 0; corner = next[corner]) {
      const step = vertices[3 * triangles[nextCorner(corner)] + axis] - place;
      if (step < low) low = step;
      if (step > high) high = step;
    }
    query[axis] = place + share * low - reach;
    query[axis + 3] = place + share * high + reach;
  }
  tree.listIn(query, 0, out);
}

/** Whether one of the first trial triangles meets another, or one that is not `isReplaced`. */
export function anyCollision(heirs: i32, isReplaced: Bytes, mayFold: bool): bool {
  const end = trialTriangle + heirs;
  empty(query, 0);
  for (let heir = trialTriangle; heir < end; heir++) {
    tree.fit(heir);
    widen(query, 0, tree.boxes, heir);
    if (meetsHeir(heir, heir, mayFold)) return true;
  }
  tree.listIn(query, 0, near);
  for (let i = 0; i < near.length; i++) {
    if (!isReplaced[near.data[i]] && meetsHeir(near.data[i], end, mayFold)) return true;
  }
  return false;
}

/** Whether the triangle meets a trial triangle below `end`. */
function meetsHeir(t: i32, end: i32, mayFold: bool): bool {
  const own = mayFold ? -1 : sides[sources[t]];
  let isChosen = false;
  for (let heir = trialTriangle; heir < end; heir++) {
    if (own >= 0 && own === sides[sources[heir]] && agreement(t, heir) > SAME_WAY) continue;
    if (!overlap(tree.boxes, t, tree.boxes, heir)) continue;
    if (!isChosen) contact.choose(t);
    isChosen = true;
    if (contact.meets(heir)) return true;
  }
  return false;
}
