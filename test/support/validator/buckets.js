/** A counting sort of the items 0 to `itemCount` - 1. Returns a function from key to its items. */
export function bucketsBy(itemCount, keyCount, keyOf) {
  const starts = new Int32Array(keyCount + 1);
  for (let item = 0; item < itemCount; item++) starts[keyOf(item) + 1]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];

  const items = new Int32Array(itemCount);
  const next = starts.slice();
  for (let item = 0; item < itemCount; item++) items[next[keyOf(item)]++] = item;
  return (key) => items.subarray(starts[key], starts[key + 1]);
}
