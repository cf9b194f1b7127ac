import type { OnTimed } from '../workers/timing.js';
import type { Turn } from './schedule.js';

export type TurnWork<T> = (turn: Turn<T>) => Promise<void>;

/** Is shown each step of a run, and what that step waits for. */
export interface Watcher {
  stage<T>(name: string, work: () => T | Promise<T>): Promise<T>;
  /** Has `run` do the round. Each turn must send its job before it first waits. */
  round<T>(work: TurnWork<T>, run: (work: TurnWork<T>) => Promise<void>): Promise<void>;
  /** Sends the job at once. The caller depends on it from when it asks for the output. */
  job<T>(name: string, input: unknown, send: (onTimed: OnTimed) => Promise<T>): () => Promise<T>;
}
