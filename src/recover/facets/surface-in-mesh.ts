import { IntList, resized } from '../../base/arrays.js';
import { nextCorner, previousCorner } from '../../surface/topology.js';
import { failureAt } from '../failure.js';
import type { ImplicitMesh } from '../implicit-mesh.js';
import { SurfaceLocator } from './surface-locator.js';
import type { SurfaceMesh } from './surface-mesh.js';
import { widestEncroacher } from '../encroacher.js';

/** A surface's own triangulation beside the 3D Delaunay mesh of its vertices. Points enter both. */
export class SurfaceInMesh {
  protected readonly locator: SurfaceLocator;
  protected readonly touched = new IntList();
  /** For each mesh vertex, the latest sweep that may have cost it an edge. */
  protected sweepOf: Int32Array;
  /** For each mesh vertex, the surface's vertex plus one, or 0. */
  protected surfaceVertexOf: Int32Array;

  /** `vertexOf` gives the mesh's vertex for each of the surface's, and grows with it. */
  constructor(
    protected readonly mesh: ImplicitMesh,
    protected readonly surface: SurfaceMesh,
    protected readonly vertexOf: IntList,
  ) {
    this.locator = new SurfaceLocator(surface);
    this.sweepOf = new Int32Array(mesh.vertexCount);
    this.surfaceVertexOf = new Int32Array(mesh.vertexCount);
    for (let i = 0; i < vertexOf.length; i++) {
      if (vertexOf.data[i] >= 0) this.surfaceVertexOf[vertexOf.data[i]] = i + 1;
    }
  }

  protected vertexAt(corner: number): number {
    return this.vertexOf.data[this.surface.triangles[corner]];
  }

  protected hasEdge(corner: number, other: number): boolean {
    return this.mesh.hasSimplex(this.vertexAt(corner), this.vertexAt(other));
  }

  protected encroacherOf(side: number): number {
    return widestEncroacher(this.mesh, this.vertexAt(side), this.vertexAt(nextCorner(side)));
  }

  protected touch(t: number): void {
    this.touched.push3(this.vertexAt(3 * t), this.vertexAt(3 * t + 1), this.vertexAt(3 * t + 2));
  }

  /** Flips a missing soft side if the mesh has its other diagonal. */
  protected flipToMatch(side: number): boolean {
    const { surface } = this;
    if (!surface.isSoft(side) || !surface.canFlip(side)) return false;
    if (!this.hasEdge(previousCorner(side), previousCorner(surface.rings[side]))) return false;
    surface.flip(side);
    return true;
  }

  protected splitAt(side: number, share: number): boolean {
    const { mesh, surface } = this;
    const a = this.vertexAt(side);
    const b = this.vertexAt(nextCorner(side));
    surface.proposeOnSide(side, share);
    if (!surface.splitSide(side)) return false;
    this.adopt(a, Math.max(mesh.spacings[a], mesh.spacings[b]));
    return true;
  }

  /** Records the sweep at the vertices of the changed triangles and tets. */
  protected noteChanges(sweep: number): void {
    const { touched, sweepOf } = this;
    for (const t of this.surface.changed.view()) this.touch(t);
    while (touched.length > 0) sweepOf[touched.pop()] = sweep;
  }

  /** Inserts the surface's latest vertex into the mesh. */
  protected adopt(near: number, spacing: number): void {
    const { mesh, surface, touched } = this;
    const latest = surface.vertexCount - 1;
    const [x, y, z] = surface.points.subarray(4 * latest, 4 * latest + 3);
    const vertex = mesh.addPoint(x, y, z);
    mesh.kinds[vertex] = surface.kinds[latest];
    mesh.spacings[vertex] = spacing;
    if (!mesh.insert(vertex, mesh.vertexTet[near]))
      throw failureAt(mesh, vertex, 'two of its points coincide');
    this.vertexOf.push(vertex);
    if (vertex >= this.sweepOf.length) {
      this.sweepOf = resized(this.sweepOf, 2 * vertex);
      this.surfaceVertexOf = resized(this.surfaceVertexOf, 2 * vertex);
    }
    this.surfaceVertexOf[vertex] = latest + 1;
    for (const tet of mesh.born.view()) {
      for (let k = 1; k < 4; k++) touched.push(mesh.corners[4 * tet + k]);
    }
  }
}
