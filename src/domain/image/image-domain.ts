import type { FloatList } from '../../base/arrays.js';
import { centreOf, diagonalOf, grown, type Box } from '../../geometry/box.js';
import { Hit, type Domain } from '../domain.js';
import { FunctionDomain } from '../function/function-domain.js';
import { FunctionSampler } from '../function/function-sampler.js';
import { RootFinder } from '../function/root-finder.js';
import { BLOCK_BITS, type ImageDomainData } from './image-data.js';
import { LabelField } from './label-field.js';

/** In voxels: segments are probed so closely that a layer of single voxels is not stepped over. */
const PROBE_STEP = 0.7;
const SAMPLER_BLOCK = 8;

/** The labels of an image, with smooth interfaces. */
export class ImageDomain implements Domain {
  readonly bounds: Box;
  private readonly field: LabelField;
  /** The label whose surface `roots` and `solid` see. Each query sets it first. */
  private own = 0;
  private readonly roots: RootFinder;
  private readonly solid: FunctionDomain;
  /** The most that each index changes over a unit of length. */
  private readonly rates: Float64Array;
  /** The least and greatest indices of the cells that a query covers. */
  private readonly cells = new Int32Array(6);

  constructor(private readonly data: ImageDomainData) {
    const { bounds, toGrid } = data;
    const field = (this.field = new LabelField(data));
    const depth = (x: number, y: number, z: number): number => {
      field.locate(x, y, z);
      return field.depthIn(this.own);
    };
    this.bounds = bounds;
    this.roots = new RootFinder(depth);
    // The outside is a label too, and must not end within the reach of any query.
    this.solid = new FunctionDomain(grown(bounds, 100 * diagonalOf(bounds)), depth);
    this.rates = new Float64Array(3).map((_, n) =>
      Math.hypot(toGrid[n], toGrid[3 + n], toGrid[6 + n]),
    );
  }

  regionAt(x: number, y: number, z: number): number {
    this.field.locate(x, y, z);
    return this.field.label();
  }

  crossings(ends: Float64Array, step: number, hits: Float64Array): number {
    const { field, roots } = this;
    let x = ends[0];
    let y = ends[1];
    let z = ends[2];
    const dx = ends[3] - x;
    const dy = ends[4] - y;
    const dz = ends[5] - z;
    const length = Math.sqrt(dx * dx + dy * dy + dz * dz);
    const probes = Math.ceil(Math.max(1, length / step, this.voxelsAlong(dx, dy, dz) / PROBE_STEP));
    let count = 0;
    let label = this.regionAt(x, y, z);
    for (let probe = 1; probe <= probes && count < Hit.MaxCount; probe++) {
      const remaining = (probes - probe) / probes;
      const nextX = ends[3] - remaining * dx;
      const nextY = ends[4] - remaining * dy;
      const nextZ = ends[5] - remaining * dz;
      const next = this.regionAt(nextX, nextY, nextZ);
      if (next !== label) {
        this.own = label;
        roots.setEnd(1, nextX, nextY, nextZ, Math.max(0, field.depthIn(label)));
        field.locate(x, y, z);
        roots.setEnd(0, x, y, z, field.depthIn(label));
        roots.solve(hits, Hit.Stride * count++);
      }
      label = next;
      x = nextX;
      y = nextY;
      z = nextZ;
    }
    return count;
  }

  /** Certain unless the ball ends within a voxel of the surface; there it is an estimate. */
  isClear(x: number, y: number, z: number, radius: number): boolean {
    const { field, rates } = this;
    field.locate(x, y, z);
    for (let axis = 0; axis < 3; axis++) this.cover(axis, radius * rates[axis]);
    if (!this.coversInterface()) return true;
    this.own = field.label();
    const nearest = this.nearestOtherLabel();
    if (nearest === Infinity) return true;
    return nearest > radius * radius && this.solid.isClear(x, y, z, radius);
  }

  mayTouch(box: Box): boolean {
    const { toGrid } = this.data;
    this.field.locate(...centreOf(box));
    for (let axis = 0; axis < 3; axis++) {
      let width = 0;
      for (let n = 0; n < 3; n++) width += Math.abs(toGrid[3 * n + axis]) * (box[n + 3] - box[n]);
      this.cover(axis, width / 2);
    }
    return this.coversInterface();
  }

  sampleSurface(box: Box, spacing: number, hits: FloatList): void {
    new FunctionSampler(this, spacing, SAMPLER_BLOCK).sample(box, hits);
  }

  project(x: number, y: number, z: number, reach: number, hit: Float64Array): boolean {
    this.own = this.regionAt(x, y, z);
    return this.solid.project(x, y, z, reach, hit);
  }

  private voxelsAlong(dx: number, dy: number, dz: number): number {
    const m = this.data.toGrid;
    return Math.max(
      Math.abs(m[0] * dx + m[3] * dy + m[6] * dz),
      Math.abs(m[1] * dx + m[4] * dy + m[7] * dz),
      Math.abs(m[2] * dx + m[5] * dy + m[8] * dz),
    );
  }

  /** Sets `cells` along one axis, round the point last located. */
  private cover(axis: number, reach: number): void {
    const centre = this.field.place[axis];
    const last = this.data.counts[axis] - 2;
    this.cells[axis] = Math.min(Math.max(centre - reach, 0), last);
    this.cells[axis + 3] = Math.min(Math.max(centre + reach, 0), last);
  }

  private coversInterface(): boolean {
    const { cells } = this;
    const { distances, blockCounts } = this.data;
    for (let k = cells[2] >> BLOCK_BITS; k <= cells[5] >> BLOCK_BITS; k++) {
      for (let j = cells[1] >> BLOCK_BITS; j <= cells[4] >> BLOCK_BITS; j++) {
        const row = (k * blockCounts[1] + j) * blockCounts[0];
        for (let i = cells[0] >> BLOCK_BITS; i <= cells[3] >> BLOCK_BITS; i += distances[row + i]) {
          if (distances[row + i] === 0) return true;
        }
      }
    }
    return false;
  }

  /** The squared distance to the nearest corner of the covered cells that has another label. */
  private nearestOtherLabel(): number {
    const { cells, own } = this;
    const { labels, counts, toWorld: m } = this.data;
    const { place } = this.field;
    let nearest = Infinity;
    for (let k = cells[2]; k <= cells[5] + 1; k++) {
      for (let j = cells[1]; j <= cells[4] + 1; j++) {
        const row = (k * counts[1] + j) * counts[0];
        for (let i = cells[0]; i <= cells[3] + 1; i++) {
          if (labels[row + i] === own) continue;
          const u = i - place[0];
          const v = j - place[1];
          const w = k - place[2];
          const x = m[0] * u + m[3] * v + m[6] * w;
          const y = m[1] * u + m[4] * v + m[7] * w;
          const z = m[2] * u + m[5] * v + m[8] * w;
          nearest = Math.min(nearest, x * x + y * y + z * z);
        }
      }
    }
    return nearest;
  }
}
