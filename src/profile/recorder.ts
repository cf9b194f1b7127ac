import { AsyncLocalStorage } from 'node:async_hooks';
import { threadId } from 'node:worker_threads';
import { now, type OnTimed, type Timing } from '../../workers/timing.js';
import { describeJob } from './job-details.js';
import type { Span, Task } from './trace-events.js';

type Step<T> = (input: T) => Promise<void>;

/** Steps that follow one another: the run as a whole, a branch beside it, or one turn of a round. */
interface Strand {
  /** The tasks that its next step depends on. */
  after: number[];
}

/**
 * Records a run as a graph of tasks: the jobs, and the coordinator's time cut into slices between
 * them. Only real dependencies are noted, not the waits that came from having few threads.
 */
export class Recorder {
  readonly start = now();
  readonly stages: Span[] = [];
  /** Each comes after all that it depends on. */
  readonly tasks: Task[] = [];

  private readonly trunk: Strand = { after: [] };
  private readonly branch = new AsyncLocalStorage<Strand>();
  private turn: Strand | undefined;
  private stageName = 'set-up';
  private lastCut = { time: this.start, idle: performance.nodeTiming.idleTime };
  /** The time since the last cut in which this thread ran jobs. */
  private lent = 0;
  private launch: { time: number; after: number[]; isOver: boolean } | undefined;

  /** The strand of the caller, between its rounds. */
  private get main(): Strand {
    return this.branch.getStore() ?? this.trunk;
  }

  /** Starts work on a branch. The caller depends on it from when it asks for the result. */
  beside<T>(work: () => Promise<T>): () => Promise<T> {
    this.cutSerial();
    const strand = { after: this.main.after };
    const result = this.branch.run(strand, work);
    result.catch(() => {});
    return async () => {
      this.cutSerial();
      try {
        return await result;
      } finally {
        this.main.after = [...this.main.after, ...strand.after];
        this.cutBusy(this.main, 'receive');
      }
    };
  }

  async stage<T>(name: string, work: () => T | Promise<T>): Promise<T> {
    const outer = this.stageName;
    this.cutSerial();
    const start = this.lastCut.time;
    this.stageName = name;
    try {
      return await work();
    } finally {
      this.cutSerial();
      this.stages.push({ name, start, end: this.lastCut.time });
      this.stageName = outer;
    }
  }

  /** Has `run` do the round. Each turn must send its job before it first waits. */
  async round<Turn extends { later: Turn[] }>(
    work: Step<Turn>,
    run: Step<Step<Turn>>,
  ): Promise<void> {
    this.cutSerial();
    const opening = this.main.after;
    const earlier = new Map<Turn, number[]>();
    const ends: number[] = [];
    try {
      await run(async (turn) => {
        const strand = { after: earlier.get(turn) ?? opening };
        this.turn = strand;
        const pending = work(turn);
        this.turn = undefined;
        await pending;
        this.cutBusy(strand, 'commit');
        ends.push(...strand.after);
        for (const next of turn.later) {
          earlier.set(next, [...(earlier.get(next) ?? []), ...strand.after]);
        }
      });
    } finally {
      this.main.after = [...opening, ...ends];
    }
  }

  /** Sends the job at once. */
  async job<T>(name: string, input: unknown, send: (onTimed: OnTimed) => Promise<T>): Promise<T> {
    const strand = this.turn ?? this.main;
    const stage = this.stageName;
    let id: number | undefined;
    if (strand === this.main) this.cutSerial();
    const output = send((timing) => {
      const { start, end, thread } = timing;
      if (thread === threadId) this.lent += end - start;
      const after = [...sent, ...this.launchOf(timing)];
      id = this.add({ kind: 'job', name, stage, thread, start, end, after });
    });
    this.cutBusy(strand, 'send');
    const sent = strand.after;
    try {
      const value = await output;
      if (id !== undefined) this.tasks[id].details = describeJob(input, value);
      return value;
    } finally {
      if (id !== undefined) strand.after = [...strand.after, id];
      if (strand === this.main) this.cutBusy(strand, 'receive');
    }
  }

  /** To be called when threads have been asked for. */
  workersLaunched(): void {
    this.cutSerial();
    this.launch = { time: this.lastCut.time, after: this.main.after, isOver: false };
  }

  /** Ends a slice that had no job to wait for, so that waiting, as for the disk, counts too. */
  cutSerial(): void {
    this.cut(this.main, 'serial', true);
  }

  private cutBusy(strand: Strand, name: string): void {
    this.cut(strand, name, false);
  }

  private cut(strand: Strand, name: string, countsIdle: boolean): void {
    const end = now();
    const idle = performance.nodeTiming.idleTime;
    const excluded = this.lent + (countsIdle ? 0 : idle - this.lastCut.idle);
    const start = Math.min(end, this.lastCut.time + excluded);
    const { after } = strand;
    strand.after = [
      this.add({ kind: 'coordinator', name, stage: this.stageName, start, end, after }),
    ];
    this.lastCut = { time: end, idle };
    this.lent = 0;
  }

  /** No job can begin before a thread has loaded its code, which the first answer tells of. */
  private launchOf({ thread, ready }: Timing): number[] {
    const { launch } = this;
    if (!launch || thread === threadId) return [];
    if (!launch.isOver && ready > launch.time) {
      const span = { name: 'start workers', start: launch.time, end: ready };
      const { after } = launch;
      launch.after = [this.add({ ...span, kind: 'launch', stage: 'set-up', thread, after })];
    }
    launch.isOver = true;
    return launch.after;
  }

  private add(task: Task): number {
    return this.tasks.push(task) - 1;
  }
}
