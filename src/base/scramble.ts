/** A well-mixed 32-bit hash: the finalizer of MurmurHash3. Nothing in the mesher is random. */
export function scramble(value: number): number {
  let h = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

export function scramble3(a: number, b: number, c: number): number {
  return scramble(
    Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x7feb352d) ^ Math.imul(c + 1, 0x2c1b3c6d),
  );
}

/** One of three numbers in (-1, 1) that a hash holds. */
export function jitter(hash: number, axis: number): number {
  return (((hash >>> (10 * axis)) & 1023) - 511.5) / 512;
}
