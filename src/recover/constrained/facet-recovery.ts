import { IntList } from '../../base/arrays.js';
import { Frame } from '../../triangulation/delaunay.js';
import { findFaces } from '../../triangulation/find-faces.js';
import { Index } from '../../triangulation/tet-mesh.js';
import { Constraint } from '../../triangulation/constrained-mesh.js';
import { CavityDelaunay } from './cavity-delaunay.js';
import type { Effort } from '../effort.js';
import { failureAt, noRoomAt } from '../failure.js';
import { giftWrap, type HalfCavity, type Triangle } from './gift-wrap.js';
import type { ImplicitMesh } from '../implicit-mesh.js';
import type { SegmentRecovery } from './segments.js';

/** What a tet of a cavity costs, in visits. */
const CAVITY_TET_WORK = 200;

/**
 * Makes each surface triangle a union of mesh faces, and tags them, once all segments are there
 * (Si and Gärtner, 2010). The tets that cross a triangle are replaced on each side by Delaunay tets
 * of their vertices. Where those do not fit, the half is gift-wrapped: expanding it instead can
 * reach across the triangle's plane (Diazzi and others, 2023), or lose triangles already recovered.
 */
export class FacetRecovery {
  /** Counts the half-cavities that were filled each way. */
  readonly filled = { delaunay: 0, wrapped: 0 };
  private local: CavityDelaunay | undefined;
  private readonly star = new IntList();
  /** The triangle in hand, and each vertex's side of it. */
  private corners: Triangle = [0, 0, 0];
  private readonly sides = new Map<number, number>();

  constructor(
    private readonly mesh: ImplicitMesh,
    private readonly segments: SegmentRecovery,
    private readonly alwaysWrap: boolean,
    private readonly effort: Effort,
  ) {}

