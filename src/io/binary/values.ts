import type { InputError } from '../../base/errors.js';
import { COPY_AGAIN, damaged, type InputFile } from '../files/input-file.js';
import { Scalar, SCALAR_BYTES } from './scalars.js';

/** Reads one number after another, of any type. */
export class BinaryValues {
  private readonly view: DataView;
  private readonly end: number;
  private lastAt = 0;
  private lastType = Scalar.Uint8;

  constructor(
    protected readonly file: InputFile,
    public position: number,
    private readonly littleEndian: boolean,
  ) {
    this.end = file.bytes.length;
    this.view = new DataView(file.bytes.buffer, file.bytes.byteOffset, this.end);
  }

  coordinate(type: Scalar): number {
    const value = this.next(type);
    if (!Number.isFinite(value)) throw this.error('a finite coordinate');
    return value;
  }

  count(type: Scalar, expected: string): number {
    const value = this.next(type);
    if (value < 0 || !Number.isInteger(value)) throw this.error(expected);
    return value;
  }

  skip(type: Scalar, count: number): void {
    this.position += SCALAR_BYTES[type] * count;
    if (this.position > this.end) {
      const expected = 'all the data that the header lists';
      throw damaged(this.file.path, `byte ${this.end}`, expected, 'the end', COPY_AGAIN);
    }
  }

  error(expected: string, remedy?: string): InputError {
    const found = String(this.valueAt(this.lastAt, this.lastType));
    return damaged(this.file.path, `byte ${this.lastAt}`, expected, found, remedy);
  }

  private next(type: Scalar): number {
    this.lastAt = this.position;
    this.lastType = type;
    this.skip(type, 1);
    return this.valueAt(this.lastAt, type);
  }

  private valueAt(at: number, type: Scalar): number {
    const { view, littleEndian } = this;
    switch (type) {
      case Scalar.Int8:
        return view.getInt8(at);
      case Scalar.Uint8:
        return view.getUint8(at);
      case Scalar.Int16:
        return view.getInt16(at, littleEndian);
      case Scalar.Uint16:
        return view.getUint16(at, littleEndian);
      case Scalar.Int32:
        return view.getInt32(at, littleEndian);
      case Scalar.Uint32:
        return view.getUint32(at, littleEndian);
      case Scalar.Int64:
        return Number(view.getBigInt64(at, littleEndian));
      case Scalar.Uint64:
        return Number(view.getBigUint64(at, littleEndian));
      case Scalar.Float32:
        return view.getFloat32(at, littleEndian);
      case Scalar.Float64:
        return view.getFloat64(at, littleEndian);
    }
  }
}
