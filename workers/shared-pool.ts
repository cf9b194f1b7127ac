import { UsageError } from '../src/base/errors.js';
import type { Job, JobName, JobOutput } from './jobs.js';
import { WorkerPool, type Executor } from './pool.js';
import type { OnTimed } from './timing.js';

/** Worker threads that stay warm from one mesh to the next. They start when first needed. */
export class Pool {
  private workers: Promise<WorkerPool> | undefined;
  private isClosed = false;

  constructor(readonly threads: number) {}

  /** @internal */
  async lend(): Promise<Executor> {
    if (this.isClosed) throw new UsageError('The pool is closed; create another.');
    return new Loan(await (this.workers ??= WorkerPool.start(this.threads)));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await (await this.workers)?.close();
  }
}

/** One run's use of the workers. Closing it waits for that run's jobs, and leaves the threads. */
class Loan implements Executor {
  readonly threads: number;
  private readonly running = new Set<Promise<unknown>>();

  constructor(private readonly workers: WorkerPool) {
    this.threads = workers.threads;
  }

  run<Name extends JobName>(job: Job<Name>, onTimed?: OnTimed): Promise<JobOutput<Name>> {
    const output = this.workers.run(job, onTimed).finally(() => this.running.delete(output));
    this.running.add(output);
    return output;
  }

  async close(): Promise<void> {
    while (this.running.size > 0) await Promise.allSettled(this.running);
  }
}
