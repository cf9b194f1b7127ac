import type { InputError } from '../../base/errors.js';
import type { InputFile } from '../files/input-file.js';
import { Scalar } from '../binary/scalars.js';
import { BinaryValues } from '../binary/values.js';
import { A_LABEL, isLabel } from './cells.js';
import { Tokenizer } from '../text/tokenizer.js';

/** A file of text headings, each followed by a block of numbers in free text or in binary. */
export class BlockValues {
  readonly text: Tokenizer;
  /** Unset for a text file. */
  byteOrder: 'LE' | 'BE' | undefined;
  private binary: BinaryValues | undefined;
  /** The tokenizer counts from behind a byte-order mark. */
  private readonly shift: number;

  constructor(private readonly file: InputFile) {
    this.text = new Tokenizer(file);
    this.shift = file.bytes[0] === 0xef ? 3 : 0;
  }

  /** Reads the block that starts on the next line. */
  block<T>(read: () => T): T {
    const { text, byteOrder, shift } = this;
    if (!byteOrder) return read();
    text.passLine();
    this.binary = new BinaryValues(this.file, text.position + shift, byteOrder === 'LE');
    const result = read();
    text.position = this.binary.position - shift;
    this.binary = undefined;
    return result;
  }

  coordinate(type = Scalar.Float64): number {
    if (this.binary) return this.binary.coordinate(type);
    this.text.nextLine();
    return this.text.coordinate();
  }

  count(expected: string, type = Scalar.Int32): number {
    if (this.binary) return this.binary.count(type, expected);
    this.text.nextLine();
    return this.text.count(expected);
  }

  /** A signed number of 32 bits. */
  label(): number {
    if (this.binary) return this.binary.coordinate(Scalar.Int32);
    this.text.nextLine();
    const value = this.text.integer(A_LABEL);
    if (!isLabel(value)) throw this.error(A_LABEL);
    return value;
  }

  skip(count: number, type: Scalar): void {
    if (this.binary) return this.binary.skip(type, count);
    for (let i = 0; i < count; i++) {
      this.text.nextLine();
      if (!this.text.skipToken()) throw this.error(`${count} values`);
    }
  }

  /** An error about the value read last. */
  error(expected: string, remedy?: string): InputError {
    return (this.binary ?? this.text).error(expected, remedy);
  }
}
