import { IntList, shared } from '../src/base/arrays.js';
import { joinOutlines } from '../src/recover/outline.js';
import type { Assembly, BlockEntry } from './assembly.js';
import type { Coordinator } from './coordinator.js';
import { flagsOf, hasFlagged } from './pass.js';
import { mapBrief } from './schedule.js';

export interface CoreOutline {
  /** The samples on the core's surface or outside it, in an order that no timing affects. */
  interior: Int32Array;
  /** The core's surface, as the band's rim. */
  rim: Int32Array;
  /** Flags the samples on it. */
  isOnCore: Uint8Array;
}

/**
 * What the band must join up with. `samples` lists every sample in a fixed order. `withOuterTets`
 * adds the vertices that the core's outer tets have inside it.
 */
export async function outlineCore(
  coordinator: Coordinator,
  core: Assembly,
  samples: Int32Array,
  withOuterTets = false,
): Promise<CoreOutline> {
  const { store } = core;
  const isOnCore = flagsOf(store, [core.unmatchedVertices()]);
  const uses = shared(Uint8Array, store.count);
  for (const { audit } of core.entries) countUses(audit.vertices, uses);
  const entries = core.entries.filter(({ audit }) => hasFlagged(audit.vertices, isOnCore));
  const outlines = await mapBrief(coordinator, entries, ({ block }) =>
    coordinator.run('outline', { block, isOnCore, uses }),
  );
  if (withOuterTets) {
    for (const id of await apexesBehind(coordinator, entries, isOnCore)) uses[id] = 0;
  }
  return {
    interior: withoutBuried(samples, uses, isOnCore),
    rim: joinOutlines(outlines),
    isOnCore,
  };
}

/** Up to two. */
function countUses(ids: Int32Array, uses: Uint8Array): void {
  for (let i = 0; i < ids.length; i++) uses[ids[i]] = uses[ids[i]] === 0 ? 1 : 2;
}

function withoutBuried(ids: Int32Array, uses: Uint8Array, isOnCore: Uint8Array): Int32Array {
  const kept = new IntList(1024);
  for (let i = 0; i < ids.length; i++) {
    if (isOnCore[ids[i]] || uses[ids[i]] === 0) kept.push(ids[i]);
  }
  return kept.copy();
}

/** The vertex opposite each face whose own three are flagged. */
export async function apexesBehind(
  coordinator: Coordinator,
  entries: BlockEntry[],
  isFlagged: Uint8Array,
): Promise<number[]> {
  const lists = await mapBrief(coordinator, entries, ({ block }) =>
    coordinator.run('apexes', { block, flags: isFlagged }),
  );
  return lists.flatMap((list) => [...list]);
}
