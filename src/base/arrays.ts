type TypedArray =
  Float64Array | Float32Array | Int32Array | Uint32Array | Uint16Array | Uint8Array | Int8Array;

interface ArrayType<T> {
  new (buffer: SharedArrayBuffer): T;
  BYTES_PER_ELEMENT: number;
}

/** A zeroed array that threads share. Its length is fixed: growable buffers are far slower. */
export function shared<T extends TypedArray>(type: ArrayType<T>, length: number): T {
  return new type(new SharedArrayBuffer(length * type.BYTES_PER_ELEMENT));
}

/** A shared copy of `array`, cut or padded with zeros to `length`. */
export function sharedCopy<T extends TypedArray>(array: T, length = array.length): T {
  const copy = shared(array.constructor as unknown as ArrayType<T>, length);
  copy.set(length < array.length ? array.subarray(0, length) : array);
  return copy;
}

/** A private copy of `array`, padded with zeros to `length`. */
export function resized<T extends TypedArray>(array: T, length: number): T {
  const copy = new (array.constructor as new (length: number) => T)(length);
  copy.set(array);
  return copy;
}

/** The arrays one after another. There must be at least one. */
export function concatenated<T extends TypedArray>(arrays: T[]): T {
  const length = arrays.reduce((sum, array) => sum + array.length, 0);
  const all = new (arrays[0].constructor as new (length: number) => T)(length);
  let end = 0;
  for (const array of arrays) {
    all.set(array, end);
    end += array.length;
  }
  return all;
}

/** The listed rows of a table that has `width` values in each. */
export function gather<T extends TypedArray>(table: T, width: number, rows: Int32Array): T {
  const chosen = new (table.constructor as new (length: number) => T)(width * rows.length);
  for (let i = 0; i < rows.length; i++) {
    for (let k = 0; k < width; k++) chosen[width * i + k] = table[width * rows[i] + k];
  }
  return chosen;
}

/** Writes the table's entry for each key, and returns that much of `out`. */
export function lookUp(keys: Int32Array, table: Int32Array, out: Int32Array): Int32Array {
  // First, or code that was compiled within the loop would be thrown away on leaving it.
  const written = out.subarray(0, keys.length);
  for (let i = 0; i < keys.length; i++) written[i] = table[keys[i]];
  return written;
}

/** A growable list of integers that is cleared and reused, so that hot loops do not allocate. */
export class IntList {
  data: Int32Array;
  length = 0;

  constructor(capacity = 64) {
    this.data = new Int32Array(capacity);
  }

  /** Takes the array over. */
  static of(data: Int32Array): IntList {
    const list = new IntList(0);
    list.data = data;
    list.length = data.length;
    return list;
  }

  push(value: number): void {
    if (this.length === this.data.length) this.reserve(1);
    this.data[this.length++] = value;
  }

  push2(a: number, b: number): void {
    this.push(a);
    this.push(b);
  }

  push3(a: number, b: number, c: number): void {
    this.push2(a, b);
    this.push(c);
  }

  push4(a: number, b: number, c: number, d: number): void {
    const at = this.length;
    if (at + 4 > this.data.length) this.reserve(4);
    const data = this.data;
    data[at] = a;
    data[at + 1] = b;
    data[at + 2] = c;
    data[at + 3] = d;
    this.length = at + 4;
  }

  pop(): number {
    return this.data[--this.length];
  }

  /** Makes room for `extra` more values. */
  reserve(extra: number): void {
    if (this.length + extra <= this.data.length) return;
    this.data = resized(this.data, 2 * (this.length + extra));
  }

  indexOf(value: number): number {
    const data = this.data;
    for (let i = 0; i < this.length; i++) {
      if (data[i] === value) return i;
    }
    return -1;
  }

  /** Valid until the list next changes. */
  view(): Int32Array {
    return this.data.subarray(0, this.length);
  }

  copy(): Int32Array {
    return this.data.slice(0, this.length);
  }
}

/** The same for doubles; a class of its own keeps both monomorphic. */
export class FloatList {
  data: Float64Array = new Float64Array(64);
  length = 0;

  push(value: number): void {
    if (this.length === this.data.length) this.data = resized(this.data, 2 * this.length);
    this.data[this.length++] = value;
  }

  push3(x: number, y: number, z: number): void {
    this.push(x);
    this.push(y);
    this.push(z);
  }

  push4(x: number, y: number, z: number, w: number): void {
    this.push3(x, y, z);
    this.push(w);
  }

  view(): Float64Array {
    return this.data.subarray(0, this.length);
  }

  copy(): Float64Array {
    return this.data.slice(0, this.length);
  }
}

/** The items under each key, with the keys in order of first use. */
export function groupBy<Item, Key = number>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return groups;
}
