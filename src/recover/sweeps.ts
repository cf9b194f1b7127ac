import type { IntList } from '../base/arrays.js';

/** Tests the `first` items, or so many, then those that the tests list as `changed`, until none are. */
export function sweepUntilQuiet(
  first: Int32Array | number,
  changed: IntList,
  test: (i: number) => void,
): void {
  let batch = typeof first === 'number' ? new Int32Array(first).map((_, i) => i) : first;
  while (batch.length > 0) {
    changed.length = 0;
    for (let i = 0; i < batch.length; i++) {
      if (i === 0 || batch[i] !== batch[i - 1]) test(batch[i]);
    }
    batch = changed.copy().sort();
  }
}
