import { measureTet, TetMeasure } from '../geometry/quality.js';
import { EdgeRemoval } from '../triangulation/operations/edge-removal.js';
import { FaceRemoval } from '../triangulation/operations/face-removal.js';
import { ShellTransformation } from '../triangulation/operations/shell-transformation.js';
import { Inserter } from './inserter.js';
import type { BlockMesh } from './block-mesh.js';
import { Smoother } from './smoother.js';
import { Suppressor } from './suppressor.js';
import type { ConstraintRules } from './constraint-rules.js';

/** Deeper recursion costs several times more for each level, and removes hardly any more edges. */
const DEPTH = 2;
/** A vertex comes or goes only for this factor in quality, which is half as much in angle. */
const POINT_GAIN = 1.05;
/** A new vertex keeps this share of the bad tet's shortest edge from the others. */
const CLEARANCE = 0.4;

/** The corners at the ends of each edge, in the order of `measureTet`. */
const EDGE_ENDS = Uint8Array.of(0, 1, 0, 2, 0, 3, 2, 3, 1, 3, 1, 2);

/** The operations of Chen and others (2016), as they are applied to one bad tet. */
export class Remedies {
  readonly smoother: Smoother;
  readonly suppressor: Suppressor;
  private readonly edges: EdgeRemoval;
  private readonly shells: ShellTransformation;
  private readonly faces: FaceRemoval;
  private readonly inserter: Inserter;
  /** Of the tet last flipped. */
  private readonly vertices = new Int32Array(4);
  private readonly shape = new Float64Array(TetMeasure.Length);

  constructor(
    private readonly mesh: BlockMesh,
    rules: ConstraintRules | undefined,
    private readonly addsNoPoints: boolean,
  ) {
    this.smoother = new Smoother(mesh, rules);
    this.suppressor = new Suppressor(mesh, this.smoother, rules);
    this.edges = new EdgeRemoval(mesh, (a, b, c, d) => rules?.mayFlip(a, b, c, d) ?? false);
    this.shells = new ShellTransformation(mesh, this.edges);
    this.faces = new FaceRemoval(mesh);
    this.inserter = new Inserter(mesh, this.smoother, rules);
  }

  /** Only edges with an obtuse angle are tried: removing another seldom helps. */
  flip(tet: number): boolean {
    const { mesh, shape, vertices: v } = this;
    for (let i = 0; i < 4; i++) v[i] = mesh.corners[4 * tet + i];
    measureTet(mesh.points, 4 * v[0], 4 * v[1], 4 * v[2], 4 * v[3], shape);
    for (let edge = 0; edge < 6; edge++) {
      if (shape[edge] < 0 && this.edges.remove(tet, this.endOf(edge, 0), this.endOf(edge, 1)))
        return true;
    }
    for (let face = 4 * tet; face < 4 * tet + 4; face++) {
      if (this.faces.remove(face)) return true;
    }
    return false;
  }

  /** Tries ever costlier remedies, until the tet is gone or clears the threshold. */
  tryAll(tet: number, threshold: number, goal: number): void {
    const { mesh, vertices } = this;
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
      this.smoother.smooth(mesh.corners[corner], goal);
      if (mesh.qualityOf(tet) >= threshold) return;
    }
    if (this.flip(tet) || this.transformShells(tet)) return;
    for (let i = 0; i < 4; i++) {
      if (this.suppressor.suppress(vertices[i], POINT_GAIN, goal)) return;
    }
    if (!this.addsNoPoints) this.splitEdge(tet, goal);
  }

  private endOf(edge: number, end: number): number {
    return this.vertices[EDGE_ENDS[2 * edge + end]];
  }

  private transformShells(tet: number): boolean {
    for (let edge = 0; edge < 6; edge++) {
      this.shells.remove(tet, this.endOf(edge, 0), this.endOf(edge, 1), DEPTH);
      for (let i = 0; i < 4; i++) {
        if (this.mesh.corners[4 * tet + i] !== this.vertices[i]) return true;
      }
    }
    return false;
  }

  private splitEdge(tet: number, goal: number): void {
    const { mesh, inserter } = this;
    let shortest = Infinity;
    for (let k = 0; k < 3; k++)
      shortest = Math.min(shortest, mesh.shortestSideSquared(4 * tet + k));
    const clearance = CLEARANCE * CLEARANCE * shortest;
    for (let edge = 0; edge < 6; edge++) {
      const a = this.endOf(edge, 0);
      if (inserter.split(tet, a, this.endOf(edge, 1), POINT_GAIN, goal, clearance)) return;
    }
  }
}
