import { setTimeout as sleep } from 'node:timers/promises';
import type { Job, Queue } from 'bullmq';
import { AbortError, OctetraError } from '../base/errors.js';
import { FORMAT_VERSION, type BatchJob } from './job.js';
import {
  awaitConnection,
  nameOf,
  openQueue,
  redisFailure,
  watchTrouble,
  type RedisAddress,
} from './redis.js';
import type { Runner } from './run-batch.js';
import { isSuccess, type Outcome } from './run-job.js';
import { digest, isUpToDate } from './stamps.js';

const POLL_MS = 200;
/** How long, in seconds, an outcome waits in Redis for a batch that was killed. */
const KEPT = { age: 7 * 24 * 3600 };

interface QueueSettings {
  address: RedisAddress;
  redo?: boolean;
  signal: AbortSignal;
  notify(text: string): void;
  warn(text: string): void;
}

/**
 * Hands jobs to `octetra worker`s. A job's id comes from its outputs, so a batch that is started
 * again finds its jobs, and an edited job never races its older form. Polling, unlike events, also
 * notices the jobs that Redis has forgotten.
 */
export function queueRunner(settings: QueueSettings): Runner {
  const { address, redo, signal: interruption, notify, warn } = settings;
  return async function* (jobs) {
    if (jobs.length === 0) return;
    const queue = await openQueue(address);
    const stop = new AbortController();
    const { signal } = stop;
    if (interruption.aborted) stop.abort();
    interruption.addEventListener('abort', () => stop.abort());
    try {
      await unlessAborted(awaitConnection(queue, address), signal);
      watchTrouble(queue, address, warn, (error) => stop.abort(error));
      const pending = await unlessAborted(findEarlier(queue, jobs), signal);
      notify(`Waiting for the workers of ${nameOf(address)}.`);
      yield* collect(queue, pending, redo, signal);
    } catch (error) {
      throw error instanceof OctetraError ? error : redisFailure(address, error);
    } finally {
      await queue.close().catch(() => {});
    }
  };
}

interface Ticket {
  job: BatchJob;
  /** An earlier run queued it. */
  isInherited: boolean;
}

async function findEarlier(queue: Queue, jobs: BatchJob[]): Promise<Map<string, Ticket>> {
  const tickets = new Map<string, Ticket>();
  for (const job of jobs) {
    const id = `job-${digest(job.outputs)}`;
    const queued = await queue.getJob(id);
    // One that a worker holds cannot be removed, and is replaced when it ends.
    const isRemoved = queued && !isSame(queued, job) && (await queue.remove(id)) === 1;
    tickets.set(id, { job, isInherited: queued !== undefined && !isRemoved });
  }
  return tickets;
}

async function* collect(
  queue: Queue,
  pending: Map<string, Ticket>,
  redo: boolean | undefined,
  signal: AbortSignal,
): AsyncGenerator<[BatchJob, Outcome]> {
  while (pending.size > 0) {
    const polls = [...pending].map(([id, { job }]) => findOrAdd(queue, id, job));
    for (const queued of await unlessAborted(Promise.all(polls), signal)) {
      if (!queued.finishedOn) continue;
      const id = queued.id!;
      const { job, isInherited } = pending.get(id)!;
      const outcome = outcomeOf(queued);
      const holds = isInherited
        ? !redo && isSuccess(outcome) && isUpToDate(job, outcome)
        : isSame(queued, job);
      if (holds) {
        yield [job, outcome];
        pending.delete(id);
      } else {
        pending.set(id, { job, isInherited: false });
      }
      // Only now, when the journal has it. If it is still pending, the next poll adds it anew.
      await unlessAborted(queue.remove(id), signal);
    }
    // A millisecond more for each job keeps a long batch from swamping Redis.
    if (pending.size > 0) await unlessAborted(sleep(POLL_MS + pending.size), signal);
  }
}

function isSame(queued: Job, job: BatchJob): boolean {
  return JSON.stringify(queued.data?.job) === JSON.stringify(job);
}

async function findOrAdd(queue: Queue, jobId: string, job: BatchJob): Promise<Job> {
  const options = { jobId, removeOnComplete: KEPT, removeOnFail: KEPT };
  return (
    (await queue.getJob(jobId)) ?? queue.add('mesh', { version: FORMAT_VERSION, job }, options)
  );
}

function outcomeOf({ returnvalue, failedReason }: Job): Outcome {
  if (isSuccess(returnvalue)) return returnvalue;
  if (/^job stalled/.test(failedReason)) {
    return { error: 'Each worker that took it died; look at their memory and their logs.' };
  }
  return { error: failedReason ?? 'The worker gave no result; run the same version everywhere.' };
}

/** The client's commands cannot be cancelled, and wait as long as Redis is away. */
function unlessAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => {
      reject(
        signal.reason instanceof OctetraError ? signal.reason : new AbortError('Interrupted.'),
      );
    };
    signal.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
    if (signal.aborted) abort();
  });
}
