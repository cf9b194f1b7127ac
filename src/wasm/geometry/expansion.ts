// Exact sums and products of doubles, after Shewchuk (1997). They lie in a pool of static memory,
// so a predicate can be asked at any time, and allocates nothing.

/** In doubles. The longest that a power test can get is two running totals of 36,864. */
const POOL_LENGTH = 80_000;
const POOL = memory.data(8 * POOL_LENGTH, 8);
const SPLITTER: f64 = f64(1 << 27) + 1;

let top: usize = POOL;

/** A sum of doubles that do not overlap, smallest first, and without zeros. */
@unmanaged
export class Expansion {
  /** The address after the last. */
  end: usize;

  @inline
  get start(): usize {
    return changetype<usize>(this) + 8;
  }

  @inline
  append(part: f64): void {
    if (part === 0) return;
    store<f64>(top, part);
    top += 8;
  }

  /** Close to the value, and of its sign. */
  estimate(): f64 {
    let total: f64 = 0;
    for (let at = this.start; at < this.end; at += 8) total += load<f64>(at);
    return total !== 0 || this.end === this.start ? total : load<f64>(this.end - 8);
  }
}

/** Ends every expansion. */
export function clearPool(): void {
  top = POOL;
}

function open(): Expansion {
  top += 8;
  return changetype<Expansion>(top - 8);
}

function close(expansion: Expansion, largest: f64): Expansion {
  expansion.append(largest);
  expansion.end = top;
  return expansion;
}

/** Moves `value` to the place of `old`, and ends all that was made after that. */
function replace(old: Expansion, value: Expansion): Expansion {
  const bytes = value.end - value.start;
  for (let at: usize = 0; at < bytes; at += 8)
    store<f64>(old.start + at, load<f64>(value.start + at));
  top = old.start + bytes;
  old.end = top;
  return old;
}

/** What rounding a + b to `sum` has lost. */
function sumError(a: f64, b: f64, sum: f64): f64 {
  const bRounded = sum - a;
  return a - (sum - bRounded) + (b - bRounded);
}

/** The upper 26 bits. */
function highHalf(a: f64): f64 {
  const spread = SPLITTER * a;
  return spread - (spread - a);
}

export function zero(): Expansion {
  return close(open(), 0);
}

export function difference(a: f64, b: f64): Expansion {
  const result = open();
  result.append(sumError(a, -b, a - b));
  return close(result, a - b);
}

function sum(e: Expansion, f: Expansion): Expansion {
  const result = open();
  let carried: f64 = 0;
  for (let i = e.start, j = f.start; i < e.end || j < f.end;) {
    const isFromE = j === f.end || (i < e.end && abs(load<f64>(i)) < abs(load<f64>(j)));
    const part = load<f64>(isFromE ? i : j);
    if (isFromE) i += 8;
    else j += 8;
    result.append(sumError(carried, part, carried + part));
    carried += part;
  }
  return close(result, carried);
}

function scaled(e: Expansion, factor: f64): Expansion {
  const result = open();
  const high = highHalf(factor);
  const low = factor - high;
  let carried: f64 = 0;
  for (let at = e.start; at < e.end; at += 8) {
    const part = load<f64>(at);
    const partHigh = highHalf(part);
    const partLow = part - partHigh;
    const product = part * factor;
    const error = partLow * low - (product - partHigh * high - partLow * high - partHigh * low);
    const lower = carried + error;
    result.append(sumError(carried, error, lower));
    carried = product + lower;
    result.append(sumError(product, lower, carried));
  }
  return close(result, carried);
}

/**
 * Adds sign · e · f to `total`, where the sign is 1 or -1. Every expansion that is newer than
 * `total` ends, so the factors must be older.
 */
export function addProduct(total: Expansion, sign: f64, e: Expansion, f: Expansion): Expansion {
  for (let at = f.start; at < f.end; at += 8)
    replace(total, sum(total, scaled(e, sign * load<f64>(at))));
  return total;
}

/** ad - bc. */
export function minor(a: Expansion, b: Expansion, c: Expansion, d: Expansion): Expansion {
  return addProduct(addProduct(zero(), 1, a, d), -1, b, c);
}
