import { dirname, resolve } from 'node:path';
import { frameOf, type Frame, type Image } from '../../geometry/image.js';
import { isReal, type Scalar, SCALAR_BYTES } from '../binary/scalars.js';
import {
  COPY_AGAIN,
  damaged,
  readStored,
  unpack,
  unreadable,
  type InputFile,
} from '../files/input-file.js';
import { checkDimensions, checkType, decodeVoxels, wrongSize } from './voxels.js';

/** By name, in lower case and without spaces. */
type Fields = Map<string, string>;

const C_TYPES: [RegExp, string][] = [
  [/char/, 'int8'],
  [/short/, 'int16'],
  [/long ?long/, 'int64'],
  [/int$/, 'int32'],
  [/^float$/, 'float32'],
  [/^double$/, 'float64'],
];

export async function readNrrd({ path, bytes }: InputFile): Promise<Image> {
  const { fields, rest } = readHeader(path, bytes);
  const required = (name: string): string => {
    if (!fields.has(name)) throw damaged(path, 'header', `the field "${name}"`, 'none');
    return fields.get(name)!;
  };
  const sizes = numbersIn(required('sizes'));
  if (Number(required('dimension')) !== sizes.length) {
    throw damaged(path, 'header', `${required('dimension')} sizes`, String(sizes.length));
  }
  // An axis of components comes first, and is harmless if there is only one.
  const dimensions = checkDimensions(
    path,
    sizes.length === 4 && sizes[0] === 1 ? sizes.slice(1) : sizes,
  );
  const type = checkType(path, typeNamed(required('type').toLowerCase()), required('type'));
  const encoding = required('encoding').toLowerCase();
  if (!/^(raw|gz|gzip|ascii|te?xt)$/.test(encoding)) {
    throw unreadable(path, `its encoding is ${encoding}`, 'save it as raw, gzip or ascii');
  }

  const body = await dataOf({ path, bytes: rest }, fields);
  if (encoding.startsWith('gz')) body.bytes = await unpack(body.path, body.bytes);
  body.bytes = afterByteSkip(body.bytes, fields, dimensions, type);
  const voxels = /^(raw|gz)/.test(encoding)
    ? decodeVoxels(body, dimensions, type, fields.get('endian')?.toLowerCase() !== 'big')
    : { data: parseVoxels(body, dimensions), isGrey: isReal(type) };
  return { ...voxels, dimensions, frame: worldFrame(path, fields) };
}

function readHeader(path: string, bytes: Buffer): { fields: Fields; rest: Buffer } {
  if (bytes.toString('latin1', 0, 4) !== 'NRRD')
    throw damaged(path, 'line 1', '"NRRD"', 'other data');
  const fields: Fields = new Map();
  let rest = bytes;
  while (rest.length > 0) {
    const next = afterLine(rest);
    const line = rest.toString('utf8', 0, rest.length - next.length).trim();
    rest = next;
    if (line === '') return { fields, rest };
    const match = /^([a-z ]+): (.*)/i.exec(line);
    if (match) fields.set(match[1].toLowerCase().replaceAll(' ', ''), match[2].trim());
  }
  if (fields.has('datafile')) return { fields, rest };
  throw damaged(path, `byte ${bytes.length}`, 'an empty line and voxels', 'the end', COPY_AGAIN);
}

function afterLine(bytes: Buffer): Buffer {
  return bytes.subarray(bytes.indexOf('\n') + 1 || bytes.length);
}

function typeNamed(name: string): string {
  const sized = C_TYPES.find(([pattern]) => pattern.test(name))?.[1];
  if (!sized) return name.replace(/_t$/, '');
  return name.startsWith('u') ? `u${sized}` : sized;
}

function numbersIn(text = ''): number[] {
  const words = text.split(/[\s(),]+/);
  return words.filter((word) => word !== '' && word !== 'none').map(Number);
}

async function dataOf(attached: InputFile, fields: Fields): Promise<InputFile> {
  let { path, bytes } = attached;
  const name = fields.get('datafile');
  if (name !== undefined) {
    if (/^LIST\b|%\d*d.* \d/.test(name)) {
      throw unreadable(path, 'its voxels are spread over several files', 'save it as one .nrrd');
    }
    path = resolve(dirname(path), name);
    bytes = await readStored(path);
  }
  for (let lines = Number(fields.get('lineskip')); lines > 0 && bytes.length > 0; lines--) {
    bytes = afterLine(bytes);
  }
  return { path, bytes };
}

/** A skip of -1 means that the voxels end the file. */
function afterByteSkip(bytes: Buffer, fields: Fields, [x, y, z]: number[], type: Scalar): Buffer {
  const skip = Number(fields.get('byteskip') ?? 0);
  return bytes.subarray(skip < 0 ? -SCALAR_BYTES[type] * x * y * z : skip);
}

function parseVoxels({ path, bytes }: InputFile, dimensions: number[]): Float64Array {
  const count = dimensions[0] * dimensions[1] * dimensions[2];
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
  if (found !== count) throw wrongSize(path, dimensions, count, found, 'numbers');
  return values;
}

function worldFrame(path: string, fields: Fields): Frame {
  const numbers = (name: string, absent: number[]): number[] => {
    const values = fields.has(name) ? numbersIn(fields.get(name)) : absent;
    if (values.length === absent.length) return values;
    throw damaged(path, `field "${name}"`, `${absent.length} numbers`, String(values.length));
  };
  const perAxis = (name: string): number[] => numbersIn(fields.get(name)).slice(-3);
  const spacing = [0, 1, 2].map((axis) => perAxis('spacings')[axis] || 1);
  // An axis starts at the side of its first voxel, unless the samples are said to be nodes.
  const inset = /node/.test(fields.get('centers') ?? fields.get('centerings') ?? '') ? 0 : 0.5;
  const origin = spacing.map((step, axis) => perAxis('axismins')[axis] + inset * step || 0);
  const axes = frameOf(spacing, []);
  return [...numbers('spacedirections', axes), ...numbers('spaceorigin', origin)];
}
