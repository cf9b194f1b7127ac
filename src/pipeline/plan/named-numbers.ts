// Regions and markers as options refer to them: by name or by number.
import { UsageError } from '../../base/errors.js';

const MAX_LISTED = 20;

/** A name wins over a number. */
export function numbersFor(key: string, names: Map<number, string>): number[] {
  const named = [...names].filter(([, name]) => name === key).map(([number]) => number);
  return named.length === 0 && /^\d+$/.test(key) ? [Number(key)] : named;
}

/** The same, but refuses a key that stands for none of those `present`. */
export function numbersNamed(
  key: string,
  present: Set<number>,
  names: Map<number, string>,
  what: string,
  owner: string,
): number[] {
  const numbers = numbersFor(key, names).filter((number) => present.has(number));
  if (numbers.length > 0) return numbers;
  throw new UsageError(`${owner} has no ${what} "${key}"; choose from ${listOf(present, names)}.`);
}

function listOf(present: Set<number>, names: Map<number, string>): string {
  const labels = [...present]
    .sort((a, b) => a - b)
    .map((number) => (names.has(number) ? `${number} (${names.get(number)})` : number));
  const more = labels.length > MAX_LISTED ? ` and ${labels.length - MAX_LISTED} more` : '';
  return labels.slice(0, MAX_LISTED).join(', ') + more;
}
