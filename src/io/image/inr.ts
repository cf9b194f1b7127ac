import { frameOf, type Image } from '../../geometry/image.js';
import { COPY_AGAIN, damaged, type InputFile } from '../files/input-file.js';
import { checkDimensions, checkType, decodeVoxels } from './voxels.js';

const START = '#INRIMAGE-4#{';
const END = '##}\n';
const KINDS = new Map([
  ['unsigned fixed', 'uint'],
  ['signed fixed', 'int'],
  ['float', 'float'],
]);

export function readInr({ path, bytes }: InputFile): Image {
  if (bytes.toString('latin1', 0, START.length) !== START) {
    throw damaged(path, 'byte 0', `"${START}"`, 'other data');
  }
  const end = bytes.indexOf(END);
  if (end < 0) throw damaged(path, `byte ${bytes.length}`, '"##}"', 'the end', COPY_AGAIN);
  const lines = bytes.toString('latin1', 0, end).matchAll(/^(\w+)=(.*)$/gm);
  const fields = new Map(Array.from(lines, ([, key, value]) => [key, value.trim()]));
  const numbers = (keys: string[], absent: number): number[] =>
    keys.map((key) => Number(fields.get(key) ?? absent));

  const sizes = [...numbers(['XDIM', 'YDIM'], 0), ...numbers(['ZDIM', 'VDIM'], 1)];
  const dimensions = checkDimensions(path, sizes);
  const kind = fields.get('TYPE') ?? 'unsigned fixed';
  const bits = parseInt(fields.get('PIXSIZE') ?? '8');
  const type = checkType(path, `${KINDS.get(kind)}${bits}`, `${kind}, ${bits} bits`);
  const isLittleEndian = !['sun', 'sgi'].includes(fields.get('CPU') ?? '');
  const body = { path, bytes: bytes.subarray(end + END.length) };
  return {
    ...decodeVoxels(body, dimensions, type, isLittleEndian),
    dimensions,
    frame: frameOf(numbers(['VX', 'VY', 'VZ'], 1), numbers(['TX', 'TY', 'TZ'], 0)),
  };
}
