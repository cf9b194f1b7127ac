import { power } from '../base/power.js';
// These only turn text into values. The library checks their ranges.
import { InvalidArgumentError } from 'commander';

const DECIMAL = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;

export function parseNumber(text: string): number {
  if (!DECIMAL.test(text)) throw new InvalidArgumentError('Expected a number.');
  return Number(text);
}

export function parseNumberOrExpression(text: string): number | string {
  return DECIMAL.test(text) ? Number(text) : text;
}

export function parseNumbers(text: string): number[] {
  return text.split(',').map(parseNumber);
}

export type Bounds = [number, number, number, number, number, number];

export function parseBounds(text: string): Bounds {
  const parts = text.split(',');
  if (parts.length !== 6 || !parts.every((part) => DECIMAL.test(part))) {
    throw new InvalidArgumentError('Expected six numbers: x0,y0,z0,x1,y1,z1.');
  }
  return parts.map(Number) as Bounds;
}

/** For an option that may be given several times. */
export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** For NAME=SIZE, which may be given several times. */
export function collectSizes(
  text: string,
  earlier: Record<string, number> = {},
): Record<string, number> {
  const at = text.lastIndexOf('=');
  if (at < 1) throw new InvalidArgumentError('Expected a name or number, "=" and a size.');
  const name = text.slice(0, at);
  const size = parseNumber(text.slice(at + 1));
  return {
    ...earlier,
    [name]: Object.hasOwn(earlier, name) ? Math.min(earlier[name], size) : size,
  };
}

/** Such as 800M or 1.5GB, in powers of 1,000; or 2GiB. */
export function parseBytes(text: string): number {
  const [, digits, prefix, binary] =
    /^\s*([\d.]+(?:e\d+)?)\s*([kmgt]?)(i?)b?\s*$/i.exec(text) ?? [];
  if (!DECIMAL.test(digits))
    throw new InvalidArgumentError('Expected a size such as 800M or 1.5G.');
  return (
    Number(digits) *
    power(binary ? 1024 : 1000, prefix ? 'kmgt'.indexOf(prefix.toLowerCase()) + 1 : 0)
  );
}
