// The classic NetCDF format with 64-bit offsets (CDF-2), by Unidata's "File Format Specification".
// All numbers are big-endian, and everything is padded to four bytes.
import { OutputError } from '../../base/errors.js';

export const enum NetcdfType {
  Char = 2,
  Int = 4,
  Float = 5,
  Double = 6,
}

type Attributes = Record<string, string | Int32Array | Float32Array>;

export interface Variable {
  name: string;
  type: NetcdfType;
  dimensions: string[];
  attributes?: Attributes;
}

interface Schema {
  /** The one of length 0 is unlimited. The file has no records along it. */
  dimensions: Map<string, number>;
  attributes: Attributes;
  variables: Variable[];
}

const enum Tag {
  Dimensions = 10,
  Variables = 11,
  Attributes = 12,
}

const MAX_VARIABLE_BYTES = 2 ** 32 - 4;

/** The variables' values must follow it in their order, with those that have records last. */
export function netcdfHeader(schema: Schema): Buffer {
  // The header is as long wherever it says that the values start.
  return headerWith(schema, headerWith(schema, 0).length);
}

function headerWith({ dimensions, attributes, variables }: Schema, valuesAt: number): Buffer {
  const idOf = new Map([...dimensions.keys()].map((name, id) => [name, id]));
  let at = valuesAt;
  const entries = variables.map((variable) => {
    const size = sizeOf(variable, dimensions);
    const entry = Buffer.concat([
      counted(variable.name),
      ints(variable.dimensions.length, ...variable.dimensions.map((name) => idOf.get(name)!)),
      attributeList(variable.attributes ?? {}),
      ints(variable.type, size, Math.floor(at / 2 ** 32), at),
    ]);
    at += size;
    return entry;
  });
  const lengths = [...dimensions].map(([name, size]) => Buffer.concat([counted(name), ints(size)]));
  return Buffer.concat([
    Buffer.from('CDF\x02'),
    ints(0),
    list(Tag.Dimensions, lengths),
    attributeList(attributes),
    list(Tag.Variables, entries),
  ]);
}

/** Of the values, or of one record of them. */
function sizeOf({ name, type, dimensions }: Variable, lengths: Map<string, number>): number {
  const each = type === NetcdfType.Char ? 1 : type === NetcdfType.Double ? 8 : 4;
  const size = padded(dimensions.reduce((size, along) => size * (lengths.get(along) || 1), each));
  if (size <= MAX_VARIABLE_BYTES) return size;
  throw new OutputError(
    `The array ${name} would pass the 4 GiB that an Exodus file allows; write .xdmf or .msh instead.`,
  );
}

function attributeList(attributes: Attributes): Buffer {
  const entries = Object.entries(attributes).map(([name, value]) => {
    if (typeof value === 'string')
      return Buffer.concat([counted(name), ints(NetcdfType.Char), counted(value)]);
    const type = value instanceof Int32Array ? NetcdfType.Int : NetcdfType.Float;
    return Buffer.concat([counted(name), ints(type, value.length), bigEndian(value.slice())]);
  });
  return list(Tag.Attributes, entries);
}

function list(tag: Tag, entries: Buffer[]): Buffer {
  return Buffer.concat([ints(entries.length > 0 ? tag : 0, entries.length), ...entries]);
}

function counted(text: string): Buffer {
  const bytes = Buffer.from(text);
  return Buffer.concat([ints(bytes.length), bytes], 4 + padded(bytes.length));
}

/** The values of a character variable whose rows have this width. */
export function textRows(texts: string[], width: number): Buffer {
  const rows = Buffer.alloc(padded(texts.length * width));
  texts.forEach((text, row) => rows.write(text, row * width, width));
  return rows;
}

/** Swaps the bytes in place. */
export function bigEndian(values: Int32Array | Float32Array | Float64Array): Buffer {
  const bytes = Buffer.from(values.buffer, values.byteOffset, values.byteLength);
  return values.BYTES_PER_ELEMENT === 8 ? bytes.swap64() : bytes.swap32();
}

function ints(...values: number[]): Buffer {
  return bigEndian(Int32Array.from(values));
}

function padded(size: number): number {
  return 4 * Math.ceil(size / 4);
}
