import type { IntList } from '../../base/arrays.js';
import { nextCorner } from '../../surface/topology.js';
import { distanceSquaredAt, normalAt } from '../../geometry/vectors.js';
import { Kind } from '../../triangulation/vertex-kind.js';
import type { SurfaceMesh } from '../facets/surface-mesh.js';

/** Two points lie on one sphere about a corner if their squared distances agree this well. */
const SAME_SHELL = 1e-3;

/**
 * Places points where features meet at acute angles, and would split each other for ever. As in the
 * collars of Rand and Walkington (2008), all facets round a segment get the same offsets from it,
 * and all features at a corner get the same spheres about it; matching points do not encroach on
 * each other. Here a collar point is laid only when its counterpart is in the way.
 */
export class Collars {
  /** For each vertex, the facets that it lies on. */
  private readonly facetsAt: number[][];
  private readonly normals: Float64Array;

  constructor(private readonly surface: SurfaceMesh) {
    const { points, triangles, facetOf } = surface;
    this.facetsAt = Array.from({ length: surface.vertexCount }, () => []);
    this.normals = new Float64Array((3 * surface.facetAxes.length) / 2);
    const areas = new Float64Array(surface.facetAxes.length / 2);
    const normal = new Float64Array(3);
    for (let t = 0; t < surface.triangleCount; t++) {
      const facet = facetOf[t];
      const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3);
      for (const vertex of [a, b, c]) this.record(vertex, facet);
      const area = normalAt(points, 4 * a, 4 * b, 4 * c, normal);
      if (area <= areas[facet]) continue;
      areas[facet] = area;
      for (let axis = 0; axis < 3; axis++) this.normals[3 * facet + axis] = normal[axis] / area;
    }
  }

  /** Must follow each insertion into the surface. */
  recordLatest(changed: IntList): void {
    const latest = this.facetsAt.push([]) - 1;
    for (const t of changed.view()) this.record(latest, this.surface.facetOf[t]);
  }

  /** The share of a hard side at which it matches a vertex that encroaches on it. */
  cutFor(side: number, encroacher: number): number {
    const corner = this.surface.sharedCorner(side, encroacher);
    const apex = corner >= 0 ? corner : this.nearerCorner(side, encroacher);
    return this.surface.cutFor(side, encroacher, apex).place;
  }

  /** Of the side's ends that are input vertices on a facet of the encroacher, the nearer; or -1. */
  private nearerCorner(side: number, encroacher: number): number {
    const { points, triangles, origins } = this.surface;
    const a = triangles[side];
    const b = triangles[nextCorner(side)];
    const distanceTo = (end: number): number =>
      origins[2 * end] < 0 && this.shareFacet(end, encroacher)
        ? distanceSquaredAt(points, 4 * end, 4 * encroacher)
        : Infinity;
    const [toA, toB] = [distanceTo(a), distanceTo(b)];
    return toA < toB ? a : toB < Infinity ? b : -1;
  }

  /** The middle of a hard side; beside a corner, the nearest sphere of a radius 2^k. */
  middleOf(side: number): number {
    const { triangles, origins } = this.surface;
    const startsAtCorner = origins[2 * triangles[side]] < 0;
    if (startsAtCorner === origins[2 * triangles[nextCorner(side)]] < 0) return 0.5;
    const length = Math.sqrt(this.surface.lengthSquaredOf(side));
    const share = 2 ** Math.round(Math.log2(length / 2)) / length;
    return startsAtCorner ? share : 1 - share;
  }

  /**
   * Proposes the vertex's image in the plane of triangle t, turned about the line in which its own
   * facet's plane meets that. Across a wall with parallel sides, this is its projection.
   */
  proposeImage(t: number, vertex: number): void {
    const { surface, normals } = this;
    const own = surface.facetOf[t];
    let other = own;
    let cosine = 0;
    for (const facet of this.facetsAt[vertex]) {
      const candidate = this.cosineBetween(own, facet);
      if (Math.abs(candidate) < Math.abs(cosine)) continue;
      other = facet;
      cosine = candidate;
    }
    const p = surface.points;
    const origin = surface.triangles[3 * t];
    let height = 0;
    for (let axis = 0; axis < 3; axis++) {
      height += normals[3 * own + axis] * (p[4 * vertex + axis] - p[4 * origin + axis]);
    }
    const drop = height / (1 + Math.abs(cosine));
    const sign = cosine < 0 ? -1 : 1;
    const along = (axis: number): number =>
      p[4 * vertex + axis] - drop * (normals[3 * own + axis] + sign * normals[3 * other + axis]);
    surface.propose(along(0), along(1), along(2));
  }

  /** If t joins a corner to a chord of a sphere about it, proposes the middle of that arc. */
  proposeOnArc(t: number): boolean {
    const { surface } = this;
    const { points, triangles, origins, kinds } = surface;
    for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
      const chord = nextCorner(corner);
      const apex = triangles[corner];
      const a = triangles[chord];
      const b = triangles[nextCorner(chord)];
      if (origins[2 * apex] >= 0 || kinds[apex] === Kind.Surface) continue;
      const radiusSquared = distanceSquaredAt(points, 4 * apex, 4 * a);
      const mismatch = distanceSquaredAt(points, 4 * apex, 4 * b) / radiusSquared - 1;
      if (!surface.isSoft(chord) || Math.abs(mismatch) > SAME_SHELL) continue;
      const middleSquared = radiusSquared - distanceSquaredAt(points, 4 * a, 4 * b) / 4;
      const share = 0.5 * Math.sqrt(radiusSquared / middleSquared);
      surface.proposeAmong(apex, a, b, share, share);
      return true;
    }
    return false;
  }

  private record(vertex: number, facet: number): void {
    if (!this.facetsAt[vertex].includes(facet)) this.facetsAt[vertex].push(facet);
  }

  private shareFacet(a: number, b: number): boolean {
    return this.facetsAt[a].some((facet) => this.facetsAt[b].includes(facet));
  }

  private cosineBetween(facet: number, other: number): number {
    const { normals } = this;
    let sum = 0;
    for (let axis = 0; axis < 3; axis++)
      sum += normals[3 * facet + axis] * normals[3 * other + axis];
    return sum;
  }
}
