import { kernel } from '../../kernel/instance.js';
import { Index } from '../codes.js';
import type { ConstrainedMesh } from '../constrained-mesh.js';
import type { EdgeRemoval } from './edge-removal.js';

/** Removes an edge, after making its shell smaller by removing others (Chen and others, 2017). */
export class ShellTransformation {
  private readonly address: number;

  constructor(mesh: ConstrainedMesh, edges: EdgeRemoval) {
    this.address = kernel.newShellTransformation(mesh.address, edges.address);
  }

  /**
   * True if the edge is gone. Every new tet exceeds `threshold`, and no shell under attack grows.
   * Given `apex`, it is enough that the face from the edge to that vertex goes.
   */
  force(
    tet: number,
    a: number,
    b: number,
    depth: number,
    threshold: number,
    apex: number = Index.None,
  ): boolean {
    return kernel.forceEdgeAway(this.address, tet, a, b, depth, threshold, apex) !== 0;
  }
}
