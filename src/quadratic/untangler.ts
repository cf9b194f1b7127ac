import { jacobianBound } from './jacobian.js';
import type { Nodes } from './nodes.js';

/** Of the straight tet's Jacobian, what a curved one must keep: far more than rounding takes. */
const LEAST_JACOBIAN = 1e-3;
/** A node goes back to its edge's middle in steps of this share. */
const RETREAT = 0.25;

/** Draws nodes back from the surface, as few and as little as keeps every tet valid. */
export class Untangler {
  private readonly points = new Float64Array(30);
  /** For each edge of a triangle, the last round in which its node moved. */
  private readonly movedIn: Int32Array;
  private round = 0;

  /** `tets` are all that have a curved edge, with ten nodes each. */
  constructor(
    private readonly nodes: Nodes,
    private readonly tets: Int32Array,
  ) {
    this.movedIn = new Int32Array(nodes.surfaceEdgeCount);
  }

  /** Mends the tets that have changed. False once none needs it, which comes as shares only fall. */
  runRound(): boolean {
    this.round++;
    let hasMoved = false;
    for (let at = 0; at < this.tets.length; at += 10) {
      if (this.hasChanged(at) && this.mend(at)) hasMoved = true;
    }
    return hasMoved;
  }

  private edgeOf(at: number, edge: number): number {
    return this.tets[at + 4 + edge] - this.nodes.vertexCount;
  }

  private hasChanged(at: number): boolean {
    for (let i = 0; i < 6; i++) {
      const edge = this.edgeOf(at, i);
      if (edge < this.movedIn.length && this.movedIn[edge] >= this.round - 1) return true;
    }
    return false;
  }

  /** Takes one step with the node that helps most, unless the tet is valid or straight. */
  private mend(at: number): boolean {
    if (this.boundOf(at) > LEAST_JACOBIAN * this.straightJacobianOf(at)) return false;
    const { shares } = this.nodes;
    let chosen = -1;
    let best = -Infinity;
    for (let i = 0; i < 6; i++) {
      const edge = this.edgeOf(at, i);
      if (!this.nodes.isCurved(edge)) continue;
      shares[edge] -= RETREAT;
      const bound = this.boundOf(at);
      shares[edge] += RETREAT;
      if (chosen >= 0 && bound <= best) continue;
      chosen = edge;
      best = bound;
    }
    if (chosen < 0) return false;
    shares[chosen] -= RETREAT;
    this.movedIn[chosen] = this.round;
    return true;
  }

  private boundOf(at: number): number {
    const { points, nodes, tets } = this;
    for (let i = 0; i < 30; i++) points[i] = nodes.coordinate(tets[at + Math.floor(i / 3)], i % 3);
    return jacobianBound(points);
  }

  /** Follows `boundOf`, which has loaded the corners. */
  private straightJacobianOf(at: number): number {
    const { points, nodes } = this;
    for (let i = 0; i < 18; i++) {
      points[12 + i] = nodes.middle(this.edgeOf(at, Math.floor(i / 3)), i % 3);
    }
    return Math.max(0, jacobianBound(points));
  }
}
