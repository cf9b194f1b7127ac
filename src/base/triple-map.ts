import { scramble3 } from './scramble.js';

/**
 * A hash table from three integers to a non-negative integer, mostly for edges. Clearing costs
 * nothing, so one table serves millions of small cavities.
 */
export class TripleMap {
  /** Per slot: the three keys and the value. */
  private slots: Int32Array;
  private stamps: Int32Array;
  private stamp = 1;
  private count = 0;

  constructor(expected = 64) {
    const capacity = 2 ** Math.ceil(Math.log2(2 * expected + 2));
    this.slots = new Int32Array(4 * capacity);
    this.stamps = new Int32Array(capacity);
  }

  clear(): void {
    this.stamp++;
    this.count = 0;
  }

  /** -1 if absent. */
  get(a: number, b: number, c: number): number {
    const slot = this.find(a, b, c);
    return this.stamps[slot] === this.stamp ? this.slots[4 * slot + 3] : -1;
  }

  /** Setting -1 removes the key. */
  set(a: number, b: number, c: number, value: number): void {
    if (2 * this.count >= this.stamps.length) this.grow();
    const slot = this.find(a, b, c);
    const slots = this.slots;
    if (this.stamps[slot] !== this.stamp) {
      this.stamps[slot] = this.stamp;
      this.count++;
      slots[4 * slot] = a;
      slots[4 * slot + 1] = b;
      slots[4 * slot + 2] = c;
    }
    slots[4 * slot + 3] = value;
  }

  /** An edge, in either direction. */
  getEdge(a: number, b: number): number {
    return a < b ? this.get(a, b, -1) : this.get(b, a, -1);
  }

  setEdge(a: number, b: number, value: number): void {
    this.set(Math.min(a, b), Math.max(a, b), -1, value);
  }

  private find(a: number, b: number, c: number): number {
    const { slots, stamps, stamp } = this;
    const mask = stamps.length - 1;
    let slot = scramble3(a, b, c) & mask;
    while (stamps[slot] === stamp) {
      if (slots[4 * slot] === a && slots[4 * slot + 1] === b && slots[4 * slot + 2] === c) break;
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private grow(): void {
    const { slots, stamps } = this;
    this.slots = new Int32Array(2 * slots.length);
    this.stamps = new Int32Array(2 * stamps.length);
    this.count = 0;
    for (let i = 0; i < stamps.length; i++) {
      if (stamps[i] !== this.stamp || slots[4 * i + 3] < 0) continue;
      this.set(slots[4 * i], slots[4 * i + 1], slots[4 * i + 2], slots[4 * i + 3]);
    }
  }
}
