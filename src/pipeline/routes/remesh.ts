import { UsageError } from '../../base/errors.js';
import { GaveUp } from '../../base/gave-up.js';
import type { Creases } from '../../features/creases.js';
import { probedClearance } from '../../features/probed-clearance.js';
import { formatPoint, type Point } from '../../geometry/box.js';
import { Protector } from '../../refine/protector.js';
import type { RefineSettings } from '../../refine/settings.js';
import { isValidSurface } from '../input/loaded.js';
import { refuseIfTooLarge, roughCount } from '../plan/limits.js';
import { thinWallOf } from '../report/warnings.js';
import { useDomain, type Built, type Run } from './built.js';
import { ballBudget, findCreases, type CreaseSettings } from './creases.js';
import { FEW_SETBACKS, Sampling, type Setback } from './sampling.js';
import { hasGivenUp, once, type Way } from './way.js';

export interface RemeshSettings extends CreaseSettings {
  tolerance?: number;
}

const ATTEMPTS = [
  'remesh',
  'remesh again, finer at sharp edges',
  'remesh a third time, finer still',
];
/** Times the integral of curvature, over the tolerance; as measured on a ball. */
const TETS_PER_BENDING = 8;
const POINTS_PER_BENDING = 0.43;
/** A tolerance is costly if it takes so many points, and so many times those of the size. */
const MANY_POINTS = 1e6;
const COSTLY_FACTOR = 50;
/** The sides of a wedge of a few degrees part only this finely, where they leave the balls. */
const WEDGE_FLOOR = 1 / 100;

/**
 * The ways that sample the surface anew and fill the interior: the restricted Delaunay mesh. Each
 * learns from the setbacks of the one before. On a valid surface they give up, rather than return a
 * mesh that strays from it.
 */
export function remeshWays(run: Run, settings: RemeshSettings): Way<Built>[] {
  const remeshing = new Remeshing(run, settings);
  return ATTEMPTS.map((name, i) => ({
    name,
    follows: (latest) => i === 0 || (hasGivenUp(latest) && remeshing.hasAdapted),
    attempt: () => remeshing.attempt(i === ATTEMPTS.length - 1),
  }));
}

class Remeshing {
  /** Whether the latest attempt changed something for the next. */
  hasAdapted = false;
  private readonly prepared = once(() => this.prepare());

  constructor(
    private readonly run: Run,
    private readonly settings: RemeshSettings,
  ) {}

  private async prepare(): Promise<{ creases: Creases; protector: Protector; warnings: string[] }> {
    const { coordinator, input, plan } = this.run;
    await useDomain(this.run, input.data);
    await checkTolerance(this.run, this.settings);
    const warnings: string[] = [];
    const creases = await coordinator.stage('features', () =>
      findCreases(input, plan, this.settings, warnings),
    );
    // The samples of a thin layer would crowd both its neighbours, to no end.
    const thin = input.surface?.regionMasks && thinWallOf(input.surface, plan);
    if (thin)
      throw new GaveUp(describe({ reason: 'A layer is too thin for the size', place: thin }));

    const { domain, size, settings } = plan.context;
    const clearance = probedClearance(domain);
    const protector = new Protector({ clearance, ...creases }, size, settings.tolerance);
    return { creases, protector, warnings };
  }

  async attempt(isLast: boolean): Promise<Built> {
    const { coordinator, input, plan } = this.run;
    const isValid = isValidSurface(input);
    this.hasAdapted = false;
    const { creases, protector, warnings } = await this.prepared();
    const protection = await coordinator.stage('protect', () => protector.run(ballBudget(plan)));
    const crowded = protector.crowdedPlace && {
      reason: 'Sharp edges are too close to each other for the size',
      place: protector.crowdedPlace,
    };
    if (crowded && isValid) throw new GaveUp(describe(crowded));

    const sampling = new Sampling(coordinator, input, plan, protection);
    await sampling.run(isValid);
    if (isValid) await sampling.followInput(protector);
    const setbacks = sampling.judge(isValid);
    // Voxels touch at edges and corners all the time. What matters is checked on the finished mesh.
    if (!input.segmentation) {
      const mayAdapt = !isLast && !crowded && !input.repairs && setbacks.length > 0;
      this.hasAdapted = mayAdapt && adapt(protector, plan.context.settings, setbacks);
      if (this.hasAdapted || (isValid && setbacks.length > 0)) {
        throw new GaveUp(describe(setbacks[0]));
      }
      warnings.push(...describeLosses(crowded, setbacks[0], sampling.roundedPlace));
    }
    return {
      ...sampling.finish(),
      input,
      provenance: { kind: isValid ? 'patches' : 'unknown' },
      constraints: 'curved',
      trueBoundary: { domain: plan.context.domain, creases: creases.curves },
      warnings,
    };
  }
}

/** Before the work starts, refuses a tolerance that the memory cannot meet, and warns of a costly one. */
async function checkTolerance(
  { coordinator, input, plan: { context, extent, expectedSamples } }: Run,
  { tolerance, featureAngle }: RemeshSettings,
): Promise<void> {
  if (tolerance === 0) throw new UsageError('A remeshed boundary needs a tolerance above zero.');
  if (tolerance === undefined) return;
  const { bendingOfDomain, bendingOfTriangles } = await import('../../sizing/curvature.js');
  const { surface } = input;
  const bending = surface
    ? bendingOfTriangles(surface, featureAngle)
    : bendingOfDomain(context.domain, extent);
  const points = (POINTS_PER_BENDING * bending) / tolerance;
  const canKeep = isValidSurface(input) && !input.data.isSheet;
  if (canKeep && points > Math.max(input.surface.vertices.length / 3, expectedSamples)) {
    throw new GaveUp('The tolerance is tighter than the facets');
  }
  refuseIfTooLarge((TETS_PER_BENDING * bending) / tolerance, 'tolerance');
  if (points > Math.max(MANY_POINTS, COSTLY_FACTOR * expectedSamples)) {
    coordinator.warnNow(
      `The tolerance ${tolerance} will take about ${roughCount(points)} points, where the size asks for ${roughCount(expectedSamples)}; choose a larger tolerance for a quicker run.`,
    );
  }
}

/** Changes what may help against the setbacks; false if nothing can. */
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

function describeLosses(crowded?: Setback, setback?: Setback, roundedPlace?: Point): string[] {
  return [
    crowded && `${describe(crowded)}, so all creases were rounded off.`,
    setback && `${describe(setback)}; a smaller size may resolve it.`,
    roundedPlace &&
      `A crease or a singular point near ${formatPoint(...roundedPlace)} was rounded off; a smaller tolerance follows it more closely.`,
  ].filter((sentence) => sentence !== undefined);
}

function describe({ reason, place }: Setback): string {
  return `${reason} near ${formatPoint(...place)}`;
}
