import type { InputError } from '../../base/errors.js';
import type { Scalar } from '../binary/scalars.js';
import { BinaryValues } from '../binary/values.js';
import { damaged } from '../files/input-file.js';
import type { Tokenizer } from '../text/tokenizer.js';

/** The body of a PLY file as a run of values, whether it is text or binary. */
export interface PlyValues {
  startRecord(): void;
  coordinate(type: Scalar): number;
  count(type: Scalar, expected: string): number;
  skip(type: Scalar, count: number): void;
  endRecord(): void;
  expectEnd(): void;
  /** An error about the value read last. */
  error(expected: string): InputError;
}

const CORRECT_HEADER = 'correct the header or export the file again';

export class TextRecords implements PlyValues {
  constructor(private readonly text: Tokenizer) {}

  startRecord(): void {
    this.text.nextLine();
  }

  coordinate(): number {
    return this.text.coordinate();
  }

  count(_type: Scalar, expected: string): number {
    return this.text.count(expected);
  }

  skip(_type: Scalar, count: number): void {
    for (let i = 0; i < count; i++) {
      if (!this.text.skipToken()) throw this.text.error('a value for each property');
    }
  }

  endRecord(): void {
    if (!this.text.atLineEnd()) throw this.text.error('the end of the line', CORRECT_HEADER);
  }

  expectEnd(): void {
    if (this.text.nextLine()) throw this.text.error('the end of the file', CORRECT_HEADER);
  }

  error(expected: string): InputError {
    return this.text.error(expected);
  }
}

export class BinaryRecords extends BinaryValues implements PlyValues {
  startRecord(): void {}

  endRecord(): void {}

  /** Padding and a last line end are harmless; anything else means that a count is wrong. */
  expectEnd(): void {
    const rest = this.file.bytes.subarray(this.position);
    if (rest.every((byte) => byte === 0 || byte === 0x0a || byte === 0x0d)) return;
    const found = `${rest.length} more bytes`;
    throw damaged(this.file.path, `byte ${this.position}`, 'the end', found, CORRECT_HEADER);
  }
}
