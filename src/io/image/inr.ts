import { frameOf, type Image } from '../../geometry/image.js';
import { COPY_AGAIN, damaged, type InputFile, unreadable } from '../files/input-file.js';
import { headerNumber } from './header-lines.js';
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
    keys.map((key) => headerNumber(fields.get(key) ?? `${absent}`));
  if (numbers(['RX', 'RY', 'RZ'], 0).some((angle) => angle !== 0)) {
    throw unreadable(path, 'it is turned by RX, RY and RZ', 'convert it to .nii or .nrrd');
  }

  const sizes = [...numbers(['XDIM', 'YDIM'], 0), ...numbers(['ZDIM', 'VDIM'], 1)];
  const dimensions = checkDimensions(path, sizes);
  const kind = fields.get('TYPE') ?? 'unsigned fixed';
  const bits = parseInt(fields.get('PIXSIZE') ?? '8');
  const type = checkType(path, `${KINDS.get(kind)}${bits}`, `${kind}, ${bits} bits`);
  const isLittleEndian = !['sun', 'sgi'].includes(fields.get('CPU') ?? '');
  const body = { path, bytes: bytes.subarray(end + END.length) };
  return {
    data: decodeVoxels(body, dimensions, type, isLittleEndian),
    dimensions,
    frame: frameOf(numbers(['VX', 'VY', 'VZ'], 1), numbers(['TX', 'TY', 'TZ'], 0)),
  };
}
