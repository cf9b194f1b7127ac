import jsep from 'jsep';
import { InputError } from '../../../base/errors.js';
import { constantValue } from './compile.js';
import {
  ARITHMETIC,
  COMPARISONS,
  FUNCTION_ARITY,
  isFunctionName,
  isOneOf,
  VARIABLES,
  type Expression,
  type Operator,
} from './expression.js';

const MAX_EXPRESSION_LENGTH = 20_000;
/** Counts operations applied to one another, so a sum of n terms is n deep. */
const MAX_EXPRESSION_DEPTH = 500;

const TOO_DEEP = `it nests more than ${MAX_EXPRESSION_DEPTH} operations`;
const VARIADIC = ['min', 'max', 'hypot'];

interface Dialect {
  values: Map<string, Expression>;
  /** Whether it has `&&`, `||` and `!`. */
  hasLogic: boolean;
}

function valuesWith(variables: readonly string[]): Dialect['values'] {
  return new Map<string, Expression>([
    ...variables.map((name, axis) => [name, { op: 'coordinate', axis }] as const),
    ['pi', { op: 'number', value: Math.PI }],
    ['e', { op: 'number', value: Math.E }],
  ]);
}

const FORMULA: Dialect = { values: valuesWith(VARIABLES.slice(0, 3)), hasLogic: false };
const TEST: Dialect = { values: valuesWith(VARIABLES), hasLogic: true };
const LOGIC = ['&&', '||'] as const;

/** The nodes of jsep's tree that the language uses. */
type Syntax = { at?: number } & (
  | { type: 'Literal'; value: unknown; raw: string }
  | { type: 'Identifier'; name: string }
  | { type: 'UnaryExpression'; operator: string; argument: Syntax }
  | { type: 'BinaryExpression'; operator: string; left: Syntax; right: Syntax }
  | { type: 'ConditionalExpression'; test: Syntax; consequent: Syntax; alternate: Syntax }
  | { type: 'CallExpression'; callee: Syntax; arguments: Syntax[] }
);

/** jsep's parser class, which its typings leave out. */
interface JsepParser {
  index: number;
  expr: string;
  readonly char: string;
  gobbleSpaces(): void;
  gobbleExpression(): Syntax | false;
  gobbleBinaryOp(): string | false;
  gobbleToken(): Syntax | false;
  gobbleTokenProperty(node: Syntax): Syntax;
  gobbleGroup(): Syntax | false;
  gobbleArguments(terminator: number): Syntax[];
}

/** A mistake in the text. jsep's own errors have the same two fields. */
class Mistake extends Error {
  constructor(
    readonly description: string,
    readonly index?: number,
    readonly advice?: string,
  ) {
    super(description);
  }
}

/** A subclass, since jsep's hooks and operator tables are shared with its other users. */
class Parser extends (jsep as unknown as { Jsep: new (text: string) => JsepParser }).Jsep {
  private depth = 0;

  constructor(
    text: string,
    private readonly dialect: Dialect,
  ) {
    super(text);
  }

  parseAll(): Syntax {
    const node = this.gobbleExpression();
    if (!node || this.char !== '') throw this.unexpected();
    return node;
  }

