import { LimitError } from '../src/base/errors.js';
import { shared, sharedCopy } from '../src/base/arrays.js';
import type { Box, Point } from '../src/geometry/box.js';
import { Batch, type SampleArrays, type SampleView } from '../src/refine/samples.js';
import { BoxIndex } from './box-index.js';
import { isOnSurface, Kind } from '../src/triangulation/vertex-kind.js';

/** Four values for each must have a 32-bit index. */
const MAX_SAMPLES = 2 ** 29 - 64;

interface Run {
  start: number;
  end: number;
  /** The place of the run's job in the order of all jobs. */
  order: number;
}

/**
 * Every committed sample. Only the coordinator writes here. Ids follow the order in which jobs
 * happen to finish, so nothing may depend on them: jobs read the runs in their jobs' order instead.
 */
export class SampleStore implements SampleArrays {
  points: Float64Array;
  kinds: Uint8Array;
  features: Int32Array;
  count = 0;
  private zeros = new Int32Array();
  private batchBoxes: Float64Array;
  private readonly runs: BoxIndex<Run>;

  /** Memory that is never touched costs nothing, so `expected` had best be generous. */
  constructor(extent: Box, expected: number) {
    const capacity = roundedCapacity(expected);
    this.points = shared(Float64Array, 4 * capacity);
    this.kinds = shared(Uint8Array, capacity);
    this.features = shared(Int32Array, capacity);
    this.batchBoxes = shared(Float64Array, 6 * (capacity >> Batch.Shift));
    this.runs = new BoxIndex(extent);
  }

  /** Commits samples that lie in the box, and returns the first one's id. */
  addRun(samples: SampleArrays, box: Box, order: number): number {
    const start = this.append(samples);
    if (this.count > start) {
      this.runs.add(box, { start, end: this.count, order });
      this.fitBatchBoxes(start);
    }
    return start;
  }

  /** Stores samples that no job will search for by place, and returns the first one's id. */
  append({ points, kinds, features }: SampleArrays): number {
    const start = this.count;
    this.count += kinds.length;
    if (this.count > this.kinds.length) this.grow();
    this.points.set(points, 4 * start);
    this.kinds.set(kinds, start);
    this.features.set(features, start);
    return start;
  }

  /** Moved samples can no longer be searched for by place. */
  move(ids: Int32Array, places: Float64Array): void {
    for (let i = 0; i < ids.length; i++) {
      for (let k = 0; k < 4; k++) this.points[4 * ids[i] + k] = places[4 * i + k];
    }
  }

  putOnSurface(id: number): void {
    if (isOnSurface(this.kinds[id])) return;
    this.kinds[id] = Kind.Surface;
    this.features[id] = 0;
  }

  /** A zero for each sample. Whoever uses it puts the zeros back before anyone else can. */
  scratch(): Int32Array {
    if (this.zeros.length < this.count) this.zeros = new Int32Array(this.kinds.length);
    return this.zeros.subarray(0, this.count);
  }

  /** The same, for good. */
  takeScratch(): Int32Array {
    const taken = this.scratch();
    this.zeros = new Int32Array();
    return taken;
  }

  arrays(): SampleArrays {
    return { points: this.points, kinds: this.kinds, features: this.features };
  }

  /** What a job needs to find the samples in a box. */
  view(box: Box): SampleView {
    const runs = this.runs.overlapping(box).sort((a, b) => a.order - b.order);
    const ranges = runs.flatMap(({ start, end }) => [start, end]);
    return { ...this.arrays(), batchBoxes: this.batchBoxes, runs: ranges };
  }

  pointOf(id: number): Point {
    return [this.points[4 * id], this.points[4 * id + 1], this.points[4 * id + 2]];
  }

  /** Running jobs keep the old arrays, which hold all that they may read. */
  private grow(): void {
    if (this.count > MAX_SAMPLES) {
      throw new LimitError(`The mesh needs over ${MAX_SAMPLES} vertices; choose a larger size.`);
    }
    const capacity = roundedCapacity(1.5 * this.count);
    this.points = sharedCopy(this.points, 4 * capacity);
    this.kinds = sharedCopy(this.kinds, capacity);
    this.features = sharedCopy(this.features, capacity);
    this.batchBoxes = sharedCopy(this.batchBoxes, 6 * (capacity >> Batch.Shift));
  }

  /** A box only ever grows, so a job that reads it meanwhile still finds its own samples. */
  private fitBatchBoxes(start: number): void {
    const { points, batchBoxes, count } = this;
    for (let batch = start >> Batch.Shift; batch << Batch.Shift < count; batch++) {
      const first = batch << Batch.Shift;
      const end = Math.min(count, first + (1 << Batch.Shift));
      for (let axis = 0; axis < 3; axis++) {
        let low = Infinity;
        let high = -Infinity;
        for (let at = 4 * first + axis; at < 4 * end; at += 4) {
          if (points[at] < low) low = points[at];
          if (points[at] > high) high = points[at];
        }
        batchBoxes[6 * batch + axis] = low;
        batchBoxes[6 * batch + axis + 3] = high;
      }
    }
  }
}

function roundedCapacity(count: number): number {
  return Math.min(MAX_SAMPLES, 64 * Math.ceil(count / 64 + 1));
}