  run(triangles: Int32Array, facetOf: Int32Array): void {
    const faces = findFaces(this.mesh, triangles);
    const missing = new IntList();
    for (let t = 0; t < facetOf.length; t++) {
      const face = faces[t];
      if (face === Index.None) missing.push(t);
      else this.tag(face, facetOf[t]);
    }
    for (const t of missing.view()) {
      this.corners = [triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]];
      this.recover(facetOf[t]);
    }
  }

  private tag(face: number, facet: number): void {
    const { mesh } = this;
    if (mesh.constraints[face] !== Constraint.None)
      throw failureAt(mesh, mesh.corners[face ^ 1], 'it overlaps itself');
    mesh.setConstraint(face, facet);
  }

  private recover(facet: number): void {
    const { mesh, corners, sides, star } = this;
    const added = corners.flatMap((a, i) => this.segments.pointsOn(a, corners[(i + 1) % 3]) ?? []);
    const own = new Set([...corners, ...added]);
    sides.clear();
    for (const vertex of own) sides.set(vertex, 0);
    // Every subface of the triangle, present or not, has one of these as a vertex.
    const anchors = added.length > 0 ? added : [corners[0]];
    for (const anchor of anchors) {
      for (let tet = this.crossingTetAt(anchor); tet >= 0; tet = this.crossingTetAt(anchor)) {
        this.refill(this.cavityFrom(tet), own);
      }
    }
    const subfaces = new Set<number>();
    for (const anchor of anchors) {
      mesh.star(anchor, star);
      for (const corner of star.view()) {
        for (let face = corner & ~3; face <= (corner | 3); face++) {
          const isSubface = [1, 2, 3].every((k) => own.has(mesh.corners[face ^ k]));
          if (isSubface) subfaces.add(Math.min(face, mesh.neighbours[face]));
        }
      }
    }
    if (subfaces.size !== own.size - 2) throw failureAt(mesh, corners[0], 'it crosses itself');
    for (const face of subfaces) this.tag(face, facet);
  }

  private sideOf(vertex: number): number {
    let side = this.sides.get(vertex);
    if (side === undefined)
      this.sides.set(vertex, (side = this.mesh.orient(...this.corners, vertex)));
    return side;
  }

  /** A tet at the vertex with an edge through the triangle, or `Index.None`. */
  private crossingTetAt(vertex: number): number {
    const { mesh, star } = this;
    const [a, b, c] = this.corners;
    mesh.star(vertex, star);
    for (let i = 0; i < star.length; i++) {
      for (let k = 1; k < 4; k++) {
        const p = mesh.corners[star.data[i] ^ k];
        const q = mesh.corners[star.data[i] ^ ((k % 3) + 1)];
        if (this.sideOf(p) >= 0 || this.sideOf(q) <= 0) continue;
        const pierces =
          mesh.orient(p, q, a, b) > 0 && mesh.orient(p, q, b, c) > 0 && mesh.orient(p, q, c, a) > 0;
        if (pierces) return star.data[i] >> 2;
      }
    }
    return Index.None;
  }

  /** The triangle's edges are mesh edges, so the flood cannot pass beyond them. */
  private cavityFrom(seed: number): Set<number> {
    const { mesh } = this;
    const cavity = new Set([seed]);
    for (const tet of cavity) {
      for (let face = 4 * tet; face < 4 * tet + 4; face++) {
        const sides = this.verticesOf(face).map((vertex) => this.sideOf(vertex));
        if (!sides.includes(1) || !sides.includes(-1)) continue;
        if (mesh.constraints[face] === Constraint.Frozen) throw noRoomAt(mesh, this.corners[0]);
        if (mesh.constraints[face] !== Constraint.None || mesh.neighbours[face] === Index.None) {
          throw failureAt(mesh, this.corners[0], 'it crosses itself');
        }
        cavity.add(mesh.neighbours[face] >> 2);
      }
    }
    return cavity;
  }

  private verticesOf(face: number): Triangle {
    const { corners } = this.mesh;
    return [corners[face ^ 1], corners[face ^ 2], corners[face ^ 3]];
  }

  private refill(cavity: Set<number>, own: Set<number>): void {
    const { mesh } = this;
    const constraints: Triangle[] = [];
    const vertices = new Set<number>();
    this.effort.spend(CAVITY_TET_WORK * cavity.size, this.corners[0]);
    mesh.beginPlan();
    for (const tet of cavity) {
      mesh.doomed.push(tet);
      for (let face = 4 * tet; face < 4 * tet + 4; face++) {
        vertices.add(mesh.corners[face]);
        const isInner = cavity.has(mesh.neighbours[face] >> 2);
        if (isInner && mesh.constraints[face] === Constraint.None) continue;
        constraints.push(this.verticesOf(face));
        if (isInner)
          mesh.plannedConstraints.push4(...this.verticesOf(face), mesh.constraints[face]);
      }
    }
    if ([...vertices].some((vertex) => this.sideOf(vertex) === 0 && !own.has(vertex))) {
      throw failureAt(mesh, this.corners[0], 'it touches itself');
    }
    for (const side of [1, -1]) {
      const half: HalfCavity = {
        constraints: constraints.filter((constraint) =>
          constraint.some((vertex) => this.sideOf(vertex) === side),
        ),
        vertices: [...vertices].filter((vertex) => this.sideOf(vertex) !== -side),
        isOnFacet: (vertex) => own.has(vertex),
      };
      let tets = this.alwaysWrap
        ? undefined
        : (this.local ??= new CavityDelaunay(mesh)).tetsWithin(half);
      this.filled[tets ? 'delaunay' : 'wrapped']++;
      tets ??= giftWrap(mesh, half, this.effort);
      if (!tets) throw failureAt(mesh, this.corners[0], 'a cavity cannot be filled');
      for (const tet of tets) mesh.plan(...tet, 0);
    }
    mesh.replace();
    for (const tet of mesh.born.view()) {
      for (let face = 4 * tet; face < 4 * tet + 4; face++) {
        const isHull = this.verticesOf(face).every((vertex) => vertex < Frame.Vertices);
        if (mesh.neighbours[face] !== Index.None || isHull) continue;
        throw failureAt(mesh, this.corners[0], 'the halves of a cavity do not meet');
      }
    }
  }
}
