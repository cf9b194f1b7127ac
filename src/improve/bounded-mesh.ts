import { triangleCentre } from '../geometry/centres.js';
import { radiusEdgeSquaredOf } from '../geometry/radius-edge.js';
import { kernel, openKernel } from '../kernel/instance.js';
import { pursuedSquared } from '../refine/shape-bound.js';
import type { Block } from '../triangulation/block.js';
import { BlockMesh } from './block-mesh.js';

/**
 * A block whose qualities keep a radius-edge bound, as src/wasm/improve/bounded-mesh.ts explains.
 * Each tet that is above the bound at the start has one side of its thinnest face excused.
 */
export class BoundedMesh extends BlockMesh {
  private readonly circle = new Float64Array(7);

  /** `target` is the quality that improvement aims for. */
  constructor(
    private readonly bound: number,
    target: number,
  ) {
    super(openKernel().newBoundedMesh(pursuedSquared(bound), target));
  }

  override load(
    points: Float64Array,
    kinds: Uint8Array,
    block: Block,
    isInner?: Uint8Array,
  ): Int32Array {
    const ids = super.load(points, kinds, block, isInner);
    const boundSquared = pursuedSquared(this.bound);
    for (let tet = 0; tet < this.tetCount; tet++) {
      if (radiusEdgeSquaredOf(this.points, this.corners, 4 * tet) <= boundSquared) continue;
      kernel.excuse(this.address, this.thinnestFace(tet));
    }
    return ids;
  }

  /** Any tet on a face has at least that face's ratio. */
  private thinnestFace(tet: number): number {
    const { corners, points, circle } = this;
    let thinnest = 4 * tet;
    let largest = 0;
    for (let face = 4 * tet; face < 4 * tet + 4; face++) {
      triangleCentre(points, corners[face ^ 1], corners[face ^ 2], corners[face ^ 3], circle);
      const shortest = this.shortestSideSquared(face);
      if (circle[3] / shortest <= largest) continue;
      largest = circle[3] / shortest;
      thinnest = face;
    }
    return thinnest;
  }
}
