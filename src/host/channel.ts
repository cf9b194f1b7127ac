import type { MessagePort, Worker } from 'node:worker_threads';
import { packError, unpackError, type Thrown } from '../../workers/thrown.js';

type Method = (...args: never[]) => unknown;
type Methods<T> = Record<keyof T, Method>;

type Message =
  | { id?: number; method: string; args: never[] }
  | { id: number; value: unknown }
  | { id: number; thrown: Thrown };

/** Calls the methods of another thread, and answers its calls. */
export class Channel<Theirs extends Methods<Theirs>, Ours extends Methods<Ours>> {
  /** Without them, calls go unanswered. */
  methods: Ours | undefined;
  private readonly pending = new Map<number, { resolve: Method; reject(error: unknown): void }>();
  private sent = 0;
  private failure: Error | undefined;

  /** `buffersOf` names what is moved, and not copied, with an answer. */
  constructor(
    private readonly port: MessagePort | Worker,
    private readonly buffersOf: (value: unknown) => ArrayBuffer[] = () => [],
  ) {
    port.on('message', (message: Message) => void this.receive(message));
  }

  /** Throws at once if the arguments cannot be sent. */
  ask<Name extends keyof Theirs>(
    method: Name,
    ...args: Parameters<Theirs[Name]>
  ): Promise<Awaited<ReturnType<Theirs[Name]>>> {
    if (this.failure) return Promise.reject(this.failure);
    const id = ++this.sent;
    this.port.postMessage({ id, method, args });
    return new Promise((resolve, reject) => this.pending.set(id, { resolve, reject }));
  }

  /** Wants no answer. The method must not throw. */
  tell<Name extends keyof Theirs>(method: Name, ...args: Parameters<Theirs[Name]>): void {
    this.port.postMessage({ method, args });
  }

  get hasFailed(): boolean {
    return this.failure !== undefined;
  }

  /** The other thread is gone. */
  fail(error: Error): void {
    this.failure ??= error;
    for (const { reject } of this.pending.values()) reject(this.failure);
    this.pending.clear();
  }

  private async receive(message: Message): Promise<void> {
    if (!('method' in message)) {
      const call = this.pending.get(message.id);
      this.pending.delete(message.id);
      if ('thrown' in message) call?.reject(unpackError(message.thrown));
      else call?.resolve(message.value as never);
      return;
    }
    if (!this.methods) return;
    const { id, method, args } = message;
    try {
      const value = await this.methods[method as keyof Ours](...args);
      if (id !== undefined) this.port.postMessage({ id, value }, this.buffersOf(value));
    } catch (error) {
      if (id !== undefined) this.port.postMessage({ id, thrown: packError(error) });
    }
  }
}
