// Finds the pairs of the reference's triangles that meet in more than a shared vertex or edge.
import { zeros } from '../base/arrays';
import { IntList } from '../base/int-list';
import { BoxTree, MAX_DEPTH, overlap } from './box-tree';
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
const stack = zeros<i32>(MAX_DEPTH + 1);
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
  let isChosen = false;
  tree.fit(t);
  stack[0] = 0;
  for (let top = 1; top > 0;) {
    for (let node = stack[--top]; overlap(tree.nodeBoxes, node, tree.boxes, t); node++) {
      for (let u = tree.heads[node]; u >= 0; u = tree.next[u]) {
        if (u < lowest || !overlap(tree.boxes, u, tree.boxes, t)) continue;
        if (!isChosen) contact.choose(t);
        isChosen = true;
        if (!contact.meets(u)) continue;
        found.push(t);
        found.push(u);
      }
      if (tree.rights[node] === 0) break;
      stack[top++] = tree.rights[node];
    }
  }
}
