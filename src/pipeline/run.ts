import { Coordinator } from '../../partition/coordinator.js';
import { InlineExecutor, WorkerPool } from '../../workers/pool.js';
import { openDomain } from '../domain/open-domain.js';
import { degreesOf } from '../geometry/quality.js';
import type { Options } from '../options.js';
import type { Report } from '../report.js';
import { loadDomain, type DomainInput } from './load.js';
import { emptiness, planRun } from './plan.js';
import { remesh } from './remesh.js';
import { MeshResult } from './result.js';
import { verify } from './verify.js';
import { boundaryWarnings, repairWarnings } from './warnings.js';

/** Fewer tets than this are made in less time than workers take to start and warm up. */
const INLINE_TETS = 100_000;

let runsStarted = 0;

/** Meshes the domain, hands the checked mesh to `deliver`, and reports on it all. */
export async function runPipeline(
  given: DomainInput,
  options: Options,
  deliver: (result: MeshResult) => void | Promise<void>,
): Promise<Report> {
  const start = performance.now();
  const coordinator = new Coordinator(options.signal, options.onProgress);
  const input = await coordinator.stage('read', () => loadDomain(given));
  coordinator.warnings.push(...repairWarnings(input));
  const plan = await coordinator.stage('plan', async () => {
    return planRun(input, await openDomain(input.data), options);
  });
  const { settings } = plan.context;
  coordinator.data = { id: ++runsStarted, domain: input.data, size: plan.sizeData, settings };
  const isSmall = plan.expectedTets < INLINE_TETS && !options.leafSize && !options.tolerance;
  const executor = isSmall ? new InlineExecutor() : await WorkerPool.start(options.threads);
  coordinator.executor = executor;

  try {
    const { assembly, ...counts } = await remesh(coordinator, input, plan);
    if (assembly.pieces.length === 0) throw emptiness(input);
    const result = await coordinator.stage('check', () => {
      verify(assembly);
      coordinator.warnings.push(...boundaryWarnings(input, assembly));
      return new MeshResult(assembly);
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
      threads: executor.threads,
      ...counts,
      warnings: coordinator.warnings,
      stages: coordinator.stages,
    };
  } finally {
    await executor.close();
  }
}
