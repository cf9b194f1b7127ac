import type { InputError } from '../../base/errors.js';
import { HEAD_LIMIT, nearestDouble } from './decimal.js';
import { COPY_AGAIN, damaged, type InputFile } from '../files/input-file.js';
import { decodeName, plainText } from './text-encoding.js';

const TAB = 0x09;
const LF = 0x0a;
const FORM_FEED = 0x0c;
const CR = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;
const HASH = 0x23;
const PLUS = 0x2b;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const SLASH = 0x2f;
const ZERO = 0x30;
const NINE = 0x39;
const BACKSLASH = 0x5c;
const LOWER_D = 0x64;
const LOWER_E = 0x65;
const LOWER_CASE_BIT = 0x20;

/** Bounds the strings made from a damaged file: names and words are cut, numbers refused. */
const MAX_TOKEN_BYTES = 1024;
const MAX_QUOTED_BYTES = 32;

/**
 * Reads words and numbers straight from the bytes of a text file. Only `nextLine` and `skipLine`
 * pass a line's end, so a missing value is reported on the line that lacks it.
 */
export class Tokenizer {
  position = 0;
  private readonly path: string;
  private readonly bytes: Buffer;
  private tokenStart = 0;
  /** The file's first decimal mark. A mix would mean that its commas stand for something else. */
  private decimalMark = 0;

  constructor(file: InputFile) {
    this.path = file.path;
    this.bytes = plainText(file.bytes);
  }

  get bytesLeft(): number {
    return this.bytes.length - this.position;
  }

  /** Moves over blank lines and comments to the next token. False at the end of the file. */
  nextLine(): boolean {
    while (this.atLineEnd()) {
      if (this.position >= this.bytes.length) return false;
      if (this.bytes[this.position] === HASH) this.skipLine();
      else this.position++;
    }
    return true;
  }

  /** Moves to the end of this line. */
  skipLine(): void {
    const bytes = this.bytes;
    let at = this.position;
    while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
    this.position = at;
  }

  /** Moves to the start of the next line, even a blank one. False if there is none. */
  passLine(): boolean {
    this.skipLine();
    if (this.bytesLeft <= 0) return false;
    const isCrLf = this.bytes[this.position] === CR && this.bytes[this.position + 1] === LF;
    this.position += isCrLf ? 2 : 1;
    return true;
  }

  /** Counts without moving. */
  tokensLeftOnLine(): number {
    const start = this.position;
    let count = 0;
    while (this.skipToken()) count++;
    this.returnTo(start);
    return count;
  }

  /** Goes back to the token at an earlier position. */
  returnTo(position: number): void {
    this.position = position;
    this.startToken();
  }

  /** Whether at most a comment is left on this line. */
  atLineEnd(): boolean {
    const byte = this.byteAt(this.startToken());
    return byte === LF || byte === CR || byte === HASH;
  }

  /** Consumes `letters`, given in lower case, if the next token starts with them in any case. */
  prefix(letters: string): boolean {
    const start = this.startToken();
    for (let i = 0; i < letters.length; i++) {
      if ((this.byteAt(start + i) | LOWER_CASE_BIT) !== letters.charCodeAt(i)) return false;
    }
    this.position = start + letters.length;
    return true;
  }

  /** Like `prefix`, for a whole token. */
  keyword(letters: string): boolean {
    if (!this.prefix(letters)) return false;
    if (this.endsToken(this.position)) return true;
    this.position = this.tokenStart;
    return false;
  }

  /** The next token in lower case; empty at the end of the line. */
  word(): string {
    this.skipToken();
    const end = Math.min(this.position, this.tokenStart + MAX_TOKEN_BYTES);
    return this.bytes.toString('latin1', this.tokenStart, end).toLowerCase();
  }

  /** The next token as the file spells it. */
  spelledWord(): string {
    this.skipToken();
    const end = Math.min(this.position, this.tokenStart + MAX_TOKEN_BYTES);
    return decodeName(this.bytes.subarray(this.tokenStart, end));
  }

