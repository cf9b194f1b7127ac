import { IntList, type FloatList } from '../../base/arrays.js';
import type { Box } from '../../geometry/box.js';
import type { LinkedSurface } from '../../surface/surface.js';
import { Bvh, type BvhData } from '../../spatial/bvh.js';
import { Hit, type Domain } from '../domain.js';
import { SegmentProbe } from '../../geometry/segment-probe.js';
import { copySegment } from '../../geometry/segment.js';
import { SurfaceSampler } from './surface-sampler.js';
import { clampToTriangleBox, NearestPoint } from '../../geometry/triangle.js';
import type { VoxelGridData } from './voxels/voxel-grid.js';
import { VoxelIndex } from './voxels/voxel-index.js';

export interface SurfaceDomainData extends LinkedSurface {
  kind: 'surface';
  /** The smallest box round the vertices. */
  bounds: Box;
  bvh: BvhData;
  grid: VoxelGridData;
  /** The patch of each triangle; all 0 until creases have been found. */
  patchOf: Int32Array;
  /** Whether it is open, and encloses nothing. */
  isSheet?: boolean;
  /** As in `PreparedSurface`. */
  regionMasks?: Uint16Array;
}

/**
 * The points from which a ray crosses a surface an odd number of times, so nested shells alternate
 * whatever their orientation. The surface must have no open edges, unless it is a complex: then
 * the region is the XOR of the region masks of the triangles that the ray crosses.
 */
export class SurfaceDomain implements Domain {
  readonly bounds: Box;
  private readonly bvh: Bvh;
  private readonly grid: VoxelIndex;
  private readonly probe: SegmentProbe;
  private readonly nearest: NearestPoint;
  private readonly candidates = new IntList();
  private readonly point = new Float64Array(3);
  /** How far along the segment each hit lies. */
  private readonly fractions = new Float64Array(Hit.MaxCount);

  constructor(private readonly data: SurfaceDomainData) {
    this.bounds = data.bounds;
    this.bvh = new Bvh(data, data.bvh);
    this.grid = new VoxelIndex(data.grid);
    this.probe = new SegmentProbe(data.vertices, data.triangles);
    this.nearest = new NearestPoint(data.vertices, data.triangles);
  }

  regionAt(x: number, y: number, z: number): number {
    const cell = this.grid.cellAt(x, y, z);
    if (cell < 0) return 0;
    const label = this.grid.cells[cell];
    const { regions } = this.data.grid;
    const central = regions ? regions[cell] : label & 1;
    if (label > 1) return central;
    const ends = this.probe.ends;
    ends[0] = x;
    ends[1] = y;
    ends[2] = z;
    return central ^ this.regionMaskToCentre(cell);
  }

  crossings(ends: Float64Array, _step: number, hits: Float64Array): number {
    const { probe, candidates } = this;
    copySegment(ends, probe.ends);
    candidates.length = 0;
    if (!this.grid.collectAlong(probe.ends, candidates)) {
      candidates.length = 0;
      this.bvh.collectAlong(probe.ends, candidates);
    }
    let count = 0;
    for (let i = 0; i < candidates.length; i++) {
      const t = candidates.data[i];
      if (probe.crosses(t)) count = this.insertHit(t, hits, count);
    }
    return count;
  }

  isClear(x: number, y: number, z: number, radius: number): boolean {
    const grid = this.grid;
    if (radius < grid.clearance(grid.cellAt(x, y, z))) return true;
    this.nearest.start(x, y, z, radius);
    return !this.searchBall(true);
  }

  mayTouch(box: Box): boolean {
    return this.bvh.anyInBox(box);
  }

  sampleSurface(box: Box, spacing: number, hits: FloatList): void {
    new SurfaceSampler(this.data, this.bvh, this.bounds, spacing).sample(box, hits);
  }

  project(x: number, y: number, z: number, reach: number, hit: Float64Array): boolean {
    const { nearest, data } = this;
    nearest.start(x, y, z, reach);
    if (!this.searchBall(false)) return false;
    for (let axis = 0; axis < 3; axis++) hit[axis] = nearest.point[axis];
    hit[3] = data.patchOf[nearest.triangle];
    clampToTriangleBox(data.vertices, data.triangles, nearest.triangle, hit, 0);
    return true;
  }

  private searchBall(firstWillDo: boolean): boolean {
    const { nearest, bvh } = this;
    if (this.grid.searchBall(nearest, firstWillDo)) return nearest.triangle >= 0;
    return firstWillDo ? bvh.anyWithin(nearest) : bvh.findNearest(nearest);
  }

  /** The XOR of the region masks crossed from the probe's start to the centre of its cell. */
  private regionMaskToCentre(cell: number): number {
    const { probe, candidates } = this;
    candidates.length = 0;
    if (!this.grid.collectToCentre(cell, probe.ends, candidates)) {
      this.bvh.collectAlong(probe.ends, candidates);
    }
    const { regionMasks } = this.data;
    let regionMask = 0;
    for (let i = 0; i < candidates.length; i++) {
      const t = candidates.data[i];
      if (probe.crosses(t)) regionMask ^= regionMasks ? regionMasks[t] : 1;
    }
    return regionMask;
  }

  /** Keeps the hits in order along the segment, dropping the farthest when they are full. */
  private insertHit(t: number, hits: Float64Array, count: number): number {
    const { probe, point, fractions } = this;
    probe.locate(t, point, 0);
    let place = count;
    for (; place > 0 && fractions[place - 1] > probe.fraction; place--) {
      if (place === Hit.MaxCount) continue;
      fractions[place] = fractions[place - 1];
      hits.copyWithin(Hit.Stride * place, Hit.Stride * (place - 1), Hit.Stride * place);
    }
    if (place === Hit.MaxCount) return count;
    fractions[place] = probe.fraction;
    for (let axis = 0; axis < 3; axis++) hits[Hit.Stride * place + axis] = point[axis];
    hits[Hit.Stride * place + 3] = this.data.patchOf[t];
    return Math.min(count + 1, Hit.MaxCount);
  }
}
