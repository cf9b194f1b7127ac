import type { FileHandle } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import { throwIfAborted } from '../../base/errors.js';

/** Small enough that an abort is seen soon on a slow disk. */
const MAX_WRITE_BYTES = 1 << 21;
const MAX_BUSY_MS = 10;

export function bytesOf(data: ArrayBufferView): Uint8Array {
  return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
}

/** A file that is written at chosen positions, so that one pass over a mesh fills many parts. */
export class OutputFile {
  /** The first byte that has not been given to any part. */
  private end = 0;
  private busySince = performance.now();

  constructor(
    private readonly handle: FileHandle,
    private readonly signal?: AbortSignal,
  ) {}

  /** Sets the next `size` bytes aside, and returns where they start. */
  reserve(size: number): number {
    this.end += size;
    return this.end - size;
  }

  async append(data: string | ArrayBufferView): Promise<void> {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    await this.writeAt(this.reserve(bytes.byteLength), bytes);
  }

  async writeAt(position: number, data: ArrayBufferView): Promise<void> {
    const bytes = bytesOf(data);
    for (let done = 0; done < bytes.length;) {
      const size = Math.min(bytes.length - done, MAX_WRITE_BYTES);
      done += (await this.handle.write(bytes, done, size, position + done)).bytesWritten;
      this.busySince = performance.now();
      throwIfAborted(this.signal);
    }
  }

  /** Lets an abort arrive during work that goes on for long without writing. */
  async checkpoint(): Promise<void> {
    if (performance.now() - this.busySince > MAX_BUSY_MS) {
      await setImmediate();
      this.busySince = performance.now();
    }
    throwIfAborted(this.signal);
  }
}
