import { realpath } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { UsageError } from '../base/errors.js';
import { readStored } from '../io/files/input-file.js';
import {
  checkJob,
  checkJobOptions,
  filesRead,
  filesWritten,
  versionedFieldsOf,
  type BatchJob,
} from './job.js';

/** Reads and checks all jobs. An error names the file, the job and the field. */
export async function readJobFile(path: string): Promise<BatchJob[]> {
  const text = new TextDecoder().decode(await readStored(path));
  const folder = dirname(resolve(path));
  const { entries, defaults } = await placing(path, async () => parseFile(text, folder));
  const jobs: BatchJob[] = [];
  for (const [i, entry] of entries.entries()) {
    const place = `${path}, ${labelOf(i, entry?.name)}`;
    jobs.push(await placing(place, () => checkJob(entry, { folder, defaults })));
  }
  await placing(path, () => refuseSharedFiles(jobs, path));
  return jobs;
}

/** Each file is written once and read by no job, so that jobs may run in any order. */
export async function refuseSharedFiles(jobs: BatchJob[], jobFile?: string): Promise<void> {
  const uses = new Map<string, string>();
  if (jobFile !== undefined) uses.set(await withoutLinks(resolve(jobFile)), 'the job file');
  for (const [i, job] of jobs.entries()) {
    for (const path of filesRead(job)) {
      uses.set(await withoutLinks(path), `an input of ${labelOf(i, job.name)}`);
    }
  }
  for (const [i, job] of jobs.entries()) {
    const use = `an output of ${labelOf(i, job.name)}`;
    for (const path of filesWritten(job)) {
      const file = await withoutLinks(path);
      if (uses.has(file)) {
        throw new UsageError(`${path} is ${uses.get(file)} and ${use}; give each its own file.`);
      }
      uses.set(file, use);
    }
  }
}

function parseFile(text: string, folder: string) {
  const fields = versionedFieldsOf(parseJson(text), 'A job file', ['defaults', 'jobs']);
  if (!Array.isArray(fields.jobs)) throw new UsageError('The field "jobs" must be a list.');
  return { entries: fields.jobs, defaults: checkJobOptions(fields.defaults, 'defaults', folder) };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = (error as Error).message.replace(/\s+/g, ' ');
    throw new UsageError(`It is not JSON (${reason}); correct it.`);
  }
}

async function placing<T>(place: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`${place}: ${error.message}`) : error;
  }
}

function labelOf(index: number, name: unknown): string {
  return typeof name === 'string' ? `job ${index + 1} (${name})` : `job ${index + 1}`;
}

/** Also for a file that does not exist yet. */
async function withoutLinks(path: string): Promise<string> {
  if (dirname(path) === path) return path;
  return realpath(path).catch(async () => join(await withoutLinks(dirname(path)), basename(path)));
}
