import { shared } from '../src/base/arrays.js';
import { unpairedFaces } from '../src/triangulation/faces.js';
import type { Assembly, BlockEntry } from './assembly.js';
import type { Coordinator } from './coordinator.js';
import { mapBrief } from './schedule.js';

export interface CoreOutline {
  /** The samples on the core's surface or outside it, in an order that no timing affects. */
  interior: Int32Array;
  /** The core's surface, anticlockwise from outside. */
  coreFaces: Int32Array;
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
  const isOuter = shared(Uint8Array, core.store.count).fill(1);
  for (const { audit } of core.entries) audit.vertices.forEach((id) => (isOuter[id] = 0));
  for (const id of core.unmatchedVertices()) isOuter[id] = 1;

  const entries = core.entries.filter(({ audit }) => audit.vertices.some((id) => isOuter[id]));
  const lists = await mapBrief(coordinator, entries, ({ block }) =>
    coordinator.run('outline', { block, flags: isOuter }),
  );
  if (withOuterTets) {
    for (const id of await apexesBehind(coordinator, entries, isOuter)) isOuter[id] = 1;
  }
  return { interior: samples.filter((id) => isOuter[id]), coreFaces: unpairedFaces(lists) };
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
