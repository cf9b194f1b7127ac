// NRRD and MetaImage name the files of their voxels in the same three ways.
import { dirname, resolve } from 'node:path';
import type { Voxels } from '../../geometry/image.js';
import {
  damaged,
  type InputFile,
  MAX_FILE_BYTES,
  readStored,
  unreadable,
} from '../files/input-file.js';
import { decodeName } from '../text/text-encoding.js';

/** Such as "slice%03d.raw 1 40 1": the first number, the last and the step. */
const PATTERN = /^(.*)%(0?)(\d?)d(.*?)((?:\s+-?\d+){2,4})$/;

/** Decodes a file's share of the voxels, whose sizes are given. */
type Decoder = (data: InputFile, sizes: number[]) => Voxels | Promise<Voxels>;

/**
 * `rest` is what follows the header: the voxels if there is no `name`, and one name to a line if
 * that is LIST.
 */
export async function readVoxels(
  rest: InputFile,
  name: string | undefined,
  sizes: number[],
  decode: Decoder,
): Promise<Voxels> {
  if (name === undefined) return decode(rest, sizes);
  const count = sizes.reduce((a, b) => a * b);
  const { fileCount, nameOf } = namesOf(rest, name);
  if (!(fileCount >= 1) || count % fileCount !== 0) {
    const expected = `data files that share ${count} voxels evenly`;
    throw damaged(rest.path, 'header', expected, `${fileCount} files`);
  }
  const read = async (index: number, share: number[]): Promise<Voxels> => {
    const path = resolve(dirname(rest.path), nameOf(index).replaceAll('\\', '/'));
    return decode({ path, bytes: await readStored(path) }, share);
  };
  if (fileCount === 1) return read(0, sizes);

  const share = count / fileCount;
  const first = await read(0, [share]);
  if (first.byteLength * fileCount > MAX_FILE_BYTES) {
    throw unreadable(rest.path, 'its voxels reach the limit of 2 GiB', 'crop the image');
  }
  const voxels = new (first.constructor as new (length: number) => Voxels)(count);
  voxels.set(first);
  for (let index = 1; index < fileCount; index++)
    voxels.set(await read(index, [share]), index * share);
  return voxels;
}

function namesOf({ bytes }: InputFile, name: string) {
  if (/^LIST(\s|$)/i.test(name)) {
    const names = decodeName(bytes.subarray(0, 1 << 24))
      .split(/[\r\n]+/)
      .map((line) => line.trim())
      .filter(Boolean);
    return { fileCount: names.length, nameOf: (index: number) => names[index] };
  }
  const [, before, zero, width, after, numbers] = PATTERN.exec(name) ?? [];
  if (numbers === undefined) return { fileCount: 1, nameOf: () => name };
  const [first, last, step = 1] = numbers.trim().split(/\s+/).map(Number);
  return {
    fileCount: Math.floor((last - first) / step) + 1,
    nameOf: (index: number) =>
      before + String(first + index * step).padStart(Number(width), zero || ' ') + after,
  };
}
