import { kernel, viewAt } from './instance.js';

/** The fields of the kernel's `IntList`. */
const enum Field {
  Data,
  Length,
  Capacity,
  Count,
}

/** An `IntList` or a `KernelList`. */
export interface Ints {
  readonly data: Int32Array;
  length: number;
  reserve(extra: number): void;
}

/** One of the kernel's lists, with the members of an `IntList`. */
export class KernelList implements Ints {
  private readonly fields: Int32Array;
  private viewed: Int32Array | undefined = undefined;
  private viewedAddress = 0;

  constructor(readonly address = kernel.newIntList()) {
    this.fields = viewAt(Int32Array, address, Field.Count);
  }

  get length(): number {
    return this.fields[Field.Length];
  }

  set length(length: number) {
    this.fields[Field.Length] = length;
  }

  get data(): Int32Array {
    return this.fields[Field.Data] === this.viewedAddress ? this.viewed! : this.viewAnew();
  }

  private viewAnew(): Int32Array {
    this.viewedAddress = this.fields[Field.Data];
    return (this.viewed = viewAt(Int32Array, this.viewedAddress, this.fields[Field.Capacity]));
  }

  reserve(extra: number): void {
    kernel.reserveInts(this.address, extra);
  }

  push(value: number): void {
    this.reserve(1);
    this.data[this.length++] = value;
  }

  push4(a: number, b: number, c: number, d: number): void {
    for (const value of [a, b, c, d]) this.push(value);
  }

  /** Takes the first so many values in place of its own, and returns its address. */
  assign(values: Int32Array, count = values.length): number {
    this.length = 0;
    this.reserve(count);
    this.data.set(count < values.length ? values.subarray(0, count) : values);
    this.length = count;
    return this.address;
  }

  copyTo(out: Ints): void {
    const { data, length } = this;
    out.length = 0;
    out.reserve(length);
    const to = out.data;
    for (let i = 0; i < length; i++) to[i] = data[i];
    out.length = length;
  }

  /** Valid until the list next changes. */
  view(): Int32Array {
    return this.data.subarray(0, this.length);
  }
}
