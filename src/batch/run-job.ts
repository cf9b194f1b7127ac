import { AbortError, OctetraError, throwIfAborted } from '../base/errors.js';
import { meshToFile, type Pool, type Progress } from '../index.js';
import { checkWritable, writeTextFile } from '../io/files/atomic-file.js';
import { fileReads } from '../io/files/input-file.js';
import { isRecord } from '../pipeline/options.js';
import type { BatchJob } from './job.js';
import { inputStamp, outputStamp, stateOf, type Stamps } from './stamps.js';

export interface Success extends Stamps {
  tets: number;
  seconds: number;
  warnings: string[];
}

export interface Failure {
  error: string;
}

export type Outcome = Success | Failure;

/** Shows one job while it runs. */
export interface JobView {
  update(progress: Progress): void;
  warn(text: string): void;
  close(): void;
}

/** Rejects only when it is interrupted. A process runs one job at a time. */
export async function runJob(
  job: BatchJob,
  pool: Pool,
  signal: AbortSignal,
  view?: JobView,
): Promise<Outcome> {
  const sources: Stamps['sources'] = {};
  const noteSource = (path: unknown) => (sources[String(path)] ??= stateOf(String(path)));
  fileReads.subscribe(noteSource);
  try {
    throwIfAborted(signal);
    // Taken first, so that an input that changes meanwhile is meshed again.
    const before = inputStamp(job);
    if (job.report !== undefined) await checkWritable(job.report);
    const domain = job.inputs.map((input) => (typeof input === 'string' ? { file: input } : input));
    const options = {
      ...job.options,
      pool,
      signal,
      onProgress: view?.update,
      onWarning: view?.warn,
    };
    const report = await meshToFile(domain, job.outputs, options);
    if (job.report !== undefined) {
      await writeTextFile(job.report, `${JSON.stringify(report, null, 2)}\n`, signal);
    }
    const { tets, seconds, warnings } = report;
    return { inputStamp: before, outputStamp: outputStamp(job), sources, tets, seconds, warnings };
  } catch (error) {
    if (error instanceof AbortError) throw error;
    return failureOf(error);
  } finally {
    fileReads.unsubscribe(noteSource);
    view?.close();
  }
}

export function failureOf(error: unknown): Failure {
  if (error instanceof OctetraError) return { error: error.message };
  return { error: `Internal error; please report it with the input (${error}).` };
}

export function isSuccess(value: unknown): value is Success {
  const entry = (value ?? {}) as Partial<Success>;
  return (
    [entry.inputStamp, entry.outputStamp].every((stamp) => typeof stamp === 'string') &&
    [entry.tets, entry.seconds].every(Number.isFinite) &&
    isRecord(entry.sources) &&
    Array.isArray(entry.warnings)
  );
}
