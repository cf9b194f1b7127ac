import { Coordinator } from '../../partition/coordinator.js';
import { InlineExecutor, WorkerPool } from '../../workers/pool.js';
import { openDomain } from '../domain/open-domain.js';
import type { MeshSource } from '../io/mesh-source.js';
import type { Options } from '../options.js';
import type { Report } from '../report.js';
import { inspect } from './inspect.js';
import { loadDomain, type DomainInput } from './load.js';
import { planRun } from './plan.js';
import { reportOn, type Figures } from './reporting.js';
import type { Sources } from './result.js';
import { makeVolume } from './volume.js';
import { repairWarnings } from './warnings.js';

/** Fewer tets than this are made in less time than workers take to start and warm up. */
const INLINE_TETS = 100_000;

export type Result = MeshSource & { sources?(): Sources | undefined };

export interface Outcome {
  result: Result;
  figures: Figures;
}

/** Meshes the domain, hands the checked mesh to `deliver`, and reports on it all. */
export async function runPipeline(
  given: DomainInput,
  options: Options,
  deliver: (result: Result) => void | Promise<void>,
): Promise<Report> {
  const coordinator = new Coordinator(options.signal, options.onProgress);
  if (options.faults !== undefined) {
    await (await import('../io/write-surface.js')).checkSurfacePath(options.faults);
  }
  const loaded = await coordinator.stage('read', () => loadDomain(given, options));
  const surfaceTets = 3 * (loaded.surface?.triangles.length ?? 0);
  const startsSmall = surfaceTets < INLINE_TETS && !options.leafSize && !options.tolerance;
  coordinator.executor = startsSmall
    ? new InlineExecutor()
    : await WorkerPool.start(options.threads);

  try {
    const input = await inspect(coordinator, loaded, options);
    const plan = await coordinator.stage('plan', async () => {
      return planRun(input, await openDomain(input.data), options);
    });
    const { settings, domain } = plan.context;
    coordinator.warnings.push(...repairWarnings(input, domain));
    coordinator.data = { id: 0, domain: input.data, size: plan.sizeData, settings };
    coordinator.renew();
    if (startsSmall && options.refine && surfaceTets + plan.expectedTets >= INLINE_TETS) {
      await coordinator.executor.close();
      coordinator.executor = await WorkerPool.start(options.threads);
    }

    const make = options.surfaceOnly ? (await import('./surface-only.js')).makeSurface : makeVolume;
    const { result, figures } = await make(coordinator, input, plan, options);
    // A writer follows the signal itself, and must be let remove its temporary file.
    await coordinator.timed('write', () => deliver(result));
    return reportOn(coordinator, result, figures, options.size ?? plan.sizeData.largest);
  } finally {
    await coordinator.executor.close();
  }
}
