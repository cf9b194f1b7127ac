import { isReal, Scalar, SCALAR_BYTES } from '../binary/scalars.js';
import { BinaryValues } from '../binary/values.js';
import { COPY_AGAIN, damaged, MAX_FILE_BYTES, unreadable } from '../files/input-file.js';
import { type GltfFile, loadBuffer } from './file.js';
import type { Accessor, ByteRange, MeshoptRange, Stored } from './json.js';

const COMPONENTS = new Map([
  [5120, { type: Scalar.Int8, unit: 127 }],
  [5121, { type: Scalar.Uint8, unit: 255 }],
  [5122, { type: Scalar.Int16, unit: 32767 }],
  [5123, { type: Scalar.Uint16, unit: 65535 }],
  [5125, { type: Scalar.Uint32, unit: 1 }],
  [5126, { type: Scalar.Float32, unit: 1 }],
]);
const WIDTHS = { SCALAR: 1, VEC3: 3, VEC4: 4, MAT4: 16 };
/** No stream of meshopt's unpacks to more than this many times its size. */
const MAX_MESHOPT_RATIO = 1024;

export type Shape = keyof typeof WIDTHS;

/** Reads the arrays of a glTF file. Only the buffers that they use are loaded. */
export class Accessors {
  private readonly buffers = new Map<number, Buffer>();
  private readonly views = new Map<number, Buffer>();
  private claimed = 0;

  constructor(
    readonly path: string,
    private readonly file: GltfFile,
  ) {}

  /**
   * The values, element by element. With `count`, it must have that many. `unpacked` stands in for
   * its buffer view.
   */
  async read(
    index: number,
    shape: Shape,
    count?: number,
    unpacked?: Float64Array,
  ): Promise<Float64Array> {
    const place = `accessor ${Number(index)}`;
    const accessor = this.file.json.accessors![index];
    if (accessor.type !== shape) throw damaged(this.path, place, `the type ${shape}`, 'another');
    const { type, unit } = COMPONENTS.get(accessor.componentType)!;
    const values = unpacked ?? (await this.baseOf(place, accessor, count));
    if (count !== undefined && values.length !== count * WIDTHS[shape]) {
      throw damaged(this.path, place, `${count} elements`, `${values.length / WIDTHS[shape]}`);
    }
    if (accessor.sparse) await this.substitute(place, accessor, values);
    if (!accessor.normalized || isReal(type)) return values;
    return values.map((value) => Math.max(value / unit, -1));
  }

  /** Unpacked, if meshopt has packed it. */
  async view(index: number): Promise<Buffer> {
    if (!this.views.has(index)) {
      const place = `buffer view ${Number(index)}`;
      const view = this.file.json.bufferViews![index];
      const { EXT_meshopt_compression: older, KHR_meshopt_compression: packed = older } =
        view.extensions ?? {};
      this.views.set(index, await (packed ? this.unpack(place, packed) : this.slice(place, view)));
    }
    return this.views.get(index)!;
  }

  /** Counts memory that is about to be taken, since a small file can name one array many times. */
  claim(bytes: number): void {
    this.claimed += bytes;
    if (this.claimed <= MAX_FILE_BYTES) return;
    throw unreadable(this.path, 'its arrays reach the limit of 2 GiB', 'export fewer faces');
  }

  /** Without a buffer view it is all zeros, and something else must vouch for its count. */
  private async baseOf(place: string, accessor: Accessor, known?: number): Promise<Float64Array> {
    const { bufferView, byteOffset, componentType, count, sparse } = accessor;
    const width = WIDTHS[accessor.type as Shape];
    if (bufferView !== undefined) {
      return this.decode(place, { bufferView, byteOffset }, componentType, count, width);
    }
    const most = known ?? (sparse ? (await this.view(sparse.values.bufferView)).length : 0);
    if (!(count <= most)) throw damaged(this.path, place, 'a buffer view', 'none');
    this.claim(4 * count * width);
    return new Float64Array(count * width);
  }

  private async substitute(place: string, accessor: Accessor, values: Float64Array): Promise<void> {
    const { count, indices, values: stored } = accessor.sparse!;
    const width = WIDTHS[accessor.type as Shape];
    const elements = await this.decode(place, indices, indices.componentType, count, 1);
    const substitutes = await this.decode(place, stored, accessor.componentType, count, width);
    elements.forEach((element, i) => {
      if (!Number.isInteger(element) || element < 0 || element * width >= values.length) {
        throw damaged(
          this.path,
          place,
          `a sparse index below ${values.length / width}`,
          `${element}`,
        );
      }
      values.set(substitutes.subarray(i * width, (i + 1) * width), element * width);
    });
  }

  private async decode(
    place: string,
    { bufferView, byteOffset = 0 }: Stored,
    componentType: number,
    count: number,
    width: number,
  ): Promise<Float64Array> {
    const { path } = this;
    if (!Number.isInteger(count) || count < 0) throw damaged(path, place, 'a count', 'none');
    const { type } = COMPONENTS.get(componentType)!;
    const size = width * SCALAR_BYTES[type];
    const stride = Math.max(this.file.json.bufferViews![bufferView].byteStride ?? 0, size);
    const length = count === 0 ? 0 : (count - 1) * stride + size;
    const bytes = this.within(place, await this.view(bufferView), byteOffset, length);
    this.claim(count * size);
    const values = new Float64Array(count * width);
    const stored = new BinaryValues({ path: `${path}, ${place}`, bytes }, 0, true);
    for (let element = 0; element < count; element++) {
      stored.position = element * stride;
      for (let i = 0; i < width; i++) values[element * width + i] = stored.coordinate(type);
    }
    return values;
  }

  private async slice(
    place: string,
    { buffer, byteOffset = 0, byteLength }: ByteRange,
  ): Promise<Buffer> {
    if (!this.buffers.has(buffer)) {
      const bytes = await loadBuffer(
        this.path,
        this.file.json.buffers![buffer].uri,
        this.file.body,
      );
      if (bytes !== this.file.body) this.claim(bytes.length);
      this.buffers.set(buffer, bytes);
    }
    return this.within(place, this.buffers.get(buffer)!, byteOffset, byteLength);
  }

  private async unpack(place: string, range: MeshoptRange): Promise<Buffer> {
    const { count, byteStride, mode, filter } = range;
    const packed = await this.slice(place, range);
    const fault = damaged(this.path, place, 'meshopt data', 'a damaged stream');
    const isSound =
      mode === 'ATTRIBUTES'
        ? byteStride > 0 && byteStride <= 256 && byteStride % 4 === 0
        : (byteStride === 2 || byteStride === 4) && (mode !== 'TRIANGLES' || count % 3 === 0);
    if (
      !isSound ||
      !Number.isInteger(count) ||
      !(count >= 0 && count * byteStride <= MAX_MESHOPT_RATIO * packed.length)
    )
      throw fault;
    this.claim(count * byteStride);
    const { MeshoptDecoder } = await import('meshoptimizer/decoder');
    await MeshoptDecoder.ready;
    const bytes = Buffer.alloc(count * byteStride);
    try {
      MeshoptDecoder.decodeGltfBuffer(bytes, count, byteStride, packed, mode, filter);
    } catch {
      throw fault;
    }
    return bytes;
  }

  private within(place: string, bytes: Buffer, start: number, length: number): Buffer {
    const end = start + length;
    if (Number.isInteger(end) && start >= 0 && length >= 0 && end <= bytes.length) {
      return bytes.subarray(start, end);
    }
    throw damaged(this.path, place, `${Number(end)} bytes`, `${bytes.length}`, COPY_AGAIN);
  }
}
