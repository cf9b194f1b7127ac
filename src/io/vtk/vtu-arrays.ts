import { inflateSync } from 'node:zlib';
import type { InputError } from '../../base/errors.js';
import { decodeScalars, Scalar, SCALAR_BYTES, scalarNamed } from '../binary/scalars.js';
import {
  COPY_AGAIN,
  damaged,
  MAX_DEFLATE_RATIO,
  MAX_FILE_BYTES,
  unreadable,
} from '../files/input-file.js';
import { childrenNamed, type XmlElement } from '../xml.js';

const SPACE = 0x20;
const MAX_NUMBER_BYTES = 400;
/** A multiple of four, far below the longest string. */
const BASE64_PIECE = 1 << 24;

export function isNumeric(array: XmlElement): boolean {
  return scalarNamed(array.attributes.get('type')) !== undefined;
}

/** Decodes the DataArray elements of one VTK XML file. */
export class VtuArrays {
  private readonly isLittleEndian: boolean;
  private readonly headerType: Scalar;
  private readonly compressor: string | undefined;
  private readonly appended: XmlElement | undefined;

  constructor(
    private readonly path: string,
    root: XmlElement,
  ) {
    const { attributes } = root;
    this.isLittleEndian = attributes.get('byte_order') !== 'BigEndian';
    this.headerType = attributes.get('header_type') === 'UInt64' ? Scalar.Uint64 : Scalar.Uint32;
    this.compressor = attributes.get('compressor');
    [this.appended] = childrenNamed(root, 'AppendedData');
  }

  /** Allocates only once the file is seen to hold `count` values. */
  read(array: XmlElement, count: number): Float64Array {
    const { attributes, texts } = array;
    const type = scalarNamed(attributes.get('type'));
    if (type === undefined) throw this.fault(array, 'a number type', `"${attributes.get('type')}"`);
    if (count === 0) return new Float64Array();
    const format = attributes.get('format') ?? 'ascii';
    if (format === 'ascii') return this.parse(array, Buffer.concat(texts), count);
    const length = count * SCALAR_BYTES[type];
    if (length > MAX_FILE_BYTES) {
      throw unreadable(this.path, 'an array reaches the limit of 2 GiB', 'use a smaller mesh');
    }
    const stored =
      format === 'appended' ? this.appendedBytes(array) : fromBase64(Buffer.concat(texts));
    const bytes = this.compressor
      ? this.inflated(array, stored, length)
      : this.plain(array, stored, length);
    return this.numbers(bytes, type);
  }

  fault(array: XmlElement, expected: string, found: string, remedy?: string): InputError {
    const place = `array "${array.attributes.get('Name') ?? 'Points'}" at byte ${array.start}`;
    return damaged(this.path, place, expected, found, remedy);
  }

  private parse(array: XmlElement, text: Buffer, count: number): Float64Array {
    if (2 * count - 1 > text.length) throw this.fault(array, `${count} values`, 'fewer');
    const values = new Float64Array(count);
    let found = 0;
    for (let at = 0; at < text.length; at++) {
      if (text[at] <= SPACE) continue;
      const start = at;
      while (text[at] > SPACE) at++;
      const word = text.toString('latin1', start, Math.min(at, start + MAX_NUMBER_BYTES));
      const value = Number(word);
      values[found++] = Number.isNaN(value) ? this.nonFinite(array, word) : value;
    }
    if (found !== count) throw this.fault(array, `${count} values`, `${found}`);
    return values;
  }

