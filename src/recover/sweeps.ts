import type { IntList } from '../base/arrays.js';

/** Tests the first `count` items, then those that the tests list as `changed`, until none are. */
export function sweepUntilQuiet(count: number, changed: IntList, test: (i: number) => void): void {
  let batch: Int32Array = new Int32Array(count).map((_, i) => i);
  while (batch.length > 0) {
    changed.length = 0;
    for (let i = 0; i < batch.length; i++) {
      if (i === 0 || batch[i] !== batch[i - 1]) test(batch[i]);
    }
    batch = changed.copy().sort();
  }
}
