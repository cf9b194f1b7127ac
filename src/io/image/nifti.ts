import { frameOf, type Frame, type Image } from '../../geometry/image.js';
import { COPY_AGAIN, damaged, type InputFile } from '../files/input-file.js';
import { checkDimensions, checkType, decodeVoxels, rescaled } from './voxels.js';

const TYPES: Record<number, string> = {
  2: 'uint8',
  4: 'int16',
  8: 'int32',
  16: 'float32',
  64: 'float64',
  256: 'int8',
  512: 'uint16',
  768: 'uint32',
  1024: 'int64',
  1280: 'uint64',
};

const WIDTHS = { Int16: 2, Int32: 4, BigInt64: 8, Float32: 4, Float64: 8 };
type Field = [offset: number, type: keyof typeof WIDTHS, count: number];

const VERSION_1 = {
  datatype: [70, 'Int16', 1],
  sizes: [40, 'Int16', 8],
  spacing: [76, 'Float32', 4],
  start: [108, 'Float32', 1],
  scaling: [112, 'Float32', 2],
  codes: [252, 'Int16', 2],
  qform: [256, 'Float32', 6],
  sform: [280, 'Float32', 12],
} satisfies Record<string, Field>;

type Header = Record<keyof typeof VERSION_1, number[]>;

const VERSION_2: Record<keyof Header, Field> = {
  datatype: [12, 'Int16', 1],
  sizes: [16, 'BigInt64', 8],
  spacing: [104, 'Float64', 4],
  start: [168, 'BigInt64', 1],
  scaling: [176, 'Float64', 2],
  codes: [344, 'Int32', 2],
  qform: [352, 'Float64', 6],
  sform: [400, 'Float64', 12],
};

/** By the header's length, which is its first field and also shows the byte order. */
const VERSIONS = new Map<number, Record<keyof Header, Field>>([
  [348, VERSION_1],
  [540, VERSION_2],
]);

export function readNifti({ path, bytes }: InputFile): Image {
  const cutShort = damaged(path, `byte ${bytes.length}`, 'more header', 'the end', COPY_AGAIN);
  if (bytes.length < 4) throw cutShort;
  const isLittleEndian = VERSIONS.has(bytes.readInt32LE(0));
  const length = isLittleEndian ? bytes.readInt32LE(0) : bytes.readInt32BE(0);
  if (!VERSIONS.has(length)) throw damaged(path, 'byte 0', 'a NIfTI header', 'other data');
  if (bytes.length < length) throw cutShort;
  const header = readHeader(bytes, length, isLittleEndian);

  const [rank, ...sizes] = header.sizes;
  if (rank < 1 || rank > 7) throw damaged(path, 'dim[0]', '1 to 7 axes', String(rank));
  const dimensions = checkDimensions(path, sizes.slice(0, rank));
  const type = checkType(path, TYPES[header.datatype[0]], `code ${header.datatype}`);
  const start = header.start[0] === 0 ? length + 4 : header.start[0];
  if (!(start >= length)) throw damaged(path, 'vox_offset', `at least ${length}`, String(start));
  const body = { path, bytes: bytes.subarray(start) };
  const data = decodeVoxels(body, dimensions, type, isLittleEndian);
  const [slope, intercept] = header.scaling;
  return rescaled({ data, dimensions, frame: worldFrame(header) }, slope, intercept);
}

function readHeader(bytes: Buffer, length: number, isLittleEndian: boolean): Header {
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  const read = ([offset, type, count]: Field): number[] =>
    Array.from({ length: count }, (_, i) =>
      Number(view[`get${type}`](offset + i * WIDTHS[type], isLittleEndian)),
    );
  const fields = Object.entries(VERSIONS.get(length)!);
  return Object.fromEntries(fields.map(([name, field]) => [name, read(field)])) as Header;
}

/** The standard's three methods: the matrix, else the quaternion, else the spacing alone. */
function worldFrame({ codes, sform, qform, spacing: [handedness, ...spacing] }: Header): Frame {
  if (codes[1] > 0) return sform.map((_, i) => sform[4 * (i % 3) + Math.floor(i / 3)]);
  if (codes[0] <= 0) return frameOf(spacing, [0, 0, 0]);
  const [b, c, d, ...origin] = qform;
  // Near a half turn, the root would magnify the rounding of single precision.
  const rest = 1 - b * b - c * c - d * d;
  const a = rest < 1e-7 ? 0 : Math.sqrt(rest);
  const rotation = [
    [a * a + b * b - c * c - d * d, 2 * (b * c + a * d), 2 * (b * d - a * c)],
    [2 * (b * c - a * d), a * a + c * c - b * b - d * d, 2 * (c * d + a * b)],
    [2 * (b * d + a * c), 2 * (c * d - a * b), a * a + d * d - b * b - c * c],
  ];
  if (handedness < 0) spacing[2] *= -1;
  return frameOf(spacing, origin, rotation.flat());
}
