import type { Box } from '../geometry/box.js';
import { includeTriangle, triangleMayTouchBox } from '../geometry/triangle.js';
import { buildNodes, TreeSearch, type TreeNodes } from './box-tree.js';

interface Triangles {
  vertices: Float64Array;
  triangles: Int32Array;
}

/** A box tree whose items are triangles. */
export type BvhData = TreeNodes;

export function buildBvh({ vertices: p, triangles }: Triangles): BvhData {
  const tripledCentroids = new Float64Array(triangles.length);
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 3 * triangles[at];
    const b = 3 * triangles[at + 1];
    const c = 3 * triangles[at + 2];
    for (let axis = 0; axis < 3; axis++) {
      tripledCentroids[at + axis] = p[a + axis] + p[b + axis] + p[c + axis];
    }
  }
  return buildNodes(tripledCentroids, (box, t) => includeTriangle(box, p, triangles, t));
}

/** Searches among triangles. A search in a box also finds some that only come close to it. */
export class Bvh extends TreeSearch {
  private readonly vertices: Float64Array;
  private readonly triangles: Int32Array;

  constructor(surface: Triangles, data = buildBvh(surface)) {
    super(data);
    this.vertices = surface.vertices;
    this.triangles = surface.triangles;
  }

  protected touches(t: number, box: Box): boolean {
    return triangleMayTouchBox(this.vertices, this.triangles, t, box);
  }
}
