import { assemble, type Assembly, type AuditedBlock } from '../../../partition/assembly.js';
import type { Coordinator } from '../../../partition/coordinator.js';
import { outlineCore, type CoreOutline } from '../../../partition/core.js';
import { buildLeaves } from '../../../partition/octree.js';
import { Refinement } from '../../../partition/refinement.js';
import type { SampleStore } from '../../../partition/sample-store.js';
import { diagonalOf, grown } from '../../geometry/box.js';
import { findCrowding, withoutCrowding } from '../../recover/keep/crowding.js';
import { samplesWithin, type SampleArrays } from '../../refine/samples.js';
import type { PreparedSurface } from '../../surface/prepare-surface.js';
import { Kind } from '../../triangulation/vertex-kind.js';
import type { Plan } from '../plan/plan.js';

export interface Core extends CoreOutline {
  entries: AuditedBlock[];
  leaves: number;
  reprocessed: number;
}

/** Without refinement, the band is the whole mesh. */
export function emptyCore(store: SampleStore, pins: SampleArrays | undefined): Core {
  const first = pins ? store.append(pins) : 0;
  return {
    entries: [],
    leaves: 0,
    reprocessed: 0,
    interior: Int32Array.from(pins?.kinds ?? [], (_, i) => first + i),
    rim: new Int32Array(),
    isOnCore: new Uint8Array(),
  };
}

/** Fills the interior leaf by leaf. It keeps its distance from the large triangles of a surface that is `kept`. */
export async function fillCore(
  coordinator: Coordinator,
  store: SampleStore,
  plan: Plan,
  kept: PreparedSurface | undefined,
  isDelaunay: boolean,
): Promise<Core> {
  const { context, extent, leafSize } = plan;
  const refinement = new Refinement(coordinator, context, store, extent, leafSize, true);
  const leaves = await coordinator.stage('partition', () => buildLeaves(context, extent, leafSize));
  await coordinator.stage('seed', () => refinement.seed(leaves));
  await coordinator.stage('refine', () => refinement.refine(leaves));
  return coordinator.stage('stitch', async () => {
    let core = await refinement.gather();
    const everywhere = grown(extent, diagonalOf(extent));
    let samples = samplesWithin(store.view(everywhere), everywhere);
    if (kept) {
      const free = samples.filter((id) => store.kinds[id] !== Kind.Pinned);
      const isCrowding = findCrowding(kept, plan.sizeData.smallest, store.points, free);
      samples = samples.filter((id) => !isCrowding[id]);
      if (isCrowding.includes(1)) core = await trimCore(coordinator, core, isCrowding);
    }
    const outline = await outlineCore(coordinator, core, samples, isDelaunay);
    return {
      ...outline,
      entries: core.entries,
      leaves: refinement.leaves,
      reprocessed: refinement.reprocessed,
    };
  });
}

function trimCore(
  coordinator: Coordinator,
  core: Assembly,
  isCrowding: Uint8Array,
): Promise<Assembly> {
  const entries = core.entries.map((entry) => {
    const block = withoutCrowding(entry.block, isCrowding);
    return block === entry.block ? entry : { block };
  });
  return assemble(coordinator, core.store, entries);
}
