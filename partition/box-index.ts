import { centreOf, longestSide, octant, overlaps, union, type Box } from '../src/geometry/box.js';

interface Node<T> {
  cell: Box;
  /** Holds every box at or below the node. */
  reach: Box;
  entries: { box: Box; item: T }[];
  children: Node<T>[];
}

const DEEPEST = 40;

/** Finds the items whose boxes overlap a given one. It is a loose octree. */
export class BoxIndex<T> {
  private root: Node<T> | undefined;

  constructor(private readonly extent: Box) {}

  add(box: Box, item: T): void {
    const centre = centreOf(box);
    let node = (this.root ??= newNode(this.extent, box));
    for (let depth = 0; ; depth++) {
      node.reach = union(node.reach, box);
      if (depth === DEEPEST || longestSide(node.cell) < 2 * longestSide(box)) break;
      const middle = centreOf(node.cell);
      const index = centre.reduce(
        (bits, value, axis) => bits | (+(value > middle[axis]) << axis),
        0,
      );
      node = node.children[index] ??= newNode(octant(node.cell, index), box);
    }
    node.entries.push({ box, item });
  }

  /** In no particular order. */
  overlapping(box: Box): T[] {
    const found: T[] = [];
    const stack = [this.root];
    while (stack.length > 0) {
      const node = stack.pop();
      if (node === undefined || !overlaps(node.reach, box)) continue;
      for (const entry of node.entries) {
        if (overlaps(entry.box, box)) found.push(entry.item);
      }
      stack.push(...node.children);
    }
    return found;
  }
}

function newNode<T>(cell: Box, reach: Box): Node<T> {
  return { cell, reach, entries: [], children: [] };
}
