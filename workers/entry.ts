import { workerData } from 'node:worker_threads';
import { adoptKernelModule } from '../src/kernel/module.js';
import { shortenWarmUp } from './engine-flags.js';
import { perform, type Job } from './jobs.js';
import { packError, type Thrown } from './thrown.js';
import { now, timingSince, type Timing } from './timing.js';

export type Request = Job & { isTimed?: boolean };
type Outcome = { output: unknown } | Thrown;
export type Reply = Outcome & { timing?: Timing };

adoptKernelModule(workerData);
shortenWarmUp();
const ready = now();

/** Never rejects, so that the pool can tell a job that failed from a worker that died. */
export default async function answerAll(jobs: Request[]): Promise<Reply[]> {
  const replies: Reply[] = [];
  for (const job of jobs) replies.push(await answer(job));
  return replies;
}

async function answer(job: Request): Promise<Reply> {
  if (!job.isTimed) return attempt(job);
  const start = now();
  const outcome = await attempt(job);
  return { ...outcome, timing: timingSince(start, ready) };
}

async function attempt(job: Job): Promise<Outcome> {
  try {
    return { output: await perform(job) };
  } catch (error) {
    return packError(error);
  }
}
