import { openDomain, type DomainData } from '../src/domain/open-domain.js';
import { releaseScratch } from '../src/kernel/instance.js';
import { SizeField, type SizeData } from '../src/sizing/size-field.js';
import type { IndexedSurface, Part } from '../src/surface/parts.js';
import { findExcess, type Excess, type ExcessJob } from '../src/improve/excess.js';
import type { ImproveJob } from '../src/improve/improve-block.js';
import type { RegularJob } from '../src/improve/regular/improve-regular.js';
import { findShortfall } from '../src/improve/shortfall.js';
import type { CellJob, CellResult } from '../src/periodic/mesh-cell.js';
import type { BandJob, BandResult } from '../src/recover/band.js';
import type { SurfaceJob } from '../src/recover/facets/prepare.js';
import type { LayersJob } from '../src/layers/grow.js';
import type { OutsideJob } from '../src/surface/cut/outside.js';
import type { MendJob } from '../src/surface/repair/mend.js';
import type { DeviationJob } from '../src/surface/deviation.js';
import type { DissolveJob } from '../src/surface/reshape/dissolve.js';
import type { ReshapeJob } from '../src/surface/reshape/reshape-block.js';
import type { SurfaceBlock } from '../src/recover/facets/surface-block.js';
import type { FillJob } from '../src/recover/gap/fill-block.js';
import type { ClustersJob } from '../src/recover/gap/fill-clusters.js';
import type { RefineBandJob } from '../src/recover/refine-block.js';
import type { KdCuts } from '../src/spatial/kd-cuts.js';
import { refineLeaf, seedLeaf } from '../src/refine/leaf.js';
import type { RefineContext, RefineSettings } from '../src/refine/settings.js';
import type { FacetsJob } from '../src/refine/sheet-facets.js';
import { trimBlock, type TrimJob } from '../src/refine/trim.js';
import type { UncoveredJob } from '../src/refine/far-points.js';
import { compactSurface } from '../src/surface/compact-surface.js';
import { auditBlock } from '../src/triangulation/audit.js';
import { outlineBlock } from '../src/recover/outline.js';
import { flaggedFaces } from '../src/triangulation/faces.js';
import type { Block } from '../src/triangulation/block.js';
import {
  dealByCuts,
  extractFlagged,
  joinBlocks,
  splitBlock,
  TETS_PER_BLOCK,
} from '../src/triangulation/split-block.js';
import { withPlainBlocks } from './block-traffic.js';
import type { SpillFile } from './spill-file.js';

/** What all jobs of one run share, as plain data. */
export interface RunData {
  /** Tells runs apart, so that a thread opens the domain only once. */
  id: number;
  domain: DomainData;
  size: SizeData;
  settings: RefineSettings;
  spillFile?: SpillFile;
}

type IntersectJob = { surface: IndexedSurface; part: Part; most: number };
type BlockJob = { points: Float64Array; block: Block };
type BoundaryJob = { points: Float64Array; triangles: Int32Array };
type DealJob = { points: Float64Array; blocks: Block[]; homes: KdCuts };
/** `flags` has a 0 or a 1 for each sample. */
type FlaggedJob = { block: Block; flags: Uint8Array };

function withoutContext<Input, Output>(work: (input: Input) => Output) {
  return (_context: unknown, input: Input): Output => work(input);
}

