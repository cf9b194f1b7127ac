import { shared } from '../src/base/arrays.js';
import { renumberAdded, type Block } from '../src/triangulation/block.js';
import { joinBlocks, splitBlock } from '../src/triangulation/split-block.js';
import { SpilledBlock } from '../workers/spill-file.js';
import type { BlockEntry } from './assembly.js';
import type { Coordinator } from './coordinator.js';
import type { SampleStore } from './sample-store.js';
import { mapAll, mapBrief } from './schedule.js';

/**
 * Work on a mesh in rounds of disjoint blocks, after Marot, Pellerin and Remacle (2019). A job leaves
 * its block's rim as it is, and defers what it cannot do for that. The next round's blocks are cut
 * round those places, with their rims elsewhere.
 */
interface Pass<Part, Result> {
  /** Runs one block's job, and commits the samples that it adds. */
  work(part: Part): Promise<Result>;
  /** Takes a round's results, in order, and returns the next round's blocks. None ends the pass. */
  recut(results: Result[], round: number): Part[] | Promise<Part[]>;
}

/** Returns the number of blocks that were reprocessed: those after the first round. */
export async function runPass<Part, Result>(
  coordinator: Coordinator,
  parts: Part[],
  pass: Pass<Part, Result>,
): Promise<number> {
  let reprocessed = 0;
  for (let round = 0; parts.length > 0; round++) {
    // A round ends before it fails, so that neither the error nor the store depends on timing.
    const outcomes = await mapAll(coordinator, parts, (part) =>
      Promise.allSettled([pass.work(part)]),
    );
    const results = outcomes.map(([outcome]) => {
      if (outcome.status === 'rejected') throw outcome.reason;
      return outcome.value;
    });
    parts = await pass.recut(results, round);
    reprocessed += parts.length;
  }
  return reprocessed;
}

interface TetResult {
  blocks: Block[];
  /** The tets at these samples go to the next round. */
  deferred: Int32Array;
}

interface TetPass {
  /** The blocks of each job of the first round. */
  parts: Block[][];
  /** Blocks that only later rounds may take tets from. */
  others: BlockEntry[];
  rounds: number;
  /** After the first round, `isDeferred` flags the samples that the blocks were cut round. */
  work(blocks: Block[], isDeferred: Uint8Array | undefined): Promise<TetResult>;
}

const TETS_PER_LATER_JOB = 20_000;

/** A pass over finished tets. Returns all blocks, in an order that no timing affects. */
export async function passOverTets(
  coordinator: Coordinator,
  store: SampleStore,
  { parts, others, rounds, work }: TetPass,
): Promise<{ entries: BlockEntry[]; reprocessed: number }> {
  const entries = [...others];
  let flags: Uint8Array | undefined;
  const reprocessed = await runPass(coordinator, parts, {
    work: (blocks) => work(blocks, flags),
    async recut(results, round) {
      entries.push(...results.flatMap(({ blocks }) => blocks.map((block) => ({ block }))));
      const deferred = results.map((result) => result.deferred);
      if (round + 1 === rounds || deferred.every((ids) => ids.length === 0)) return [];
      flags = flagsOf(store, deferred);
      const taken = await takeTetsAt(coordinator, entries, flags);
      return splitBlock(store.points, taken, TETS_PER_LATER_JOB).map((block) => [block]);
    },
  });
  return { entries, reprocessed };
}

/** A 1 for each listed sample, and a 0 for the others. */
export function flagsOf(store: SampleStore, lists: Int32Array[]): Uint8Array {
  const flags = shared(Uint8Array, store.count);
  for (const ids of lists) {
    for (let i = 0; i < ids.length; i++) flags[ids[i]] = 1;
  }
  return flags;
}

/** Takes the tets with a flagged vertex out of their blocks. */
export async function takeTetsAt(
  coordinator: Coordinator,
  entries: BlockEntry[],
  flags: Uint8Array,
): Promise<Block> {
  const touched = entries.filter(({ audit }) => !audit || hasFlagged(audit.vertices, flags));
  const taken = await mapBrief(coordinator, touched, async (entry) => {
    const { blocks: halves } = await coordinator.run('extract', { block: entry.block, flags });
    if (!halves) return [];
    entry.block = halves[0];
    entry.audit = undefined;
    return [halves[1]];
  });
  return joinBlocks(taken.flat());
}

export function hasFlagged(ids: Int32Array, flags: Uint8Array): boolean {
  for (let i = 0; i < ids.length; i++) {
    if (flags[ids[i]]) return true;
  }
  return false;
}

/** Gives a job's added samples their ids in its block. */
export function renumberBlock(block: Block, firstAdded: number): void {
  if (block instanceof SpilledBlock) block.firstAdded = firstAdded;
  else renumberAdded(block.tets, firstAdded);
}
