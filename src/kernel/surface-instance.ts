// One call's instance of the surface kernel, which is dropped with its memory when the call ends.
import { orient2d } from 'robust-predicates';
import { sharedCopy } from '../base/arrays.js';
import { instantiate } from './instantiate.js';
import { BINARY } from './surface-binary.js';
import type { KernelExports, KernelVariable } from './surface-exports.js';

type Column = Float64Array | Float32Array | Int32Array | Uint16Array | Uint8Array;
type ColumnType<T> = new (buffer: ArrayBuffer, at: number, length: number) => T;

/** V8 shares the machine code of equal modules between threads. */
let compiled: WebAssembly.Module | undefined;

export class SurfaceKernel {
  readonly calls: KernelExports;
  private readonly exports: Record<string, unknown>;

  constructor() {
    compiled ??= new WebAssembly.Module(Buffer.from(BINARY, 'base64'));
    this.exports = instantiate(compiled, { predicates: { orient2d } });
    this.calls = this.exports as unknown as KernelExports;
  }

  /** The value of one of the kernel's variables. That of an array is its address. */
  valueOf(name: KernelVariable): number {
    return (this.exports[name] as { value: number }).value >>> 0;
  }

  /** The start of one of the kernel's arrays. Valid until the next call. */
  view<T extends Column>(type: ColumnType<T>, name: KernelVariable, length: number): T {
    const { buffer } = this.exports.memory as WebAssembly.Memory;
    return new type(buffer, this.valueOf(name), length);
  }

  /** A copy of the same, on a shared buffer. */
  share<T extends Column>(type: ColumnType<T>, name: KernelVariable, length: number): T {
    return sharedCopy(this.view(type, name, length));
  }

  /** A view again, for an array of the type of `like`. */
  viewLike<T extends Column>(like: T, name: KernelVariable, length: number): T {
    return this.view(like.constructor as ColumnType<T>, name, length);
  }

  /** Fills the kernel's arrays of these names. */
  write(arrays: Partial<Record<KernelVariable, Column>>): void {
    for (const [name, values] of Object.entries(arrays)) {
      this.viewLike(values, name as KernelVariable, values.length).set(values);
    }
  }

  setReference({ vertices, triangles }: { vertices: Float64Array; triangles: Int32Array }): void {
    this.calls.openReference(vertices.length / 3, triangles.length / 3);
    this.write({ referenceVertices: vertices, referenceTriangles: triangles });
  }

  /** The triangles that edits have left, from `from` on. */
  listTriangles(from: number): Int32Array {
    const count = this.valueOf('triangleCount');
    const triangles = this.view(Int32Array, 'triangles', 3 * count);
    const alive = new Int32Array(count);
    let length = 0;
    for (let t = from; t < count; t++) {
      if (triangles[3 * t] >= 0) alive[length++] = t;
    }
    return alive.subarray(0, length);
  }
}
