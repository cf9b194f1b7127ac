import { UsageError } from '../../base/errors.js';
import { hasSheets } from '../../surface/prepare-surface.js';
import { isValidSurface } from '../input/loaded.js';
import type { Built, Run } from './built.js';
import { exactWays, type ExactSettings } from './exact.js';
import { periodicWays } from './periodic.js';
import { remeshWays, type RemeshSettings } from './remesh.js';
import { needsReshaping, reshapedWays, type ReshapeSettings } from './reshape.js';
import { hasGivenUp, onlyAfter, type Way } from './way.js';

export interface RouteSettings {
  /** Whether an input that cannot be meshed exactly is refused. */
  mustBeExact: boolean;
  /** Whether a valid surface is meshed exactly. */
  prefersExact: boolean;
  /** Whether a CAD model is meshed on its true faces. */
  keepsCadFaces: boolean;
  /** Whether a valid surface may be reshaped first. */
  mayReshape: boolean;
  reshape: ReshapeSettings;
  exact: ExactSettings;
  remesh: RemeshSettings;
}

/** The ways to a mesh, in the order in which to try them. */
export function chooseRoute(run: Run, settings: RouteSettings): Way<Built>[] {
  const { input, plan } = run;
  const { mustBeExact, prefersExact, mayReshape, reshape, exact, remesh } = settings;
  if (mustBeExact && !input.surface) {
    throw new UsageError(
      'Only a surface can be meshed exactly; a function or an image is always remeshed.',
    );
  }

  if (input.cell) return periodicWays(run, input.cell, remeshWays(run, remesh));
  if (!isValidSurface(input)) return remeshWays(run, remesh);

  if (input.data.isSheet) {
    const attempt = async (): Promise<Built> =>
      (await import('./sheet.js')).sampleSheet(run, remesh);
    return [{ name: 'remesh an open sheet', attempt }];
  }

  if (input.cad && settings.keepsCadFaces) {
    return exactWays(
      run,
      { ...exact, tolerance: undefined },
      'on the true faces, then exact',
      async () => {
        const { sizedOnFaces } = await import('./cad.js');
        const solid =
          exact.refine && !exact.keepsTriangles
            ? await run.coordinator.stage('reshape', () =>
                sizedOnFaces(input, plan, reshape.featureAngle),
              )
            : input;
        return { solid, warnings: [] };
      },
    );
  }

  const { name } = input;
  const remarks: string[] = [];
  if (!prefersExact && !hasSheets(input.surface)) {
    const loose = { ...reshape, tolerance: remesh.tolerance ?? plan.sizeData.smallest / 5 };
    const reshaping = reshapedWays(run, input, loose, exact, (_, remeshing) => {
      remarks[0] ??= `${remeshing!.reason}, so ${name} was reshaped within the tolerance instead.`;
      return remarks[0];
    });
    return [...remeshWays(run, remesh), ...onlyAfter(hasGivenUp, reshaping)];
  }

  if (!prefersExact) {
    remarks.push(
      `${name} has sheets within a region, which remeshing would lose, so it was meshed exactly.`,
    );
  }
  const asItIs = exactWays(run, exact, 'exact', async () => ({ solid: input, warnings: remarks }));
  const isFixed = mustBeExact || (!input.isMended && (!mayReshape || input.surface.seeds));
  if (isFixed || reshape.tolerance === 0 || !needsReshaping(run, input, reshape)) return asItIs;
  const remedy = `${input.isMended ? '' : '--boundary exact keeps it as it is, and '}--tolerance sets the limit`;
  const describe = (moved: string): string =>
    moved && `${name} was reshaped for better tets, which moved it ${moved}; ${remedy}.`;
  return [...reshapedWays(run, input, reshape, exact, describe), ...asItIs];
}
