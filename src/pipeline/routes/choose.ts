import type { Coordinator } from '../../../partition/coordinator.js';
import { hasSheets } from '../../surface/prepare-surface.js';
import { UsageError } from '../../base/errors.js';
import type { ImproveRules } from '../../improve/improve-block.js';
import type { Options } from '../options.js';
import type { TrueBoundary } from '../../quadratic/quadratic-mesh.js';
import { meshExactly } from './exact.js';
import { fallBack } from './simplify.js';
import { findCreases } from './creases.js';
import type { LoadedDomain } from '../input/load.js';
import { checkTolerance, type Plan } from '../plan/plan.js';
import { remesh, type Built } from './remesh.js';
import { thinWallWarnings } from '../report/warnings.js';

export function mustBeExact({ boundary, refine, delaunay }: Options): boolean {
  return boundary === 'exact' || boundary === 'keep' || !refine || !!delaunay;
}

/** Chooses how the boundary is made, and makes the mesh. `walls` says what may then change there. */
export async function buildMesh(
  coordinator: Coordinator,
  input: LoadedDomain,
  plan: Plan,
  options: Options,
): Promise<Built & Pick<ImproveRules, 'constraints'> & { shape?: TrueBoundary }> {
  const { boundary } = options;
  const { surface } = input;
  if (input.members?.[0].input.surface && mustBeExact(options)) {
    throw new UsageError(
      'Surfaces that cross cannot be meshed exactly; let the boundary be remeshed.',
    );
  }
  if (!surface && mustBeExact(options)) {
    throw new UsageError(
      'Only a surface can be meshed exactly; a function or an image is always remeshed.',
    );
  }
  const isValid = input.data.kind === 'surface';
  const isExact = mustBeExact(options) || (boundary === 'auto' && !options.surfaceOnly);
  if (surface && isValid && (isExact || hasSheets(surface))) {
    if (!isExact) {
      coordinator.warnings.push(
        `${input.name} has sheets within a region, which remeshing would lose, so it was meshed exactly.`,
      );
    }
    coordinator.warnings.push(...thinWallWarnings(surface, plan));
    return {
      ...(await meshExactly(coordinator, surface, plan, options)),
      constraints: boundary === 'keep' ? 'fixed' : 'flat',
    };
  }

  await checkTolerance(input, plan, options);
  const creases = await coordinator.stage('features', () =>
    findCreases(input, plan, options.featureAngle, coordinator.warnings),
  );
  const built = await remesh(coordinator, input, plan, creases, isValid);
  if ('store' in built) {
    const shape = { domain: plan.context.domain, creases: creases.curves };
    return { ...built, constraints: 'curved', shape };
  }

  return { ...(await fallBack(coordinator, input, plan, options, built)), constraints: 'flat' };
}
