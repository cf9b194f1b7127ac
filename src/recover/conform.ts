import { IntList } from '../geometry/arrays.js';
import { nextCorner, previousCorner } from '../geometry/topology.js';
import { normalAt } from '../geometry/vectors.js';
import { Index } from '../triangulation/tet-mesh.js';
import { isOnSurface } from '../triangulation/vertex-kind.js';
import { widestEncroacher } from './encroacher.js';
import { failureAt } from './failure.js';
import type { ImplicitMesh } from './implicit-mesh.js';
import { SurfaceLocator } from './surface-locator.js';
import type { SurfaceMesh } from './surface-mesh.js';

const MOST_SWEEPS = 6;
/** A vertex is mirrored if it lies closer to the facet than this share of the missing edge. */
const THIN = 0.25;
/** Its image keeps this share of the missing edge from other vertices. */
const CLEARANCE = 1e-3;

/**
 * Adapts the facets' own triangulations to the 3D Delaunay mesh, so that soft edges seldom need
 * Steiner points. An edge takes the diagonal that the mesh has. Where a thin wall's other side is
 * in the way, that side's vertices are mirrored onto this one: the two sides then match, whereas
 * splitting edges would go on until they were as short as the wall is thin.
 */
export class Conformer {
  private readonly locator: SurfaceLocator;
  private readonly normal = new Float64Array(3);

  /** `vertexOf` gives the mesh's vertex for each of the surface's, and grows with it. */
  constructor(
    private readonly mesh: ImplicitMesh,
    private readonly surface: SurfaceMesh,
    private readonly vertexOf: IntList,
    private readonly mayAddPoints: boolean,
  ) {
    this.locator = new SurfaceLocator(surface);
  }

  /** Returns the pairs of mesh vertices that the surface joins and the mesh may not. */
  run(): IntList {
    const missing = new IntList();
    for (let sweep = 0; ; sweep++) {
      const sides = this.missingSides();
      const before = this.surface.vertexCount;
      for (let i = 0; i < sides.length && sweep < MOST_SWEEPS; i++) this.mend(sides.data[i]);
      // A flip moves sides about, but only a new point can take an edge from the mesh.
      if (this.surface.vertexCount > before) continue;
      for (let i = 0; i < sides.length; i++) this.listIfMissing(sides.data[i], missing);
      for (const t of this.surface.changed.view()) {
        for (let side = 3 * t; side < 3 * t + 3; side++) this.listIfMissing(side, missing);
      }
      return missing;
    }
  }

  private missingSides(): IntList {
    const { surface } = this;
    const sides = new IntList();
    surface.changed.length = 0;
    for (let side = 0; side < 3 * surface.triangleCount; side++) {
      if (surface.rings[side] <= side && !this.hasEdge(side, nextCorner(side))) sides.push(side);
    }
    return sides;
  }

  private listIfMissing(side: number, missing: IntList): void {
    if (this.hasEdge(side, nextCorner(side))) return;
    missing.push2(this.vertexAt(side), this.vertexAt(nextCorner(side)));
  }

  private vertexAt(corner: number): number {
    return this.vertexOf.data[this.surface.triangles[corner]];
  }

  private hasEdge(corner: number, other: number): boolean {
    const to = this.vertexAt(other);
    return this.mesh.findTet(this.vertexAt(corner), to, to) !== Index.None;
  }

  private mend(side: number): void {
    const { surface } = this;
    if (!surface.isSoft(side) || this.hasEdge(side, nextCorner(side))) return;
    const hasOtherDiagonal = this.hasEdge(previousCorner(side), previousCorner(surface.rings[side]));
    if (hasOtherDiagonal && surface.canFlip(side)) surface.flip(side);
    else if (this.mayAddPoints) this.mirrorEncroacher(side);
  }

  private mirrorEncroacher(side: number): void {
    const { mesh, surface, locator, normal } = this;
    const a = this.vertexAt(side);
    const b = this.vertexAt(nextCorner(side));
    const original = widestEncroacher(mesh, a, b);
    if (!isOnSurface(mesh.kinds[original])) return;
    const p = mesh.points;
    const area = normalAt(p, 4 * a, 4 * b, 4 * this.vertexAt(previousCorner(side)), normal);
    let height = 0;
    for (let axis = 0; axis < 3; axis++) {
      height += (normal[axis] / area) * (p[4 * original + axis] - p[4 * a + axis]);
    }
    const lengthSquared = mesh.distanceSquared(a, b);
    if (!(height * height < THIN * THIN * lengthSquared)) return;
    const drop = height / area;
    const at = 4 * original;
    const image = surface.propose(p[at] - drop * normal[0], p[at + 1] - drop * normal[1], p[at + 2] - drop * normal[2]);
    locator.locate((side / 3) | 0);
    if (locator.holder < 0 || locator.nearestSquared() < CLEARANCE ** 2 * lengthSquared) return;
    if (!locator.insert()) return;

    const [x, y, z] = surface.points.subarray(4 * image, 4 * image + 3);
    const vertex = mesh.addPoint(x, y, z);
    mesh.kinds[vertex] = surface.kinds[image];
    mesh.spacings[vertex] = mesh.spacings[original];
    if (!mesh.insert(vertex, mesh.vertexTet[a])) throw failureAt(mesh, vertex, 'two of its points coincide');
    this.vertexOf.push(vertex);
  }
}