  /** False if the line has no token left. */
  skipToken(): boolean {
    this.position = this.tokenEnd(this.startToken());
    return this.position > this.tokenStart;
  }

  /** The rest of the line, with single spaces between its words. */
  name(): string {
    if (this.atLineEnd()) return '';
    const start = this.position;
    this.skipLine();
    const end = Math.min(this.position, start + MAX_TOKEN_BYTES);
    const line = decodeName(this.bytes.subarray(start, end));
    return line.replace(/\s+/g, ' ').replace(/ #( .*)?$| $/, '');
  }

  /** What stands between double quotes on the rest of the line, or else `name`. */
  quotedName(): string {
    const start = this.startToken();
    if (this.bytes[start] !== QUOTE) return this.name();
    this.skipLine();
    const end = Math.min(this.position, start + MAX_TOKEN_BYTES);
    return decodeName(this.bytes.subarray(start + 1, end)).split('"')[0];
  }

  /** A whole number. With `slashed`, a suffix such as `/2/3` is passed over. */
  integer(expected: string, slashed = false): number {
    let at = this.startToken();
    let byte = this.byteAt(at);
    const negative = byte === MINUS;
    if (negative || byte === PLUS) byte = this.byteAt(++at);
    if (!isDigit(byte)) throw this.error(expected);
    let value = 0;
    for (; isDigit(byte); byte = this.byteAt(++at)) value = value * 10 + (byte - ZERO);
    if (slashed && byte === SLASH) at = this.tokenEnd(at);
    if (!this.endsToken(at) || value > Number.MAX_SAFE_INTEGER) throw this.error(expected);
    this.position = at;
    return negative ? 0 - value : value;
  }

  /** A whole number from 0 up. */
  count(expected: string): number {
    const value = this.integer(expected);
    if (value < 0) throw this.error(expected);
    return value;
  }

  /** A finite decimal number, correctly rounded. */
  coordinate(): number {
    let at = this.startToken();
    let byte = this.byteAt(at);
    const negative = byte === MINUS;
    if (negative || byte === PLUS) byte = this.byteAt(++at);

    const start = at;
    let head = 0;
    let tail = 0;
    let tailDigits = 0;
    let markAt = -1;
    for (; ; byte = this.byteAt(++at)) {
      if (!isDigit(byte)) {
        if (markAt >= 0 || (byte !== POINT && byte !== COMMA)) break;
        markAt = at;
      } else if (head < HEAD_LIMIT) {
        head = head * 10 + (byte - ZERO);
      } else {
        tail = tail * 10 + (byte - ZERO);
        tailDigits++;
      }
    }
    if (at - start === (markAt < 0 ? 0 : 1)) throw this.coordinateError();

    let exponent = markAt < 0 ? 0 : markAt + 1 - at;
    this.position = at;
    // Fortran writes the exponent of a double with a D.
    const letter = byte | LOWER_CASE_BIT;
    if (letter === LOWER_E || letter === LOWER_D) exponent += this.exponent();
    if (!this.endsToken(this.position)) throw this.coordinateError();
    if (markAt >= 0 && this.bytes[markAt] !== this.decimalMark) this.adoptDecimalMark(markAt);

    let value = nearestDouble(head, tail, tailDigits, exponent);
    if (Number.isNaN(value)) value = this.convertAsString(start);
    return negative ? -value : value;
  }

  /** An error about the token that was last read or looked at. */
  error(expected: string, remedy?: string): InputError {
    const start = this.tokenStart;
    const end = this.tokenEnd(start);
    if (start >= this.bytes.length) {
      return this.errorFinding(expected, 'the end of the file', COPY_AGAIN);
    }
    if (end === start) return this.errorFinding(expected, 'the end of the line', remedy);
    const token = this.bytes.subarray(start, Math.min(end, start + MAX_QUOTED_BYTES));
    const quoted = `"${decodeName(token).replace(/[\p{C}\p{Z}]/gu, escapeCharacter)}"`;
    return this.errorFinding(expected, quoted, remedy);
  }

  errorFinding(expected: string, found: string, remedy?: string): InputError {
    return damaged(this.path, `line ${this.lineNumber()}`, expected, found, remedy);
  }

  /** The end of the file reads as a line end, which stops every loop. */
  private byteAt(at: number): number {
    return at < this.bytes.length ? this.bytes[at] : LF;
  }

  private startToken(): number {
    let at = this.position;
    for (;;) {
      const byte = this.byteAt(at);
      if (isBlank(byte)) at++;
      else if (byte === BACKSLASH && this.afterContinuation(at) > 0)
        at = this.afterContinuation(at);
      else break;
    }
    this.position = this.tokenStart = at;
    return at;
  }

  /** Where the text goes on if the backslash at `at` is the last thing on its line, or else 0. */
  private afterContinuation(at: number): number {
    do at++;
    while (isBlank(this.byteAt(at)));
    if (at >= this.bytes.length) return at;
    if (this.bytes[at] === CR) return this.bytes[at + 1] === LF ? at + 2 : at + 1;
    return this.bytes[at] === LF ? at + 1 : 0;
  }

  private endsToken(at: number): boolean {
    const byte = this.byteAt(at);
    if (byte <= SPACE) return byte === LF || byte === CR || isBlank(byte);
    if (byte === HASH) return !this.isInNonFinite(at);
    return byte === BACKSLASH && this.afterContinuation(at) > 0;
  }

  /** Microsoft's C library writes `1.#QNAN`, `-1.#IND` and `1.#INF`, and rounds them to `1.#J`. */
  private isInNonFinite(hashAt: number): boolean {
    return /^1[.,]#[ijqrs]$/i.test(this.bytes.toString('latin1', hashAt - 2, hashAt + 2));
  }

  private tokenEnd(at: number): number {
    while (!this.endsToken(at)) at++;
    return at;
  }

  private exponent(): number {
    let at = this.position + 1;
    let byte = this.byteAt(at);
    const negative = byte === MINUS;
    if (negative || byte === PLUS) byte = this.byteAt(++at);
    if (!isDigit(byte)) throw this.coordinateError();
    let value = 0;
    for (; isDigit(byte); byte = this.byteAt(++at)) value = value * 10 + (byte - ZERO);
    this.position = at;
    return negative ? 0 - value : value;
  }

  private adoptDecimalMark(at: number): void {
    const mark = this.bytes[at];
    const separatesValues = mark === COMMA && !isDigit(this.byteAt(at + 1));
    if (this.decimalMark !== 0 || separatesValues) {
      const remedy = 'use decimal points throughout, and no commas';
      throw this.error('either decimal points or decimal commas', remedy);
    }
    this.decimalMark = mark;
  }

  private convertAsString(start: number): number {
    if (this.position - start > MAX_TOKEN_BYTES) throw this.coordinateError();
    const text = this.bytes.toString('latin1', start, this.position);
    const value = Number(text.replace(',', '.').replace(/d/i, 'e'));
    if (!Number.isFinite(value)) throw this.coordinateError();
    return value;
  }

  private coordinateError(): InputError {
    const token = this.bytes.subarray(this.tokenStart, this.tokenEnd(this.tokenStart));
    const remedy = token.includes(COMMA) ? 'separate numbers with spaces, not commas' : undefined;
    return this.error('a finite coordinate', remedy);
  }

  /** Counted only for an error, so that reading pays nothing for it. */
  private lineNumber(): number {
    const bytes = this.bytes;
    let line = 1;
    for (let at = 0; at < this.tokenStart; at++) {
      if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) line++;
    }
    return line;
  }
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= NINE;
}

function isBlank(byte: number): boolean {
  return byte === SPACE || byte === TAB || byte === FORM_FEED;
}

/** Keeps control codes off the terminal, and makes invisible characters visible. */
function escapeCharacter(character: string): string {
  return `\\u{${character.codePointAt(0)!.toString(16)}}`;
}
