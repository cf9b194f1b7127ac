import { threadId } from 'node:worker_threads';
import { AbortError } from '../src/base/errors.js';
import type { Recorder } from '../src/profile/recorder.js';
import type { JobInput, JobName, JobOutput, RunData } from '../workers/jobs.js';
import { withRevivedBlocks } from '../workers/block-traffic.js';
import type { Executor } from '../workers/pool.js';
import type { OnTimed } from '../workers/timing.js';

export interface Progress {
  stage: string;
  done: number;
  total: number;
}

/** Runs on several threads may share one pool. */
let runsStarted = threadId * 2 ** 32;

/** Keeps one run's clock, progress and warnings, and hands its jobs out. */
export class Coordinator {
  /** Seconds in each stage. */
  readonly stages: Record<string, number> = {};
  readonly warnings: string[] = [];
  readonly start = performance.now();
  executor!: Executor;
  data!: RunData;

  private progress: Progress = { stage: '', done: 0, total: 0 };

  constructor(
    readonly signal?: AbortSignal,
    private readonly onProgress?: (progress: Progress) => void,
    readonly recorder?: Recorder,
    private readonly onWarning?: (warning: string) => void,
  ) {}

  /** For what the user should hear before the work, and not only from the report. */
  warnNow(...warnings: string[]): void {
    for (const warning of warnings) {
      if (this.warnings.includes(warning)) continue;
      this.warnings.push(warning);
      this.onWarning?.(warning);
    }
  }

  /** Times `work` as a stage, and stops waiting for it as soon as the signal aborts. */
  async stage<T>(stage: string, work: () => T | Promise<T>): Promise<T> {
    let stop = (): void => {};
    const aborted = new Promise<never>((_, reject) => {
      stop = () => reject(this.abortError());
    });
    this.signal?.addEventListener('abort', stop);
    try {
      return await Promise.race([this.timed(stage, work), aborted]);
    } finally {
      this.signal?.removeEventListener('abort', stop);
    }
  }

  async timed<T>(stage: string, work: () => T | Promise<T>): Promise<T> {
    this.throwIfAborted();
    const start = performance.now();
    this.progress = { stage, done: 0, total: 0 };
    this.onProgress?.({ ...this.progress });
    try {
      return await (this.recorder ? this.recorder.stage(stage, work) : work());
    } finally {
      this.stages[stage] = (this.stages[stage] ?? 0) + (performance.now() - start) / 1000;
    }
  }

  /** Has the workers open the run anew, after its data has changed. */
  renew(): void {
    this.data = { ...this.data, id: ++runsStarted };
  }

  /** Announces jobs to come, for the progress report. */
  expect(count: number): void {
    this.progress.total += count;
  }

  run<Name extends JobName>(name: Name, input: JobInput<Name>): Promise<JobOutput<Name>> {
    if (!this.recorder) return this.send(name, input);
    return this.recorder.job(name, input, (onTimed) => this.send(name, input, onTimed));
  }

  /** Starts work beside the caller's. Its result, or its failure, waits until it is asked for. */
  beside<T>(work: () => Promise<T>): () => Promise<T> {
    if (this.recorder) return this.recorder.beside(work);
    const result = work();
    result.catch(() => {});
    return () => result;
  }

  private async send<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    onTimed?: OnTimed,
  ): Promise<JobOutput<Name>> {
    this.throwIfAborted();
    const output = await this.executor.run({ name, run: this.data, input }, onTimed);
    this.throwIfAborted();
    // A job may outlast the stage in which it began, and progress never goes back to that.
    const { progress } = this;
    progress.total = Math.max(progress.total, ++progress.done);
    this.onProgress?.({ ...progress });
    return withRevivedBlocks(output);
  }

  throwIfAborted(): void {
    if (this.signal?.aborted) throw this.abortError();
  }

  private abortError(): AbortError {
    return new AbortError('Meshing was interrupted.', { cause: this.signal?.reason });
  }
}
