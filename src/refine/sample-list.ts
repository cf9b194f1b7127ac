import { resized } from '../base/arrays.js';
import type { SampleArrays } from './samples.js';

/** The samples that one job makes. */
export class SampleList implements SampleArrays {
  points = new Float64Array(4 * 256);
  kinds = new Uint8Array(256);
  features = new Int32Array(256);
  count = 0;

  add(x: number, y: number, z: number, kind: number, feature: number, weight = 0): number {
    const index = this.count++;
    if (index === this.kinds.length) this.grow(2 * index);
    const points = this.points;
    points[4 * index] = x;
    points[4 * index + 1] = y;
    points[4 * index + 2] = z;
    points[4 * index + 3] = weight;
    this.kinds[index] = kind;
    this.features[index] = feature;
    return index;
  }

  private grow(capacity: number): void {
    this.points = resized(this.points, 4 * capacity);
    this.kinds = resized(this.kinds, capacity);
    this.features = resized(this.features, capacity);
  }

  /** Not shared: the collector does not count shared memory, and would let it pile up. */
  toArrays(): SampleArrays {
    return {
      points: this.points.slice(0, 4 * this.count),
      kinds: this.kinds.slice(0, this.count),
      features: this.features.slice(0, this.count),
    };
  }
}
