// All memory is scratch: nothing is freed until `releaseAll`, which frees everything.
import { outOfMemory } from '../host';

export type Ints = StaticArray<i32>;
export type Floats = StaticArray<f64>;
export type Bytes = StaticArray<u8>;

const PAGE_BITS: u64 = 16;
/** AssemblyScript's limit, less a header. */
const MAX_ARRAY_BYTES: u64 = (1 << 30) - 64;
/** Left free after each array, for the small objects that follow it. */
const HEADROOM: u64 = 1 << 16;

/** Memory from here on has never been used, so it holds zeros, and costs nothing until touched. */
let usedEnd: usize = 0;

const START = nextAddress();

function nextAddress(): usize {
  const address = heap.alloc(0);
  heap.free(address);
  return address;
}

export function isEmpty(): bool {
  return nextAddress() === START;
}

export function releaseAll(): void {
  usedEnd = max(usedEnd, nextAddress());
  heap.reset();
}

/** An array with whatever earlier jobs left in it. */
export function unfilled<T>(length: i32): StaticArray<T> {
  const bytes = u64(u32(length)) * sizeof<T>();
  if (bytes > MAX_ARRAY_BYTES) outOfMemory();
  const missing = i32((u64(nextAddress()) + bytes + HEADROOM) >> PAGE_BITS) + 1 - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) outOfMemory();
  return changetype<StaticArray<T>>(__new(usize(bytes), idof<StaticArray<T>>()));
}

export function zeros<T>(length: i32): StaticArray<T> {
  const array = unfilled<T>(length);
  const start = changetype<usize>(array);
  if (start < usedEnd) memory.fill(start, 0, min(usize(length) * sizeof<T>(), usedEnd - start));
  return array;
}

/** Copies `from` to the start of `to`, and returns that. */
export function copyInto<T>(to: StaticArray<T>, from: StaticArray<T>): StaticArray<T> {
  memory.copy(changetype<usize>(to), changetype<usize>(from), usize(from.length) * sizeof<T>());
  return to;
}

/** A copy of `array`, padded with zeros to `length`. The old one stays readable. */
export function resized<T>(array: StaticArray<T>, length: i32): StaticArray<T> {
  return copyInto<T>(zeros<T>(length), array);
}
