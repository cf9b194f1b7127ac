import { IntList } from '../base/arrays.js';
import { holds, type Box } from '../geometry/box.js';
import { Kind } from '../triangulation/vertex-kind.js';

export interface SampleArrays {
  /** x, y, z and weight. */
  points: Float64Array;
  kinds: Uint8Array;
  /** The region of an interior sample; the patch, crease or corner of one on the surface. */
  features: Int32Array;
}

/** Samples are stored in batches of 2^Shift, each with a box, so that a search skips most. */
export const enum Batch {
  Shift = 6,
}

/** The committed samples, as a job sees them. A sample's id is its index. */
export interface SampleView extends SampleArrays {
  batchBoxes: Float64Array;
  /** The first id and the end of each run of samples that the job may read, in a fixed order. */
  runs: number[];
}

/** The ids of the living samples in a box. */
export function samplesWithin(samples: SampleView, box: Box): Int32Array {
  const { points, kinds, batchBoxes, runs } = samples;
  const found = new IntList(4096);
  for (let run = 0; run < runs.length; run += 2) {
    for (let id = runs[run]; id < runs[run + 1];) {
      const batch = id >> Batch.Shift;
      const end = Math.min(runs[run + 1], (batch + 1) << Batch.Shift);
      let near = true;
      let isWithin = true;
      for (let axis = 0; axis < 3; axis++) {
        near &&= batchBoxes[6 * batch + axis] <= box[axis + 3];
        near &&= batchBoxes[6 * batch + axis + 3] >= box[axis];
        isWithin &&= batchBoxes[6 * batch + axis] >= box[axis];
        isWithin &&= batchBoxes[6 * batch + axis + 3] < box[axis + 3];
      }
      for (; near && id < end; id++) {
        const inside =
          isWithin || holds(box, points[4 * id], points[4 * id + 1], points[4 * id + 2]);
        if (inside && kinds[id] !== Kind.Deleted) found.push(id);
      }
      id = end;
    }
  }
  return found.view();
}
