import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  compileExpression,
  compileInterval,
  constantValue,
} from '../../dist/src/domain/function/expression/compile.js';
import { parseExpression } from '../../dist/src/domain/function/expression/parse.js';
import {
  ARITHMETIC,
  COMPARISONS,
  FUNCTION_ARITY,
} from '../../dist/src/domain/function/expression/expression.js';
import { InputError } from '../../dist/src/base/errors.js';

const parse = (text) => parseExpression(text, '--implicit');
const valueOf = (text) => compileExpression(parse(text))(2, 3, 5);

describe('at (2, 3, 5)', () => {
  test.each([
    ['-x^2', -4],
    ['-2^2', -4],
    ['(-x)^2', 4],
    ['2^3^2', 512],
    ['x^y^x', 512],
    ['x**y**x', 512],
    ['x^-1', 0.5],
    ['2^-x^2', 1 / 16],
    ['y*x^2', 12],
    ['x^2*y', 12],
    ['-abs(x)^2', -4],
    ['z-y-x', 0],
    ['12/y/x', 2],
    ['x+y*z', 17],
    ['x - -y', 5],
    ['+x', 2],
    ['z%y*x', 4],
    ['x+2 > y', 1],
    ['x > y ? 1 : y > z ? 2 : 3', 3],
    ['x<y?.5:1', 0.5],
    ['1e1 + .5 + 2. + 25E-2', 12.75],
    ['min(z, y, x) + max(x, z, y)', 7],
    ['hypot(x, y, 6)', 7],
    ['cos(pi) + log(e)', 0],
    ['(x+x)^0.5 + y^0', 3],
    [' x\t+\r\nsqrt (4) ', 4],
  ])('%j is %d', (text, value) => {
    expect(valueOf(text)).toBe(value);
  });

  test.each(Object.entries(FUNCTION_ARITY))('%s is the function of that name', (name, arity) => {
    const text = `${name}(${['x/8', 'y'].slice(0, arity)})`;
    expect(valueOf(text)).toBeCloseTo(Math[name](...[0.25, 3].slice(0, arity)), 14);
  });
});

test('only an expression without coordinates is constant', () => {
  expect(constantValue(parse('1/2^3'))).toBe(0.125);
  expect(constantValue(parse('1 + 0*x'))).toBeUndefined();
});

describe('refuses', () => {
  function messageFor(text) {
    expect(() => parse(text)).toThrow(InputError);
    try {
      parse(text);
    } catch (error) {
      expect(error.message).toMatch(/^Cannot read --implicit: .+[.?]$/);
      return error.message;
    }
  }

  test.each([
    [' ', 'it is empty'],
    ['sqr(x)', 'unknown function "sqr" at character 1; did you mean "sqrt"?'],
    ['1+ln(x)', 'at character 3; did you mean "log"?'],
    ['X^2', 'did you mean "x"?'],
    ['xy', 'did you mean "x*y"?'],
    ['x+radius', 'use one of x, y, z, pi, e'],
    ['2x', 'write * for a product'],
    ['2 x', 'an operator is missing at character 3'],
    ['x(y+1)', 'write * for a product'],
    ['(x+1)(y+1)', 'write * for a product'],
    ['1e+', 'a number is incomplete'],
    ['(x+1', 'unclosed "(" at character 1'],
    ['sin(x', 'expected )'],
    ['x+1)', 'unexpected ")" at character 4'],
    ['x+', 'expected expression after +'],
    ['x^', 'an exponent is missing'],
    ['()', 'unexpected ")"'],
    ['x^2=1', 'write a = b as a - (b)'],
    ['[x]', 'use round brackets'],
    ['x²', 'unexpected "²" at character 2'],
    ['0,5*x', 'unexpected ","'],
    ['x && y', 'unknown operator "&&"'],
    ['!x', 'unknown operator "!"'],
    ['sin', 'write sin(...)'],
    ['sin(x, y)', 'it takes 1'],
    ['min(x)', 'it takes 2 or more'],
    ['min(x y)', 'an operator is missing'],
  ])('%j with "%s"', (text, message) => {
    expect(messageFor(text)).toContain(message);
  });

  test.each([
    'process',
    'globalThis',
    'this',
    'true',
    'null',
    '__proto__',
    'constructor(x)',
    'toString(x)',
    'random()',
    'eval(x)',
    'Math.sin(x)',
    'x.constructor',
    'sin(x)(y)',
    'x; y',
    '"x"',
    '`x`',
  ])('%s, which is outside the language', (text) => {
    expect(messageFor(text)).toMatch(/unknown|unexpected|missing/);
  });

  test('text that is too deep or too long', () => {
    expect(messageFor(`${'('.repeat(5000)}x${')'.repeat(5000)}`)).toContain('nests more than');
    expect(messageFor(`${'x+'.repeat(5000)}x`)).toContain('nests more than');
    expect(messageFor('x'.padEnd(20_001))).toContain('longer than');
  });

  test('to compile a tree with an unknown operator', () => {
    expect(() => compileExpression({ op: 'random', args: [] })).toThrow(InputError);
  });
});

