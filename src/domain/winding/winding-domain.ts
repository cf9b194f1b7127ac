import { FloatList } from '../../base/arrays.js';
import { boxAround, grown, NEIGHBOUR_STEPS, type Box } from '../../geometry/box.js';
import { Hit, newHits, type Domain } from '../domain.js';
import { FunctionSampler } from '../function/function-sampler.js';
import { setSegment } from '../../geometry/segment.js';
import { BoxTree } from '../../spatial/box-tree.js';
import { SurfaceDomain } from '../surface/surface-domain.js';
import { clampToTriangleBox, NearestPoint, triangleNormal } from '../../geometry/triangle.js';
import { smoothPart } from './winding-cells.js';
import { WindingField, type WindingDomainData } from './winding-field.js';
import { WindingWalk } from './winding-walk.js';

const SAMPLER_BLOCK = 3;
/** How far a point is drawn towards its triangle's centre, to be clear of the neighbours. */
const INSET = 1e-3;
/** To the faces and corners of a cube. */
const DIRECTIONS = NEIGHBOUR_STEPS.filter((step) => step.filter(Boolean).length % 2 === 1);

/**
 * The points where a faulty surface's winding number exceeds a half. The boundary consists of the
 * triangles that are not buried, and of the half level across holes. All of it is patch 0.
 */
export class WindingDomain implements Domain {
  readonly bounds: Box;
  private readonly field: WindingField;
  private readonly triangles: SurfaceDomain;
  private readonly unsure: BoxTree;
  private readonly walk: WindingWalk;
  private readonly nearest: NearestPoint;
  private readonly ray = new Float64Array(6);
  private readonly normal = new Float64Array(4);
  private readonly point = new Float64Array(Hit.Stride);
  private readonly found = newHits();

  constructor(private readonly data: WindingDomainData) {
    this.bounds = data.bounds;
    this.field = new WindingField(data);
    this.triangles = new SurfaceDomain({ ...data, kind: 'surface' });
    this.unsure = new BoxTree(data.unsure);
    this.walk = new WindingWalk(this.field, this.triangles, this.unsure, data.precision);
    this.nearest = new NearestPoint(data.vertices, data.triangles);
  }

  regionAt(x: number, y: number, z: number): number {
    return this.field.valueAt(x, y, z) < 0 ? 1 : 0;
  }

  crossings(ends: Float64Array, step: number, hits: Float64Array): number {
    return this.walk.crossings(ends, step, hits);
  }

  /** An estimate near holes and buried triangles. */
  isClear(x: number, y: number, z: number, radius: number): boolean {
    const isFar = this.triangles.isClear(x, y, z, radius);
    if (isFar && !this.unsure.anyInBox(boxAround(x, y, z, radius))) return true;
    if (!isFar && this.toTriangle(x, y, z, radius, this.found) < Infinity) return false;
    const region = this.regionAt(x, y, z);
    return DIRECTIONS.every(([dx, dy, dz]) => {
      const scale = radius / Math.sqrt(dx * dx + dy * dy + dz * dz);
      return this.regionAt(x + scale * dx, y + scale * dy, z + scale * dz) === region;
    });
  }

  mayTouch(box: Box): boolean {
    return this.triangles.mayTouch(box) || this.unsure.anyInBox(box);
  }

  sampleSurface(box: Box, spacing: number, hits: FloatList): void {
    if (this.unsure.anyInBox(grown(box, spacing))) {
      return new FunctionSampler(this, spacing, SAMPLER_BLOCK).sample(box, hits);
    }
    const all = new FloatList();
    this.triangles.sampleSurface(box, spacing, all);
    const { data } = all;
    for (let at = 0; at < all.length; at += Hit.Stride) {
      const [x, y, z] = [data[at], data[at + 1], data[at + 2]];
      if (this.toTriangle(x, y, z, this.data.precision, this.found) === Infinity) continue;
      hits.push4(x, y, z, 0);
    }
  }

  project(x: number, y: number, z: number, reach: number, hit: Float64Array): boolean {
    let best = this.toTriangle(x, y, z, reach, hit);
    const left = Math.min(best, reach);
    if (left > this.data.precision && this.unsure.anyInBox(boxAround(x, y, z, left))) {
      best = Math.min(best, this.alongRay(x, y, z, this.towardsHalf(x, y, z, reach), left, hit));
    }
    if (best < Infinity) return true;
    for (const direction of DIRECTIONS) {
      best = Math.min(best, this.alongRay(x, y, z, direction, Math.min(best, reach), hit));
    }
    return best < Infinity;
  }

  /** Writes the triangles' nearest point and returns its distance, if it is on the boundary. */
  private toTriangle(x: number, y: number, z: number, reach: number, hit: Float64Array): number {
    const { nearest, data } = this;
    nearest.start(x, y, z, reach);
    if (!this.field.bvh.findNearest(nearest) || !this.isExposed(nearest)) return Infinity;
    hit.set(nearest.point);
    hit[3] = 0;
    clampToTriangleBox(data.vertices, data.triangles, nearest.triangle, hit, 0);
    return Math.sqrt(nearest.squaredDistance);
  }

  private isExposed({ triangle, point: foot }: NearestPoint): boolean {
    const { normal: n, point: p } = this;
    const { vertices, triangles, precision } = this.data;
    triangleNormal(vertices, triangles, triangle, n);
    for (let axis = 0; axis < 3; axis++) {
      p[axis] = foot[axis];
      for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        p[axis] += (INSET / 3) * (vertices[3 * triangles[corner] + axis] - foot[axis]);
      }
      n[axis] *= precision / n[3];
    }
    const front = this.regionAt(p[0] + n[0], p[1] + n[1], p[2] + n[2]);
    return front !== this.regionAt(p[0] - n[0], p[1] - n[1], p[2] - n[2]);
  }

  /** The winding number's steepest way towards a half. */
  private towardsHalf(x: number, y: number, z: number, reach: number): number[] {
    const { exact } = this.field;
    const step = reach / 64;
    const here = exact.at(x, y, z);
    const around = [exact.at(x + step, y, z), exact.at(x, y + step, z), exact.at(x, y, z + step)];
    return around.map((value) => smoothPart(value - here) * (here > 0.5 ? -1 : 1));
  }

  /** Writes the ray's first crossing within reach and returns its distance, if there is one. */
  private alongRay(
    x: number,
    y: number,
    z: number,
    [dx, dy, dz]: number[],
    reach: number,
    hit: Float64Array,
  ): number {
    const { found } = this;
    const scale = reach / Math.hypot(dx, dy, dz);
    if (!(scale > 0 && scale < Infinity)) return Infinity;
    setSegment(this.ray, x, y, z, x + scale * dx, y + scale * dy, z + scale * dz);
    if (this.walk.crossings(this.ray, Infinity, found) === 0) return Infinity;
    for (let i = 0; i < Hit.Stride; i++) hit[i] = found[i];
    return Math.hypot(found[0] - x, found[1] - y, found[2] - z);
  }
}
