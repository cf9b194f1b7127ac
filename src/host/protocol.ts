// A run that can be aborted is hosted by a thread of its own, which can be ended in any stage.
import type { Progress } from '../../partition/coordinator.js';
import type { Job } from '../../workers/jobs.js';
import type { MeshOptions } from '../pipeline/options.js';

/** One call of the library, as plain data. */
export interface Call {
  name: 'mesh' | 'meshToFile' | 'meshChunks' | 'improve';
  /** Those before the options. */
  args: unknown[];
  options: Omit<MeshOptions, 'signal' | 'pool' | 'onProgress' | 'onWarning'>;
  /** Of the caller's pool, if there is one. */
  poolThreads?: number;
}

/** What the caller may ask of the host. */
export interface HostMethods {
  /** Resolves once the library is loaded. */
  greet(): void;
  /** Of `meshChunks`, it gives nothing; `next` and `leave` do the rest. */
  call(call: Call): Promise<unknown>;
  next(): Promise<IteratorResult<unknown>>;
  leave(): Promise<void>;
}

/** What the host may ask of the caller. */
export interface CallerMethods {
  onProgress(progress: Progress): void;
  onWarning(warning: string): void;
  onRead(path: unknown): void;
  onTemporary(path: string): void;
  beforeRenames(): Promise<void>;
  afterRenames(): void;
  /** Resolves to the number of threads that were lent. */
  borrow(threads?: number): Promise<number>;
  runJob(job: Job): Promise<unknown>;
  giveBack(): Promise<void>;
}