  /** jsep would read `2 x` as two expressions. */
  override gobbleExpression(): Syntax | false {
    const node = super.gobbleExpression();
    if (node && /[\w.(]/.test(this.char)) {
      throw new Mistake('an operator is missing', this.index, 'write * for a product');
    }
    if (this.char === '=') throw this.unexpected('write a = b as a - (b), or compare with ==');
    return node;
  }

  override gobbleBinaryOp(): string | false {
    const operator = super.gobbleBinaryOp();
    if (operator && this.dialect.hasLogic && isOneOf(LOGIC, operator)) return operator;
    if (operator && !isOneOf(ARITHMETIC, operator) && !isOneOf(COMPARISONS, operator)) {
      throw new Mistake(`unknown operator "${operator}"`, this.index - operator.length);
    }
    return operator;
  }

  /** Reading a power as part of its base's token makes it bind tighter than a sign before it. */
  override gobbleToken(): Syntax | false {
    if (++this.depth > MAX_EXPRESSION_DEPTH) throw new Mistake(TOO_DEEP);
    this.gobbleSpaces();
    const at = this.index;
    let node = super.gobbleToken();
    if (node) {
      node.at ??= at;
      this.gobbleSpaces();
      const power = ['^', '**'].find((sign) => this.expr.startsWith(sign, this.index));
      if (power) {
        this.index += power.length;
        const right = this.gobbleToken();
        if (!right) throw new Mistake('an exponent is missing', this.index);
        node = { type: 'BinaryExpression', operator: '^', left: node, right, at };
      }
    }
    this.depth--;
    return node;
  }

  /** Only a call may follow a name: there are no members, and `?.5` starts a choice. */
  override gobbleTokenProperty(node: Syntax): Syntax {
    this.gobbleSpaces();
    if (node.type !== 'Identifier' || this.dialect.values.has(node.name) || this.char !== '(')
      return node;
    this.index++;
    const args = this.gobbleArguments(')'.charCodeAt(0));
    return { type: 'CallExpression', callee: node, arguments: args };
  }

  override gobbleGroup(): Syntax {
    const opening = this.index++;
    const node = this.gobbleExpression();
    if (this.char === '') throw new Mistake('unclosed "("', opening, 'add a ")"');
    if (!node || this.char !== ')') throw this.unexpected();
    this.index++;
    return node;
  }

  private unexpected(advice?: string): Mistake {
    return new Mistake(`unexpected ${this.char ? `"${this.char}"` : 'end'}`, this.index, advice);
  }
}

/** Reads a formula in x, y and z. `what` names it in messages, as in "--size". */
export function parseExpression(text: string, what: string): Expression {
  return parse(text, what, FORMULA);
}

/** Reads a test of a triangle, in all the `VARIABLES`. */
export function parseTest(text: string, what: string): Expression {
  return parse(text, what, TEST);
}

function parse(text: string, what: string, dialect: Dialect): Expression {
  try {
    checkCharacters(text);
    return convert(new Parser(text, dialect).parseAll(), 1, dialect);
  } catch (error) {
    if (error instanceof RangeError) throw refusal(new Mistake(TOO_DEEP), what);
    if (error instanceof Error && 'description' in error) throw refusal(error as Mistake, what);
    throw error;
  }
}

function refusal({ description, index, advice }: Mistake, what: string): InputError {
  const productOfNumber = /^Variable names cannot start with a number/.test(description);
  if (productOfNumber || description.startsWith('Expected exponent')) {
    description = productOfNumber ? 'an operator is missing' : 'a number is incomplete';
    advice = 'write * for a product';
  }
  const problem = description[0].toLowerCase() + description.slice(1);
  const place = index === undefined ? '' : ` at character ${index + 1}`;
  const ending = advice ? `; ${advice}` : '';
  const stop = ending.endsWith('?') ? '' : '.';
  return new InputError(`Cannot read ${what}: ${problem}${place}${ending}${stop}`);
}

function checkCharacters(text: string): void {
  if (text.trim() === '') throw new Mistake('it is empty');
  if (text.length > MAX_EXPRESSION_LENGTH) {
    throw new Mistake(`it is longer than ${MAX_EXPRESSION_LENGTH} characters`);
  }
  const stray = /[^\w \t\r\n.+\-*/%^()<>=!?:,&|]/u.exec(text);
  if (stray) {
    const advice = '[]{}'.includes(stray[0]) ? 'use round brackets' : undefined;
    throw new Mistake(`unexpected ${JSON.stringify(stray[0])}`, stray.index, advice);
  }
}

const TRUE: Syntax = { type: 'Literal', value: 1, raw: '1' };
const FALSE: Syntax = { type: 'Literal', value: 0, raw: '0' };

function truthOf(test: Syntax): Syntax {
  return { type: 'ConditionalExpression', test, consequent: TRUE, alternate: FALSE };
}

function convert(node: Syntax, depth: number, dialect: Dialect): Expression {
  if (depth > MAX_EXPRESSION_DEPTH) throw new Mistake(TOO_DEEP);
  const apply = (op: Operator, ...operands: Syntax[]): Expression => {
    const args = operands.map((operand) => convert(operand, depth + 1, dialect));
    if (args.some((arg) => arg.op !== 'number')) return { op, args };
    return { op: 'number', value: constantValue({ op, args })! };
  };
  switch (node.type) {
    case 'Literal':
      if (typeof node.value === 'number') return { op: 'number', value: node.value };
      return valueNamed(dialect, node.raw, node.at);
    case 'Identifier':
      return valueNamed(dialect, node.name, node.at);
    case 'UnaryExpression':
      if (node.operator === '+') return convert(node.argument, depth + 1, dialect);
      if (node.operator === '-') return apply('negate', node.argument);
      if (node.operator === '!' && dialect.hasLogic)
        return apply('choose', node.argument, FALSE, TRUE);
      throw new Mistake(`unknown operator "${node.operator}"`, node.at);
    case 'BinaryExpression':
      if (node.operator === '&&') return apply('choose', node.left, truthOf(node.right), FALSE);
      if (node.operator === '||') return apply('choose', node.left, TRUE, truthOf(node.right));
      return apply(
        node.operator === '^' ? 'pow' : (node.operator as Operator),
        node.left,
        node.right,
      );
    case 'ConditionalExpression':
      return apply('choose', node.test, node.consequent, node.alternate);
    case 'CallExpression': {
      const { name } = node.callee as { name: string };
      return apply(functionNamed(name, node.arguments.length, node.at), ...node.arguments);
    }
    default:
      throw new Mistake('unknown name', (node as Syntax).at);
  }
}

function valueNamed({ values }: Dialect, name: string, at?: number): Expression {
  const value = values.get(name);
  if (value) return { ...value };
  if (isFunctionName(name)) {
    throw new Mistake(`"${name}" has no arguments`, at, `write ${name}(...)`);
  }
  const advice = /^[xyz]{2,}$/.test(name)
    ? `did you mean "${[...name].join('*')}"?`
    : suggestion(name, [...values.keys()]);
  throw new Mistake(`unknown name "${name}"`, at, advice);
}

function functionNamed(name: string, count: number, at?: number): Operator {
  if (!isFunctionName(name)) {
    const advice = suggestion(name === 'ln' ? 'log' : name, Object.keys(FUNCTION_ARITY));
    throw new Mistake(`unknown function "${name}"`, at, advice);
  }
  const arity = FUNCTION_ARITY[name];
  const variadic = VARIADIC.includes(name);
  if (variadic ? count >= arity : count === arity) return name;
  const given = `"${name}" is given ${count} argument${count === 1 ? '' : 's'}`;
  throw new Mistake(given, at, `it takes ${arity}${variadic ? ' or more' : ''}`);
}

function suggestion(name: string, known: string[]): string {
  const distances = known.map((candidate) => editDistance(name.toLowerCase(), candidate));
  const least = Math.min(...distances);
  if (least <= Math.min(2, name.length / 2)) {
    return `did you mean "${known[distances.indexOf(least)]}"?`;
  }
  return `use one of ${known.join(', ')}`;
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + (a[i] === b[j] ? 0 : 1)));
    }
    above = row;
  }
  return above[b.length];
}
