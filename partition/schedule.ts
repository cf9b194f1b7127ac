import { emptyBox, overlaps, union, type Box } from '../src/geometry/box.js';
import { BRIEF_JOBS_PER_MESSAGE } from '../workers/pool.js';
import { BoxIndex } from './box-index.js';
import type { Coordinator } from './coordinator.js';

/** What a job may look at, and the part of that which it may change. */
interface Claim {
  read: Box;
  write: Box;
  /** Where it replaces tets, if that is not `write`. */
  emit?: Box;
}

function inConflict(a: Claim, b: Claim): boolean {
  if (a.emit && b.emit && overlaps(a.emit, b.emit)) return true;
  return overlaps(a.read, b.write) || overlaps(a.write, b.read);
}

interface Turn<T> {
  item: T;
  /** The place in the round's order. */
  rank: number;
  /** The jobs that conflict with this one and wait for it, by rank. */
  later: Turn<T>[];
  waitingFor: number;
}

type TurnWork<T> = (turn: Turn<T>) => Promise<void>;

/**
 * Orders one round's jobs by colour, then as given. Two jobs conflict if one writes where the
 * other reads, and then never share a colour. The order depends on the boxes alone, so results
 * depend neither on timing nor on the number of threads.
 */
export function planRound<T>(items: T[], claimOf: (item: T) => Claim): Turn<T>[] {
  const claims = items.map(claimOf);
  const index = new BoxIndex<number>(
    claims.reduce((box, { read }) => union(box, read), emptyBox()),
  );
  claims.forEach(({ read }, i) => index.add(read, i));
  const conflicts = claims.map(() => new Set<number>());
  claims.forEach((claim, i) => {
    for (const other of index.overlapping(claim.read)) {
      if (other !== i && inConflict(claim, claims[other])) conflicts[i].add(other);
    }
  });

  const colours = new Int32Array(items.length).fill(-1);
  conflicts.forEach((others, i) => {
    const taken = new Set([...others].map((other) => colours[other]));
    for (colours[i] = 0; taken.has(colours[i]);) colours[i]++;
  });
  const turns: Turn<T>[] = items.map((item) => ({ item, rank: 0, later: [], waitingFor: 0 }));
  const order = [...turns.keys()].sort((a, b) => colours[a] - colours[b] || a - b);
  return order.map((i, rank) => {
    turns[i].rank = rank;
    for (const other of conflicts[i]) {
      if (colours[other] >= colours[i]) continue;
      turns[other].later.push(turns[i]);
      turns[i].waitingFor++;
    }
    return turns[i];
  });
}

/** Starts each job as soon as the earlier ones that it conflicts with are done. */
export function runRound<T>(
  turns: Turn<T>[],
  { executor, recorder }: Coordinator,
  work: TurnWork<T>,
  jobsPerMessage = 1,
): Promise<void> {
  // One message more than there are threads, so that none waits for the coordinator.
  const most = (executor.threads + 1) * jobsPerMessage;
  const run = (work: TurnWork<T>): Promise<void> => runTurns(turns, most, work);
  return recorder ? recorder.round(work, run) : run(work);
}

function runTurns<T>(turns: Turn<T>[], maxRunning: number, work: TurnWork<T>): Promise<void> {
  const ready = turns.filter((turn) => turn.waitingFor === 0);
  let started = 0;
  let running = 0;
  return new Promise((resolve, reject) => {
    function finish(turn: Turn<T>): void {
      running--;
      for (const next of turn.later) {
        if (--next.waitingFor === 0) ready.push(next);
      }
      advance();
    }
    function fail(error: unknown): void {
      started = Infinity;
      reject(error);
    }
    function advance(): void {
      for (; running < maxRunning && started < ready.length; running++) {
        const turn = ready[started++];
        work(turn).then(() => finish(turn), fail);
      }
      if (running === 0) resolve();
    }
    advance();
  });
}

/** For jobs that cannot conflict. */
export function independentTurns<T>(items: T[]): Turn<T>[] {
  return items.map((item, rank) => ({ item, rank, later: [], waitingFor: 0 }));
}

/** Runs one job for each item, and returns their results in the items' order. */
export async function mapAll<T, Result>(
  coordinator: Coordinator,
  items: T[],
  work: (item: T) => Promise<Result>,
  jobsPerMessage = 1,
): Promise<Result[]> {
  const results: Result[] = [];
  coordinator.expect(items.length);
  await runRound(
    independentTurns(items),
    coordinator,
    async ({ item, rank }) => {
      results[rank] = await work(item);
    },
    jobsPerMessage,
  );
  return results;
}

/** The same for the brief jobs that the pool sends together. */
export function mapBrief<T, Result>(
  coordinator: Coordinator,
  items: T[],
  work: (item: T) => Promise<Result>,
): Promise<Result[]> {
  return mapAll(coordinator, items, work, BRIEF_JOBS_PER_MESSAGE);
}
