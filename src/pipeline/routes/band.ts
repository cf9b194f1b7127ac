// The stages of an exact way after the core: the surface's subdivision, and the band.
import { Assembly, type AuditedBlock } from '../../../partition/assembly.js';
import type { BandStore } from '../../../partition/band-store.js';
import { Band } from '../../../partition/band.js';
import { subdivide } from '../../../partition/subdivision.js';
import { concatenated, sharedCopy } from '../../base/arrays.js';
import type { BandRules } from '../../recover/band-refiner.js';
import { faceCountOf, renumberFaces } from '../../recover/face-list.js';
import type { SurfaceResult } from '../../recover/facets/prepare.js';
import type { Recovery } from '../../recover/methods.js';
import { RADIUS_PER_SIZE } from '../../refine/settings.js';
import type { Block } from '../../triangulation/block.js';
import type { LoadedSurface } from '../input/loaded.js';
import type { Plan } from '../plan/plan.js';
import type { Run } from './built.js';
import type { Core } from './core.js';

/** The band may be this much coarser, to match the lattice's tets. A graded size has few of them. */
const LATTICE_ALLOWANCE = 1.12;
/** Improvement cannot mend steep grading, so the band is refined to this radius-edge ratio first. */
const IMPROVABLE_RATIO = 1.5;
/** Larger blocks have hardly less seam, and give many threads too few to share. */
const MAX_BLOCK_FACES = 32_000;
/** A band of up to so many blocks is quicker in one job, which has no seams and one thread to warm. */
const BLOCKS_IN_ONE_JOB = 4;

export interface BandSettings {
  /** Whether the boundary must be the input's own triangles. */
  keepsTriangles: boolean;
  /** Whether the mesh must be Delaunay, with or without weights. */
  isDelaunay: boolean;
  refine: boolean;
  /** Whether improvement follows. */
  improve: boolean;
  maxRadiusEdge?: number;
}

/** The triangles that the boundary is to follow, over the store's samples. */
export interface Faceted extends Omit<SurfaceResult, 'added' | 'isRough'> {
  /** The sample of the input's first vertex. */
  firstVertex: number;
  reprocessed: number;
}

export interface MeshedBand {
  blocks: Block[];
  steinerPoints: number;
  reprocessed: number;
}

function facesPerBlock({ leafSize }: Plan): number {
  return Math.min(Math.ceil(leafSize / 2), MAX_BLOCK_FACES);
}

/** A surface or a band with more faces than this is cut into blocks. */
export function facesInOneJob(plan: Plan): number {
  return BLOCKS_IN_ONE_JOB * facesPerBlock(plan);
}

/** Commits a surface's vertices, and subdivides it if it is still rough. */
export async function subdivided(
  { coordinator, plan }: Run,
  samples: BandStore,
  { added, isRough, ...surface }: SurfaceResult,
): Promise<Faceted> {
  const firstVertex = samples.append(added);
  renumberFaces(surface.faces, firstVertex);
  const fine = isRough
    ? await subdivide(coordinator, samples, plan.context.size, surface, facesPerBlock(plan))
    : { reprocessed: 0 };
  return { ...surface, ...fine, firstVertex };
}

export async function meshBand(
  { coordinator, plan }: Run,
  settings: BandSettings,
  { solid, samples, core }: { solid: LoadedSurface; samples: BandStore; core: Core },
  { faces, facetAxes, facetSeeds, fronts }: Faceted,
  recovery: Recovery,
): Promise<MeshedBand> {
  const { lattice } = plan.context.settings;
  const { regionMasks } = solid.surface;
  const band = new Band(coordinator, samples, {
    ...recovery,
    facetAxes,
    regionMasks: regionMasks && sharedCopy(Uint16Array.from(facetSeeds, (t) => regionMasks[t])),
    latticeUnit: lattice.cell / 2 ** (lattice.depth + 1),
  });
  const gap = { faces: concatenated([faces, core.rim]), interior: core.interior };
  const rules = settings.refine ? bandRulesFor(plan, settings) : undefined;
  if (!fronts || !rules || faceCountOf(gap.faces) <= facesInOneJob(plan)) {
    await band.fillWhole(gap, rules);
  } else {
    await band.fillInBlocks(gap, fronts, facesPerBlock(plan));
    const entries = band.parts.flat().map((block) => ({ block })) as AuditedBlock[];
    const isInner = regionMasks && new Assembly(samples.store, entries, true).innerPatches();
    await band.refine(rules, core.isOnCore, isInner);
  }
  const { steinerPoints, reprocessed } = band;
  return { blocks: await band.blocks(), steinerPoints, reprocessed };
}

function bandRulesFor({ context }: Plan, settings: BandSettings): BandRules {
  const { useLattice, tetRatio } = context.settings;
  const meetsLattice = useLattice && context.size.isUniform;
  return {
    radiusPerSize: (meetsLattice ? LATTICE_ALLOWANCE : 1) * RADIUS_PER_SIZE,
    ratio: settings.improve ? IMPROVABLE_RATIO : tetRatio,
    bound: settings.maxRadiusEdge,
    maySplitConstraints: !settings.keepsTriangles,
  };
}
