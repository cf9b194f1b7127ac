import { FloatList, IntList } from './arrays.js';

/** A binary heap of integers, from which the one with the largest key comes first. */
export class MaxHeap {
  private readonly keys = new FloatList();
  private readonly items = new IntList();

  get length(): number {
    return this.items.length;
  }

  /** The key of the item that `pop` would return. */
  get largest(): number {
    return this.keys.data[0];
  }

  push(key: number, item: number): void {
    this.keys.push(key);
    this.items.push(item);
    const keys = this.keys.data;
    const items = this.items.data;
    let at = this.length - 1;
    for (let parent = (at - 1) >> 1; at > 0 && keys[parent] < key; parent = (at - 1) >> 1) {
      keys[at] = keys[parent];
      items[at] = items[parent];
      at = parent;
    }
    keys[at] = key;
    items[at] = item;
  }

  pop(): number {
    const keys = this.keys.data;
    const items = this.items.data;
    const first = items[0];
    const last = (this.keys.length = --this.items.length);
    let at = 0;
    for (let child = 1; child < last; child = 2 * at + 1) {
      if (child + 1 < last && keys[child + 1] > keys[child]) child++;
      if (keys[child] <= keys[last]) break;
      keys[at] = keys[child];
      items[at] = items[child];
      at = child;
    }
    keys[at] = keys[last];
    items[at] = items[last];
    return first;
  }
}
