import type { InputFile } from '../files/input-file.js';
import { decodeName } from '../text/text-encoding.js';

const LF = 0x0a;
const CR = 0x0d;
const MAX_LINE_BYTES = 1 << 16;

/** The lines of a text header, each with the bytes that follow it. */
export function* headerLines({ bytes }: InputFile): Generator<{ line: string; rest: Buffer }> {
  // After a header with bare CRs, an LF is the first byte of data.
  const lineEnd = bytes.subarray(0, 80).includes(LF) || !bytes.includes(CR) ? LF : CR;
  for (let rest = bytes; rest.length > 0;) {
    const length = rest.indexOf(lineEnd) + 1 || rest.length;
    const line = decodeName(rest.subarray(0, Math.min(length, MAX_LINE_BYTES))).trim();
    rest = rest.subarray(length);
    yield { line, rest };
  }
}

/** A number in a header, which some programs write with the decimal comma of their locale. */
export function headerNumber(word: string): number {
  return Number(word.replace(',', '.'));
}
