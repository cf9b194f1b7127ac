// The reference's tree in the form that JavaScript searches, which `TreeNodes` describes.
import { zeros } from '../base/arrays';
import { builtTree, referenceCount } from './reference';

export let treeBoxes = zeros<f64>(0);
export let treeLinks = zeros<i32>(0);
export let treeOrder = zeros<i32>(0);

/** Returns the number of nodes. */
export function listNodes(): i32 {
  const tree = builtTree();
  treeBoxes = tree.nodeBoxes;
  treeLinks = zeros<i32>(2 * tree.nodeCount);
  treeOrder = zeros<i32>(referenceCount);
  let end = 0;
  for (let node = 0; node < tree.nodeCount; node++) {
    const start = end;
    for (let t = tree.heads[node]; t >= 0; t = tree.next[t]) treeOrder[end++] = t;
    treeLinks[2 * node] = end > start ? start : tree.rights[node];
    treeLinks[2 * node + 1] = end - start;
  }
  return tree.nodeCount;
}
