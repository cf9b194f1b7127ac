import { degreesOf } from '../src/geometry/quality.js';
import type { ImproveResult, ImproveRules } from '../src/improve/improve-block.js';
import { qualityThresholds } from '../src/improve/thresholds.js';
import { addShortfall, noShortfall, type Shortfall } from '../src/improve/shortfall.js';
import { renumberAdded, type Block } from '../src/triangulation/block.js';
import type { Assembly, BlockEntry } from './assembly.js';
import type { Coordinator } from './coordinator.js';
import { passOverTets, renumberBlock } from './pass.js';
import type { SampleStore } from './sample-store.js';
import { mapAll } from './schedule.js';

const ROUNDS = 4;

/** Improves every block that may have poor tets, and then what is still bad at their rims. */
export async function improve(
  coordinator: Coordinator,
  store: SampleStore,
  entries: BlockEntry[],
  rules: ImproveRules,
): Promise<BlockEntry[]> {
  const improved = await passOverTets(coordinator, store, {
    parts: entries
      .filter((entry) => !isFinished(entry, rules.minAngle))
      .map(({ block }) => [block]),
    others: entries.filter((entry) => isFinished(entry, rules.minAngle)),
    rounds: ROUNDS,
    async work([block], isDeferred) {
      const job = { ...rules, samples: store.arrays(), block, isFirst: !isDeferred };
      return commit(store, await coordinator.run('improve', job));
    },
  });
  return improved.entries;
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
  { block, added, moved, places, deferred }: ImproveResult,
): { blocks: Block[]; deferred: Int32Array } {
  const first = store.append(added);
  store.move(moved, places);
  if (added.kinds.length > 0) renumberBlock(block, first);
  renumberAdded(deferred, first);
  return { blocks: [block], deferred };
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
