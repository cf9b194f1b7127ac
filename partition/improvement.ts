import { shared } from '../src/base/arrays.js';
import { degreesOf } from '../src/geometry/quality.js';
import type { ImproveResult, ImproveRules } from '../src/improve/improve-block.js';
import { qualityThresholds } from '../src/improve/improver.js';
import { addShortfall, noShortfall, type Shortfall } from '../src/improve/shortfall.js';
import { renumberAdded, type Block } from '../src/triangulation/block.js';
import { joinBlocks, splitBlock } from '../src/triangulation/split-block.js';
import { SpilledBlock } from '../workers/spill-file.js';
import type { Assembly, BlockEntry } from './assembly.js';
import type { Coordinator } from './coordinator.js';
import type { SampleStore } from './sample-store.js';
import { mapAll, mapBrief } from './schedule.js';

const TETS_PER_JOB = 40_000;
/** Where each round after the first cuts its tets into jobs, so that no rim stays in one place. */
const RIM_SKEWS = [0.42, 0.6, 0.5];

/**
 * Improves every block that may have poor tets, with its rim frozen. Then the tets
 * round what is still bad at the rims are taken out, and improved as new blocks.
 */
export async function improve(
  coordinator: Coordinator,
  store: SampleStore,
  entries: BlockEntry[],
  rules: ImproveRules,
): Promise<BlockEntry[]> {
  let done = entries.filter((entry) => isFinished(entry, rules.minAngle));
  let blocks = entries
    .filter((entry) => !isFinished(entry, rules.minAngle))
    .map(({ block }) => block);
  for (let round = 0; ; round++) {
    const results = await mapAll(coordinator, blocks, async (block) => {
      const job = { ...rules, samples: store.arrays(), block, isFirst: round === 0 };
      return commit(store, await coordinator.run('improve', job));
    });
    done = [...done, ...results.map(({ block }) => ({ block }))];
    if (round === RIM_SKEWS.length || results.every(({ wanted }) => wanted.length === 0))
      return done;

    const isWanted = shared(Uint8Array, store.count);
    for (const { wanted } of results) wanted.forEach((id) => (isWanted[id] = 1));
    const taken = await mapBrief(coordinator, done, (entry) =>
      takeTets(coordinator, entry, isWanted),
    );
    blocks = splitBlock(store.points, joinBlocks(taken.flat()), TETS_PER_JOB, RIM_SKEWS[round]);
  }
}

/** Lattice tets beside the stamped ones often make up a whole block. */
function isFinished({ block, audit }: BlockEntry, minAngle: number): boolean {
  if (block.stamped || !audit) return block.stamped;
  const cosine = Math.max(audit.quality.mostCosine, -audit.quality.leastCosine);
  return 1 - cosine * cosine > qualityThresholds(minAngle).polish;
}

/** No other job of the round has a vertex that this one moved, so it can be committed at once. */
function commit(
  store: SampleStore,
  { block, added, moved, places, wanted }: ImproveResult,
): { block: Block; wanted: Int32Array } {
  const first = store.append(added);
  store.move(moved, places);
  if (block instanceof SpilledBlock) block.firstAdded = first;
  else if (added.kinds.length > 0) renumberAdded(block.tets, first);
  renumberAdded(wanted, first);
  return { block, wanted };
}

async function takeTets(
  coordinator: Coordinator,
  entry: BlockEntry,
  flags: Uint8Array,
): Promise<Block[]> {
  if (entry.audit && !entry.audit.vertices.some((id) => flags[id])) return [];
  const { blocks: halves } = await coordinator.run('extract', { block: entry.block, flags });
  if (!halves) return [];
  entry.block = halves[0];
  entry.audit = undefined;
  return [halves[1]];
}

export async function shortfallOf(
  coordinator: Coordinator,
  { entries, store }: Assembly,
  minAngle: number,
): Promise<Shortfall> {
  const short = entries.filter(({ audit }) => degreesOf(audit.quality.mostCosine) < minAngle);
  const found = await mapAll(coordinator, short, ({ block }) =>
    coordinator.run('shortfall', { points: store.points, block, minAngle }),
  );
  return found.reduce(addShortfall, noShortfall());
}
