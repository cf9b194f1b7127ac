// ITK's MetaImage, after the MetaIO documentation.
import { unzipSync } from 'node:zlib';
import { frameOf, type Image, type Voxels } from '../../geometry/image.js';
import { type Scalar } from '../binary/scalars.js';
import {
  COPY_AGAIN,
  damaged,
  type InputFile,
  MAX_FILE_BYTES,
  unreadable,
} from '../files/input-file.js';
import { readVoxels } from './data-files.js';
import { headerLines, headerNumber } from './header-lines.js';
import {
  afterSkip,
  byteCountOf,
  checkDimensions,
  checkType,
  decodeVoxels,
  parseVoxels,
  rescaled,
} from './voxels.js';

const TYPES = new Map([
  ['char', 'int8'],
  ['short', 'int16'],
  ['int', 'int32'],
  ['long', 'int32'],
  ['long_long', 'int64'],
  ['float', 'float32'],
  ['double', 'float64'],
]);

class Header {
  /** By name in lower case. */
  private readonly fields = new Map<string, string>();
  readonly rest: InputFile;

  constructor(private readonly file: InputFile) {
    for (const { line, rest } of headerLines(file)) {
      const [, name, value] = /^(\w+)\s*[=:](.*)/.exec(line) ?? [];
      if (name) this.fields.set(name.toLowerCase(), value.trim());
      if (name?.toLowerCase() !== 'elementdatafile') continue;
      this.rest = { path: file.path, bytes: rest };
      return;
    }
    throw damaged(file.path, 'header', 'the field "ElementDataFile"', 'none');
  }

  /** Of the first of these synonyms that is there. */
  text(...names: string[]): string | undefined {
    return names.map((name) => this.fields.get(name.toLowerCase())).find(Boolean);
  }

  flag(absent: boolean, ...names: string[]): boolean {
    const text = this.text(...names);
    return text === undefined ? absent : /^[t1]/i.test(text);
  }

  /** As many as `absent` has, where NaN means that the field is required. */
  numbers(absent: number[], ...names: string[]): number[] {
    const text = this.text(...names);
    const values = text?.split(/\s+/).map(headerNumber) ?? absent;
    if (values.length === absent.length && values.every(Number.isFinite)) return values;
    const found = text === undefined ? 'none' : JSON.stringify(text.slice(0, 64));
    throw damaged(this.file.path, `field "${names[0]}"`, `${absent.length} numbers`, found);
  }
}

export async function readMetaImage(file: InputFile): Promise<Image> {
  const { path } = file;
  const header = new Header(file);
  if (!/^image$/i.test(header.text('ObjectType') ?? 'Image')) {
    throw unreadable(path, 'its ObjectType is not Image', 'export the voxels');
  }
  const [rank] = header.numbers([NaN], 'NDims');
  if (!Number.isInteger(rank) || rank < 1 || rank > 10) {
    throw damaged(path, 'field "NDims"', '1 to 10 axes', String(rank));
  }
  const each = (value: number): number[] => new Array(rank).fill(value);
  const dimensions = checkDimensions(path, header.numbers(each(NaN), 'DimSize'));
  const [channels] = header.numbers([1], 'ElementNumberOfChannels');
  if (channels !== 1) {
    const problem = `its ElementNumberOfChannels is ${channels}`;
    throw unreadable(path, problem, 'export it as labels or grey values');
  }
  const type = typeOf(path, header.text('ElementType') ?? 'none');
  const name = header.text('ElementDataFile') ?? 'LOCAL';
  const data = await readVoxels(
    header.rest,
    /^local$/i.test(name) ? undefined : name,
    dimensions,
    (stored, sizes) => decode(stored, sizes, type, header),
  );

  const identity = Array.from({ length: rank * rank }, (_, i) => +(i % (rank + 1) === 0));
  const matrix = header.numbers(identity, 'TransformMatrix', 'Rotation', 'Orientation');
  const frame = frameOf(
    header.numbers(each(1), 'ElementSpacing', 'ElementSize'),
    header.numbers(each(0), 'Offset', 'Origin', 'Position').slice(0, 3),
    [0, 1, 2].flatMap((axis) => matrix.slice(rank * axis, rank * axis + 3)),
  );
  const [slope] = header.numbers([1], 'ElementToIntensityFunctionSlope');
  const [intercept] = header.numbers([0], 'ElementToIntensityFunctionOffset');
  return rescaled({ data, dimensions, frame }, slope, intercept);
}

function typeOf(path: string, stated: string): Scalar {
  const [, unsigned, base] = /^met_(u?)(\w+?)(?:_array)?$/.exec(stated.toLowerCase()) ?? [];
  return checkType(path, `${unsigned}${TYPES.get(base)}`, stated.slice(0, 32));
}

function decode(stored: InputFile, sizes: number[], type: Scalar, header: Header): Voxels {
  const { path } = stored;
  if (!header.flag(true, 'BinaryData')) return parseVoxels(stored, sizes);
  const [skip] = header.numbers([0], 'HeaderSize');
  const bytes = header.flag(false, 'CompressedData')
    ? inflated(path, stored.bytes.subarray(Math.max(skip, 0)), byteCountOf(sizes, type))
    : afterSkip(stored.bytes, skip, byteCountOf(sizes, type));
  const isBigEndian = header.flag(false, 'BinaryDataByteOrderMSB', 'ElementByteOrderMSB');
  return decodeVoxels({ path, bytes }, sizes, type, !isBigEndian);
}

function inflated(path: string, packed: Buffer, length: number): Buffer {
  if (length > MAX_FILE_BYTES) {
    throw unreadable(path, 'its voxels reach the limit of 2 GiB', 'crop the image');
  }
  try {
    return unzipSync(packed, { maxOutputLength: length, chunkSize: 1 << 20 });
  } catch {
    throw unreadable(path, `its packed voxels do not unpack to ${length} bytes`, COPY_AGAIN);
  }
}
