/** The indices of positive values by binary order of magnitude, which takes linear time. */
export function largestFirst(values: Float64Array): Int32Array {
  const words = new Int32Array(values.buffer);
  const rankOf = (i: number): number => 2047 - ((words[2 * i + 1] >> 20) & 2047);
  const starts = new Int32Array(2049);
  for (let i = 0; i < values.length; i++) starts[rankOf(i) + 1]++;
  for (let rank = 1; rank < starts.length; rank++) starts[rank] += starts[rank - 1];
  const order = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) order[starts[rankOf(i)]++] = i;
  return order;
}
