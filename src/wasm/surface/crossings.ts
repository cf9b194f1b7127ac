// Finds the pairs of the reference's triangles that meet in more than a shared vertex or edge.
import { zeros } from '../base/arrays';
import { IntList } from '../base/int-list';
import { BoxTree } from './box-tree';
import { TriangleContact } from './contact';
import { referenceCount, referenceTriangles, referenceVertices } from './reference';

/** A flag for each triangle. One that asks is tested against the later ones that answer. */
export let asks = zeros<u8>(0);
/** One that asks but does not answer is tested against the earlier ones too. */
export let answers = zeros<u8>(0);
/** The last batch: for each pair, the triangle that asked and the one that answered. */
export let pairs = zeros<i32>(0);

const PAIRS_PER_BATCH = 4096;

const found = new IntList();
const near = new IntList();
let tree = new BoxTree(referenceVertices, referenceTriangles, 0);
let contact = new TriangleContact(referenceVertices, referenceTriangles);
let nextToAsk = 0;

/** Makes room. The caller fills in the flags. */
export function openCrossings(): void {
  asks = zeros<u8>(referenceCount);
  answers = zeros<u8>(referenceCount);
  tree = new BoxTree(referenceVertices, referenceTriangles, referenceCount);
  contact = new TriangleContact(referenceVertices, referenceTriangles);
}

/** Finds another batch, and returns its number of pairs: 0 if there are no more. */
export function findPairs(): i32 {
  if (nextToAsk === 0) {
    for (let t = 0; t < referenceCount; t++) {
      if (answers[t]) tree.add(t);
    }
    tree.build();
  }
  found.length = 0;
  for (; nextToAsk < referenceCount && found.length < 2 * PAIRS_PER_BATCH; nextToAsk++) {
    if (asks[nextToAsk]) ask(nextToAsk);
  }
  pairs = found.data;
  return found.length / 2;
}

function ask(t: i32): void {
  const lowest = answers[t] ? t + 1 : 0;
  tree.fit(t);
  tree.listIn(tree.boxes, t, near);
  if (near.length > 0) contact.choose(t);
  for (let i = 0; i < near.length; i++) {
    const u = near.data[i];
    if (u >= lowest && contact.meets(u)) found.push2(t, u);
  }
}