test('any text gives a function or an InputError', () => {
  const token = fc.constantFrom(...'xy12.e+-*/^()(),?:<=! ', 'sin(', 'min(', 'this', '**');
  const property = fc.property(fc.array(token, { maxLength: 8 }), (tokens) => {
    let outcome;
    try {
      outcome = typeof valueOf(tokens.join(''));
    } catch (error) {
      outcome = error instanceof InputError ? 'refusal' : error;
    }
    expect(['number', 'refusal']).toContain(outcome);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

describe('intervals', () => {
  function boundsOf(expression, box) {
    const bounds = new Float64Array(2);
    compileInterval(expression)(box, bounds);
    return bounds;
  }

  const number = fc.oneof(
    fc.constantFrom(0, 1, -1, 2, -2, 3, 0.5, -0.5, 65, -66, 1000, Math.PI / 2, Math.PI),
    fc.integer({ min: -5000, max: 5000 }).map((value) => value / 997),
  );
  const leaf = fc.oneof(
    { weight: 3, arbitrary: fc.constantFrom('x', 'y', 'z') },
    number.map((value) => `(${value})`),
  );
  const operators = fc.constantFrom(...ARITHMETIC, ...COMPARISONS, '^');
  const functions = fc.constantFrom(...Object.entries(FUNCTION_ARITY));

  function formula(depth) {
    if (depth === 0) return leaf;
    const part = formula(depth - 1);
    const call = ([[name, arity], ...args]) => `${name}(${args.slice(0, arity)})`;
    return fc.oneof(
      leaf,
      part.map((a) => `(-${a})`),
      fc.tuple(part, part, part).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
      { weight: 4, arbitrary: fc.tuple(part, operators, part).map((all) => `(${all.join(' ')})`) },
      { weight: 5, arbitrary: fc.tuple(functions, part, part).map(call) },
    );
  }

  const side = fc.tuple(number, fc.constantFrom(0, 1e-9, 0.1, 1, 2, 10));
  const placesOn = ([lo, width]) => {
    const hi = lo + width;
    return [lo, lo + 0.37 * width, hi, Math.min(Math.max(0, lo), hi)];
  };

  test.each([1, 2, 4])('enclose the values of formulas %i deep', (depth) => {
    const property = fc.property(formula(depth), fc.tuple(side, side, side), (text, sides) => {
      const expression = parse(text);
      const f = compileExpression(expression);
      const box = [...sides.map(([lo]) => lo), ...sides.map(([lo, width]) => lo + width)];
      const [lo, hi] = boundsOf(expression, box);
      const [xs, ys, zs] = sides.map(placesOn);
      const values = xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => f(x, y, z))));
      const isEnclosed = (v) => (Number.isNaN(v) ? hi === Infinity : lo <= v && v <= hi);
      expect(values.filter((value) => !isEnclosed(value))).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });

  test.each([
    ['x^2 + y^2 + z^2 - 1', -1, 11],
    ['x*x', 0, 4],
    ['hypot(x, y, z)', 0, Math.sqrt(12)],
    ['sin(x)', Math.sin(-1), 1],
    ['x > 3 ? 100 : y', -1, 2],
    ['sqrt(x)', 0, Infinity],
  ])('are tight for %s', (text, least, greatest) => {
    const [lo, hi] = boundsOf(parse(text), [-1, -1, -1, 2, 2, 2]);
    expect(lo).toBeCloseTo(least, 12);
    expect(hi).toBeCloseTo(greatest, 12);
  });
});
