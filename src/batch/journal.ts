// A header, then a line of JSON for each finished job. A line that does not parse is passed over.
import { appendFile, readFile } from 'node:fs/promises';
import { OutputError } from '../errors.js';
import { writeTextFile } from '../io/atomic-file.js';
import { causeOf } from '../io/system-error.js';
import { isSuccess, type Success } from './run-job.js';

const HEADER = JSON.stringify({ journal: 'octetra', version: 1 });

/** By input stamp. A journal that is missing or of another version vouches for nothing. */
export async function readJournal(path: string): Promise<Map<string, Success>> {
  const [header, ...lines] = (await readFile(path, 'utf8').catch(() => '')).split('\n');
  const entries = header === HEADER ? lines.map(parseLine).filter(isSuccess) : [];
  return new Map(entries.map((entry) => [entry.inputStamp, entry]));
}

/** Starts it afresh, which drops outdated entries and a torn last line. */
export function startJournal(path: string, entries: Success[]): Promise<void> {
  return writeTextFile(path, `${HEADER}\n${entries.map(lineOf).join('')}`);
}

export async function addToJournal(path: string, entry: Success): Promise<void> {
  try {
    await appendFile(path, lineOf(entry));
  } catch (cause) {
    const message = `Cannot write ${path}: ${causeOf(cause)}; mend that and run the batch again.`;
    throw new OutputError(message, { cause });
  }
}

function lineOf(entry: Success): string {
  return `${JSON.stringify(entry)}\n`;
}

function parseLine(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
