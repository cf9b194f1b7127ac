// Takes jobs from Redis and passes them to the main thread. That can be busy for long, so the locks
// that show the worker to be alive are renewed from here.
import { parentPort, workerData } from 'node:worker_threads';
import type { Job } from 'bullmq';
import { OctetraError, UsageError } from '../base/errors.js';
import {
  awaitConnection,
  BLOCKING_SECONDS,
  connectionTo,
  loadBullmq,
  nameOf,
  QUEUE_NAME,
  redisFailure,
  RETRY_MS,
  watchTrouble,
  type RedisAddress,
} from './redis.js';
import type { Outcome } from './run-job.js';

/** A job that kills every worker that takes it must fail in the end. */
const MAX_STALLS = 3;
/** The same for all workers, since whoever checks keeps the others from it for its own interval. */
const STALL_CHECK_MS = 500;

export interface ThreadData {
  address: RedisAddress;
  stallMs: number;
}

export type ThreadMessage =
  | { kind: 'job'; data: unknown }
  | { kind: 'notice' | 'warning'; text: string }
  | { kind: 'failure'; text: string; isUsage: boolean }
  /** Of the lock on the job. */
  | { kind: 'held' | 'lost' }
  | { kind: 'stopped' };

/** The answer to a job, or the order to forget it, to confirm its lock, or to hand it back. */
export type MainMessage = Outcome | 'drop' | 'confirm' | 'stop';

const port = parentPort!;
const { address, stallMs } = workerData as ThreadData;
let current: { job: Job; finish(outcome: Outcome | 'drop'): void } | undefined;

function post(message: ThreadMessage): void {
  port.postMessage(message);
}

function warn(text: string): void {
  post({ kind: 'warning', text });
}

async function relay(job: Job): Promise<Outcome> {
  const outcome = await new Promise<Outcome | 'drop'>((finish) => {
    current = { job, finish };
    post({ kind: 'job', data: job.data });
  });
  current = undefined;
  // With this error BullMQ leaves the job as it is.
  if (outcome === 'drop') throw new (await loadBullmq()).WaitingError();
  if ('error' in outcome) throw new Error(outcome.error);
  return outcome;
}

/** Also renews the lock, so that it outlasts the renames. While Redis is away, this waits. */
async function confirmLock(): Promise<void> {
  const job = current?.job;
  const renewed = await job?.extendLock(job.token!, stallMs).catch(() => 0);
  if (job === current?.job) post({ kind: renewed ? 'held' : 'lost' });
}

async function handBack(): Promise<void> {
  // If this fails, the job returns to the queue when its lock runs out.
  await current?.job.moveToWait(current.job.token).catch(() => {});
  post({ kind: 'stopped' });
}

async function serve(): Promise<void> {
  const { Worker } = await loadBullmq();
  const worker = new Worker(QUEUE_NAME, relay, {
    connection: connectionTo(address),
    autorun: false,
    lockDuration: stallMs,
    stalledInterval: STALL_CHECK_MS,
    drainDelay: BLOCKING_SECONDS,
    maxStalledCount: MAX_STALLS,
    runRetryDelay: RETRY_MS,
  });
  await awaitConnection(worker, address);
  watchTrouble(worker, address, warn, fail);
  worker.on('lockRenewalFailed', (ids) => {
    if (current && ids.includes(current.job.id!)) post({ kind: 'lost' });
  });
  port.on('message', (message: MainMessage) => {
    if (message === 'stop') void worker.pause(true).then(handBack);
    else if (message === 'confirm') void confirmLock();
    else current?.finish(message);
  });
  post({ kind: 'notice', text: `Waiting for jobs from ${nameOf(address)}.` });
  await worker.run();
}

function fail(error: unknown): void {
  const { message } = error instanceof OctetraError ? error : redisFailure(address, error);
  post({ kind: 'failure', text: message, isUsage: error instanceof UsageError });
}

// A stray error of the client would be printed whole, with the password in it.
process.on('uncaughtException', fail);
serve().catch(fail);
