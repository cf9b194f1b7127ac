import type { Box } from '../geometry/box.js';
import { triangleMayTouchBox } from '../geometry/triangle.js';
import { buildNodes, TreeSearch, type TreeNodes } from './box-tree.js';

interface Triangles {
  vertices: Float64Array;
  triangles: Int32Array;
}

/** A box tree whose items are triangles. */
export type BvhData = TreeNodes;

export function buildBvh(surface: Triangles): BvhData {
  return buildNodes(surface);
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
