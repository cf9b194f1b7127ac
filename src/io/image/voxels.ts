import { endianness } from 'node:os';
import type { Image, Voxels } from '../../geometry/image.js';
import { COPY_AGAIN, EXPORT_AGAIN, unreadable, type InputFile } from '../files/input-file.js';

const ARRAYS = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
};

export type VoxelType = keyof typeof ARRAYS;

/** A few bytes after the voxels are a line end or padding. */
const MAX_PADDING = 15;

/** Refuses a type that is not a single integer or real number. `stated` is the header's word. */
export function checkType(path: string, type: string | undefined, stated: string): VoxelType {
  if (type !== undefined && Object.hasOwn(ARRAYS, type)) return type as VoxelType;
  const problem = `its voxel type (${stated}) is not a single integer or real number`;
  throw unreadable(path, problem, 'export it as labels or grey values');
}

/** Returns the three sizes of a 3D image. Further axes must have one entry. */
export function checkDimensions(path: string, sizes: number[]): number[] {
  const text = sizes.join(' × ');
  if (!sizes.every((size) => Number.isInteger(size) && size > 0)) {
    throw unreadable(path, `its header gives a size of ${text} voxels`, EXPORT_AGAIN);
  }
  if (sizes.length < 3 || sizes.slice(3).some((size) => size > 1)) {
    const problem = `it is a ${sizes.length}D image (${text})`;
    throw unreadable(path, problem, 'export one 3D volume with one value in each voxel');
  }
  return sizes.slice(0, 3);
}

export function wrongSize(
  path: string,
  dimensions: number[],
  wanted: number,
  found: number,
  unit: string,
): Error {
  const problem = `its header promises ${dimensions.join(' × ')} voxels, which is ${wanted} ${unit}, but it holds ${found}`;
  return unreadable(path, problem, found < wanted ? COPY_AGAIN : EXPORT_AGAIN);
}

/** Reads the voxels that fill `bytes`, in place if they are aligned. */
export function decodeVoxels(
  { path, bytes }: InputFile,
  dimensions: number[],
  type: VoxelType,
  isLittleEndian: boolean,
): Pick<Image, 'data' | 'isGrey'> {
  const width = ARRAYS[type].BYTES_PER_ELEMENT;
  const count = dimensions[0] * dimensions[1] * dimensions[2];
  if (bytes.length < width * count || bytes.length > width * count + MAX_PADDING) {
    throw wrongSize(path, dimensions, width * count, bytes.length, 'bytes');
  }
  let body = bytes.subarray(0, width * count);
  if (body.byteOffset % width !== 0) body = Buffer.from(new Uint8Array(body).buffer);
  if (isLittleEndian !== (endianness() === 'LE')) {
    if (width === 2) body.swap16();
    if (width === 4) body.swap32();
    if (width === 8) body.swap64();
  }
  const values = new ARRAYS[type](body.buffer as ArrayBuffer, body.byteOffset, count);
  return { data: asNumbers(values), isGrey: type.startsWith('float') };
}

function asNumbers(values: Voxels | BigInt64Array | BigUint64Array): Voxels {
  if (!(values instanceof BigInt64Array || values instanceof BigUint64Array)) return values;
  const numbers = new Float64Array(values.buffer, values.byteOffset, values.length);
  for (let i = 0; i < values.length; i++) numbers[i] = Number(values[i]);
  return numbers;
}
