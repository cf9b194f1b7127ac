/** Lists items by an integer key, in ascending order, as linked lists in two flat arrays. */
export class Buckets {
  /** The lowest item under each key, or -1. */
  readonly first: Int32Array;
  /** For each item, the next one under the same key, or -1. */
  readonly next: Int32Array;

  constructor(keyCount: number, keys: ArrayLike<number>) {
    this.first = new Int32Array(keyCount).fill(-1);
    this.next = new Int32Array(keys.length);
    for (let item = keys.length - 1; item >= 0; item--) {
      this.next[item] = this.first[keys[item]];
      this.first[keys[item]] = item;
    }
  }
}