/** Each job is a pure function of its run and its input, so it may run anywhere, and again. */
const JOBS = {
  seed: seedLeaf,
  refine: refineLeaf,
  stitch: withoutContext((job: TrimJob) => {
    const block = trimBlock(job);
    return { block, audit: auditBlock(job.samples.points, block) };
  }),
  audit: withoutContext((job: BlockJob) => auditBlock(job.points, job.block)),
  outline: withoutContext(outlineBlock),
  apexes: withoutContext(({ block: { tets }, flags }: FlaggedJob) =>
    flaggedFaces(tets, flags).map((face) => tets[face]),
  ),
  async intersect(_context: undefined, job: IntersectJob) {
    const { intersectPart } = await import('../src/surface/intersections.js');
    return intersectPart(job.surface, job.part, job.most);
  },
  async facets(context: RefineContext, job: FacetsJob) {
    return (await import('../src/refine/sheet-facets.js')).listSheetFacets(context, job);
  },
  async uncovered(context: RefineContext, job: UncoveredJob) {
    return (await import('../src/refine/far-points.js')).findUncovered(context, job);
  },
  async surface(context: RefineContext, job: SurfaceJob) {
    return (await import('../src/recover/facets/prepare.js')).triangulateSurface(context, job);
  },
  async subdivide({ size }: RefineContext, job: SurfaceBlock) {
    return (await import('../src/recover/facets/prepare.js')).subdivideBlock(size, job);
  },
  async cell(context: RefineContext, job: CellJob): Promise<CellResult> {
    return (await import('../src/periodic/mesh-cell.js')).meshCell(context, job);
  },
  async mend(_context: undefined, job: MendJob) {
    return (await import('../src/surface/repair/mend.js')).mendSurface(job);
  },
  async outside(_context: undefined, job: OutsideJob) {
    return (await import('../src/surface/cut/outside.js')).cutOutside(job);
  },
  async layers({ size }: RefineContext, job: LayersJob) {
    return (await import('../src/layers/grow.js')).growLayers(size, job);
  },
  async reshape(_context: unknown, job: ReshapeJob) {
    return (await import('../src/surface/reshape/reshape-block.js')).reshapeBlock(job);
  },
  async dissolve(_context: unknown, job: DissolveJob) {
    return { dissolved: (await import('../src/surface/reshape/dissolve.js')).dissolve(job) };
  },
  async deviate(_context: unknown, job: DeviationJob) {
    return (await import('../src/surface/deviation.js')).deviation(job);
  },
  async band({ size }: RefineContext, job: BandJob): Promise<BandResult> {
    return (await import('../src/recover/band.js')).recoverBand(size, job);
  },
  async fill(_context: RefineContext, job: FillJob) {
    return (await import('../src/recover/gap/fill-block.js')).fillBlock(job);
  },
  async clusters({ size }: RefineContext, job: ClustersJob) {
    return (await import('../src/recover/gap/fill-clusters.js')).fillClusters(size, job);
  },
  deal: withoutContext(({ points, blocks, homes }: DealJob) => ({
    blocks: dealByCuts(points, joinBlocks(blocks), homes),
  })),
  regroup: withoutContext(({ points, blocks }: Omit<DealJob, 'homes'>) => ({
    blocks: splitBlock(points, joinBlocks(blocks), TETS_PER_BLOCK),
  })),
  async refineBand({ size }: RefineContext, job: RefineBandJob) {
    return (await import('../src/recover/refine-block.js')).refineBlock(size, job);
  },
  async improve(context: RefineContext, job: ImproveJob) {
    return (await import('../src/improve/improve-block.js')).improveBlock(context, job);
  },
  async improveRegular(_context: RefineContext, job: RegularJob) {
    return (await import('../src/improve/regular/improve-regular.js')).improveRegular(job);
  },
  async solids(_context: unknown, { points, triangles }: BoundaryJob) {
    const { countSolids } = await import('../src/check/contents.js');
    return countSolids(compactSurface(points, triangles));
  },
  extract: withoutContext((job: FlaggedJob) => ({ blocks: extractFlagged(job.block, job.flags) })),
  excess: withoutContext<ExcessJob, Excess>(findExcess),
  shortfall: withoutContext((job: BlockJob & { minAngle: number }) =>
    findShortfall(job.points, job.block, job.minAngle),
  ),
};

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[1];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;

export interface Job<Name extends JobName = JobName> {
  name: Name;
  /** Absent while the input is inspected, before the run is planned. */
  run: RunData | undefined;
  input: JobInput<Name>;
}

let latest: { id: number; context: RefineContext } | undefined;

export async function perform<Name extends JobName>(job: Job<Name>): Promise<JobOutput<Name>> {
  try {
    return await work(job);
  } finally {
    // No job keeps a mesh over a pause, so this ends none that is in use.
    releaseScratch();
  }
}

async function work<Name extends JobName>(job: Job<Name>): Promise<JobOutput<Name>> {
  const run = JOBS[job.name] as (context: unknown, input: unknown) => JobOutput<Name>;
  if (!job.run) return run(undefined, job.input);
  const { id, domain, size, settings, spillFile } = job.run;
  if (latest?.id !== id) {
    const context = { domain: await openDomain(domain), size: new SizeField(size), settings };
    latest = { id, context };
  }
  const { context } = latest;
  return withPlainBlocks(job.input, spillFile, (input) => run(context, input));
}
