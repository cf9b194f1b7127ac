import type { Draft } from '../../partition/assembly.js';
import type { Coordinator } from '../../partition/coordinator.js';
import type { SampleStore } from '../../partition/sample-store.js';
import type { Creases } from '../domain/creases.js';
import { formatPoint } from '../geometry/box.js';
import { Protector } from '../refine/protector.js';
import type { LoadedDomain } from './load.js';
import type { Plan } from './plan.js';
import { FEW_DEFEATS, Sampling, type Defeat } from './sampling.js';

export interface Built {
  store: SampleStore;
  /** In their final order. Those without an audit are new or have changed. */
  pieces: Draft[];
  leaves: number;
  reprocessed: number;
  steinerPoints: number;
}

const MOST_ATTEMPTS = 3;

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
): Promise<Built | Defeat> {
  const { size, settings } = plan.context;
  const protector = new Protector(creases, size, settings.tolerance);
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
    await sampling.run();
    if (isValid) await sampling.followInput(protector);
    const defeats = sampling.judge(isValid);
    const isLocal = !crowded && defeats.length <= FEW_DEFEATS;
    const culprits = new Set(
      isLocal ? defeats.flatMap(({ place }) => protector.ballsNear(place, 2)) : [],
    );
    if (culprits.size > 0 && attempt < MOST_ATTEMPTS) {
      for (const ball of culprits) protector.shrink(ball, 0.5 * ball.radius);
      continue;
    }
    if (isValid && defeats.length > 0) return defeats[0];
    if (crowded)
      coordinator.warnings.push(`${describe(crowded)}, so all creases were rounded off.`);
    if (defeats.length > 0)
      coordinator.warnings.push(`${describe(defeats[0])}; a smaller size may resolve it.`);
    if (sampling.roundedPlace) {
      const place = formatPoint(...sampling.roundedPlace);
      coordinator.warnings.push(
        `A crease or a singular point near ${place} was rounded off; a smaller tolerance follows it more closely.`,
      );
    }
    return sampling.finish();
  }
}

export function ballBudget(expectedSamples: number): number {
  return 20_000 + expectedSamples;
}

export function describe({ reason, place }: Defeat): string {
  return `${reason} near ${formatPoint(...place)}`;
}
