import { Floats, resized, zeros } from './arrays';

/** A growable list of doubles. */
export class FloatList {
  data: Floats = zeros<f64>(64);
  length: i32 = 0;

  push(value: f64): void {
    if (this.length === this.data.length) this.data = resized<f64>(this.data, 2 * this.length);
    this.data[this.length++] = value;
  }
}
