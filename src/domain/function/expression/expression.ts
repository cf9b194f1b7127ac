/** The functions that an expression may call, with their argument counts. */
export const FUNCTION_ARITY = {
  sqrt: 1,
  cbrt: 1,
  abs: 1,
  min: 2,
  max: 2,
  sin: 1,
  cos: 1,
  tan: 1,
  asin: 1,
  acos: 1,
  atan: 1,
  atan2: 2,
  sinh: 1,
  cosh: 1,
  tanh: 1,
  exp: 1,
  log: 1,
  log2: 1,
  log10: 1,
  pow: 2,
  hypot: 2,
  floor: 1,
  ceil: 1,
  sign: 1,
} as const;

/** By `axis`. A formula has the first three, and a test of a triangle has all. */
export const VARIABLES = ['x', 'y', 'z', 'nx', 'ny', 'nz', 'marker'] as const;

export const ARITHMETIC = ['+', '-', '*', '/', '%'] as const;
export const COMPARISONS = ['<', '<=', '>', '>=', '==', '!='] as const;

export type Operator =
  | keyof typeof FUNCTION_ARITY
  | (typeof ARITHMETIC)[number]
  | (typeof COMPARISONS)[number]
  | 'negate'
  | 'choose';

/**
 * A formula in x, y and z, as plain data that can be sent to a worker. Comparisons give 0 or 1;
 * `choose` is `args[0] ? args[1] : args[2]`; `min`, `max` and `hypot` take any number of arguments.
 */
export type Expression =
  | { op: 'number'; value: number }
  | { op: 'coordinate'; axis: number }
  | { op: Operator; args: Expression[] };

export function isOneOf<T extends string>(names: readonly T[], name: string): name is T {
  return (names as readonly string[]).includes(name);
}

export function isFunctionName(name: string): name is keyof typeof FUNCTION_ARITY {
  return Object.hasOwn(FUNCTION_ARITY, name);
}
