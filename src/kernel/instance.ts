// This thread's instance of the kernel, and its scratch memory.
import type { KernelExports } from './exports.js';
import { instantiate } from './instantiate.js';
import { kernelModule } from './module.js';

/** What src/wasm/host.ts asks of the object that stands for one of the kernel's. */
interface Host {
  growVertices(capacity: number): void;
  growTets(capacity: number): void;
  orientExactly(a: number, b: number, c: number, d: number): number;
  powerExactly(a: number, b: number, c: number, d: number, e: number): number;
  mayFlip(a: number, b: number, c: number, d: number): boolean;
  mayRemove(a: number, b: number): boolean;
  edgeCost(a: number, b: number): number;
  faceCost(a: number, b: number, c: number): number;
  project(vertex: number, reach: number): boolean;
  isClear(x: number, y: number, z: number, radius: number): boolean;
  toleranceAt(vertex: number): number;
}

/** The memory cannot shrink, so a thread lets go of one that a job has made larger than this. */
const MAX_KEPT_BYTES = 2 ** 26;

const hosts = new Map<number, Host>();
const hostAt = (address: number): Host => hosts.get(address)!;

const IMPORTS: {
  [Name in keyof Host]: (at: number, ...rest: Parameters<Host[Name]>) => ReturnType<Host[Name]>;
} = {
  // A mesh that only the kernel uses has no host.
  growVertices: (at, capacity) => hosts.get(at)?.growVertices(capacity),
  growTets: (at, capacity) => hosts.get(at)?.growTets(capacity),
  orientExactly: (at, a, b, c, d) => hostAt(at).orientExactly(a, b, c, d),
  powerExactly: (at, a, b, c, d, e) => hostAt(at).powerExactly(a, b, c, d, e),
  mayFlip: (at, a, b, c, d) => hostAt(at).mayFlip(a, b, c, d),
  mayRemove: (at, a, b) => hostAt(at).mayRemove(a, b),
  edgeCost: (at, a, b) => hostAt(at).edgeCost(a, b),
  faceCost: (at, a, b, c) => hostAt(at).faceCost(a, b, c),
  project: (at, vertex, reach) => hostAt(at).project(vertex, reach),
  isClear: (at, x, y, z, radius) => hostAt(at).isClear(x, y, z, radius),
  toleranceAt: (at, vertex) => hostAt(at).toleranceAt(vertex),
};

/** Set from `openKernel` on. */
export let kernel: KernelExports;
let memory: WebAssembly.Memory | undefined;

export function openKernel(): KernelExports {
  if (memory) return kernel;
  const exports = instantiate(kernelModule(), { host: IMPORTS });
  memory = exports.memory as WebAssembly.Memory;
  // V8 keeps the exports in a hash table, but gives a prototype's members fixed places.
  return (kernel = Object.create({ ...exports }));
}

/** Lets the kernel's object at this address call back. Returns the address. */
export function answerFor(address: number, host: object): number {
  hosts.set(address, host as Host);
  return address;
}

/** Ends every object of the kernel on this thread. Nothing may use one, or its arrays, again. */
export function releaseScratch(): void {
  if (!memory) return;
  hosts.clear();
  if (memory.buffer.byteLength <= MAX_KEPT_BYTES) return kernel.releaseAll();
  memory = kernel = undefined!;
  // V8 does not count shared memory, and would not hurry to collect it. It does count this buffer,
  // which is never touched, and so costs nothing.
  new ArrayBuffer(2 * MAX_KEPT_BYTES);
}

/** For work that may run outside any job. It frees what it used, unless a mesh was there before. */
export function withScratch<T>(work: () => T): T {
  const wasEmpty = openKernel().isEmpty();
  try {
    return work();
  } finally {
    if (wasEmpty) releaseScratch();
  }
}

type View = Float64Array | Int32Array | Uint16Array | Uint8Array;
interface ViewType<T> {
  new (buffer: ArrayBuffer, offset: number, length: number): T;
  BYTES_PER_ELEMENT: number;
}

export function viewAt<T extends View>(type: ViewType<T>, address: number, length: number): T {
  return new type(memory!.buffer, address >>> 0, length);
}

/** Zeros in scratch memory. The array's `byteOffset` is its address. */
export function scratchArray<T extends View>(type: ViewType<T>, length: number): T {
  const bytes = Math.min(length * type.BYTES_PER_ELEMENT, 2 ** 31 - 1);
  return viewAt(type, kernel.allocate(bytes), length);
}

/** A copy of `array` in scratch memory, padded with zeros to `length`. */
export function scratchCopy<T extends View>(array: T, length = array.length): T {
  const copy = scratchArray(array.constructor as ViewType<T>, length);
  copy.set(array);
  return copy;
}
