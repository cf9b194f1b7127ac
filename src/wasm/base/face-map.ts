import { Ints, unfilled } from './arrays';
import { IntList } from './int-list';

/** The fields of an entry, after its three vertices. */
const enum Entry {
  Value = 3,
  Next = 4,
  Stride = 5,
}

/**
 * A table from oriented faces to non-negative integers. The three rotations of (a, b, c) are one
 * key, and (a, c, b) is another. Entries are chained by the sum of their vertices.
 */
export class FaceMap {
  private heads: Ints;
  private readonly entries: IntList;

  constructor(expected: i32 = 64) {
    this.heads = unfilled<i32>(1 << (32 - clz(expected))).fill(-1);
    this.entries = new IntList(Entry.Stride * expected);
  }

  /** Costs as much as the entries did, so one table serves millions of small cavities. */
  clear(): void {
    const entries = this.entries;
    for (let at = 0; at < entries.length; at += Entry.Stride) this.heads[this.chainOf(at)] = -1;
    entries.length = 0;
  }

  /** The value set last, or -1. */
  get(a: i32, b: i32, c: i32): i32 {
    const heads = this.heads;
    const data = this.entries.data;
    for (let at = heads[(a + b + c) & (heads.length - 1)]; at >= 0; at = data[at + Entry.Next]) {
      const p = data[at];
      const q = data[at + 1];
      const r = data[at + 2];
      const isSame =
        (p === a && q === b && r === c) ||
        (p === b && q === c && r === a) ||
        (p === c && q === a && r === b);
      if (isSame) return data[at + Entry.Value];
    }
    return -1;
  }

  set(a: i32, b: i32, c: i32, value: i32): void {
    const entries = this.entries;
    let at = entries.length;
    entries.push4(a, b, c, value);
    entries.push(-1);
    if (at === Entry.Stride * this.heads.length) {
      this.heads = unfilled<i32>(2 * this.heads.length).fill(-1);
      at = 0;
    }
    for (; at < entries.length; at += Entry.Stride) {
      const chain = this.chainOf(at);
      entries.data[at + Entry.Next] = this.heads[chain];
      this.heads[chain] = at;
    }
  }

  /** For the face of a tet opposite a corner, as `TetMesh` numbers them. */
  getAt(corners: Ints, face: i32): i32 {
    return this.get(corners[face ^ 1], corners[face ^ 2], corners[face ^ 3]);
  }

  setAt(corners: Ints, face: i32, value: i32): void {
    this.set(corners[face ^ 1], corners[face ^ 2], corners[face ^ 3], value);
  }

  @inline
  private chainOf(at: i32): i32 {
    const data = this.entries.data;
    return (data[at] + data[at + 1] + data[at + 2]) & (this.heads.length - 1);
  }
}
