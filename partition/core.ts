import { shared } from '../src/geometry/arrays.js';
import { unpairedFaces } from '../src/triangulation/faces.js';
import type { Assembly } from './assembly.js';
import type { Coordinator } from './coordinator.js';
import { mapBrief } from './schedule.js';

export interface CoreOutline {
  /** The samples on the core's surface or outside it, in an order that no timing affects. */
  interior: Int32Array;
  /** The core's surface, anticlockwise from outside. */
  coreFaces: Int32Array;
}

/** What the band must join up with. `samples` lists every sample in a fixed order. */
export async function outlineCore(
  coordinator: Coordinator,
  core: Assembly,
  samples: Int32Array,
): Promise<CoreOutline> {
  const isOuter = shared(Uint8Array, core.store.count).fill(1);
  for (const { audit } of core.pieces) audit.vertices.forEach((id) => (isOuter[id] = 0));
  for (const id of core.unmatchedVertices()) isOuter[id] = 1;

  const pieces = core.pieces.filter(({ audit }) => audit.vertices.some((id) => isOuter[id]));
  const lists = await mapBrief(coordinator, pieces, ({ part }) =>
    coordinator.run('outline', { part, isOuter }),
  );
  return { interior: samples.filter((id) => isOuter[id]), coreFaces: unpairedFaces(lists) };
}
