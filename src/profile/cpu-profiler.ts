import { Session } from 'node:inspector/promises';
import { isMainThread } from 'node:worker_threads';
import { UsageError } from '../base/errors.js';

/** The request that stops a worker's profiler; no other answer is read. */
const STOP = 3;
/** A worker answers between two instructions, unless it is held in a system call. */
const PATIENCE_MS = 30_000;

/**
 * Samples every thread of the process. The workers are driven from here, through the inspector's
 * NodeWorker domain, which reaches them even while they sleep in Atomics.wait. Node's own
 * --cpu-prof would lose the profile of a thread that is terminated.
 */
export class CpuProfiler {
  /** By the name of their thread. */
  readonly profiles = new Map<string, object>();
  private readonly session = new Session();
  /** The name of each worker that is being sampled, by its session. */
  private readonly workers = new Map<string, string>();
  private onWorkerDone = (): void => {};

  async start(): Promise<void> {
    if (!isMainThread) {
      throw new UsageError('The option "cpuProf" works only on the main thread; leave it out.');
    }
    const { session } = this;
    session.connect();
    session.on('NodeWorker.attachedToWorker', ({ params: { sessionId, workerInfo } }) => {
      this.workers.set(sessionId, `worker-${workerInfo.workerId}`);
      this.tell(sessionId, 1, 'Profiler.enable');
      this.tell(sessionId, 2, 'Profiler.start');
    });
    session.on('NodeWorker.receivedMessageFromWorker', ({ params: { sessionId, message } }) => {
      const { id, result } = JSON.parse(message) as { id?: number; result?: { profile: object } };
      if (id !== STOP) return;
      const name = this.workers.get(sessionId);
      if (name && result) this.profiles.set(name, result.profile);
      this.forget(sessionId);
    });
    session.on('NodeWorker.detachedFromWorker', ({ params }) => this.forget(params.sessionId));
    await session.post('Profiler.enable');
    await session.post('Profiler.start');
    await session.post('NodeWorker.enable', { waitForDebuggerOnStart: false });
  }

  /** Takes the profiles of the workers that now run. Later workers are still sampled. */
  async collectWorkers(): Promise<void> {
    const asked = [...this.workers.keys()];
    let deadline: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      // The timer also keeps the process alive, which idle workers do not.
      deadline = setTimeout(resolve, PATIENCE_MS);
      this.onWorkerDone = () => {
        if (!asked.some((sessionId) => this.workers.has(sessionId))) resolve();
      };
      for (const sessionId of asked) this.tell(sessionId, STOP, 'Profiler.stop');
      this.onWorkerDone();
    });
    clearTimeout(deadline);
  }

  async collectAll(): Promise<void> {
    this.profiles.set('main', (await this.session.post('Profiler.stop')).profile);
    await this.collectWorkers();
  }

  close(): void {
    this.session.disconnect();
  }

  private tell(sessionId: string, id: number, method: string): void {
    const message = JSON.stringify({ id, method });
    this.session
      .post('NodeWorker.sendMessageToWorker', { sessionId, message })
      .catch(() => this.forget(sessionId));
  }

  private forget(sessionId: string): void {
    this.workers.delete(sessionId);
    this.onWorkerDone();
  }
}
