import { createRequire } from 'node:module';
import { setImmediate } from 'node:timers/promises';
import type { Piscina } from 'piscina';
import { kernelModule } from '../src/kernel/module.js';
import { prepareEngineFor } from './engine-flags.js';
import type { Reply, Request } from './entry.js';
import type { Job, JobName, JobOutput } from './jobs.js';
import { BUNDLER_ADVICE, threadFlags, threadModule } from './threads.js';
import { PoolFailure, unpackError } from './thrown.js';
import { now, timingSince, type OnTimed } from './timing.js';

/** Jobs that take about as long as a message does. They travel several to a message. */
const BRIEF_JOBS = new Set<JobName>(['stitch', 'audit', 'outline', 'apexes', 'extract']);
export const BRIEF_JOBS_PER_MESSAGE = 8;
const ATTEMPTS = 3;
const ENTRY = 'workers/start.cjs';

export function shareOfThread(name: JobName): number {
  return BRIEF_JOBS.has(name) ? 1 / BRIEF_JOBS_PER_MESSAGE : 1;
}

/** False in a bundle of the library, which lacks the module that threads run. */
export function hasWorkerModule(): boolean {
  return threadModule(ENTRY) !== undefined;
}

/** Somewhere to run jobs. */
export interface Executor {
  readonly threads: number;
  run<Name extends JobName>(job: Job<Name>, onTimed?: OnTimed): Promise<JobOutput<Name>>;
  close(): Promise<void>;
}

/** Runs jobs on the calling thread. A small mesh is done before workers would have started. */
export class InlineExecutor implements Executor {
  readonly threads = 1;
  private lastTimed: Promise<unknown> = Promise.resolve();

  async run<Name extends JobName>(job: Job<Name>, onTimed?: OnTimed): Promise<JobOutput<Name>> {
    const { perform } = await import('./jobs.js');
    if (!onTimed) {
      // Lets signals and timers through between jobs.
      await setImmediate();
      return perform(job);
    }
    // One at a time, or a job that waits for a module would be charged with the next.
    const output = this.lastTimed.then(async () => {
      await setImmediate();
      const start = now();
      return perform(job).finally(() => onTimed(timingSince(start)));
    });
    this.lastTimed = output.catch(() => {});
    return await output;
  }

  async close(): Promise<void> {}
}

function startFailure(cause: unknown): PoolFailure {
  const reason = cause instanceof Error ? cause.message.split('\n')[0] : String(cause);
  const remedy = /Cannot find (module|package)/.test(reason)
    ? `install the package anew, or ${BUNDLER_ADVICE}`
    : "check Node's flags, and the system's limits on threads and memory";
  return new PoolFailure(`Threads cannot start (${reason}); ${remedy}.`, { cause });
}

export class WorkerPool implements Executor {
  private closed = false;
  private failure: PoolFailure | undefined;
  private filling: { jobs: Request[]; replies: Promise<Reply[]> } | undefined;

  static start(threads: number): WorkerPool {
    try {
      const entry = threadModule(ENTRY)!;
      prepareEngineFor(threads);
      // Out of a bundler's sight, since piscina finds its own files by their paths.
      const { Piscina } = createRequire(entry)('piscina') as typeof import('piscina');
      const piscina = new Piscina({
        filename: entry.href,
        minThreads: threads,
        maxThreads: threads,
        recordTiming: false,
        execArgv: threadFlags(),
        workerData: kernelModule(),
      });
      return new WorkerPool(piscina, threads);
    } catch (cause) {
      throw startFailure(cause);
    }
  }

  private constructor(
    private readonly piscina: Piscina,
    readonly threads: number,
  ) {
    // Piscina replaces a worker that dies, but not one that never started. With none left, it
    // would keep its jobs waiting for ever.
    let cause: unknown = 'they exit at once';
    piscina.on('error', (error) => (cause = error));
    piscina.on('workerDestroy', async () => {
      await setImmediate();
      if (this.closed || piscina.threads.length > 0) return;
      this.failure = startFailure(cause);
      await this.close();
    });
  }

  get hasFailed(): boolean {
    return this.failure !== undefined;
  }

  /** The signal is for `cancel`. */
  async run<Name extends JobName>(
    job: Job<Name>,
    onTimed?: OnTimed,
    signal?: AbortSignal,
  ): Promise<JobOutput<Name>> {
    const reply = await this.post(onTimed ? { ...job, isTimed: true } : job, signal);
    if (reply.timing) onTimed?.(reply.timing);
    if ('output' in reply) return reply.output as JobOutput<Name>;
    throw unpackError(reply);
  }

  /** Ends the jobs that have the controller's signal, and waits until their threads are gone. */
  async cancel(controller: AbortController): Promise<void> {
    const before = this.piscina.threads;
    controller.abort();
    const after = new Set(this.piscina.threads);
    await Promise.all(before.filter((it) => !after.has(it)).map((it) => it.terminate()));
  }

  private async post(job: Request, signal?: AbortSignal): Promise<Reply> {
    if (!BRIEF_JOBS.has(job.name)) return (await this.runUntilAnswered([job], signal))[0];
    if (!this.filling || this.filling.jobs.length === BRIEF_JOBS_PER_MESSAGE) {
      const jobs: Request[] = [];
      const replies = setImmediate().then(() => {
        if (this.filling?.jobs === jobs) this.filling = undefined;
        return this.runUntilAnswered(jobs);
      });
      this.filling = { jobs, replies };
    }
    const place = this.filling.jobs.push(job) - 1;
    return (await this.filling.replies)[place];
  }

  private async runUntilAnswered(jobs: Request[], signal?: AbortSignal): Promise<Reply[]> {
    for (let attempt = 1; ; attempt++) {
      if (this.closed) throw this.failure ?? new PoolFailure('The worker pool is closed.');
      try {
        return await this.piscina.run(jobs, { signal });
      } catch (cause) {
        if (signal?.aborted) throw new PoolFailure('The job was cancelled.');
        if (attempt < ATTEMPTS || this.closed) continue;
        const reason = cause instanceof Error ? cause.message : String(cause);
        throw new PoolFailure(`A worker died ${ATTEMPTS} times on one job (${reason}).`, {
          cause,
        });
      }
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.piscina.destroy();
  }
}
