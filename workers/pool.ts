import { setImmediate } from 'node:timers/promises';
import type { Piscina } from 'piscina';
import { InputError, LimitError, MeshingError, OutputError } from '../src/base/errors.js';
import { GaveUp } from '../src/base/gave-up.js';
import type { Reply, Request } from './entry.js';
import type { Job, JobName, JobOutput } from './jobs.js';
import { now, timingSince, type OnTimed } from './timing.js';

/** Jobs that take about as long as a message does. They travel several to a message. */
const BRIEF_JOBS = new Set<JobName>(['stitch', 'audit', 'outline', 'apexes', 'extract']);
export const BRIEF_JOBS_PER_MESSAGE = 8;
const ATTEMPTS = 3;
/** Errors lose their class on the way from a worker. */
const ERROR_TYPES = {
  GAVE_UP: GaveUp,
  INPUT: InputError,
  LIMIT: LimitError,
  MESHING: MeshingError,
  OUTPUT: OutputError,
};

/** A job got no answer, which says nothing of the geometry. Users see a plain `MeshingError`. */
export class PoolFailure extends MeshingError {
  override name = 'MeshingError';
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

/** Flags such as --input-type or --eval are meant for the caller's own entry point. */
function isForWorkers(flag: string, i: number, flags: string[]): boolean {
  const isValue = /^--cpu-prof-\w+$/.test(flags[i - 1] ?? '');
  return isValue || /^--(cpu-prof|enable-source-maps)/.test(flag);
}

export class WorkerPool implements Executor {
  private closed = false;
  private filling: { jobs: Request[]; replies: Promise<Reply[]> } | undefined;

  static async start(threads: number): Promise<WorkerPool> {
    const { Piscina } = await import('piscina');
    const piscina = new Piscina({
      filename: new URL('./entry.js', import.meta.url).href,
      minThreads: threads,
      maxThreads: threads,
      recordTiming: false,
      execArgv: process.execArgv.filter(isForWorkers),
    });
    // A worker that dies while idle is replaced, and no job is the worse for it.
    piscina.on('error', () => {});
    return new WorkerPool(piscina, threads);
  }

  private constructor(
    private readonly piscina: Piscina,
    readonly threads: number,
  ) {}

  async run<Name extends JobName>(job: Job<Name>, onTimed?: OnTimed): Promise<JobOutput<Name>> {
    const reply = await this.post(onTimed ? { ...job, isTimed: true } : job);
    if (reply.timing) onTimed?.(reply.timing);
    if ('output' in reply) return reply.output as JobOutput<Name>;
    const type = ERROR_TYPES[reply.code as keyof typeof ERROR_TYPES];
    throw type ? new type((reply.error as Error).message) : reply.error;
  }

  private async post(job: Request): Promise<Reply> {
    if (!BRIEF_JOBS.has(job.name)) return (await this.runUntilAnswered([job]))[0];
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

  private async runUntilAnswered(jobs: Request[]): Promise<Reply[]> {
    for (let attempt = 1; ; attempt++) {
      if (this.closed) throw new PoolFailure('The worker pool is closed.');
      try {
        return await this.piscina.run(jobs);
      } catch (cause) {
        if (attempt < ATTEMPTS) continue;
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
