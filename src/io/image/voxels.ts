import type { Image, Voxels } from '../../geometry/image.js';
import { decodeScalars, type Scalar, SCALAR_BYTES, scalarNamed } from '../binary/scalars.js';
import {
  COPY_AGAIN,
  damaged,
  EXPORT_AGAIN,
  unreadable,
  type InputFile,
} from '../files/input-file.js';

/** A few bytes after the voxels are a line end or padding. */
const MAX_PADDING = 15;

/** Refuses a type that is not a single integer or real number. `stated` is the header's word. */
export function checkType(path: string, name: string | undefined, stated: string): Scalar {
  const type = scalarNamed(name);
  if (type !== undefined) return type;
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

function wrongSize(
  path: string,
  dimensions: number[],
  wanted: number,
  found: number,
  unit: string,
): Error {
  const problem = `its header promises ${dimensions.join(' × ')} voxels, which is ${wanted} ${unit}, but it holds ${found}`;
  return unreadable(path, problem, found < wanted ? COPY_AGAIN : EXPORT_AGAIN);
}

export function byteCountOf(sizes: number[], type: Scalar): number {
  return sizes.reduce((a, b) => a * b, SCALAR_BYTES[type]);
}

/** A skip of -1 means that the voxels end the file. */
export function afterSkip(bytes: Buffer, skip: number, byteCount: number): Buffer {
  return bytes.subarray(skip < 0 ? -byteCount : skip);
}

/** Reads the voxels that fill `bytes`, in place if they are aligned. */
export function decodeVoxels(
  { path, bytes }: InputFile,
  sizes: number[],
  type: Scalar,
  isLittleEndian: boolean,
): Voxels {
  const length = byteCountOf(sizes, type);
  if (bytes.length < length || bytes.length > length + MAX_PADDING) {
    throw wrongSize(path, sizes, length, bytes.length, 'bytes');
  }
  return decodeScalars(bytes.subarray(0, length), type, isLittleEndian);
}

/** Reads voxels that are written as text. */
export function parseVoxels({ path, bytes }: InputFile, sizes: number[]): Float64Array {
  const count = sizes.reduce((a, b) => a * b);
  const values = new Float64Array(Math.min(count, bytes.length));
  const isGap = (at: number): boolean => bytes[at] <= 32 || bytes[at] === 44;
  let found = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (isGap(at)) continue;
    const start = at;
    while (at < bytes.length && !isGap(at)) at++;
    const word = bytes.toString('latin1', start, Math.min(at, start + 64));
    const value = Number(word.replace(/inf$/i, 'Infinity'));
    if (Number.isNaN(value) && !/^-?nan$/i.test(word)) {
      throw damaged(path, `voxel ${found}`, 'a number', JSON.stringify(word));
    }
    values[found++] = value;
  }
  if (found !== count) throw wrongSize(path, sizes, count, found, 'numbers');
  return values;
}

/** A slope of zero or NaN means that there is no scale. */
export function rescaled(image: Image, slope: number, intercept: number): Image {
  const stored = image.data;
  if (!slope || (slope === 1 && !intercept)) return image;
  const data = new Float32Array(stored.length);
  for (let i = 0; i < data.length; i++) data[i] = slope * stored[i] + (intercept || 0);
  const isReal = stored instanceof Float32Array || stored instanceof Float64Array;
  return { ...image, data, quantum: isReal ? undefined : Math.abs(slope) };
}
