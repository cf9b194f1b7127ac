import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { createPool } from '../index.js';
import { removeLeftoversBeside } from '../io/files/temporary-files.js';
import { readJobFile } from './job-file.js';
import { filesWritten, type BatchJob } from './job.js';
import { addToJournal, readJournal, startJournal } from './journal.js';
import { isSuccess, runJob, type JobView, type Outcome, type Success } from './run-job.js';
import { inputStamp, isUpToDate } from './stamps.js';

/** Somewhere to run jobs. It yields each once, in any order. */
export type Runner = (
  jobs: BatchJob[],
  onStart: (job: BatchJob) => Promise<void>,
) => AsyncIterable<[BatchJob, Outcome]>;

export interface Row {
  name: string;
  outcome: Outcome;
  /** An earlier run did it. */
  isSkipped?: boolean;
}

interface BatchSettings {
  runner: Runner;
  redo?: boolean;
  onFinished?(row: Row, count: number, total: number): void;
}

/** Runs those jobs of the file that are not done yet. Returns a row for each job, in its order. */
export async function runBatch(path: string, settings: BatchSettings): Promise<Row[]> {
  const jobs = await readJobFile(path);
  const journal = `${path}.journal`;
  const { successes, starts } = await readJournal(journal);
  const done = settings.redo ? new Map<BatchJob, Success>() : findDone(jobs, successes);
  // A job that took the whole process down must not keep the others from their turn.
  const startOf = new Map(starts.map((name, i) => [name, i]));
  const turnOf = ({ name }: BatchJob): number => startOf.get(name) ?? -1;
  const waiting = jobs.filter((job) => !done.has(job)).sort((a, b) => turnOf(a) - turnOf(b));
  const tried = waiting.filter((job) => turnOf(job) >= 0).map(({ name }) => ({ started: name }));
  await startJournal(journal, [...done.values(), ...tried]);
  const written = [journal, ...jobs.flatMap(filesWritten)];
  await makeFolders(written);
  await removeLeftoversBeside(written);

  const rows = new Map<BatchJob, Row>();
  for (const [job, outcome] of done) rows.set(job, { name: job.name, outcome, isSkipped: true });
  const onStart = ({ name }: BatchJob): Promise<void> => addToJournal(journal, { started: name });
  for await (const [job, outcome] of settings.runner(waiting, onStart)) {
    if (isSuccess(outcome)) await addToJournal(journal, outcome);
    const row = { name: job.name, outcome };
    rows.set(job, row);
    settings.onFinished?.(row, rows.size, jobs.length);
  }
  return jobs.map((job) => rows.get(job)!);
}

/** One job after another, on one pool. */
export function localRunner(
  threads: number | undefined,
  signal: AbortSignal,
  viewOf?: (name: string) => JobView,
): Runner {
  const pool = createPool({ threads });
  return async function* (jobs, onStart) {
    try {
      for (const job of jobs) {
        await onStart(job);
        yield [job, await runJob(job, pool, signal, viewOf?.(job.name))];
      }
    } finally {
      await pool.close();
    }
  };
}

function findDone(jobs: BatchJob[], entries: Map<string, Success>): Map<BatchJob, Success> {
  const done = new Map<BatchJob, Success>();
  for (const job of jobs) {
    const entry = entries.get(inputStamp(job));
    if (entry && isUpToDate(job, entry)) done.set(job, entry);
  }
  return done;
}

async function makeFolders(files: string[]): Promise<void> {
  for (const folder of new Set(files.map((file) => dirname(file)))) {
    // The jobs that need the folder will say that it is missing.
    await mkdir(folder, { recursive: true }).catch(() => {});
  }
}
