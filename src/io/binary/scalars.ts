import { endianness } from 'node:os';

/** The types of the numbers in binary files. */
export enum Scalar {
  Int8,
  Uint8,
  Int16,
  Uint16,
  Int32,
  Uint32,
  Int64,
  Uint64,
  Float32,
  Float64,
}

/** In the order of `Scalar`. */
const ARRAYS = [
  ...[Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array],
  ...[BigInt64Array, BigUint64Array, Float32Array, Float64Array],
];

export const SCALAR_BYTES = ARRAYS.map((array) => array.BYTES_PER_ELEMENT);

const NAMES = ARRAYS.map((_, type) => Scalar[type].toLowerCase());

/** By a name such as "uint8" or "Float32". */
export function scalarNamed(name = ''): Scalar | undefined {
  const type = NAMES.indexOf(name.toLowerCase());
  return type < 0 ? undefined : type;
}

export function isReal(type: Scalar): boolean {
  return type === Scalar.Float32 || type === Scalar.Float64;
}

/** The numbers that fill `bytes`, in their place if they are aligned. 64-bit integers become doubles. */
export function decodeScalars(bytes: Buffer, type: Scalar, isLittleEndian: boolean) {
  const width = SCALAR_BYTES[type];
  if (bytes.byteOffset % width !== 0) bytes = Buffer.from(new Uint8Array(bytes).buffer);
  if (isLittleEndian !== (endianness() === 'LE')) {
    if (width === 2) bytes.swap16();
    if (width === 4) bytes.swap32();
    if (width === 8) bytes.swap64();
  }
  const buffer = bytes.buffer as ArrayBuffer;
  const values = new ARRAYS[type](buffer, bytes.byteOffset, bytes.length / width);
  if (!(values instanceof BigInt64Array || values instanceof BigUint64Array)) return values;
  const numbers = new Float64Array(buffer, bytes.byteOffset, values.length);
  for (let i = 0; i < values.length; i++) numbers[i] = Number(values[i]);
  return numbers;
}
