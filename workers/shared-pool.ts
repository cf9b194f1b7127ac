import { setMaxListeners } from 'node:events';
import { UsageError } from '../src/base/errors.js';
import type { Job, JobName, JobOutput } from './jobs.js';
import { shareOfThread, WorkerPool, type Executor } from './pool.js';
import type { OnTimed } from './timing.js';

/** Worker threads that stay warm from one mesh to the next. They start when first needed. */
export class Pool {
  private workers: WorkerPool | undefined;
  private isClosed = false;

  constructor(readonly threads: number) {}

  /** @internal */
  async lend(threads = this.threads): Promise<Executor> {
    if (this.isClosed) throw new UsageError('The pool is closed; create another.');
    // What kept threads from starting may have passed.
    if (!this.workers || this.workers.hasFailed) this.workers = WorkerPool.start(this.threads);
    return new Loan(this.workers, Math.min(threads, this.threads));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.workers?.close();
  }
}

/** One run's use of some of the workers. Closing it stops that run's jobs, and no others. */
class Loan implements Executor {
  private readonly running = new Set<Promise<unknown>>();
  private readonly waiting: { share: number; start(): void }[] = [];
  private readonly closing = new AbortController();
  /** The threads that are still this run's to use. */
  private free: number;

  constructor(
    private readonly workers: WorkerPool,
    readonly threads: number,
  ) {
    // The pool's own queue is quicker, where it will do.
    this.free = threads < workers.threads ? threads : Infinity;
    setMaxListeners(0, this.closing.signal);
  }

  run<Name extends JobName>(job: Job<Name>, onTimed?: OnTimed): Promise<JobOutput<Name>> {
    const share = shareOfThread(job.name);
    const output = new Promise<void>((start) => this.waiting.push({ share, start }))
      .then(() => this.workers.run(job, onTimed, this.closing.signal))
      .finally(() => {
        this.running.delete(output);
        this.free += share;
        this.startWaiting();
      });
    this.running.add(output);
    this.startWaiting();
    return output;
  }

  private startWaiting(): void {
    while (this.waiting.length > 0 && this.waiting[0].share <= this.free) {
      const { share, start } = this.waiting.shift()!;
      this.free -= share;
      start();
    }
  }

  async close(): Promise<void> {
    await this.workers.cancel(this.closing);
    while (this.running.size > 0) await Promise.allSettled(this.running);
  }
}
