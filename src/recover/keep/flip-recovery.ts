import { TripleMap } from '../../base/triple-map.js';
import { Cavity } from '../../triangulation/operations/cavity.js';
import { Index } from '../../triangulation/tet-mesh.js';
import { Kind } from '../../triangulation/vertex-kind.js';
import { Constraint } from '../../triangulation/constrained-mesh.js';
import { capOf } from './cap.js';
import type { Effort } from '../effort.js';
import { failureAt, noRoomAt } from '../failure.js';
import { Flipper } from './flipper.js';
import type { Triangle } from '../constrained/gift-wrap.js';
import type { ImplicitMesh } from '../implicit-mesh.js';
import { insertPoint } from './insert-point.js';
import { Sectors } from './sectors.js';
import { Trial } from '../../triangulation/operations/trial.js';

/** A part of an input triangle, or all of it. */
interface Subface {
  facet: number;
  corners: Triangle;
}
type Edge = [number, number];

const MAX_ROUNDS = 10;
/** Beyond so many failures in a round, splitting is unlikely to end. */
const MAX_FAILURES = 100;
const FAILURES_PER_TRIANGLE = 0.005;
/** The depth of recursion in each sweep, and the quality that new tets must exceed. */
const SWEEPS = [
  [0, 1e-12],
  [1, 1e-12],
  [2, 1e-16],
  [2, 0],
  [3, 0],
];
/** Where an edge is cut, in order of preference. */
const CUTS = [0.5, 0.43, 0.61, 0.29, 0.73];

/**
 * Recovers the triangles by flips, and splits their sides only where flips fail (Chen and others,
 * 2017). This needs few points, but nothing proves that it succeeds; it throws if it does not.
 */
export class FlipRecovery {
  private readonly trial: Trial;
  private readonly flipper: Flipper;
  private readonly sectors: Sectors;
  private readonly cavity: Cavity;
  /** The point at which each split edge was cut. */
  private readonly cuts = new TripleMap();

  constructor(
    private readonly mesh: ImplicitMesh,
    private readonly triangles: Int32Array,
    /** Flags the vertices of finished tets. An edge between two of them cannot be split. */
    private readonly locks: Uint8Array,
    private readonly effort: Effort,
  ) {
    this.flipper = new Flipper(mesh);
    this.sectors = new Sectors(mesh);
    this.cavity = new Cavity(mesh);
    this.trial = new Trial(mesh);
  }

  /** Tags the subfaces of each triangle with its facet. */
  run(facetOf: Int32Array): void {
    const { mesh } = this;
    // A shell that is open must end at constrained faces.
    mesh.tagHull(Constraint.Frozen);
    for (let round = 0; ; round++) {
      const subfaces = Array.from(facetOf).flatMap((facet, t) => this.subfacesOf(t, facet));
      const edges = this.recoverEdges(subfaces);
      const failed =
        edges.length > 0 ? this.subfacesAt(edges, subfaces) : this.recoverSubfaces(subfaces);
      const failures = edges.length + failed.length;
      if (failures === 0) break;
      if (round === MAX_ROUNDS || failures > MAX_FAILURES + FAILURES_PER_TRIANGLE * facetOf.length)
        throw failureAt(mesh, mesh.vertexCount - 1, 'flips do not suffice');
      mesh.constraints.forEach(
        (constraint, face) => (mesh.constraints[face] = Math.min(constraint, Constraint.None)),
      );
      const sides = [
        ...edges.filter((edge) => this.sectors.shareSide(...edge)),
        ...failed.map((subface) => this.longestSide(subface)),
      ];
      for (const side of sides) this.split(...side);
    }
    mesh.tagHull(Constraint.None);
  }

  private subfacesOf(t: number, facet: number): Subface[] {
    const [a, b, c] = this.triangles.subarray(3 * t, 3 * t + 3);
    const link = [...this.chain(a, b), ...this.chain(b, c), ...this.chain(c, a)];
    if (link.length === 3) return [{ facet, corners: [a, b, c] }];
    return capOf(this.mesh, this.sectors, link).map((corners) => ({ facet, corners }));
  }

