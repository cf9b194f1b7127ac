import { diagonalOf, type Box } from '../../geometry/box.js';
import { findMarkers } from '../../surface/markers.js';
import { isTidy } from '../../surface/reshape/tidiness.js';
import type { LoadedSurface } from '../input/loaded.js';
import { toleranceFor } from '../input/tolerance.js';
import type { RouteStep } from '../report/report.js';
import { useDomain, type Built, type Run } from './built.js';
import { exactWays, type ExactSettings, type Subject } from './exact.js';
import type { Way } from './way.js';

/** In diagonals: how far from its plane a flat face may be, and then a facet of the exact route. */
const NOISE = 3.5e-6;
const FLATNESS = 1e-5;
/** In tolerances: what is left for the exact route's merging. */
const MERGING_SHARE = 0.02;
/** In sizes: a wider tolerance could not be used. */
const WIDEST_TOLERANCE = 0.5;

export interface ReshapeSettings {
  tolerance?: number;
  featureAngle: number;
  minAngle: number;
  /** The box round a body. */
  box?: Box;
}

/** Whether `auto` reshapes a valid surface before it takes the exact route. */
export function needsReshaping(
  { plan }: Run,
  input: LoadedSurface,
  settings: ReshapeSettings,
): boolean {
  const { domain, settings: refinement } = plan.context;
  const tolerance = toleranceOf(plan, input, settings);
  // The surface could move past a point that must be in the mesh.
  const pins = refinement.pins?.points ?? [];
  for (let at = 0; at < pins.length; at += 4) {
    if (!domain.isClear(pins[at], pins[at + 1], pins[at + 2], 2 * tolerance)) return false;
  }
  if (input.isMended || settings.tolerance !== undefined) return true;
  const noise = FLATNESS * diagonalOf(input.surface.bounds);
  const scales = { size: sizeOnSurface(plan, settings), tolerance, noise };
  return !isTidy(input.surface, scales, settings.minAngle);
}

/** A body in a box has the smallest size, and the box's sides need no reshaping. */
function sizeOnSurface({ sizeData }: Run['plan'], { box }: ReshapeSettings): number {
  return box ? sizeData.smallest : sizeData.largest;
}

function toleranceOf(
  { sizeData }: Run['plan'],
  input: LoadedSurface,
  given: ReshapeSettings,
): number {
  const { bounds } = (input.file ?? input).surface;
  const tolerance = toleranceFor(bounds, { tolerance: given.tolerance, size: sizeData.smallest });
  return Math.min(tolerance, WIDEST_TOLERANCE * sizeData.largest);
}

/** The exact ways, on the surface as reshaped within the tolerance. */
export function reshapedWays(
  run: Run,
  input: LoadedSurface,
  settings: ReshapeSettings,
  exact: ExactSettings,
  describe: (moved: string, latest: RouteStep | undefined) => string,
): Way<Built>[] {
  const { coordinator, plan } = run;
  const tolerance = toleranceOf(plan, input, settings);
  const diagonal = diagonalOf(input.surface.bounds);
  const thinned = Math.min(input.error ?? 0, tolerance / 2);
  const merging = Math.min(FLATNESS * diagonal, MERGING_SHARE * tolerance);

  async function reshaped(isCautious: boolean, latest: RouteStep | undefined): Promise<Subject> {
    const { derivedSurface, referenceOf } = await import('../input/derived.js');
    const { reshapeAndCheck } = await import('./reshaper.js');
    const { markerOf, names } = findMarkers(input.surface, settings.featureAngle);
    const result = await reshapeAndCheck(coordinator, {
      surface: input.surface,
      bvh: input.data.bvh,
      markerOf,
      reference: input.file && referenceOf(input),
      size: sizeOnSurface(plan, settings),
      box: settings.box,
      tolerance: tolerance - thinned,
      noise: (merging * NOISE) / FLATNESS,
      featureAngle: settings.featureAngle,
      isCautious,
      isMended: !!input.isMended,
    });
    await run.resources?.prepareForReshaped(result.sources.length);
    const markers = { markerOf: result.sources.map((t) => markerOf[t]), names };
    const error = result.error + thinned;
    const solid = { ...derivedSurface(input, result, markers, result.bvh), error };
    const moved = error > merging ? `by at most ${Number(error.toPrecision(2))}` : '';
    await useDomain(run, solid.data);
    return { solid, warnings: [describe(moved, latest)].filter(Boolean) };
  }

  return [false, true].flatMap((isCautious) =>
    exactWays(
      run,
      { ...exact, tolerance: merging },
      `reshape${isCautious ? ' with caution' : ''}, then exact`,
      (latest) => coordinator.stage('reshape', () => reshaped(isCautious, latest)),
    ),
  );
}
