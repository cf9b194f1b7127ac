/** 10^22 is the last power of ten that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const SPLITTER = 2 ** 27 + 1;
/** Far above the relative error of a correction term, which is rounded twice. */
const SAFETY = 2 ** -40;

/** Digits go into `head` while it is below this, which keeps it exact. */
export const HEAD_LIMIT = 9e14;
const MAX_TAIL_DIGITS = 6;

/**
 * The double nearest to (head · 10^tailDigits + tail) · 10^exponent, or NaN in the rare cases
 * that need long arithmetic. It spares the readers a string for each number.
 */
export function nearestDouble(
  head: number,
  tail: number,
  tailDigits: number,
  exponent: number,
): number {
  if (exponent < -22 || exponent > 22) return NaN;
  if (tailDigits === 0) {
    // Both operands are exact, so the only rounding is the right one.
    return exponent < 0 ? head / POWERS_OF_TEN[-exponent] : head * POWERS_OF_TEN[exponent];
  }
  if (tailDigits > MAX_TAIL_DIGITS || exponent > 0) return NaN;

  // The digits are exactly high + low, and the remainder of a rounded division is exact too.
  const shift = POWERS_OF_TEN[tailDigits];
  const high = head * shift;
  const low = productError(head, shift) + tail;
  const divisor = POWERS_OF_TEN[-exponent];
  const quotient = high / divisor;
  const remainder = high - quotient * divisor - productError(quotient, divisor);
  const correction = (remainder + low) / divisor;
  const value = quotient + correction * (1 - SAFETY);
  return value === quotient + correction * (1 + SAFETY) ? value : NaN;
}

/** What rounding takes from a · b, found by splitting both into halves whose products are exact. */
function productError(a: number, b: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
