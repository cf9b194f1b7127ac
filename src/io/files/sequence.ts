import type { FileSection } from './file-section.js';

const BATCH = 1 << 17;

/** Writes step, 2 · step, … count · step, each added to `start`, as little-endian integers. */
export async function writeMultiples(
  section: FileSection,
  count: number,
  step: number,
  bytesEach: 4 | 8,
  start = 0,
): Promise<void> {
  const wordsEach = bytesEach / 4;
  const words = new Uint32Array(Math.min(count, BATCH) * wordsEach);
  for (let done = 0; done < count; done += BATCH) {
    const batch = words.subarray(0, Math.min(count - done, BATCH) * wordsEach);
    fillMultiples(batch, wordsEach, start + (done + 1) * step, step);
    await section.write(batch);
  }
}

/** Pairs of 32-bit words stand in for BigInt, which is far slower. */
function fillMultiples(words: Uint32Array, wordsEach: number, value: number, step: number): void {
  for (let at = 0; at < words.length; at += wordsEach, value += step) {
    words[at] = value;
    if (wordsEach === 2) words[at + 1] = value / 2 ** 32;
  }
}
