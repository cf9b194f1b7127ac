import { IntList, shared } from '../src/base/arrays.js';
import type { RegularRules } from '../src/improve/regular/improve-regular.js';
import type { BlockEntry } from './assembly.js';
import type { Coordinator } from './coordinator.js';
import { apexesBehind } from './core.js';
import type { SampleStore } from './sample-store.js';

/** Improves all blocks that are not stamped in one job, which keeps the mesh regular. */
export async function improveRegularly(
  coordinator: Coordinator,
  store: SampleStore,
  entries: BlockEntry[],
  rules: RegularRules,
): Promise<BlockEntry[]> {
  const stamped = entries.filter(({ block }) => block.stamped);
  const loose = entries.filter(({ block }) => !block.stamped).map(({ block }) => block);
  if (loose.length === 0) return entries;
  const isListed = shared(Uint8Array, store.count);
  const ids = new IntList();
  const list = (id: number): void => {
    if (!isListed[id]) ids.push(id);
    isListed[id] = 1;
  };
  for (const block of loose) block.tets.forEach(list);
  (await apexesBehind(coordinator, stamped, isListed)).forEach(list);

  const job = {
    ...rules,
    samples: store.arrays(),
    ids: ids.copy(),
    blocks: loose,
    firstId: store.count,
  };
  const { blocks, added, moved, places } = await coordinator.run('improveRegular', job);
  store.append(added);
  store.move(moved, places);
  return [...stamped, ...blocks.map((block) => ({ block }))];
}
