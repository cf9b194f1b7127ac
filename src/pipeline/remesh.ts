import type { Draft } from '../../partition/assembly.js';
import type { Coordinator } from '../../partition/coordinator.js';
import { buildLeaves } from '../../partition/octree.js';
import { Refinement } from '../../partition/refinement.js';
import { SampleStore } from '../../partition/sample-store.js';
import { formatPoint } from '../geometry/box.js';
import type { LoadedDomain } from './load.js';
import type { Plan } from './plan.js';

export interface Built {
  store: SampleStore;
  /** In their final order. Those without an audit are new or have changed. */
  pieces: Draft[];
  leaves: number;
  reprocessed: number;
  steinerPoints: number;
}

/** Samples the surface anew and fills the interior: the restricted Delaunay mesh. */
export async function remesh(
  coordinator: Coordinator,
  { surface }: LoadedDomain,
  plan: Plan,
  forImprovement: boolean,
): Promise<Built> {
  const { context, extent, leafSize } = plan;
  const store = new SampleStore(extent, 2 * plan.expectedSamples);
  const refinement = new Refinement(coordinator, context, store, extent, leafSize);
  const leaves = await coordinator.stage('partition', () => buildLeaves(context, extent, leafSize));
  await coordinator.stage('seed', () => refinement.seed(leaves));
  await coordinator.stage('refine', () => refinement.refine(leaves));
  const assembly = await coordinator.stage('stitch', async () => {
    const stitched = await refinement.stitch();
    const hasStrays = surface && stitched.topology.shells > surface.shellCount;
    return hasStrays ? refinement.removeStrays(stitched, surface.shellBoxes) : stitched;
  });
  if (refinement.singularPlace) {
    coordinator.warnings.push(
      `The surface touches itself, or has a singular point, near ${formatPoint(...refinement.singularPlace)}; ` +
        'the smallest tets there were dropped to keep the boundary a manifold.',
    );
  }
  return {
    store,
    pieces: forImprovement ? assembly.withTrueWalls() : assembly.pieces,
    leaves: refinement.leaves,
    reprocessed: refinement.reprocessed,
    steinerPoints: 0,
  };
}
