import { rm, rmdir } from 'node:fs/promises';
import type { Executor } from '../../workers/pool.js';
import { AbortError } from '../base/errors.js';
import { fileReads } from '../io/files/input-file.js';
import { writeWatchers } from '../io/files/write-watcher.js';
import { checkOptions } from '../pipeline/check-options.js';
import type { MeshOptions } from '../pipeline/options.js';
import { Host, takeSeat } from './hosts.js';
import type { Call, CallerMethods } from './protocol.js';

/** They stay on the caller's thread. */
const LIVE_OPTIONS = ['signal', 'pool', 'onProgress', 'onWarning'];

/** A call with one of these is on a host already. */
export const hostedSignals = new WeakSet<AbortSignal>();

/** A profile is of the caller's thread, so a run that makes one stays there. */
export function isHosted({ signal, trace, cpuProf }: MeshOptions): boolean {
  return !!signal && !hostedSignals.has(signal) && (trace ?? cpuProf) === undefined;
}

/**
 * The caller's side of a run on a host. Meshing blocks a thread for seconds at a time, in which
 * neither a timer nor Ctrl-C could abort the signal.
 */
export class HostedRun {
  private host: Host | undefined;
  private readonly seat = takeSeat();
  private answer: Promise<unknown> | undefined;
  private loan: Executor | undefined;
  private readonly temporaries: string[] = [];
  /** Files that belong together must not be parted by an abort. */
  private renames: { done: Promise<void>; finish(): void } | undefined;
  private stopped: { reason: unknown } | undefined;
  private readonly waiting = new Set<(reason: unknown) => void>();

  /** Returns nothing if the call is to run on this thread. */
  static async start(
    name: Call['name'],
    args: unknown[],
    options: MeshOptions,
  ): Promise<HostedRun | undefined> {
    checkOptions(options);
    if (!isHosted(options)) return undefined;
    const run = new HostedRun(options, options.signal!);
    let hasBegun = false;
    try {
      hasBegun = await run.begin(name, args);
    } finally {
      if (!hasBegun) await run.close();
    }
    return hasBegun ? run : undefined;
  }

  private constructor(
    private readonly options: MeshOptions,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener('abort', this.abort);
    if (signal.aborted) this.abort();
  }

  private readonly abort = (): void => {
    this.stop(new AbortError('Meshing was interrupted.', { cause: this.signal.reason }));
  };

  private unlessStopped<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.stopped) reject(this.stopped.reason);
      this.waiting.add(reject);
      work.then(resolve, reject).finally(() => this.waiting.delete(reject));
    });
  }

  private hear<T>(answer: Promise<T>): Promise<T> {
    return this.host!.awaiting(this.unlessStopped(answer));
  }

  private stop(reason: unknown): void {
    this.stopped ??= { reason };
    for (const reject of this.waiting) reject(this.stopped.reason);
  }

  /** False where no host can start, or the input cannot be sent to it. */
  private async begin(name: Call['name'], args: unknown[]): Promise<boolean> {
    await this.unlessStopped(this.seat);
    this.host = Host.take();
    if (!this.host) return false;
    const { channel } = this.host;
    channel.methods = this.methods();
    const { pool } = this.options;
    const options = Object.fromEntries(
      Object.entries(this.options).filter(([name]) => !LIVE_OPTIONS.includes(name)),
    );
    try {
      await this.hear(channel.ask('greet'));
      const call = { name, args: args.map(sendable), options, poolThreads: pool?.threads };
      this.answer = channel.ask('call', call);
      this.answer.catch(() => {});
      return true;
    } catch (error) {
      if (this.stopped) throw error;
      return false;
    }
  }

  async result<T>(): Promise<T> {
    try {
      return (await this.hear(this.answer!)) as T;
    } finally {
      await this.close();
    }
  }

  async *chunks<T>(): AsyncGenerator<T> {
    const { channel } = this.host!;
    try {
      await this.hear(this.answer!);
      for (;;) {
        const { done, value } = await this.hear(channel.ask('next'));
        if (done) return;
        // The work is done, and the reader may start other runs before it goes on.
        (await this.seat)();
        yield value as T;
      }
    } finally {
      if (!this.stopped) await this.hear(channel.ask('leave')).catch((error) => this.stop(error));
      await this.close();
    }
  }

  private methods(): CallerMethods {
    const { onProgress, onWarning, pool } = this.options;
    const tell = <T>(listener: ((value: T) => void) | undefined, value: T): void => {
      try {
        if (!this.stopped) listener?.(value);
      } catch (error) {
        this.stop(error);
      }
    };
    return {
      onProgress: (progress) => tell(onProgress, progress),
      onWarning: (warning) => tell(onWarning, warning),
      onRead: (path) => fileReads.publish(path),
      onTemporary: (path) => void this.temporaries.push(path),
      beforeRenames: async () => {
        await this.unlessStopped(
          Promise.resolve(writeWatchers.get(this.signal)?.beforeRenames?.()),
        );
        let finish!: () => void;
        this.renames = { done: new Promise((resolve) => (finish = resolve)), finish };
      },
      afterRenames: () => this.renames?.finish(),
      borrow: async (threads) => {
        if (this.stopped) throw this.stopped.reason;
        this.loan = await pool!.lend(threads);
        return this.loan.threads;
      },
      runJob: (job) => this.loan!.run(job),
      giveBack: () => this.loan!.close(),
    };
  }

  private async close(): Promise<void> {
    const { host } = this;
    this.signal.removeEventListener('abort', this.abort);
    // First, since the pool's jobs write to a scratch file that closes with the host.
    await this.loan?.close();
    if (host && (this.stopped || host.channel.hasFailed)) {
      await host.awaiting(Promise.race([this.renames?.done, this.answer?.catch(() => {})]));
      await host.end();
      // A folder goes only if it is empty.
      for (const path of this.temporaries.reverse())
        await rm(path)
          .catch(() => rmdir(path))
          .catch(() => {});
    } else {
      host?.release();
    }
    void this.seat.then((leave) => leave());
  }
}

/** A copy that can go to another thread. It throws for a function, which the run then refuses. */
function sendable(value: unknown): unknown {
  if (typeof value === 'function') throw new TypeError('A function cannot be sent.');
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if (value instanceof URL) return value.href;
  if (Array.isArray(value)) return typeof value[0] === 'number' ? value : value.map(sendable);
  if (![Object.prototype, null].includes(Object.getPrototypeOf(value))) {
    throw new TypeError('An instance of a class would lose its getters.');
  }
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, sendable(entry)]));
}
