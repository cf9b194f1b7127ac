// Rows of numbers as spreadsheets, pandas, R, NumPy and people write them.
import { type InputFile, unreadable } from './files/input-file.js';
import { decodeName, plainText } from './text/text-encoding.js';

const MAX_TABLE_BYTES = 2 ** 28;
const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)([ed][+-]?\d+)?$/i;
/** 3D Slicer's header is "# columns = id,x,y,z". A spreadsheet's #N/A or #DIV/0! is a value. */
const COMMENT = /^(?:#(?!N\/A|[A-Z/0]+[!?])#*|%+|\/\/)\s*(?:columns\s*=)?/;

export interface TableRow {
  line: number;
  fields: string[];
  isComment: boolean;
}

export function isNumber(field: string): boolean {
  return NUMBER.test(field);
}

/** The headings are all lines above the first that starts the numbers: titles, names and units. */
export function readTable({ path, bytes }: InputFile): { headings: TableRow[]; rows: TableRow[] } {
  if (bytes.length > MAX_TABLE_BYTES) {
    throw unreadable(path, 'it passes the limit of 256 MiB', 'give fewer points');
  }
  const headings: TableRow[] = [];
  const rows: TableRow[] = [];
  let separator: string | undefined;
  decodeName(plainText(bytes))
    .replaceAll('\u2212', '-')
    .split(/\r\n?|\n/)
    .forEach((whole, index) => {
      const isComment = COMMENT.test(whole.trimStart());
      if (isComment && rows.length > 0) return;
      const text = isComment ? whole.trimStart().replace(COMMENT, '') : whole.replace(/\s#.*/, '');
      // A later row alone may be ambiguous, as when a name in it has spaces.
      const own =
        separator && separator !== ' ' && text.includes(separator) ? separator : separatorOf(text);
      const row = { line: index + 1, fields: fieldsOf(text, own), isComment };
      if (row.fields.length === 0) return;
      if (rows.length === 0 && (isComment || isHeading(row.fields, headings.at(-1))))
        headings.push(row);
      else rows.push(row);
      if (rows.length === 1) separator ??= own;
    });
  return { headings, rows };
}

/** A row with a damaged number is no heading, so that it is refused and not passed over. */
function isHeading(fields: string[], above: TableRow | undefined): boolean {
  if (fields.join() === ',0,1,2') return true;
  if (fields.every((field) => /^[+-]?(nan|inf)$/i.test(field))) return false;
  const numbers = fields.filter(isNumber).length;
  const isTitle = /^(?!nan$|inf$)\p{L}/iu.test(fields[0]) && above?.fields.length !== fields.length;
  return numbers === 0 || (numbers < 3 && isTitle && (numbers < 2 || fields.length > 3));
}

/** A comma parts fields only if nothing else does, since it may be a decimal mark. */
function separatorOf(line: string): string {
  const bare = line.replace(/"[^"]*"/g, '0').trim();
  const strong = [';', '|'].find((mark) => bare.split(mark).length > 2);
  if (strong) return strong;
  const words = bare.split(/\s+/);
  const hasDecimalCommas =
    words.length > 2 &&
    words.every((word) => !word.includes(',') || /^[^,]*\d,\d[^,]*$/.test(word));
  if (bare.includes(',') && !hasDecimalCommas) return ',';
  return /^\t*[^\t]*\t[^\t]*\t/.test(line.trim()) && !/\d +[\d.+-]/.test(bare) ? '\t' : ' ';
}

/** Empty fields at the end are left out. */
function fieldsOf(line: string, separator: string): string[] {
  const fields = [''];
  let isQuoted = false;
  for (const letter of separator === ' ' ? line.trim().replace(/\s+/g, ' ') : line) {
    if (letter === '"') isQuoted = !isQuoted;
    else if (letter === separator && !isQuoted) fields.push('');
    else fields[fields.length - 1] += letter;
  }
  const trimmed = fields.map((field) => field.trim());
  return trimmed.slice(0, trimmed.findLastIndex((field) => field !== '') + 1);
}
