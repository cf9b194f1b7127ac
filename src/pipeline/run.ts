import { assemble } from '../../partition/assembly.js';
import { Coordinator } from '../../partition/coordinator.js';
import { improve, shortfallOf } from '../../partition/improvement.js';
import { InlineExecutor, WorkerPool } from '../../workers/pool.js';
import { openDomain } from '../domain/open-domain.js';
import { degreesOf } from '../geometry/quality.js';
import type { Options } from '../options.js';
import type { Report } from '../report.js';
import { buildMesh } from './build.js';
import { inspect } from './inspect.js';
import { loadDomain, type DomainInput } from './load.js';
import { emptiness, planRun } from './plan.js';
import { MeshResult } from './result.js';
import { verify } from './verify.js';
import { angleWarnings, repairWarnings } from './warnings.js';

/** Fewer tets than this are made in less time than workers take to start and warm up. */
const INLINE_TETS = 100_000;

/** Meshes the domain, hands the checked mesh to `deliver`, and reports on it all. */
export async function runPipeline(
  given: DomainInput,
  options: Options,
  deliver: (result: MeshResult) => void | Promise<void>,
): Promise<Report> {
  const start = performance.now();
  const coordinator = new Coordinator(options.signal, options.onProgress);
  if (options.faults !== undefined) {
    await (await import('../io/write-surface.js')).checkSurfacePath(options.faults);
  }
  const loaded = await coordinator.stage('read', () => loadDomain(given));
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

    const {
      store,
      pieces: drafts,
      walls,
      ...counts
    } = await buildMesh(coordinator, input, plan, options);
    const { minAngle } = options;
    const pieces = options.improve
      ? await coordinator.stage('improve', () =>
          improve(coordinator, store, drafts, { minAngle, walls }),
        )
      : drafts;
    const { assembly, result } = await coordinator.stage('check', async () => {
      const assembly = await assemble(coordinator, store, pieces);
      if (assembly.pieces.length === 0) throw emptiness(input);
      verify(assembly);
      if (options.improve) {
        coordinator.warnings.push(
          ...angleWarnings(await shortfallOf(coordinator, assembly, minAngle), minAngle),
        );
      }
      return { assembly, result: new MeshResult(assembly) };
    });
    // A writer follows the signal itself, and must be let remove its temporary file.
    await coordinator.timed('write', () => deliver(result));
    const quality = assembly.quality();
    return {
      version: 1,
      tets: result.tetCount,
      vertices: result.vertexCount,
      volume: quality.volume,
      size: options.size ?? plan.sizeData.largest,
      meanEdge: quality.edgeSum / (6 * quality.tets),
      minDihedral: degreesOf(quality.mostCosine),
      maxDihedral: degreesOf(quality.leastCosine),
      dihedralHistogram: quality.histogram,
      seconds: (performance.now() - start) / 1000,
      peakBytes: 1024 * process.resourceUsage().maxRSS,
      threads: coordinator.executor.threads,
      ...counts,
      warnings: coordinator.warnings,
      stages: coordinator.stages,
    };
  } finally {
    await coordinator.executor.close();
  }
}