  /** The vertices along an edge, without the last. */
  private chain(from: number, to: number): number[] {
    const cut = this.cuts.getEdge(from, to);
    return cut < 0 ? [from] : [...this.chain(from, cut), ...this.chain(cut, to)];
  }

  /** Returns the edges that stay missing. */
  private recoverEdges(subfaces: Subface[]): Edge[] {
    const { mesh, flipper } = this;
    let missing: Edge[] = [];
    flipper.kept.clear();
    for (const subface of subfaces) {
      for (const [a, b] of edgesOf(subface)) {
        if (flipper.mayRemove(a, b) && !mesh.hasSimplex(a, b)) missing.push([a, b]);
        flipper.kept.setEdge(a, b, 1);
      }
    }
    for (const [depth, threshold] of SWEEPS) {
      missing = missing.filter(([a, b]) => {
        this.effort.spend(0, a);
        return !flipper.recoverEdge(a, b, depth, threshold);
      });
    }
    return missing;
  }

  /** Returns the subfaces that stay missing. */
  private recoverSubfaces(subfaces: Subface[]): Subface[] {
    let missing = subfaces.filter((subface) => !this.tag(subface));
    for (const [depth, threshold] of SWEEPS) {
      missing = missing.filter((subface) => {
        this.effort.spend(0, subface.corners[0]);
        return !(
          this.flipper.recoverTriangle(subface.corners, depth, threshold) && this.tag(subface)
        );
      });
    }
    return missing;
  }

  private tag({ facet, corners }: Subface): boolean {
    const face = this.mesh.findFace(...corners);
    if (face !== Index.None) this.mesh.setConstraint(face, facet);
    return face !== Index.None;
  }

  /** The subfaces at those edges that run across an input triangle, and so cannot be split. */
  private subfacesAt(edges: Edge[], subfaces: Subface[]): Subface[] {
    const across = new TripleMap();
    for (const [a, b] of edges) {
      if (!this.sectors.shareSide(a, b)) across.setEdge(a, b, 1);
    }
    return subfaces.filter((subface) =>
      edgesOf(subface).some(([a, b]) => across.getEdge(a, b) >= 0),
    );
  }

  /** Of its edges that lie on the input's; failing that, any. */
  private longestSide(subface: Subface): Edge {
    const { mesh, sectors } = this;
    const length = (edge: Edge): number =>
      sectors.shareSide(...edge) ? mesh.distanceSquared(...edge) : 0;
    return edgesOf(subface).reduce((best, edge) => (length(edge) > length(best) ? edge : best));
  }

  private split(a: number, b: number): void {
    const { mesh, cuts } = this;
    if (cuts.getEdge(a, b) >= 0 || !this.sectors.shareSide(a, b)) return;
    if (this.locks[a] && this.locks[b]) throw noRoomAt(mesh, a);
    const known = mesh.isOnSegment(a) ? a : b;
    this.trial.beginAdd();
    for (const share of CUTS) {
      const vertex = mesh.addBetween(a, b, share);
      mesh.round();
      if (mesh.isOnSegment(known)) mesh.parents.copyWithin(2 * vertex, 2 * known, 2 * known + 2);
      if (insertPoint(mesh, this.cavity, vertex, mesh.vertexTet[a])) {
        const isJunction = mesh.kinds[a] === Kind.Junction && mesh.kinds[b] === Kind.Junction;
        mesh.kinds[vertex] = isJunction ? Kind.Junction : Kind.Crease;
        mesh.spacings[vertex] = Math.max(mesh.spacings[a], mesh.spacings[b]);
        return cuts.setEdge(a, b, vertex);
      }
      this.trial.undo();
    }
  }
}

function edgesOf({ corners: [a, b, c] }: Subface): Edge[] {
  return [
    [a, b],
    [b, c],
    [c, a],
  ];
}
