import type { Point } from '../../geometry/box.js';
import type { TriangleSurface } from '../../surface/surface.js';
import { Hit, newHits, type Domain } from '../domain.js';
import { triangleNormal } from '../../geometry/triangle.js';
import { segmentBetween } from '../../geometry/segment.js';

/** Questions to a domain along the normal through a triangle's centroid, by height above it. */
export class NormalProbe {
  private readonly centroid = new Float64Array(3);
  private readonly normal = new Float64Array(4);
  private readonly hits = newHits();

  constructor(
    private readonly surface: TriangleSurface,
    private readonly domain: Domain,
  ) {}

  /** False if the triangle is too thin for its normal to be computed. */
  moveTo(t: number): boolean {
    const { centroid, normal } = this;
    const { vertices, triangles } = this.surface;
    triangleNormal(vertices, triangles, t, normal);
    centroid.fill(0);
    for (let axis = 0; axis < 3; axis++) {
      for (let i = 0; i < 3; i++) centroid[axis] += vertices[3 * triangles[3 * t + i] + axis] / 3;
      normal[axis] /= normal[3];
    }
    return normal[3] > 0;
  }

  pointAt(height: number): Point {
    const { centroid: c, normal: n } = this;
    return [c[0] + height * n[0], c[1] + height * n[1], c[2] + height * n[2]];
  }

  regionAt(height: number): number {
    return this.domain.regionAt(...this.pointAt(height));
  }

  isSolidAt(height: number): boolean {
    return this.regionAt(height) !== 0;
  }

  /** The heights of the surface within `reach` on either side, ascending, the triangle's included. */
  crossings(reach: number): number[] {
    const { centroid, normal, hits } = this;
    const ends = segmentBetween(this.pointAt(-reach), this.pointAt(reach));
    const count = this.domain.crossings(ends, reach, hits);
    const heights: number[] = [];
    for (let at = 0; at < Hit.Stride * count; at += Hit.Stride) {
      let height = 0;
      for (let axis = 0; axis < 3; axis++)
        height += (hits[at + axis] - centroid[axis]) * normal[axis];
      heights.push(height);
    }
    return heights;
  }
}
