import type { BlockEntry } from '../../../partition/assembly.js';
import type { Coordinator } from '../../../partition/coordinator.js';
import type { SampleStore } from '../../../partition/sample-store.js';
import type { Creases } from '../../features/creases.js';
import { probedClearance } from '../../features/probed-clearance.js';
import { findThinWall } from '../../domain/surface/thin-walls.js';
import { formatPoint } from '../../geometry/box.js';
import { Protector } from '../../refine/protector.js';
import type { RefineSettings } from '../../refine/settings.js';
import type { LoadedDomain } from '../input/load.js';
import type { Provenance } from '../finish/marking.js';
import type { Plan } from '../plan/plan.js';
import { FEW_SETBACKS, Sampling, type Setback } from './sampling.js';
import { THINNEST_WALL } from '../report/warnings.js';

export interface Built {
  store: SampleStore;
  /** In their final order. Those without an audit are new or have changed. */
  entries: BlockEntry[];
  provenance: Provenance;
  leaves: number;
  reprocessed: number;
  steinerPoints: number;
}

const MAX_ATTEMPTS = 3;
/** The sides of a wedge of a few degrees part only this finely, where they leave the balls. */
const WEDGE_FLOOR = 1 / 100;

/**
 * Samples the surface anew and fills the interior: the restricted Delaunay mesh. With `isValid`,
 * the result is held against the input surface, and a defeat is returned in place of a poor mesh.
 */
export async function remesh(
  coordinator: Coordinator,
  input: LoadedDomain,
  plan: Plan,
  creases: Creases,
  isValid: boolean,
): Promise<Built | Setback> {
  const { domain, size, settings } = plan.context;
  // The samples of a thin layer would crowd both its neighbours, only to be defeated.
  const thin =
    input.surface?.regionMasks &&
    findThinWall(input.surface, domain, THINNEST_WALL * size.smallest);
  if (thin) return { reason: 'A layer is too thin for the size', place: thin };

  const protector = new Protector(
    { clearance: probedClearance(domain), ...creases },
    size,
    settings.tolerance,
  );
  for (let attempt = 1; ; attempt++) {
    const protection = await coordinator.stage('protect', () =>
      protector.run(ballBudget(plan.expectedSamples)),
    );
    const crowded = protector.crowdedPlace && {
      reason: 'Sharp edges are too close to each other for the size',
      place: protector.crowdedPlace,
    };
    if (crowded && isValid) return crowded;

    const sampling = new Sampling(coordinator, input, plan, protection);
    await sampling.run(isValid);
    if (isValid) await sampling.followInput(protector);
    const setbacks = sampling.judge(isValid);
    // Voxels touch at edges and corners all the time. What matters is checked on the finished mesh.
    if (input.segmentation) return { ...sampling.finish(), provenance: { kind: 'unknown' } };
    const mayRetry = !crowded && attempt < MAX_ATTEMPTS && setbacks.length > 0 && !input.mending;
    if (mayRetry && adapt(protector, settings, setbacks)) continue;
    if (isValid && setbacks.length > 0) return setbacks[0];
    warn(coordinator, input, [
      crowded && `${describe(crowded)}, so all creases were rounded off.`,
      setbacks[0] && `${describe(setbacks[0])}; a smaller size may resolve it.`,
      sampling.roundedPlace &&
        `A crease or a singular point near ${formatPoint(...sampling.roundedPlace)} was rounded off; a smaller tolerance follows it more closely.`,
    ]);
    return { ...sampling.finish(), provenance: { kind: isValid ? 'patches' : 'unknown' } };
  }
}

/** Changes what may help against the defeats; false if nothing can. */
function adapt(protector: Protector, settings: RefineSettings, setbacks: Setback[]): boolean {
  if (
    settings.floor > WEDGE_FLOOR &&
    setbacks.every(({ place }) => protector.ballsNear(place, 1.7).length > 0)
  ) {
    settings.floor = WEDGE_FLOOR;
    return true;
  }
  if (setbacks.length > FEW_SETBACKS) return false;
  const culprits = new Set(setbacks.flatMap(({ place }) => protector.ballsNear(place, 2)));
  for (const ball of culprits) protector.shrink(ball, 0.5 * ball.radius);
  return culprits.size > 0;
}

/** A faulty surface gets one warning for all that was done to it. */
function warn(
  { warnings }: Coordinator,
  { mending }: LoadedDomain,
  sentences: (string | undefined)[],
): void {
  const said = sentences.filter((sentence) => sentence !== undefined);
  if (mending) warnings[warnings.indexOf(mending)] = [mending, ...said].join(' ');
  else warnings.push(...said);
}

export function ballBudget(expectedSamples: number): number {
  return 20_000 + expectedSamples;
}

export function describe({ reason, place }: Setback): string {
  return `${reason} near ${formatPoint(...place)}`;
}
