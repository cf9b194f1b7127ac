import type { Image } from '../../geometry/image.js';
import {
  decodeScalars,
  isReal,
  type Scalar,
  SCALAR_BYTES,
  scalarNamed,
} from '../binary/scalars.js';
import { COPY_AGAIN, EXPORT_AGAIN, unreadable, type InputFile } from '../files/input-file.js';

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
  type: Scalar,
  isLittleEndian: boolean,
): Pick<Image, 'data' | 'isGrey'> {
  const width = SCALAR_BYTES[type];
  const count = dimensions[0] * dimensions[1] * dimensions[2];
  if (bytes.length < width * count || bytes.length > width * count + MAX_PADDING) {
    throw wrongSize(path, dimensions, width * count, bytes.length, 'bytes');
  }
  const data = decodeScalars(bytes.subarray(0, width * count), type, isLittleEndian);
  return { data, isGrey: isReal(type) };
}
