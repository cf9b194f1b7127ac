import { statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import type { Coordinator } from '../../partition/coordinator.js';
import { hasWorkerModule, InlineExecutor, WorkerPool, type Executor } from '../../workers/pool.js';
import type { Pool } from '../../workers/shared-pool.js';
import { closeSpillFile, openSpillFile, type SpillFile } from '../../workers/spill-file.js';
import { BUNDLER_ADVICE } from '../../workers/threads.js';
import { isCadPath } from '../io/read.js';
import type { Profiling } from '../profile/profiling.js';
import type { DomainInput } from './input/load.js';
import type { LoadedDomain } from './input/loaded.js';
import { planMemory, type MemorySettings } from './plan/memory.js';
import type { Plan } from './plan/plan.js';

/** Fewer tets than this are made in less time than workers take to start and warm up. */
const INLINE_TETS = 100_000;
/** What one triangle of a surface costs, in tets. */
const TETS_PER_TRIANGLE = 9;
const SLOW_FILE_BYTES = 100_000;
/** Below this, a mesh has too few blocks for more workers, each of which would have to warm up. */
const MANY_TETS = 400_000;
const FEW_THREADS = 4;

export interface ResourceSettings extends MemorySettings {
  pool?: Pool;
  /** Whether even a small input is worth threads. */
  expectsManyJobs: boolean;
}

/** A run's threads and spill file, each taken as soon as it is known to pay. */
export class Resources {
  private workers: Executor | undefined;
  private threads = 0;
  private spillFile: SpillFile | undefined;
  private surfaceTets = 0;
  private planned = { tets: 0, threads: 1 };

  constructor(
    private readonly coordinator: Coordinator,
    private readonly settings: ResourceSettings,
    private readonly profiling?: Profiling,
  ) {}

  async prepareToRead(given: DomainInput): Promise<void> {
    if (isSlowToRead(given)) await this.start(this.threadsFor(0));
  }

  async prepareToInspect({ surface, cad }: LoadedDomain): Promise<void> {
    const triangles = (surface?.triangles.length ?? 0) / 3;
    // A CAD model's triangles need no inspection, and most are of the size that the plan counts on.
    this.surfaceTets = cad ? triangles : TETS_PER_TRIANGLE * triangles;
    this.coordinator.executor = this.startsSmall
      ? new InlineExecutor()
      : await this.start(this.threadsFor(this.surfaceTets));
  }

  /** A large mesh waits in a file in `scratchFolder`, if there is one. */
  async prepareToMesh({ data }: LoadedDomain, plan: Plan, scratchFolder?: string): Promise<void> {
    const { coordinator, settings } = this;
    const { threads, spills } = planMemory(plan, settings, scratchFolder !== undefined);
    if (spills) this.spillFile = openSpillFile(scratchFolder ?? tmpdir());
    coordinator.data = {
      id: 0,
      domain: data,
      size: plan.sizeData,
      settings: plan.context.settings,
      spillFile: this.spillFile,
    };
    coordinator.renew();
    this.planned = { tets: settings.refine ? plan.expectedTets : 0, threads };
    await this.startIfWorthIt();
  }

  /** Narrow features can give a reshaped surface, and its mesh, many more elements than were planned. */
  async prepareForReshaped(triangles: number): Promise<void> {
    if (this.coordinator.executor === this.workers) return;
    this.surfaceTets = TETS_PER_TRIANGLE * triangles;
    await this.startIfWorthIt();
  }

  private async startIfWorthIt(): Promise<void> {
    const tets = this.surfaceTets + this.planned.tets;
    if (tets < INLINE_TETS && this.startsSmall) return;
    const threads = Math.min(this.planned.threads, this.threadsFor(tets));
    this.coordinator.executor = await this.start(threads);
  }

  async close(): Promise<void> {
    await this.workers?.close();
    if (this.spillFile) closeSpillFile(this.spillFile);
  }

  private get startsSmall(): boolean {
    return this.surfaceTets < INLINE_TETS && !this.settings.expectsManyJobs;
  }

  private threadsFor(tets: number): number {
    const { threads, pool, expectsManyJobs } = this.settings;
    return pool || expectsManyJobs || tets >= MANY_TETS ? threads : Math.min(threads, FEW_THREADS);
  }

  private async start(threads: number): Promise<Executor> {
    if (this.workers && threads === this.threads) return this.workers;
    if (this.workers && !this.settings.pool) await this.profiling?.collectWorkers();
    await this.workers?.close();
    this.threads = threads;
    this.workers = await takeThreads(this.coordinator, threads, this.settings.pool);
    this.profiling?.recorder?.workersLaunched();
    return this.workers;
  }
}

/** From the pool, if there is one. */
export async function takeThreads(
  coordinator: Coordinator,
  threads: number,
  pool?: Pool,
): Promise<Executor> {
  if (hasWorkerModule()) return pool?.lend(threads) ?? WorkerPool.start(threads);
  if (threads > 1) {
    coordinator.warnNow(`A bundled Octetra runs on one thread; for more, ${BUNDLER_ADVICE}.`);
  }
  return new InlineExecutor();
}

/** Workers can then start while the file is read. */
function isSlowToRead(given: DomainInput): boolean {
  try {
    const [first] = [given].flat() as { file: string }[];
    // A STEP file's length says little of its mesh, and workers would inherit OpenCASCADE's flags.
    return !isCadPath(first.file) && statSync(first.file).size > SLOW_FILE_BYTES;
  } catch {
    // It is no file, or its reader will say what is wrong.
    return false;
  }
}
