import { TripleMap } from '../../base/triple-map.js';
import { EdgeRemoval, type FlipLimits } from '../../triangulation/operations/edge-removal.js';
import { ShellTransformation } from '../../triangulation/operations/shell-transformation.js';
import { Index } from '../../triangulation/tet-mesh.js';
import type { ConstrainedMesh } from '../../triangulation/constrained-mesh.js';
import type { Triangle } from '../constrained/gift-wrap.js';
import { edgesCross, edgesThrough, facesAcross, pierces } from './obstacles.js';

/** How often an attack may change the obstacles without making them fewer. */
const MAX_STALLS = 1;
/** In crossed faces. */
const CROSSED_EDGE = 2;

/**
 * Brings a missing edge or triangle into the mesh by shell transformations, none of which puts
 * more in its way (Chen and others, 2017).
 */
export class Flipper implements FlipLimits {
  /** The edges that are never removed. */
  readonly kept = new TripleMap();
  private readonly shells: ShellTransformation;
  /** The two or three vertices of what is being recovered. */
  private goal: number[] = [];

  constructor(private readonly mesh: ConstrainedMesh) {
    this.shells = new ShellTransformation(mesh, new EdgeRemoval(mesh, () => false, this));
  }

  mayRemove(a: number, b: number): boolean {
    return this.kept.getEdge(a, b) < 0;
  }

  edgeCost(a: number, b: number): number {
    const { mesh, goal } = this;
    if (goal.length === 3) return +pierces(mesh, a, b, goal[0], goal[1], goal[2]);
    return edgesCross(mesh, goal[0], goal[1], a, b) ? CROSSED_EDGE : 0;
  }

  faceCost(a: number, b: number, c: number): number {
    const { mesh, goal } = this;
    return +(goal.length === 2 && pierces(mesh, goal[0], goal[1], a, b, c, true));
  }

  recoverEdge(from: number, to: number, depth: number, threshold: number): boolean {
    this.goal = [from, to];
    for (let fewest = Infinity, stalls = 0; !this.mesh.hasSimplex(from, to);) {
      // From each end in turn.
      const faces =
        stalls % 2 ? facesAcross(this.mesh, to, from) : facesAcross(this.mesh, from, to);
      if (faces.length < fewest) fewest = faces.length;
      else if (++stalls > MAX_STALLS) return false;
      if (!faces.map((face) => this.removeFace(face, depth, threshold)).includes(true))
        return false;
    }
    return true;
  }

  /** The triangle's sides must be there. */
  recoverTriangle(triangle: Triangle, depth: number, threshold: number): boolean {
    const { mesh, shells } = this;
    this.goal = triangle;
    for (let fewest = Infinity, stalls = 0; !mesh.hasSimplex(...triangle);) {
      const edges = edgesThrough(mesh, triangle);
      if (edges.length < fewest) fewest = edges.length;
      else if (++stalls > MAX_STALLS) return false;
      for (const [p, q] of edges) {
        const tet = mesh.findTet(p, q, q);
        if (tet !== Index.None) shells.force(tet, p, q, depth, threshold);
      }
    }
    return true;
  }

  private removeFace(face: Triangle, depth: number, threshold: number): boolean {
    return face.some((a, i) => {
      const tet = this.mesh.findTet(...face);
      return (
        tet === Index.None ||
        this.shells.force(tet, a, face[(i + 1) % 3], depth, threshold, face[(i + 2) % 3])
      );
    });
  }
}
