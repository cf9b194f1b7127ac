import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { InputError } from '../../base/errors.js';
import {
  damaged,
  type InputFile,
  MAX_FILE_BYTES,
  readInputFile,
  unreadable,
} from '../files/input-file.js';
import { decodeName, plainText } from '../text/text-encoding.js';

const MAX_INCLUDES = 10_000;
const MAX_LINE_BYTES = 1 << 24;
const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const STAR = 0x2a;
const FIELD = /(?:"[^"]*"|[^,])+/g;

interface Place {
  path: string;
  line: number;
}

/** Whole lines of a file, from the one at its place. */
interface Passage extends Place {
  bytes: Buffer;
}

/** A keyword line of an Abaqus or CalculiX file, with the data lines under it. */
export interface Card extends Place {
  /** In lower case and without spaces, like the names of the parameters. */
  keyword: string;
  /** The keyword for messages, such as "*SOLID SECTION". */
  title: string;
  parameters: Map<string, string>;
  data: Passage[];
}

export interface Row extends Place {
  fields: string[];
}

export function fault(at: Place, expected: string, found?: string, remedy?: string): InputError {
  const shown = found ? JSON.stringify(found.slice(0, 32)) : 'none';
  return damaged(at.path, `line ${at.line}`, expected, shown, remedy);
}

/** The cards of a file and of those that it includes. */
export async function readCards(main: InputFile): Promise<Card[]> {
  const cards: Card[] = [];
  let [includeCount, byteCount] = [0, 0];

  async function scan({ path, bytes: stored }: InputFile, outer: string[]): Promise<void> {
    byteCount += stored.length;
    if (includeCount++ > MAX_INCLUDES || byteCount > MAX_FILE_BYTES) {
      const problem = `its includes pass the limit of ${MAX_INCLUDES} files or 2 GiB`;
      throw unreadable(main.path, problem, 'export the mesh alone');
    }
    const chain = [...outer, resolve(path)];
    for (const piece of splitAtKeywords({ path, line: 1, bytes: plainText(stored) })) {
      if ('bytes' in piece) {
        cards.at(-1)?.data.push(piece);
        continue;
      }
      if (piece.keyword !== 'include') cards.push(piece);
      const input = piece.parameters.get('input')?.replaceAll('\\', '/');
      if (!input || !/^(include|node|element)$/.test(piece.keyword)) continue;
      const included = isAbsolute(input) ? input : findIncluded(input, [main.path, path]);
      if (chain.includes(resolve(included))) throw fault(piece, 'a file not yet open', input);
      await scan(await readInputFile(included), chain);
    }
  }

  await scan(main, []);
  return cards;
}

/** Solvers look in the job's folder, and some other programs beside the file that includes. */
function findIncluded(input: string, includers: string[]): string {
  const places = includers.map((path) => join(dirname(path), input));
  return places.find((place) => existsSync(place)) ?? places[0];
}

/** The data lines, split at commas. A comma at the end of a line leaves no field. */
export function* rowsOf({ data }: Card): Generator<Row> {
  for (const { path, bytes, line: firstLine } of data) {
    for (let at = 0, line = firstLine; at < bytes.length; line++) {
      const end = endOfLine(bytes, at);
      const text = textOf(bytes, at, end, { path, line });
      at = afterLineEnd(bytes, end);
      if (text === '' || text[0] === '#') continue;
      const fields = text.split(',').map(unquoted);
      while (fields.at(-1) === '') fields.pop();
      if (fields.length > 0) yield { path, line, fields };
    }
  }
}

/** Comments are left out. */
function* splitAtKeywords({ path, bytes }: Passage): Generator<Card | Passage> {
  let [dataStart, dataLine] = [0, 1];
  for (let at = 0, line = 1; at < bytes.length; line++) {
    const start = at;
    let end = endOfLine(bytes, at);
    while (at < end && bytes[at] <= SPACE) at++;
    if (bytes[at] === STAR) {
      if (start > dataStart)
        yield { path, line: dataLine, bytes: bytes.subarray(dataStart, start) };
      if (bytes[at + 1] !== STAR) {
        const place = { path, line };
        for (; continues(bytes, end); line++) end = endOfLine(bytes, afterLineEnd(bytes, end));
        yield cardOf(textOf(bytes, at + 1, end, place), place);
      }
      [dataStart, dataLine] = [afterLineEnd(bytes, end), line + 1];
    }
    at = afterLineEnd(bytes, end);
  }
  yield { path, line: dataLine, bytes: bytes.subarray(dataStart) };
}

/** Whether a keyword line ends in a comma, and the next holds more of its parameters. */
function continues(bytes: Buffer, end: number): boolean {
  const tail = bytes.toString('latin1', Math.max(0, end - 80), end);
  const head = bytes.toString('latin1', end, end + 80);
  return tail.trimEnd().endsWith(',') && /^\s*[a-z][^\r\n=]*=/i.test(head);
}

function cardOf(text: string, place: Place): Card {
  const normal = (word: string): string => word.replace(/\s/g, '').toLowerCase();
  const [keyword = '', ...fields] = text.match(FIELD) ?? [];
  const parameters = new Map<string, string>();
  for (const field of fields) {
    const [name, ...value] = field.split('=');
    parameters.set(normal(name), unquoted(value.join('=')));
  }
  const title = `*${keyword.trim().toUpperCase()}`;
  return { ...place, keyword: normal(keyword), title, parameters, data: [] };
}

function unquoted(field: string): string {
  return field.trim().replaceAll('"', '');
}

function textOf(bytes: Buffer, start: number, end: number, place: Place): string {
  if (end - start > MAX_LINE_BYTES) {
    throw damaged(place.path, `line ${place.line}`, 'a line of at most 16 MiB', 'a longer one');
  }
  return decodeName(bytes.subarray(start, end)).trim();
}

function endOfLine(bytes: Buffer, at: number): number {
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  return at;
}

function afterLineEnd(bytes: Buffer, end: number): number {
  return end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);
}

export function wholeNumber(row: Row, field: string | undefined, expected: string): number {
  if (!/^\+?\d{1,15}$/.test(field ?? '')) throw fault(row, expected, field);
  return Number(field);
}

/** A blank field is zero, and the exponent may be Fortran's. */
export function realNumber(row: Row, field = ''): number {
  const value = Number(field.replace(/d/i, 'e'));
  if (!Number.isFinite(value) || /[box]/i.test(field)) throw fault(row, 'a finite number', field);
  return value;
}
