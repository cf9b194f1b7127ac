// Runs one call of the library after another, for the thread that started it.
import { parentPort } from 'node:worker_threads';
import type { Job, JobName, JobOutput } from '../../workers/jobs.js';
import type { Executor } from '../../workers/pool.js';
import { Pool } from '../../workers/shared-pool.js';
import * as library from '../index.js';
import { fileReads } from '../io/files/input-file.js';
import { writeWatchers } from '../io/files/write-watcher.js';
import { Channel } from './channel.js';
import { hostedSignals } from './hosted-run.js';
import type { Call, CallerMethods, HostMethods } from './protocol.js';

/** Of the latest call of `mesh` or `improve`, whose arrays nothing here refers to any more. */
let finished: object | undefined;
let chunks: AsyncGenerator<unknown> | undefined;

const caller = new Channel<CallerMethods, HostMethods>(parentPort!, (value) => {
  if (!finished || value !== finished) return [];
  const buffers = Object.values(finished).map((field) => field?.buffer);
  finished = undefined;
  return [...new Set(buffers.filter((buffer) => buffer instanceof ArrayBuffer))];
});

class CallersPool extends Pool {
  override async lend(threads?: number): Promise<Executor> {
    return {
      threads: await caller.ask('borrow', threads),
      run: <Name extends JobName>(job: Job<Name>) =>
        caller.ask('runJob', job) as Promise<JobOutput<Name>>,
      close: () => caller.ask('giveBack'),
    };
  }
}

/** It never aborts, since the caller ends the whole thread. */
const { signal } = new AbortController();
hostedSignals.add(signal);
writeWatchers.set(signal, {
  onTemporary: (path) => caller.tell('onTemporary', path),
  beforeRenames: () => caller.ask('beforeRenames'),
  afterRenames: () => caller.tell('afterRenames'),
});
fileReads.subscribe((path) => caller.tell('onRead', path));

async function call({ name, args, options, poolThreads }: Call): Promise<unknown> {
  const result = (library[name] as (...args: unknown[]) => unknown)(...args, {
    ...options,
    signal,
    pool: poolThreads === undefined ? undefined : new CallersPool(poolThreads),
    onProgress: (progress) => caller.tell('onProgress', progress),
    onWarning: (warning) => caller.tell('onWarning', warning),
  } satisfies library.MeshOptions);
  if (name !== 'meshChunks') return (finished = (await result) as object);
  chunks = result as AsyncGenerator<unknown>;
}

caller.methods = {
  greet() {},
  call,
  next: () => chunks!.next(),
  async leave() {
    await chunks?.return(undefined);
    chunks = undefined;
  },
};
