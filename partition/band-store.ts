import { shared, sharedCopy } from '../src/base/arrays.js';
import type { BandSamples } from '../src/recover/band-samples.js';
import { renumberAdded } from '../src/triangulation/block.js';
import type { SampleStore } from './sample-store.js';

/** Adds to a store what the band knows of its samples. The core's entries are never touched. */
export class BandStore {
  private spacings: Float64Array = shared(Float64Array, 0);
  private origins: Int32Array = shared(Int32Array, 0);

  constructor(readonly store: SampleStore) {}

  /** Returns the first one's id. */
  append(added: BandSamples): number {
    const first = this.store.append(added);
    const { spacings, origins } = this.arrays();
    renumberAdded(added.origins, first);
    spacings.set(added.spacings, first);
    origins.set(added.origins, 2 * first);
    return first;
  }

  arrays(): BandSamples {
    const capacity = this.store.kinds.length;
    if (this.spacings.length < capacity) {
      this.spacings = sharedCopy(this.spacings, capacity);
      this.origins = sharedCopy(this.origins, 2 * capacity);
    }
    return { ...this.store.arrays(), spacings: this.spacings, origins: this.origins };
  }
}
