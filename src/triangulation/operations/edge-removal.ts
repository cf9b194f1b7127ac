import { answerFor, kernel } from '../../kernel/instance.js';
import { MUST_GAIN } from '../codes.js';
import type { ConstrainedMesh } from '../constrained-mesh.js';

/** Whether the constrained triangles abc and abd may become acd and bcd. */
export type FlipRule = (a: number, b: number, c: number, d: number) => boolean;

/** What boundary recovery asks of a change. */
export interface FlipLimits {
  mayRemove(a: number, b: number): boolean;
  /** How much an edge or a face is in the way. No change raises the sum, and the least wins. */
  edgeCost(a: number, b: number): number;
  faceCost(a: number, b: number, c: number): number;
}

/** Replaces the tets round an edge by the best that do without it. */
export class EdgeRemoval {
  readonly address: number;

  constructor(mesh: ConstrainedMesh, mayFlip: FlipRule, limits?: FlipLimits) {
    this.address = kernel.newEdgeRemoval(
      mesh.address,
      answerFor(kernel.newHostFlipRule(), { mayFlip }),
      limits ? answerFor(kernel.newFlipLimits(), limits) : 0,
    );
  }

  /** Goes ahead if that raises the worst quality. An edge within a patch is flipped. */
  remove(tet: number, a: number, b: number): boolean {
    return kernel.removeEdge(this.address, tet, a, b, MUST_GAIN) !== 0;
  }
}
