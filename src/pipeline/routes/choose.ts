import { UsageError } from '../../base/errors.js';
import { hasSheets } from '../../surface/prepare-surface.js';
import { isValidSurface } from '../input/loaded.js';
import { thinWallWarnings } from '../report/warnings.js';
import type { Built, Run } from './built.js';
import { exactWays, type ExactSettings } from './exact.js';
import { remeshWays, type RemeshSettings } from './remesh.js';
import { simplified } from './simplify.js';
import { hasGivenUp, onlyAfter, type Way } from './way.js';

export interface RouteSettings {
  /** Whether an input that cannot be meshed exactly is refused. */
  mustBeExact: boolean;
  /** Whether a valid surface is meshed exactly. */
  prefersExact: boolean;
  exact: ExactSettings;
  remesh: RemeshSettings;
}

/** The ways to a mesh, in the order in which to try them. */
export function chooseRoute(run: Run, settings: RouteSettings): Way<Built>[] {
  const { input, plan } = run;
  const { mustBeExact, prefersExact, exact, remesh } = settings;
  if (mustBeExact && !input.surface) {
    throw new UsageError(
      input.members?.[0].input.surface
        ? 'Surfaces that cross cannot be meshed exactly; let the boundary be remeshed.'
        : 'Only a surface can be meshed exactly; a function or an image is always remeshed.',
    );
  }

  if (!isValidSurface(input)) return remeshWays(run, remesh);

  if (input.data.isSheet) {
    const attempt = async (): Promise<Built> =>
      (await import('./sheet.js')).sampleSheet(run, remesh);
    return [{ name: 'remesh an open sheet', attempt }];
  }

  if (prefersExact || hasSheets(input.surface)) {
    const warnings = thinWallWarnings(input.surface, plan);
    if (!prefersExact) {
      warnings.unshift(
        `${input.name} has sheets within a region, which remeshing would lose, so it was meshed exactly.`,
      );
    }
    return exactWays(run, exact, 'exact', async () => ({ solid: input, warnings }));
  }

  // Simplifying uses the tolerance up.
  const strict = { ...exact, tolerance: undefined };
  const simplifying = exactWays(run, strict, 'simplify, then exact', (remeshing) =>
    simplified(run.coordinator, input, remesh, remeshing!.reason!),
  );
  return [...remeshWays(run, remesh), ...onlyAfter(hasGivenUp, simplifying)];
}
