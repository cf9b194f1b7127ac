import { on } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { AbortError, InputError, throwIfAborted, UsageError } from '../base/errors.js';
import { createPool, type Pool } from '../index.js';
import { removeLeftoversBeside } from '../io/files/temporary-files.js';
import { writeWatchers } from '../io/files/write-watcher.js';
import { refuseSharedFiles } from './job-file.js';
import { checkJob, filesWritten, versionedFieldsOf, type BatchJob } from './job.js';
import type { MainMessage, ThreadData, ThreadMessage } from './queue-thread.js';
import type { Row } from './run-batch.js';
import { failureOf, runJob, type JobView } from './run-job.js';

const HAND_BACK_MS = 400;

interface WorkerSettings extends ThreadData {
  threads?: number;
  signal: AbortSignal;
  notify(text: string): void;
  warn(text: string): void;
  viewOf(name: string): JobView;
  onFinished(row: Row): void;
}

/** Runs queued jobs, one at a time, until it is interrupted. */
export async function serveQueue(settings: WorkerSettings): Promise<void> {
  const { address, stallMs, threads, signal } = settings;
  const pool = createPool({ threads });
  const thread = new Worker(new URL('./queue-thread.js', import.meta.url), {
    workerData: { address, stallMs } satisfies ThreadData,
  });
  try {
    const messages = on(thread, 'message', { signal }) as AsyncIterable<[ThreadMessage]>;
    for await (const [message] of messages) {
      if (message.kind === 'notice') settings.notify(message.text);
      if (message.kind === 'warning') settings.warn(message.text);
      if (message.kind === 'failure') {
        throw new (message.isUsage ? UsageError : InputError)(message.text);
      }
      if (message.kind === 'job') {
        const row = await whileLocked(thread, signal, (stop) =>
          runQueued(message.data, pool, { ...settings, signal: stop }),
        );
        thread.postMessage((row?.outcome ?? 'drop') satisfies MainMessage);
        if (row) settings.onFinished(row);
        else settings.warn('This worker lost its hold on a job, and leaves it to the queue.');
      }
    }
  } catch (error) {
    if (!signal.aborted) throw error;
    await handBack(thread);
    throw new AbortError('Interrupted.');
  } finally {
    await Promise.all([thread.terminate(), pool.close()]);
  }
}

/**
 * Gives `work` a signal that aborts once the job's lock is lost, and under which no file is replaced
 * until Redis has confirmed the lock. Another worker may have written a newer result by then.
 */
async function whileLocked<T>(
  thread: Worker,
  interruption: AbortSignal,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T | undefined> {
  const controller = new AbortController();
  let settle = (): void => {};
  const abort = (): void => {
    controller.abort();
    settle();
  };
  const hear = ({ kind }: ThreadMessage): void => {
    if (kind === 'held') settle();
    if (kind === 'lost' || kind === 'failure') abort();
  };
  writeWatchers.set(controller.signal, {
    async beforeRenames() {
      if (controller.signal.aborted) return;
      thread.postMessage('confirm' satisfies MainMessage);
      await new Promise<void>((resolve) => (settle = resolve));
    },
  });
  thread.on('message', hear);
  interruption.addEventListener('abort', abort);
  try {
    throwIfAborted(interruption);
    return await work(controller.signal);
  } catch (error) {
    if (interruption.aborted || !(error instanceof AbortError)) throw error;
    return undefined;
  } finally {
    thread.off('message', hear);
    interruption.removeEventListener('abort', abort);
  }
}

async function runQueued(data: unknown, pool: Pool, settings: WorkerSettings): Promise<Row> {
  let job: BatchJob;
  try {
    job = await checkQueued(data);
  } catch (error) {
    return { name: 'a refused job', outcome: failureOf(error) };
  }
  settings.notify(`Started ${job.name}`);
  await removeLeftoversBeside(filesWritten(job));
  return {
    name: job.name,
    outcome: await runJob(job, pool, settings.signal, settings.viewOf(job.name)),
  };
}

/** Anything may have been put in the queue. */
async function checkQueued(data: unknown): Promise<BatchJob> {
  const fields = versionedFieldsOf(data, 'A queued job', ['job']);
  const job = await checkJob(fields.job);
  await refuseSharedFiles([job]);
  return job;
}

function handBack(thread: Worker): Promise<unknown> {
  const stopped = new Promise<void>((resolve) => {
    thread.on('message', ({ kind }: ThreadMessage) => kind === 'stopped' && resolve());
  });
  thread.postMessage('stop' satisfies MainMessage);
  return Promise.race([stopped, sleep(HAND_BACK_MS, undefined, { ref: false })]);
}
