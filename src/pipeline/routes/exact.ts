import { assemble, type Assembly, type AuditedBlock } from '../../../partition/assembly.js';
import type { Coordinator } from '../../../partition/coordinator.js';
import { outlineCore, type CoreOutline } from '../../../partition/core.js';
import { buildLeaves } from '../../../partition/octree.js';
import { Refinement } from '../../../partition/refinement.js';
import { SampleStore } from '../../../partition/sample-store.js';
import type { PreparedSurface } from '../../surface/prepare-surface.js';
import { MeshingError } from '../../base/errors.js';
import { diagonalOf, grown } from '../../geometry/box.js';
import { isRegular, type Options } from '../options.js';
import type { BandResult } from '../../recover/band.js';
import type { SurfaceJob, SurfaceResult } from '../../recover/facets/prepare.js';
import { findCrowding, withoutCrowding } from '../../recover/keep/crowding.js';
import { samplesWithin, type SampleArrays } from '../../refine/samples.js';
import { RADIUS_PER_SIZE } from '../../refine/settings.js';
import { Kind } from '../../triangulation/vertex-kind.js';
import type { Plan } from '../plan/plan.js';
import type { Built } from './remesh.js';

/** As a share of the bounding box's diagonal: about the precision of a file with six digits. */
const DEFAULT_TOLERANCE = 1e-5;
/** In sizes. The interior keeps farther than this from the input. */
const LARGEST_TOLERANCE = 0.1;
/** The band may be this much coarser, to match the lattice's tets. A graded size has few of them. */
const LATTICE_ALLOWANCE = 1.12;

/** Improvement cannot mend steep grading, so the band is refined to this radius-edge ratio first. */
const IMPROVABLE_RATIO = 1.5;

interface Core extends CoreOutline {
  entries: AuditedBlock[];
  leaves: number;
  reprocessed: number;
}

/** Fills the interior leaf by leaf, then recovers the surface in the band around that core. */
export async function meshExactly(
  coordinator: Coordinator,
  surface: PreparedSurface,
  plan: Plan,
  options: Options,
): Promise<Built> {
  const { context, extent } = plan;
  const store = new SampleStore(extent, options.refine ? 2 * plan.expectedSamples : 0);
  const keepsTriangles = options.boundary === 'keep';
  const isDelaunay = isRegular(options);
  const attempts = surfaceJobs(surface, plan, options);
  const first = coordinator.runAhead('surface', attempts[0]);
  const core = options.refine
    ? await fillCore(coordinator, store, plan, keepsTriangles ? surface : undefined, isDelaunay)
    : emptyCore(store, context.settings.pins);

  const { lattice, useLattice, tetRatio } = context.settings;
  const meetsLattice = useLattice && context.size.isUniform;
  const radiusPerSize = (meetsLattice ? LATTICE_ALLOWANCE : 1) * RADIUS_PER_SIZE;
  const ratio = options.improve ? IMPROVABLE_RATIO : tetRatio;
  const rules = {
    radiusPerSize,
    ratio,
    bound: options.maxRadiusEdge,
    maySplitConstraints: !keepsTriangles,
  };
  const { regionMasks } = surface;
  const recover = ({ surface, facetSeeds }: SurfaceResult, attempt: number): Promise<BandResult> =>
    coordinator.run('band', {
      surface,
      regionMasks: regionMasks && Uint16Array.from(facetSeeds, (t) => regionMasks[t]),
      samples: store.arrays(),
      interior: core.interior,
      coreFaces: core.coreFaces,
      firstId: store.count,
      latticeUnit: lattice.cell / 2 ** (lattice.depth + 1),
      rules: options.refine ? rules : undefined,
      keepsTriangles,
      isDelaunay,
      flipsFirst: attempt === 0,
      isLastResort: attempt === attempts.length - 1,
    });
  let prepared!: SurfaceResult;
  const band = await coordinator.stage('recover', async () => {
    for (let i = 0; ; i++) {
      const isLast = i === attempts.length - 1;
      try {
        prepared = await (i === 0 ? first() : coordinator.run('surface', attempts[i]));
        return await recover(prepared, i);
      } catch (error) {
        if (isLast || !(error instanceof MeshingError)) throw error;
      }
    }
  });
  const provenance = {
    kind: 'facets',
    seeds: prepared.facetSeeds,
    firstVertex: store.append(band.added),
  } as const;
  const entries = [...core.entries, ...band.blocks.map((block) => ({ block }))];
  const { leaves, reprocessed } = core;
  return { store, entries, provenance, leaves, reprocessed, steinerPoints: band.steinerPoints };
}

/**
 * Merging and rounding move the surface a little, which can make it cross itself where it nearly
 * did. Each later job moves it less, and the last not at all, so that recovery must succeed.
 */
function surfaceJobs(
  { vertices, triangles, rings, bounds, groups }: PreparedSurface,
  plan: Plan,
  options: Options,
): SurfaceJob[] {
  const surface = { vertices, triangles, rings };
  const untouched = { surface, subdivide: false };
  // For flips, for the quick splitting rules, and for the proven ones.
  if (options.boundary === 'keep') return [untouched, untouched, untouched];
  const wanted = options.tolerance ?? DEFAULT_TOLERANCE * diagonalOf(bounds);
  const tolerance = Math.min(wanted, LARGEST_TOLERANCE * plan.sizeData.smallest);
  const merged = [...new Set([tolerance, 0])].map((tolerance) => ({
    surface,
    classes: groups,
    tolerance,
    subdivide: options.refine,
  }));
  return isRegular(options) ? merged : [...merged, untouched];
}

function emptyCore(store: SampleStore, pins: SampleArrays | undefined): Core {
  const first = pins ? store.append(pins) : 0;
  return {
    entries: [],
    leaves: 0,
    reprocessed: 0,
    interior: Int32Array.from(pins?.kinds ?? [], (_, i) => first + i),
    coreFaces: new Int32Array(),
  };
}

/** The core keeps its distance from the large triangles of a surface that is `kept`. */
async function fillCore(
  coordinator: Coordinator,
  store: SampleStore,
  plan: Plan,
  kept: PreparedSurface | undefined,
  isDelaunay: boolean,
): Promise<Core> {
  const { context, extent, leafSize } = plan;
  const refinement = new Refinement(coordinator, context, store, extent, leafSize, true);
  const leaves = await coordinator.stage('partition', () => buildLeaves(context, extent, leafSize));
  await coordinator.stage('seed', () => refinement.seed(leaves));
  await coordinator.stage('refine', () => refinement.refine(leaves));
  return coordinator.stage('stitch', async () => {
    let core = await refinement.gather();
    const everywhere = grown(extent, diagonalOf(extent));
    let samples = samplesWithin(store.view(everywhere), everywhere);
    if (kept) {
      const free = samples.filter((id) => store.kinds[id] !== Kind.Pinned);
      const isCrowding = findCrowding(kept, plan.sizeData.smallest, store.points, free);
      samples = samples.filter((id) => !isCrowding[id]);
      core = await trimCore(coordinator, core, isCrowding);
    }
    const outline = await outlineCore(coordinator, core, samples, isDelaunay);
    return {
      ...outline,
      entries: core.entries,
      leaves: refinement.leaves,
      reprocessed: refinement.reprocessed,
    };
  });
}

function trimCore(
  coordinator: Coordinator,
  core: Assembly,
  isCrowding: Uint8Array,
): Promise<Assembly> {
  const entries = core.entries.map((entry) => {
    const block = withoutCrowding(entry.block, isCrowding);
    return block === entry.block ? entry : { block };
  });
  return assemble(coordinator, core.store, entries);
}
