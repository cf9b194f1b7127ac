import { IntList } from '../geometry/arrays.js';
import { measureTet, Shape } from '../geometry/quality.js';
import { qualityOfAngle } from '../geometry/tet-quality.js';
import { EdgeRemoval } from '../triangulation/edge-removal.js';
import { FaceRemoval } from '../triangulation/face-removal.js';
import { ShellTransformation } from '../triangulation/shell-transformation.js';
import { Inserter } from './inserter.js';
import type { PartMesh } from './part-mesh.js';
import { Smoother } from './smoother.js';
import { Suppressor } from './suppressor.js';
import type { WallRules } from './wall-rules.js';

const POLISHING_PASSES = 2;
const MOST_ROUNDS = 8;
const DEPTH = 1;
/** A vertex comes or goes only for this factor in quality, which is half as much in angle. */
const POINT_GAIN = 1.05;
/** A new vertex keeps this share of the bad tet's shortest edge from the others. */
const CLEARANCE = 0.4;
const CLIMB = 1;
const OPS = 15;

/** The corners at the ends of each edge, in the order of `measureTet`. */
const EDGE_ENDS = Uint8Array.of(0, 1, 0, 2, 0, 3, 2, 3, 1, 3, 1, 2);

/** Below the first quality a tet gets every remedy; below the second, the cheap ones. */
export function qualityBars(minAngle: number): { target: number; polish: number } {
  return {
    target: qualityOfAngle(minAngle + 0.01),
    polish: qualityOfAngle(Math.min(1.5 * minAngle, Math.max(30, minAngle + 5)) + 0.01),
  };
}

/** The schedule. Every step raises the worst quality among the tets that it changes. */
export class Improver {
  private readonly smoother: Smoother;
  private readonly edges: EdgeRemoval;
  private readonly shells: ShellTransformation;
  private readonly faces: FaceRemoval;
  private readonly suppressor: Suppressor;
  private readonly inserter: Inserter;
  private readonly bad = new IntList(1024);
  private readonly vertices = new Int32Array(4);
  private readonly shape = new Float64Array(Shape.Length);

  constructor(
    private readonly mesh: PartMesh,
    rules: WallRules | undefined,
  ) {
    this.smoother = new Smoother(mesh, rules);
    this.edges = new EdgeRemoval(mesh, (a, b, c, d) => rules?.mayFlip(a, b, c, d) ?? false);
    this.shells = new ShellTransformation(mesh, this.edges);
    this.faces = new FaceRemoval(mesh);
    this.suppressor = new Suppressor(mesh, this.smoother, rules);
    this.inserter = new Inserter(mesh, this.smoother, rules);
  }

  run(minAngle: number): void {
    const { mesh, bad } = this;
    const { target, polish } = qualityBars(minAngle);
    for (let pass = 0; pass < POLISHING_PASSES; pass++) {
      if (OPS & 16) this.flipAll(polish);
      this.smoothAll(polish, pass < CLIMB ? 0 : 1.1 * polish);
      if (!(OPS & 16)) this.flipAll(polish);
    }
    for (let round = 0, since = 0; round < MOST_ROUNDS; round++, since = mesh.time) {
      this.listBad(target, since);
      if (bad.length === 0) break;
      mesh.time++;
      for (let i = 0; i < bad.length; i++) this.mend(bad.data[i], target, polish);
    }
  }

  private listBad(bar: number, since: number): void {
    const { mesh, bad } = this;
    bad.length = 0;
    for (let tet = 0; tet < mesh.tetCount; tet++) {
      if (this.isBad(tet, bar) && mesh.hasChangedSince(tet, since)) bad.push(tet);
    }
  }

  private isBad(tet: number, bar: number): boolean {
    return this.mesh.isAlive(tet) && this.mesh.qualityOf(tet) < bar;
  }

  private smoothAll(bar: number, goal: number): void {
    const { mesh, smoother } = this;
    const isVisited = new Uint8Array(mesh.vertexCount);
    for (let tet = 0; tet < mesh.tetCount; tet++) {
      for (let corner = 4 * tet; corner < 4 * tet + 4 && this.isBad(tet, bar); corner++) {
        const vertex = mesh.corners[corner];
        if (isVisited[vertex]) continue;
        isVisited[vertex] = 1;
        smoother.smooth(vertex, goal);
      }
    }
  }

  private flipAll(bar: number): void {
    for (let tet = 0; tet < this.mesh.tetCount; tet++) {
      if (this.isBad(tet, bar)) this.flip(tet);
    }
  }

  /** Only edges with a wide angle are tried: removing another seldom helps. */
  private flip(tet: number): boolean {
    const { mesh, shape, vertices } = this;
    this.measure(tet);
    for (let edge = 0; edge < 6; edge++) {
      if (shape[edge] > 0 && !(OPS & 32)) continue;
      if (this.edges.remove(tet, vertices[EDGE_ENDS[2 * edge]], vertices[EDGE_ENDS[2 * edge + 1]]))
        return true;
    }
    for (let face = 4 * tet; face < 4 * tet + 4 && mesh.qualityOf(tet) > 0 && !(OPS & 64); face++) {
      if (this.faces.remove(face)) return true;
    }
    return false;
  }

  private measure(tet: number): void {
    const { vertices, mesh } = this;
    for (let i = 0; i < 4; i++) vertices[i] = mesh.corners[4 * tet + i];
    measureTet(
      mesh.points,
      4 * vertices[0],
      4 * vertices[1],
      4 * vertices[2],
      4 * vertices[3],
      this.shape,
    );
  }

  /** Tries ever dearer remedies, until the tet is gone or good. */
  private mend(tet: number, target: number, goal: number): void {
    const { mesh, vertices } = this;
    if (!this.isBad(tet, target)) return;
    this.measure(tet);
    for (let i = 0; i < 4; i++) {
      this.smoother.smooth(vertices[i], goal);
      if (mesh.qualityOf(tet) >= target) return;
    }
    if (this.flip(tet) || (OPS & 1 && this.transformShells(tet))) return;
    for (let i = 0; i < 4 && OPS & 2; i++) {
      if (this.suppressor.suppress(vertices[i], POINT_GAIN, goal)) return;
    }
    if (OPS & 4) this.splitEdge(tet, goal);
  }

  private transformShells(tet: number): boolean {
    const { vertices } = this;
    for (let at = 0; at < 12; at += 2) {
      this.shells.remove(tet, vertices[EDGE_ENDS[at]], vertices[EDGE_ENDS[at + 1]], DEPTH);
      for (let i = 0; i < 4; i++) {
        if (this.mesh.corners[4 * tet + i] !== vertices[i]) return true;
      }
    }
    return false;
  }

  private splitEdge(tet: number, goal: number): boolean {
    const { mesh, vertices } = this;
    let shortest = Infinity;
    for (let at = 0; at < 12; at += 2) {
      shortest = Math.min(
        shortest,
        mesh.distanceSquared(vertices[EDGE_ENDS[at]], vertices[EDGE_ENDS[at + 1]]),
      );
    }
    const clearance = CLEARANCE * CLEARANCE * shortest;
    for (let at = 0; at < 12; at += 2) {
      const a = vertices[EDGE_ENDS[at]];
      const b = vertices[EDGE_ENDS[at + 1]];
      if (this.inserter.split(tet, a, b, POINT_GAIN, goal, clearance)) return true;
    }
    return false;
  }
}
