import { buildLeaves } from '../../../partition/octree.js';
import { Refinement } from '../../../partition/refinement.js';
import { SampleStore } from '../../../partition/sample-store.js';
import { mapAll } from '../../../partition/schedule.js';
import { MeshingError } from '../../base/errors.js';
import { formatPoint } from '../../geometry/box.js';
import { patchesBetweenCreases } from '../../refine/boundary-patches.js';
import { Protector } from '../../refine/protector.js';
import { zonesAround } from '../../refine/zones.js';
import { edgeRingsOf } from '../../surface/edge-rings.js';
import { orientedAlike } from '../../surface/sheets.js';
import type { Built, Run } from './built.js';
import { ballBudget, findCreases, type CreaseSettings } from './creases.js';

/** A sheet's borders are protected like creases. */
export async function sampleSheet(
  { coordinator, input, plan }: Run,
  creaseSettings: CreaseSettings,
): Promise<Built> {
  const { context, extent, leafSize, expectedSamples } = plan;
  const { size, settings } = context;
  const warnings: string[] = [];
  const creases = await findCreases(input, plan, creaseSettings, warnings);
  const protector = new Protector(creases, size, settings.tolerance);
  const protection = await coordinator.stage('protect', () => protector.run(ballBudget(plan)));
  if (!protection) {
    const place = formatPoint(...protector.crowdedPlace!);
    throw new MeshingError(
      `The borders of ${input.name} almost touch near ${place}; choose a smaller size.`,
    );
  }
  settings.balls = protection.table;
  coordinator.renew();
  const store = new SampleStore(extent, 2 * expectedSamples);
  const refinement = new Refinement(coordinator, context, store, extent, leafSize);
  const leaves = buildLeaves(context, extent, leafSize);
  refinement.add(protection.samples);
  await coordinator.stage('seed', () => refinement.seed(leaves));
  await coordinator.stage('refine', () => refinement.refine(leaves));
  const lists = await coordinator.stage('stitch', () =>
    mapAll(coordinator, leaves, ({ box, radius }) => {
      const zones = zonesAround(box, radius, settings);
      return coordinator.run('facets', { samples: store.view(zones.read), box, zones });
    }),
  );
  const found = Int32Array.from(lists.flatMap((list) => [...list]));
  const rings = edgeRingsOf(found, store.count);
  const { triangles } = orientedAlike({ triangles: found, rings }, store.count);
  const { patches, lostBall } = patchesBetweenCreases(triangles, store, settings.balls);
  if (lostBall >= 0) {
    const place = formatPoint(...store.pointOf(lostBall));
    warnings.push(
      `A border or a sharp edge is broken near ${place}; a smaller size may resolve it.`,
    );
  }
  return {
    input,
    provenance: { kind: 'patches' },
    store,
    entries: [],
    sheet: { triangles, patches },
    constraints: 'curved',
    warnings,
    counts: { leaves: refinement.leaves, reprocessed: refinement.reprocessed, steinerPoints: 0 },
  };
}
