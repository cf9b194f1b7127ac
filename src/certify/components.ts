import { DisjointSets } from '../base/disjoint-sets.js';
import type { IntervalOctree, Leaf } from './octree.js';

/** A connected part of the true surface. */
export interface Component {
  leaves: Leaf[];
  euler: number;
  /** False if it runs into a box on which nothing was proven; `euler` then means nothing. */
  isProven: boolean;
}

/** Joins the discs that meet in a face. Gives each leaf's component; equal ones are one object. */
export function componentsOfLeaves(octree: IntervalOctree): Component[] {
  const { leaves } = octree;
  const sets = new DisjointSets(leaves.length);
  const isTroubled = new Uint8Array(leaves.length);
  leaves.forEach((leaf, i) => {
    for (let face = 0; face < 6; face++) {
      if (!(leaf.faces & (1 << face))) continue;
      const neighbour = octree.beyond(leaf, face);
      if (neighbour.leaf >= 0) sets.unite(i, neighbour.leaf);
      if (neighbour.isTroubled) isTroubled[i] = 1;
    }
  });
  const components: Component[] = [];
  leaves.forEach((leaf, i) => {
    const component = components[sets.find(i)] ?? { leaves: [], euler: 0, isProven: true };
    components.push(component);
    component.leaves.push(leaf);
    component.euler += leaf.euler;
    if (isTroubled[i]) component.isProven = false;
  });
  return components;
}
