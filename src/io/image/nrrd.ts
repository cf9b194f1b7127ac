// After Teem's "Definition of NRRD File Format".
import type { Image, Voxels } from '../../geometry/image.js';
import type { Scalar } from '../binary/scalars.js';
import { COPY_AGAIN, damaged, unpack, unreadable, type InputFile } from '../files/input-file.js';
import { readVoxels } from './data-files.js';
import { headerLines } from './header-lines.js';
import { axesOf, type Fields, worldFrame } from './nrrd-axes.js';
import { mergeLayers, namesOf, segmentsOf } from './segments.js';
import {
  afterSkip,
  byteCountOf,
  checkDimensions,
  checkType,
  decodeVoxels,
  parseVoxels,
} from './voxels.js';

const C_TYPES: [RegExp, string][] = [
  [/char/, 'int8'],
  [/short/, 'int16'],
  [/long ?long/, 'int64'],
  [/int$/, 'int32'],
  [/^float$/, 'float32'],
  [/^double$/, 'float64'],
];

interface Header {
  fields: Fields;
  /** What programs add as `key:=value`. */
  pairs: Map<string, string>;
  rest: InputFile;
}

export async function readNrrd(file: InputFile): Promise<Image> {
  const { path } = file;
  const { fields, pairs, rest } = readHeader(file);
  const required = (name: string): string => {
    if (!fields.has(name)) throw damaged(path, 'header', `the field "${name}"`, 'none');
    return fields.get(name)!;
  };
  const sizes = required('sizes').split(/\s+/).map(Number);
  if (Number(required('dimension')) !== sizes.length) {
    throw damaged(path, 'header', `${required('dimension')} sizes`, String(sizes.length));
  }
  const segments = segmentsOf(pairs);
  const { spatial, layerAxis } = axesOf(path, fields, sizes, segments.length > 0);
  const dimensions = checkDimensions(
    path,
    spatial.map((axis) => sizes[axis]),
  );
  const type = checkType(path, typeNamed(required('type').toLowerCase()), required('type'));
  const encoding = required('encoding').toLowerCase();
  if (!/^(raw|gz|gzip|hex|ascii|te?xt)$/.test(encoding)) {
    throw unreadable(path, `its encoding is ${encoding}`, 'save it as raw, gzip or ascii');
  }

  const data = await readVoxels(rest, fields.get('datafile'), sizes, (stored, share) =>
    decode(stored, share, type, fields),
  );
  const grid = { dimensions, frame: worldFrame(path, fields, sizes, spatial) };
  if (layerAxis === undefined) return { ...grid, data, names: namesOf(segments) };
  const layers = {
    data,
    count: sizes[layerAxis],
    stride: sizes.slice(0, layerAxis).reduce((a, b) => a * b, 1),
  };
  return { ...grid, ...mergeLayers(path, layers, segments) };
}

function readHeader(file: InputFile): Header {
  const { path, bytes } = file;
  if (!/^\ufeff?NRRD/.test(bytes.toString('utf8', 0, 8))) {
    throw damaged(path, 'line 1', '"NRRD"', 'other data');
  }
  const fields: Fields = new Map();
  const pairs = new Map<string, string>();
  for (const { line, rest } of headerLines(file)) {
    const [, name, isPair, value] = /^([^#:][^:]*):(=?)(.*)/.exec(line) ?? [];
    if (isPair) pairs.set(name, value.trim());
    else if (name) fields.set(name.toLowerCase().replace(/\s/g, ''), value.trim());
    const dataFile = fields.get('datafile');
    const isEnd =
      dataFile === undefined ? line === '' : rest.length === 0 || /^LIST(\s|$)/.test(dataFile);
    if (isEnd) return { fields, pairs, rest: { path, bytes: rest } };
  }
  throw damaged(path, `byte ${bytes.length}`, 'an empty line and voxels', 'the end', COPY_AGAIN);
}

function typeNamed(name: string): string {
  const sized = C_TYPES.find(([pattern]) => pattern.test(name))?.[1];
  if (!sized) return name.replace(/_t$/, '');
  return name.startsWith('u') ? `u${sized}` : sized;
}

async function decode(
  { path, bytes }: InputFile,
  sizes: number[],
  type: Scalar,
  fields: Fields,
): Promise<Voxels> {
  const encoding = fields.get('encoding')!.toLowerCase();
  for (let lines = Number(fields.get('lineskip')); lines > 0 && bytes.length > 0; lines--) {
    bytes = bytes.subarray(bytes.indexOf('\n') + 1 || bytes.length);
  }
  if (encoding.startsWith('gz')) bytes = await unpack(path, bytes);
  bytes = afterSkip(bytes, Number(fields.get('byteskip') ?? 0), byteCountOf(sizes, type));
  if (encoding === 'hex') bytes = fromHex(bytes);
  else if (!/^(raw|gz)/.test(encoding)) return parseVoxels({ path, bytes }, sizes);
  return decodeVoxels({ path, bytes }, sizes, type, fields.get('endian')?.toLowerCase() !== 'big');
}

/** Stops at what is no digit, which the count of bytes then shows. */
function fromHex(text: Buffer): Buffer {
  const digits = Buffer.from(text.filter((byte) => byte > 0x20));
  const pieces: Buffer[] = [];
  for (let at = 0; at < digits.length; at += 1 << 24) {
    pieces.push(Buffer.from(digits.toString('latin1', at, at + (1 << 24)), 'hex'));
  }
  return Buffer.concat(pieces);
}
