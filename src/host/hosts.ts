// The threads that host runs. One that has finished stays warm for the next.
import { Worker } from 'node:worker_threads';
import { usableCores } from '../../workers/cores.js';
import { threadFlags, threadModule } from '../../workers/threads.js';
import { PoolFailure } from '../../workers/thrown.js';
import { LimitError } from '../base/errors.js';
import { Channel } from './channel.js';
import type { CallerMethods, HostMethods } from './protocol.js';

/** An idle thread collects no garbage, so it is not kept for long. */
const IDLE_MS = 5000;
/** So many runs may work at once, however few cores there are. */
const MIN_SEATS = 4;

const idle = new Map<Host, NodeJS.Timeout>();

export class Host {
  readonly channel: Channel<HostMethods, CallerMethods>;
  private readonly worker: Worker;

  /** Returns nothing where no thread can be made. */
  static take(): Host | undefined {
    const host = [...idle.keys()].at(-1);
    if (host) {
      host.leaveIdle();
      return host;
    }
    const module = threadModule('src/host/host-thread.js');
    try {
      return module && new Host(module);
    } catch {
      return undefined;
    }
  }

  private constructor(module: URL) {
    this.worker = new Worker(module, { execArgv: threadFlags() });
    this.channel = new Channel(this.worker);
    this.worker.on('error', (error) => this.channel.fail(deathBy(error)));
    this.worker.on('exit', (status) => {
      this.leaveIdle();
      this.channel.fail(deathBy(new Error(`exit status ${status}`)));
    });
  }

  /** Only while an answer is awaited does the thread keep the process alive. */
  async awaiting<T>(answer: Promise<T>): Promise<T> {
    this.worker.ref();
    try {
      return await answer;
    } finally {
      this.worker.unref();
    }
  }

  release(): void {
    this.channel.methods = undefined;
    idle.set(this, setTimeout(() => void this.end(), IDLE_MS).unref());
  }

  /** Its own threads end with it, and its files are closed. */
  async end(): Promise<void> {
    this.leaveIdle();
    await this.awaiting(this.worker.terminate());
  }

  private leaveIdle(): void {
    clearTimeout(idle.get(this));
    idle.delete(this);
  }
}

/** Has a host ready for the next run. If none can start, that run will find out. */
export async function prepareHost(): Promise<void> {
  const host = Host.take();
  await host?.awaiting(host.channel.ask('greet')).then(
    () => host.release(),
    () => {},
  );
}

function deathBy(cause: Error & { code?: string }): Error {
  if (cause.code === 'ERR_WORKER_OUT_OF_MEMORY') {
    const remedy = "choose a larger size, or raise Node's --max-old-space-size";
    return new LimitError(`The run is out of memory; ${remedy}.`, { cause });
  }
  return new PoolFailure(`The thread of the run died (${cause.message}).`, { cause });
}

let seated = 0;
const inLine: (() => void)[] = [];

/** Keeps a hundred calls from starting a hundred threads. Resolves to the way to leave. */
export async function takeSeat(): Promise<() => void> {
  if (seated < MIN_SEATS || seated < usableCores()) seated++;
  else await new Promise<void>((resolve) => inLine.push(resolve));
  let hasLeft = false;
  return () => {
    if (hasLeft) return;
    hasLeft = true;
    if (inLine.length > 0) inLine.shift()!();
    else seated--;
  };
}
