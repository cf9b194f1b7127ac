import { IntList } from '../src/base/arrays.js';
import { Face, FaceList } from '../src/recover/face-list.js';
import { Constraint } from '../src/triangulation/constrained-mesh.js';
import { unpairedFaces } from '../src/triangulation/faces.js';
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
  const entries = core.entries.filter(({ audit }) => hasFlagged(audit.vertices, isOnCore));
  const lists = await mapBrief(coordinator, entries, ({ block }) =>
    coordinator.run('outline', { block, flags: isOnCore }),
  );
  const isInCore = flagsOf(
    store,
    core.entries.map(({ audit }) => audit.vertices),
  );
  if (withOuterTets) {
    for (const id of await apexesBehind(coordinator, entries, isOnCore)) isInCore[id] = 0;
  }
  return {
    interior: withoutBuried(samples, isInCore, isOnCore),
    rim: rimOf(unpairedFaces(lists), store.features),
    isOnCore,
  };
}

function withoutBuried(ids: Int32Array, isInCore: Uint8Array, isOnCore: Uint8Array): Int32Array {
  const kept = new IntList(1024);
  for (let i = 0; i < ids.length; i++) {
    if (isOnCore[ids[i]] || !isInCore[ids[i]]) kept.push(ids[i]);
  }
  return kept.copy();
}

function rimOf(triangles: Int32Array, regions: Int32Array): Int32Array {
  const rim = new FaceList((Face.Stride * triangles.length) / 3 + 8);
  for (let at = 0; at < triangles.length; at += 3) {
    const a = triangles[at];
    rim.add(a, triangles[at + 1], triangles[at + 2], Constraint.Frozen, regions[a]);
  }
  return rim.view();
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
