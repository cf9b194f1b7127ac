import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { filesRead, filesWritten, type BatchJob } from './job.js';

/** What shows that a finished job need not run again. */
export interface Stamps {
  inputStamp: string;
  outputStamp: string;
  /** The state of each file that was read, also of those that an input refers to. */
  sources: Record<string, string>;
}

/** Changes with the job's definition or its input files, but not with its name. */
export function inputStamp(job: BatchJob): string {
  const { inputs, outputs, report, options } = job;
  return digest([inputs, outputs, report, options, filesRead(job).map(stateOf)]);
}

/** Changes when an output is removed, replaced or edited. */
export function outputStamp(job: BatchJob): string {
  return digest(filesWritten(job).map(stateOf));
}

export function isUpToDate(job: BatchJob, stamps: Stamps): boolean {
  return (
    stamps.inputStamp === inputStamp(job) &&
    stamps.outputStamp === outputStamp(job) &&
    Object.entries(stamps.sources).every(([path, state]) => stateOf(path) === state)
  );
}

export function stateOf(path: string): string {
  try {
    const { size, mtimeMs } = statSync(path);
    return `${size} ${mtimeMs}`;
  } catch {
    return 'missing';
  }
}

export function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 32);
}
