import { DisjointSets } from '../base/disjoint-sets.js';
import { boxAround } from '../geometry/box.js';
import { distanceSquaredAt } from '../geometry/vectors.js';
import { BoxTree, buildBoxTree, pointBoxes } from './box-tree.js';

/** Joins the points that are within each other's reach. */
export function clusterPoints(p: Float64Array, reachOf: (point: number) => number): DisjointSets {
  const tree = new BoxTree(buildBoxTree(pointBoxes(p)));
  const clusters = new DisjointSets(p.length / 3);
  for (let i = 0; 3 * i < p.length; i++) {
    for (const j of tree.inBox(boxAround(p[3 * i], p[3 * i + 1], p[3 * i + 2], reachOf(i)))) {
      const reach = Math.min(reachOf(i), reachOf(j));
      if (distanceSquaredAt(p, 3 * i, 3 * j) <= reach * reach) clusters.unite(i, j);
    }
  }
  return clusters;
}