  private nonFinite(array: XmlElement, word: string): number {
    if (/^[+-]?(nan|1\.#)/i.test(word)) return NaN;
    if (/^[+-]?inf/i.test(word)) return word[0] === '-' ? -Infinity : Infinity;
    const remedy = word.includes(',') ? 'use decimal points, not decimal commas' : undefined;
    throw this.fault(array, 'a number', JSON.stringify(word.slice(0, 32)), remedy);
  }

  /** From the array's start to its end or beyond. */
  private appendedBytes(array: XmlElement): Buffer {
    const offset = Number(array.attributes.get('offset'));
    if (!this.appended || !Number.isInteger(offset) || offset < 0) {
      throw this.fault(array, 'an offset into appended data', 'none');
    }
    const [text] = this.appended.texts;
    const rest = text.subarray(text.indexOf('_') + 1 + offset);
    if (this.appended.attributes.get('encoding') === 'raw') return rest;
    return fromBase64(rest, (decoded) => this.storedLength(decoded));
  }

  /** The bytes of header and data, as far as the start of them tells. */
  private storedLength(start: Buffer): number {
    const width = SCALAR_BYTES[this.headerType];
    if (start.length < width) return Infinity;
    const [first] = this.numbers(start.subarray(0, width), this.headerType);
    if (!this.compressor) return width + first;
    const end = (3 + first) * width;
    if (start.length < end) return Infinity;
    const sizes = this.numbers(start.subarray(3 * width, end), this.headerType);
    return sizes.reduce((sum, size) => sum + size, end);
  }

  private header(array: XmlElement, stored: Buffer, count: number): Float64Array {
    const bytes = this.slice(array, stored, 0, count * SCALAR_BYTES[this.headerType]);
    return this.numbers(bytes, this.headerType);
  }

  private plain(array: XmlElement, stored: Buffer, length: number): Buffer {
    const [stated] = this.header(array, stored, 1);
    if (stated !== length) throw this.fault(array, `${length} bytes`, `${stated}`);
    return this.slice(array, stored, SCALAR_BYTES[this.headerType], length);
  }

  private inflated(array: XmlElement, stored: Buffer, length: number): Buffer {
    if (this.compressor !== 'vtkZLibDataCompressor') {
      const problem = `it is packed by ${this.compressor}`;
      throw unreadable(this.path, problem, 'export it with zlib or without compression');
    }
    const [blocks, full, last] = this.header(array, stored, 3);
    const header = this.header(array, stored, 3 + blocks);
    const stated = (blocks - 1) * full + (last || full);
    if (stated !== length) throw this.fault(array, `${length} bytes`, `${stated}`);
    this.slice(array, stored, 0, Math.floor(length / MAX_DEFLATE_RATIO));
    const bytes = Buffer.alloc(length);
    let at = header.length * SCALAR_BYTES[this.headerType];
    for (let block = 0; block < blocks; block++) {
      const wanted = Math.min(full, length - block * full);
      const unpacked = tryInflate(this.slice(array, stored, at, header[3 + block]), wanted);
      if (unpacked?.length !== wanted) throw this.fault(array, 'zlib data', 'a damaged block');
      unpacked.copy(bytes, block * full);
      at += header[3 + block];
    }
    return bytes;
  }

  private slice(array: XmlElement, stored: Buffer, start: number, length: number): Buffer {
    if (start + length > stored.length) throw this.fault(array, 'more data', 'the end', COPY_AGAIN);
    return stored.subarray(start, start + length);
  }

  private numbers(bytes: Buffer, type: Scalar): Float64Array {
    // A copy, since the file's bytes may be read again.
    const values = decodeScalars(
      Buffer.from(new Uint8Array(bytes).buffer),
      type,
      this.isLittleEndian,
    );
    return values instanceof Float64Array ? values : new Float64Array(values);
  }
}

function tryInflate(packed: Buffer, maxOutputLength: number): Buffer | undefined {
  try {
    return inflateSync(packed, { maxOutputLength });
  } catch {
    return undefined;
  }
}

/**
 * Writers may encode header and data apart, which leaves padding between them. `lengthOf` tells
 * from the first bytes how many are needed.
 */
function fromBase64(text: Buffer, lengthOf = (_start: Buffer): number => Infinity): Buffer {
  const pieces: Buffer[] = [];
  let [length, needed, carried] = [0, Infinity, ''];
  for (let at = 0; at < text.length && length < needed;) {
    const end = at + Math.min(BASE64_PIECE, at + 1024);
    const letters = carried + text.toString('latin1', at, end).replace(/\s+/g, '');
    const whole = letters.length - (letters.length % 4);
    for (const [run] of letters.slice(0, whole).matchAll(/[^=]+/g)) {
      pieces.push(Buffer.from(run, 'base64'));
      length += pieces.at(-1)!.length;
    }
    carried = letters.slice(whole);
    if (needed === Infinity && at < BASE64_PIECE) needed = lengthOf(Buffer.concat(pieces));
    at = end;
  }
  return Buffer.concat([...pieces, Buffer.from(carried, 'base64')]);
}
