import { MeshingError } from '../../base/errors.js';
import { bytesOf, type OutputFile } from './output-file.js';

const BUFFER_BYTES = 1 << 20;
/** From this size on, a write of its own costs less than a copy. */
const DIRECT_BYTES = 1 << 18;

export function miscounted(): MeshingError {
  return new MeshingError('The mesh differs from its stated counts, so it was not written.');
}

/** The next `size` bytes of a file, filled in order from pieces of any length. */
export class FileSection {
  private readonly buffer: Uint8Array;
  private readonly end: number;
  private position: number;
  private buffered = 0;

  constructor(
    private readonly file: OutputFile,
    size: number,
  ) {
    this.position = file.reserve(size);
    this.end = this.position + size;
    this.buffer = new Uint8Array(Math.min(size, BUFFER_BYTES));
  }

  /** The caller may reuse `data` once this has resolved. */
  async write(data: ArrayBufferView): Promise<void> {
    const size = data.byteLength;
    if (this.position + this.buffered + size > this.end) throw miscounted();
    if (size >= DIRECT_BYTES || this.buffered + size > this.buffer.length) await this.flush();
    if (size >= DIRECT_BYTES) {
      await this.file.writeAt(this.position, data);
      this.position += size;
    } else {
      this.buffer.set(bytesOf(data), this.buffered);
      this.buffered += size;
      await this.file.checkpoint();
    }
  }

  /** Writes the whole section at once. */
  async fill(data: ArrayBufferView): Promise<void> {
    await this.write(data);
    await this.finish();
  }

  async finish(): Promise<void> {
    await this.flush();
    if (this.position !== this.end) throw miscounted();
  }

  private async flush(): Promise<void> {
    await this.file.writeAt(this.position, this.buffer.subarray(0, this.buffered));
    this.position += this.buffered;
    this.buffered = 0;
  }
}
