import { threadId } from 'node:worker_threads';

/** Where and when a job ran. */
export interface Timing {
  thread: number;
  /** When that thread could first take a job. */
  ready: number;
  start: number;
  end: number;
}

export type OnTimed = (timing: Timing) => void;

/** Milliseconds on a clock that all threads share. */
export function now(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}

export function timingSince(start: number, ready = 0): Timing {
  return { thread: threadId, ready, start, end: now() };
}
