/** A seeded generator of numbers in [0, 1), by Marsaglia's xorshift. */
export function randomNumbers(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  const next = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state >>> 0;
  };
  // Two draws fill the whole mantissa, so that arithmetic on the result rounds.
  return () => ((next() >>> 5) * 2 ** 26 + (next() >>> 6)) / 2 ** 53;
}

/** A point in the cube from -reach to reach. */
export function randomPoint(random, reach = 1) {
  return [0, 1, 2].map(() => reach * (2 * random() - 1));
}

export function shuffled(random, items) {
  const keyed = items.map((item) => [random(), item]);
  return keyed.sort((a, b) => a[0] - b[0]).map(([, item]) => item);
}
