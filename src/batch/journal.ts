// A header, then a line of JSON for each job that starts or is done. A torn line is passed over.
import { appendFile, readFile } from 'node:fs/promises';
import { OutputError } from '../base/errors.js';
import { writeTextFile } from '../io/files/atomic-file.js';
import { causeOf } from '../io/files/system-error.js';
import { isSuccess, type Success } from './run-job.js';

const HEADER = JSON.stringify({ journal: 'octetra', version: 1 });

type Entry = Success | { started: string };

interface Journal {
  /** By input stamp. */
  successes: Map<string, Success>;
  /** The names of jobs, in the order in which they started. */
  starts: string[];
}

/** A journal that is missing or of another version vouches for nothing. */
export async function readJournal(path: string): Promise<Journal> {
  const [header, ...lines] = (await readFile(path, 'utf8').catch(() => '')).split('\n');
  const entries = header === HEADER ? lines.map(parseLine) : [];
  return {
    successes: new Map(entries.filter(isSuccess).map((entry) => [entry.inputStamp, entry])),
    starts: entries.flatMap((entry) => (entry as { started?: string } | null)?.started ?? []),
  };
}

/** Starts it afresh, which drops outdated entries and a torn last line. */
export function startJournal(path: string, entries: Entry[]): Promise<void> {
  return writeTextFile(path, `${HEADER}\n${entries.map(lineOf).join('')}`);
}

export async function addToJournal(path: string, entry: Entry): Promise<void> {
  try {
    await appendFile(path, lineOf(entry));
  } catch (cause) {
    const message = `Cannot write ${path}: ${causeOf(cause)}; mend that and run the batch again.`;
    throw new OutputError(message, { cause });
  }
}

function lineOf(entry: Entry): string {
  return `${JSON.stringify(entry)}\n`;
}

function parseLine(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
