import { Index, MUST_GAIN } from '../../triangulation/codes';
import { Ints, zeros } from '../base/arrays';
import { obtuseEdges } from '../geometry/tet-quality';
import { EdgeRemoval } from '../triangulation/operations/edge-removal';
import { FaceRemoval } from '../triangulation/operations/face-removal';
import { ShellTransformation } from '../triangulation/operations/shell-transformation';
import { BlockMesh } from './block-mesh';
import { ConstraintRules } from './constraint-rules';
import { Inserter } from './inserter';
import { Smoother } from './smoother';
import { Suppressor } from './suppressor';

/** Deeper recursion costs several times more for each level, and removes hardly any more edges. */
const DEPTH = 2;
/** A vertex comes or goes only for this factor in quality, which is half as much in angle. */
const POINT_GAIN = 1.05;
/** A new vertex keeps this share of the bad tet's shortest edge from the others. */
const CLEARANCE = 0.4;

/** The corners at the ends of each edge, in the order of `obtuseEdges`. */
const EDGE_ENDS: StaticArray<i32> = [0, 1, 0, 2, 0, 3, 2, 3, 1, 3, 1, 2];

/** The operations of Chen and others (2016), as they are applied to one bad tet. */
export class Remedies {
  readonly smoother: Smoother;
  readonly suppressor: Suppressor;
  private readonly edges: EdgeRemoval;
  private readonly shells: ShellTransformation;
  private readonly faces: FaceRemoval;
  private readonly inserter: Inserter;
  /** Of the tet last flipped. */
  private readonly vertices: Ints = zeros<i32>(4);

  constructor(
    private readonly mesh: BlockMesh,
    rules: ConstraintRules | null,
    private readonly addsNoPoints: bool,
  ) {
    const smoother = new Smoother(mesh, rules);
    const edges = new EdgeRemoval(mesh, rules, null);
    this.smoother = smoother;
    this.suppressor = new Suppressor(mesh, smoother, rules);
    this.edges = edges;
    this.shells = new ShellTransformation(mesh, edges);
    this.faces = new FaceRemoval(mesh);
    this.inserter = new Inserter(mesh, smoother, rules);
  }

  /** Only edges with an obtuse angle are tried: removing another seldom helps. */
  flip(tet: i32): bool {
    const mesh = this.mesh;
    const v = this.vertices;
    for (let i = 0; i < 4; i++) v[i] = mesh.corners[4 * tet + i];
    const obtuse = obtuseEdges(mesh.points, v[0], v[1], v[2], v[3]);
    for (let edge = 0; edge < 6; edge++) {
      if ((obtuse & (1 << edge)) === 0) continue;
      if (this.edges.remove(tet, this.endOf(edge, 0), this.endOf(edge, 1), MUST_GAIN)) return true;
    }
    for (let face = 4 * tet; face < 4 * tet + 4; face++) {
      if (this.faces.remove(face, MUST_GAIN)) return true;
    }
    return false;
  }

  /**
   * Tries ever costlier remedies, until the tet is gone or clears the threshold. Shell transformation
   * and suppression come only with `triesAll`: they pay on slivers, but not on merely poor tets.
   */
  mend(tet: i32, threshold: f64, goal: f64, triesAll: bool): void {
    const mesh = this.mesh;
    const vertices = this.vertices;
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
      this.smoother.smooth(mesh.corners[corner], goal);
      if (mesh.qualityOf(tet) >= threshold) return;
    }
    if (this.flip(tet) || (triesAll && this.transformShells(tet))) return;
    for (let i = 0; i < 4 && triesAll; i++) {
      if (this.suppressor.suppress(vertices[i], POINT_GAIN, goal)) return;
    }
    if (!this.addsNoPoints) this.splitEdge(tet, goal);
  }

  private endOf(edge: i32, end: i32): i32 {
    return this.vertices[EDGE_ENDS[2 * edge + end]];
  }

  private transformShells(tet: i32): bool {
    for (let edge = 0; edge < 6; edge++) {
      this.shells.remove(tet, this.endOf(edge, 0), this.endOf(edge, 1), DEPTH, Index.None);
      for (let i = 0; i < 4; i++) {
        if (this.mesh.corners[4 * tet + i] !== this.vertices[i]) return true;
      }
    }
    return false;
  }

  private splitEdge(tet: i32, goal: f64): void {
    const mesh = this.mesh;
    const inserter = this.inserter;
    let shortest: f64 = Infinity;
    for (let k = 0; k < 3; k++)
      shortest = Math.min(shortest, mesh.shortestSideSquared(4 * tet + k));
    const clearance = CLEARANCE * CLEARANCE * shortest;
    for (let edge = 0; edge < 6; edge++) {
      const a = this.endOf(edge, 0);
      if (inserter.split(tet, a, this.endOf(edge, 1), POINT_GAIN, goal, clearance)) return;
    }
  }
}
