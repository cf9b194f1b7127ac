import type { Queue, QueueBase } from 'bullmq';
import { InputError, UsageError } from '../base/errors.js';
import { codeOf } from '../io/files/system-error.js';

export const QUEUE_NAME = 'octetra';
export const RETRY_MS = 500;
const CONNECT_MS = 5000;
/** An idle worker's request for a job is answered after this long. */
export const BLOCKING_SECONDS = 2;
/** A connection that owes an answer for this long is taken for dropped, and made anew. */
const SILENCE_MS = 5000;

interface Trouble {
  /** Of the error's code and message. */
  pattern: RegExp;
  /** Default: the code. */
  reason?: string;
  remedy: string;
  /** Whether waiting cannot mend it. */
  isLasting?: boolean;
}

const WRONG_ADDRESS = 'check the address, and that Redis 5 or later runs there';

const TROUBLES: Trouble[] = [
  {
    pattern: /^(WRONGPASS|NOAUTH|NOPERM)\b|^ERR invalid password/,
    remedy: 'check the user and the password',
    isLasting: true,
  },
  {
    pattern: /DB index is out of range|invalid DB index/,
    reason: 'no such database',
    remedy: 'end the address in a lower number, or in none',
    isLasting: true,
  },
  {
    pattern: /^(MOVED|CROSSSLOT|CLUSTERDOWN)\b|in cluster mode/,
    reason: 'a cluster',
    remedy: 'use a single server',
    isLasting: true,
  },
  {
    pattern: /\bOOM command not allowed/,
    reason: 'out of memory',
    remedy: 'remove some of its data, or raise its maxmemory',
  },
  { pattern: /\bMISCONF\b/, reason: 'it cannot save', remedy: 'look at its disk and its log' },
  {
    pattern: /\bREADONLY\b/,
    reason: 'a read-only replica',
    remedy: 'give the address of the primary',
  },
  { pattern: /^DENIED\b/, reason: 'protected mode', remedy: 'give it a password' },
  { pattern: /max number of clients/, reason: 'too many clients', remedy: 'raise its maxclients' },
  {
    pattern: /\bWRONGTYPE\b/,
    reason: "other data under the queue's keys",
    remedy: 'choose another database',
  },
  {
    pattern: /^\w*(CERT|UNABLE_TO_VERIFY)/,
    remedy: 'check its certificate, or name its issuer in NODE_EXTRA_CA_CERTS',
  },
  { pattern: /^Socket timeout/, reason: 'ETIMEDOUT', remedy: WRONG_ADDRESS },
];

export interface RedisAddress {
  host: string;
  port: number;
  db: number;
  username?: string;
  password?: string;
  tls?: { servername?: string };
}

/** No message quotes the text, which may hold a password. */
export function parseAddress(text: string): RedisAddress {
  try {
    const url = new URL(text);
    const isPlain = /^(\/\d*)?$/.test(url.pathname + url.search + url.hash);
    if (/^rediss?:$/.test(url.protocol) && url.hostname && isPlain) return addressOf(url);
  } catch {
    // The parser's own error holds the text.
  }
  throw new UsageError(
    '--queue must be redis://HOST:PORT/DATABASE or rediss://…, with any password percent-encoded.',
  );
}

function addressOf(url: URL): RedisAddress {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const isNumeric = /:|^[\d.]+$/.test(host);
  return {
    host,
    port: Number(url.port || 6379),
    db: Number(url.pathname.slice(1)),
    username: decodeURIComponent(url.username) || undefined,
    password: decodeURIComponent(url.password) || process.env.OCTETRA_REDIS_PASSWORD,
    tls: url.protocol === 'rediss:' ? { servername: isNumeric ? undefined : host } : undefined,
  };
}

export function nameOf({ host, port }: RedisAddress): string {
  return `Redis at ${host}:${port}`;
}

/** Once connected, commands wait for a Redis that has gone away. */
export function connectionTo(address: RedisAddress) {
  return {
    ...address,
    maxRetriesPerRequest: null,
    retryStrategy: () => RETRY_MS,
    disconnectTimeout: 100,
    socketTimeout: SILENCE_MS,
  };
}

export async function loadBullmq(): Promise<typeof import('bullmq')> {
  // The client's debug log would print the password.
  delete process.env.DEBUG;
  try {
    return await import('bullmq');
  } catch (error) {
    if (!codeOf(error).endsWith('MODULE_NOT_FOUND')) throw error;
    throw new UsageError('--queue needs the optional package BullMQ; run "npm install bullmq@5".');
  }
}

export async function openQueue(address: RedisAddress): Promise<Queue> {
  const bullmq = await loadBullmq();
  class Connection extends bullmq.RedisConnection {
    /** Closing politely would wait for a Redis that is away. */
    override close(): Promise<void> {
      // The client leaves this timer running, which would keep the process alive.
      const { _client } = this as unknown as { _client?: { socketTimeoutTimer?: NodeJS.Timeout } };
      _client?.socketTimeoutTimer?.unref();
      return super.close(true);
    }

    /** Closing drops the listeners, and Node would print a later error with its password. */
    override emit(event: string | symbol, ...args: unknown[]): boolean {
      return this.listenerCount(event) > 0 && super.emit(event, ...args);
    }
  }
  return new bullmq.Queue(QUEUE_NAME, { connection: connectionTo(address) }, Connection);
}

/** Throws unless the first attempt to connect succeeds, and soon. */
export async function awaitConnection(client: QueueBase, address: RedisAddress): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const failure = new Promise((_, reject) => {
    // It stays, since BullMQ prints an error that has no listener, with the password in it.
    client.on('error', reject);
    timer = setTimeout(() => reject(new Error('ETIMEDOUT')), CONNECT_MS);
  });
  try {
    await Promise.race([client.waitUntilReady(), failure]);
  } catch (error) {
    throw redisFailure(address, error);
  } finally {
    clearTimeout(timer);
  }
}

/** It has no `cause`, because the client's errors carry the password. */
export function redisFailure(address: RedisAddress, error: unknown): InputError {
  const { reason, remedy } = troubleOf(error);
  return new InputError(`Cannot use ${nameOf(address)} (${reason}); ${remedy}.`);
}

/** Warns of trouble after the start, at most once a minute. Some cannot be waited out. */
export function watchTrouble(
  client: QueueBase,
  address: RedisAddress,
  warn: (text: string) => void,
  fail: (error: InputError) => void,
): void {
  let latest = -Infinity;
  client.on('error', (error) => {
    // The worker says that itself, and it is no trouble of Redis.
    if (/^could not renew lock|^Missing lock|^Lock mismatch/.test(error.message)) return;
    const { reason, isLasting } = troubleOf(error);
    if (isLasting) return fail(redisFailure(address, error));
    if (Date.now() - latest < 60_000) return;
    latest = Date.now();
    warn(`${nameOf(address)} is in trouble (${reason}); trying again.`);
  });
}

/** Never the message, since a server's complaint may quote the command that it was sent. */
function troubleOf(error: unknown): Pick<Trouble, 'remedy' | 'isLasting'> & { reason: string } {
  const text = `${codeOf(error)} ${(error as Error)?.message}`.trim();
  const known = TROUBLES.find(({ pattern }) => pattern.test(text));
  const reason = known?.reason ?? /^[A-Z_]{3,}\b/.exec(text)?.[0] ?? 'no usable answer';
  return { remedy: WRONG_ADDRESS, ...known, reason };
}
