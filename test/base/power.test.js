import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { power } from '../../dist/src/base/power.js';
import { compileExpression } from '../../dist/src/domain/function/expression/compile.js';
import { parseExpression } from '../../dist/src/domain/function/expression/parse.js';
import { randomNumbers } from '../support/random.js';

test('is within two units in the last place of Math.pow, over the range of doubles', () => {
  const random = randomNumbers(1);
  let worst = 0;
  for (let i = 0; i < 100_000; i++) {
    const exponent = 40 * (random() - 0.5);
    const base = Math.exp(((random() - 0.5) * [2, 1400][i % 2]) / Math.max(1, Math.abs(exponent)));
    worst = Math.max(worst, Math.abs(power(base, exponent) / Math.pow(base, exponent) - 1));
  }
  expect(worst).toBeLessThanOrEqual(2 * Number.EPSILON);
});

test('is within one unit of the true value for large exponents', () => {
  const random = randomNumbers(2);
  for (let i = 0; i < 200; i++) {
    const [base, exponent] = [1 + 0.42 * random(), 1000 + i * 4];
    const exact = (BigInt(base * 2 ** 52) ** BigInt(exponent)) >> BigInt(52 * exponent - 80);
    const error = power(base, exponent) / (Number(exact) / 2 ** 80) - 1;
    expect(Math.abs(error)).toBeLessThanOrEqual(Number.EPSILON);
  }
});

test('is exact where the result is a double', () => {
  for (let n = 0; n <= 22; n++) expect(power(10, n)).toBe(Number(`1e${n}`));
  for (let n = 0; n <= 33; n++) expect(power(-3, n)).toBe(Number((-3n) ** BigInt(n)));
  expect([power(4, 1.5), power(81, 0.25), power(2, -1074)]).toEqual([8, 3, Number.MIN_VALUE]);
  expect(power(Number.MAX_VALUE, 1)).toBe(Number.MAX_VALUE);
});

test('treats zeros, infinities and negative bases as Math.pow does', () => {
  const values = [0, -0, 1, -1, 4, -4, 0.5, 2 ** 1000, -(2 ** 1000), Infinity, -Infinity, NaN];
  for (const a of values) {
    for (const b of values) expect(power(a, b), `${a} ^ ${b}`).toBe(Math.pow(a, b));
  }
});

test('gives the powers of an expression the same bits in every engine', () => {
  const field = compileExpression(parseExpression('x^y', 'size'));
  const values = new Float64Array(10_000).map((_, i) => field(0.01 + i / 997, 2.5 - i / 1999, 0));
  expect(createHash('sha256').update(values).digest('hex').slice(0, 16)).toBe('4f656fe305b4db7d');
});
