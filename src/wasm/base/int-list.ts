import { copyInto, Ints, unfilled, zeros } from './arrays';

/** A growable list of integers. JavaScript's `KernelList` reads the fields, in this order. */
export class IntList {
  data: Ints;
  length: i32 = 0;
  capacity: i32;

  constructor(capacity: i32 = 64) {
    this.data = zeros<i32>(capacity);
    this.capacity = capacity;
  }

  @inline
  push(value: i32): void {
    const at = this.length;
    if (at === this.capacity) this.grow(1);
    this.data[at] = value;
    this.length = at + 1;
  }

  push2(a: i32, b: i32): void {
    this.push(a);
    this.push(b);
  }

  push3(a: i32, b: i32, c: i32): void {
    this.push(a);
    this.push(b);
    this.push(c);
  }

  @inline
  push4(a: i32, b: i32, c: i32, d: i32): void {
    this.reserve(4);
    const at = this.length;
    const data = this.data;
    data[at] = a;
    data[at + 1] = b;
    data[at + 2] = c;
    data[at + 3] = d;
    this.length = at + 4;
  }

  @inline
  pop(): i32 {
    return this.data[--this.length];
  }

  /** Makes room for `extra` more values. */
  @inline
  reserve(extra: i32): void {
    if (this.length + extra > this.capacity) this.grow(extra);
  }

  private grow(extra: i32): void {
    this.capacity = 2 * (this.length + extra);
    this.data = copyInto<i32>(unfilled<i32>(this.capacity), this.data);
  }

  indexOf(value: i32): i32 {
    const data = this.data;
    for (let i = 0, length = this.length; i < length; i++) {
      if (data[i] === value) return i;
    }
    return -1;
  }
}
