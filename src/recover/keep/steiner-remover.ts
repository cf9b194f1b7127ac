import { IntList } from '../../base/arrays.js';
import { scramble3 } from '../../base/scramble.js';
import { collapse, rateCollapse } from '../../triangulation/operations/collapse.js';
import { EdgeRemoval } from '../../triangulation/operations/edge-removal.js';
import { FaceRemoval } from '../../triangulation/operations/face-removal.js';
import { ShellTransformation } from '../../triangulation/operations/shell-transformation.js';
import { Index } from '../../triangulation/tet-mesh.js';
import { fansAt } from './cap.js';
import type { Effort } from '../effort.js';
import { flipAway } from '../flip-away.js';
import type { ImplicitMesh } from '../implicit-mesh.js';
import type { Sectors } from './sectors.js';

const MAX_PASSES = 4;
/** Tets below this quality, about 6°, are worth flipping away round a point that stays. */
const POOR = 0.01;

/**
 * Suppresses Steiner points (Chen and others, 2017): shell transformations take a point's edges
 * away, until it can be merged into a neighbour.
 */
export class SteinerRemover {
  private readonly edges: EdgeRemoval;
  private readonly faces: FaceRemoval;
  private readonly shells: ShellTransformation;
  private readonly star = new IntList();

  constructor(
    private readonly mesh: ImplicitMesh,
    private readonly sectors: Sectors,
    private readonly effort: Effort,
  ) {
    this.edges = new EdgeRemoval(mesh, (_a, _b, c, d) => !sectors.shareSide(c, d));
    this.faces = new FaceRemoval(mesh);
    this.shells = new ShellTransformation(mesh, this.edges);
  }

  /** Every new tet exceeds `threshold`, also where the point stays. */
  remove(vertex: number, depth: number, threshold: number): boolean {
    const { mesh } = this;
    if (this.merge(vertex, threshold)) return true;
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      const before = this.star.length;
      for (const other of this.neighbours()) {
        const tet = mesh.findTet(vertex, other, other);
        if (tet === Index.None || !this.shells.force(tet, vertex, other, depth, threshold))
          continue;
        if (this.merge(vertex, threshold)) return true;
      }
      if (this.merge(vertex, threshold)) return true;
      if (this.star.length >= before) break;
    }
    return false;
  }

  /** Widens a point's star at random, so that the next attempt takes another course. */
  stir(vertex: number, seed: number, threshold: number): void {
    const { mesh, star } = this;
    mesh.star(vertex, star);
    star.view().forEach((corner, i) => {
      const isInStar = mesh.isAlive(corner >> 2) && mesh.corners[corner] === vertex;
      const choice = scramble3(seed, i, 0) & 7;
      if (!isInStar || choice > 3) return;
      const a = mesh.corners[corner ^ choice];
      const b = mesh.corners[corner ^ ((choice % 3) + 1)];
      if (choice === 0) this.faces.remove(corner, threshold);
      else this.shells.force(corner >> 2, a, b, 1, threshold);
    });
  }

  /** Flips poor tets away from round a point, which gives it room to move. */
  tidy(vertex: number): void {
    const { mesh, star } = this;
    mesh.star(vertex, star);
    for (const corner of star.view()) {
      const tet = corner >> 2;
      if (mesh.isAlive(tet) && mesh.qualityOf(tet) < POOR)
        flipAway(mesh, this.edges, this.faces, tet);
    }
  }

  /** Without any flips. */
  merge(vertex: number, threshold: number): boolean {
    const { mesh, star } = this;
    this.effort.spend(0, vertex);
    mesh.star(vertex, star);
    let best = threshold;
    let onto: number = Index.None;
    for (const target of mesh.isOnSegment(vertex) ? this.targetsOnSegment() : this.neighbours()) {
      const quality = rateCollapse(mesh, star, target, best);
      if (quality <= best) continue;
      best = quality;
      onto = target;
    }
    if (onto !== Index.None) collapse(mesh, star, onto);
    return onto !== Index.None;
  }

  /** The two neighbours along the segment, unless a new edge would run along a triangle's side. */
  private targetsOnSegment(): number[] {
    const links = fansAt(this.mesh, this.star).map(({ link }) => link);
    return [links[0][0], links[1][0]].filter((target) =>
      links.every((link) => {
        const joined = link[0] === target ? link.slice(2, -1) : link.slice(1, -2);
        return !joined.some((other) => this.sectors.shareSide(target, other));
      }),
    );
  }

  private neighbours(): Set<number> {
    const { corners } = this.mesh;
    const found = new Set<number>();
    for (const corner of this.star.view()) {
      for (let k = 1; k < 4; k++) found.add(corners[corner ^ k]);
    }
    return found;
  }
}
