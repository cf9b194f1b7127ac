import { statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { Coordinator } from '../../partition/coordinator.js';
import { InlineExecutor, WorkerPool, type Executor } from '../../workers/pool.js';
import { closeSpillFile, openSpillFile, type SpillFile } from '../../workers/spill-file.js';
import { openDomain } from '../domain/open-domain.js';
import type { MeshSource } from '../triangulation/mesh-source.js';
import type { Options } from './options.js';
import type { Profiling } from '../profile/profiling.js';
import type { Report } from './report/report.js';
import { inspect } from './input/inspect.js';
import { loadDomain, type DomainInput } from './input/load.js';
import { planMemory } from './plan/memory.js';
import { planRun } from './plan/plan.js';
import { reportOn, type Figures } from './report/reporting.js';
import type { Sources } from './finish/result.js';
import { makeVolume } from './finish/volume.js';
import { repairWarnings } from './report/warnings.js';

/** Fewer tets than this are made in less time than workers take to start and warm up. */
const INLINE_TETS = 100_000;
const SLOW_FILE_BYTES = 100_000;

export type Result = MeshSource & { sources?(): Sources | undefined };

export interface Outcome {
  result: Result;
  figures: Figures;
}

/**
 * Meshes the domain, hands the checked mesh to `deliver`, and reports on it all. A large mesh
 * waits in a file in `scratchFolder`, if there is one.
 */
export async function runPipeline(
  given: DomainInput,
  options: Options,
  deliver: (result: Result) => void | Promise<void>,
  scratchFolder?: string,
): Promise<Report> {
  if (options.trace === undefined && options.cpuProf === undefined) {
    return runStages(given, options, deliver, scratchFolder);
  }
  const profiling = await (await import('../profile/profiling.js')).Profiling.start(options);
  try {
    return await runStages(given, options, deliver, scratchFolder, profiling);
  } finally {
    profiling.close();
  }
}

async function runStages(
  given: DomainInput,
  options: Options,
  deliver: (result: Result) => void | Promise<void>,
  scratchFolder?: string,
  profiling?: Profiling,
): Promise<Report> {
  const coordinator = new Coordinator(options.signal, options.onProgress, profiling?.recorder);
  if (options.faults !== undefined) {
    await (await import('../io/write-surface.js')).checkSurfacePath(options.faults);
  }
  const certifier = options.certify ? await import('./routes/certify.js') : undefined;
  certifier?.refuseUncertifiable(given);
  let workers = isSlowToRead(given) ? await startWorkers(options, profiling) : undefined;
  let spillFile: SpillFile | undefined;
  try {
    const loaded = await coordinator.stage('read', () => loadDomain(given, options));
    const surfaceTets = 3 * (loaded.surface?.triangles.length ?? 0);
    const startsSmall = surfaceTets < INLINE_TETS && !options.leafSize && !options.tolerance;
    coordinator.executor = startsSmall
      ? new InlineExecutor()
      : (workers ??= await startWorkers(options, profiling));
    const input = await inspect(coordinator, loaded, options);
    const plan = await coordinator.stage('plan', async () => {
      return planRun(input, await openDomain(input.data), options);
    });
    const { settings, domain } = plan.context;
    coordinator.warnings.push(...repairWarnings(input, domain));
    const { threads, spills } = planMemory(plan, options, scratchFolder !== undefined);
    if (spills) spillFile = openSpillFile(scratchFolder ?? tmpdir());
    coordinator.data = { id: 0, domain: input.data, size: plan.sizeData, settings, spillFile };
    coordinator.renew();
    const isLarge = options.refine && surfaceTets + plan.expectedTets >= INLINE_TETS;
    if (workers && threads < options.threads) {
      if (!options.pool) await profiling?.collectWorkers();
      await workers.close();
      workers = undefined;
    }
    if (isLarge || !startsSmall) {
      coordinator.executor = workers ??= await startWorkers({ ...options, threads }, profiling);
    }

    const make = options.surfaceOnly
      ? (await import('./finish/surface.js')).makeSurface
      : makeVolume;
    const { result, figures } = await (certifier
      ? certifier.makeCertified(make, coordinator, input, plan, options)
      : make(coordinator, input, plan, options));
    // A writer follows the signal itself, and must be let remove its temporary file.
    await coordinator.timed('write', () => deliver(result));
    const report = reportOn(coordinator, result, figures, options.size ?? plan.sizeData.largest);
    await profiling?.save(report);
    return report;
  } finally {
    await workers?.close();
    if (spillFile) closeSpillFile(spillFile);
  }
}

/** Workers can then start while the file is read. */
function isSlowToRead(given: DomainInput): boolean {
  try {
    const [first] = [given].flat() as { file: string }[];
    return statSync(first.file).size > SLOW_FILE_BYTES;
  } catch {
    // It is no file, or its reader will say what is wrong.
    return false;
  }
}

async function startWorkers({ pool, threads }: Options, profiling?: Profiling): Promise<Executor> {
  const executor = await (pool ? pool.lend() : WorkerPool.start(threads));
  profiling?.recorder?.workersLaunched();
  return executor;
}
