import { IntList } from '../base/arrays.js';
import { boxAround, type Box } from '../geometry/box.js';
import type { TriangleSurface } from '../surface/surface.js';
import { DisjointSets } from '../surface/topology.js';
import { distanceSquaredAt } from '../geometry/vectors.js';
import { buildBvh, Bvh, type BvhData } from './bvh.js';

export interface SpanTreeData extends TriangleSurface {
  bvh: BvhData | undefined;
}

/** A span is two points, six values. The tree holds it as a triangle of no area: that is its box. */
export function buildSpanTree(vertices: Float64Array): SpanTreeData {
  const triangles = new Int32Array(vertices.length / 2);
  for (let i = 0; i < triangles.length; i++) {
    triangles[i] = 2 * Math.floor(i / 3) + Math.min(i % 3, 1);
  }
  const bvh = triangles.length > 0 ? buildBvh({ vertices, triangles }) : undefined;
  return { vertices, triangles, bvh };
}

/** Finds the segments or boxes, of which there may be none, whose boxes touch a given one. */
export class SpanTree {
  private readonly bvh: Bvh | undefined;
  private readonly found = new IntList();

  constructor(data: SpanTreeData) {
    this.bvh = data.bvh && new Bvh(data, data.bvh);
  }

  touches(box: Box): boolean {
    return this.bvh?.anyInBox(box) ?? false;
  }

  /** Valid until the next call. */
  within(box: Box): Int32Array {
    this.found.length = 0;
    this.bvh?.collectInBox(box, this.found);
    return this.found.view();
  }
}

/** Joins the points that are within each other's reach. */
export function clusterPoints(p: Float64Array, reachOf: (point: number) => number): DisjointSets {
  const doubled = new Float64Array(2 * p.length).map((_, i) => p[3 * Math.floor(i / 6) + (i % 3)]);
  const tree = new SpanTree(buildSpanTree(doubled));
  const clusters = new DisjointSets(p.length / 3);
  for (let i = 0; 3 * i < p.length; i++) {
    for (const j of tree.within(boxAround(p[3 * i], p[3 * i + 1], p[3 * i + 2], reachOf(i)))) {
      const reach = Math.min(reachOf(i), reachOf(j));
      if (distanceSquaredAt(p, 3 * i, 3 * j) <= reach * reach) clusters.unite(i, j);
    }
  }
  return clusters;
}
