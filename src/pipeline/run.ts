import { Coordinator } from '../../partition/coordinator.js';
import { openDomain } from '../domain/open-domain.js';
import { diagonalOf } from '../geometry/box.js';
import type { Outcome, Result } from './finish/result.js';
import { scaledMesh, scaledReport } from './finish/scale.js';
import { finishSurface } from './finish/surface.js';
import { finishVolume } from './finish/volume.js';
import { checkFaultsPath, inspect } from './input/inspect.js';
import { loadDomain, type DomainInput } from './input/load.js';
import { readingWarnings, type LoadedDomain } from './input/loaded.js';
import type { Outside } from './input/outside.js';
import { repairWarnings } from './input/repairs.js';
import { cutToleranceWarnings, idleOptionWarnings } from './option-effects.js';
import { planRun } from './plan/plan.js';
import type { Report, RouteStep } from './report/report.js';
import { reportOn } from './report/reporting.js';
import { Resources } from './resources.js';
import type { Run } from './routes/built.js';
import { chooseRoute } from './routes/choose.js';
import { LARGEST_TOLERANCE } from './routes/exact.js';
import { tryInOrder } from './routes/way.js';
import type { Settings } from './settings.js';

/**
 * Meshes the domain, hands the checked mesh to `deliver`, and reports on it all. A large mesh
 * waits in a file in `scratchFolder`, if there is one.
 */
export async function runPipeline(
  given: DomainInput,
  settings: Settings,
  deliver: (result: Result) => void | Promise<void>,
  scratchFolder?: string,
): Promise<Report> {
  const profiling =
    settings.profile &&
    (await (await import('../profile/profiling.js')).Profiling.start(settings.profile));
  const coordinator = new Coordinator(
    settings.signal,
    settings.onProgress,
    profiling?.recorder,
    settings.onWarning,
  );
  const resources = new Resources(coordinator, settings.resources, profiling);
  try {
    await checkFaultsPath(settings.inspect);
    if (settings.certify) (await import('./certify.js')).refuseUncertifiable(given);
    const { names, finish } = settings;
    const withNames =
      names.length > 0 &&
      (await import('./input/names.js')).prepareNames(names, finish.featureAngle);

    await resources.prepareToRead(given);
    const loaded = await coordinator.stage('read', () => loadDomain(given, settings.load));
    settings = settings.scaledTo(diagonalOf(loaded.data.bounds));
    coordinator.warnNow(
      ...readingWarnings(loaded),
      ...idleOptionWarnings(settings.request, loaded),
    );

    await resources.prepareToInspect(loaded);
    const steps: RouteStep[] = [];
    const inspected = await inspect(coordinator, loaded, settings.inspect, steps);
    const outside = await outsideIfAsked(coordinator, inspected, settings);
    const unnamed = outside?.input ?? inspected;
    const input = withNames ? await withNames(unnamed) : unnamed;

    const plan = await coordinator.stage('plan', async () =>
      planRun(input, await openDomain(input.data), (outside ?? settings).plan, outside?.sources),
    );
    const mostTolerance = LARGEST_TOLERANCE * plan.sizeData.smallest;
    coordinator.warnNow(...cutToleranceWarnings(settings.request, input, mostTolerance));
    coordinator.warnings.push(...repairWarnings(input, plan.context.domain));

    await resources.prepareToMesh(input, plan, scratchFolder);
    const run = { coordinator, input, plan, resources };
    const mesh = (run: Run): Promise<Outcome> => buildAndFinish(run, unnamed, settings, steps);
    const { result, figures } = settings.certify
      ? await tryInOrder(
          await (await import('./certify.js')).certifiedWays(run, settings.plan, mesh),
          steps,
        )
      : await mesh(run);

    // A writer follows the signal itself, and must be let remove its temporary file.
    await coordinator.timed('write', () => deliver(scaledMesh(result, settings.scale)));

    const size = outside?.size ?? settings.plan.sizes.size ?? plan.sizeData.largest;
    const report = scaledReport(
      reportOn(coordinator, result, figures, size, steps),
      settings.scale,
    );
    await profiling?.save(report);
    return report;
  } finally {
    await resources.close().finally(() => profiling?.close());
  }
}

async function outsideIfAsked(
  coordinator: Coordinator,
  body: LoadedDomain,
  { outside, plan }: Settings,
): Promise<Outside | undefined> {
  if (!outside) return undefined;
  const { outsideOf } = await import('./input/outside.js');
  return coordinator.stage('outside', () => outsideOf(coordinator, body, outside, plan));
}

async function buildAndFinish(
  run: Run,
  unnamed: LoadedDomain,
  settings: Settings,
  steps: RouteStep[],
): Promise<Outcome> {
  const built = await tryInOrder(chooseRoute(run, settings.route), steps);
  run.coordinator.warnings.push(...built.warnings);
  const { finish, layers, outside } = settings;
  if (settings.surfaceOnly) return finishSurface(run, built, finish.featureAngle);
  if (!layers) return finishVolume(run, built, finish);
  const { finishWithLayers } = await import('./layers/layered.js');
  return finishWithLayers(run, built, { ...layers, unnamed, outside }, finish, steps);
}
