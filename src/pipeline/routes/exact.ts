import { SampleStore } from '../../../partition/sample-store.js';
import { diagonalOf } from '../../geometry/box.js';
import type { BandRules } from '../../recover/band-refiner.js';
import type { BandJob } from '../../recover/band.js';
import type { SurfaceJob, SurfaceResult } from '../../recover/facets/prepare.js';
import { RADIUS_PER_SIZE } from '../../refine/settings.js';
import type { PreparedSurface } from '../../surface/prepare-surface.js';
import type { LoadedDomain, LoadedSurface } from '../input/loaded.js';
import type { Plan } from '../plan/plan.js';
import type { RouteStep } from '../report/report.js';
import { useDomain, type Built, type Run } from './built.js';
import { emptyCore, fillCore, type Core } from './core.js';
import { hasGivenUp, once, onlyAfter, type Way } from './way.js';

/** As a share of the bounding box's diagonal: about the precision of a file with six digits. */
const DEFAULT_TOLERANCE = 1e-5;
/** In sizes. The interior keeps farther than this from the input. */
export const LARGEST_TOLERANCE = 0.1;
/** The band may be this much coarser, to match the lattice's tets. A graded size has few of them. */
const LATTICE_ALLOWANCE = 1.12;

/** Improvement cannot mend steep grading, so the band is refined to this radius-edge ratio first. */
const IMPROVABLE_RATIO = 1.5;

export interface ExactSettings {
  /** Whether the boundary must be the input's own triangles. */
  keepsTriangles: boolean;
  /** Whether the mesh must be Delaunay, with or without weights. */
  isDelaunay: boolean;
  refine: boolean;
  /** Whether improvement follows. */
  improve: boolean;
  maxRadiusEdge?: number;
  /** Triangles that are flat within this are merged. */
  tolerance?: number;
}

/** What the exact ways mesh. */
export interface Subject {
  /** Valid. It brings its markers and its regions' names to the mesh. */
  solid: LoadedSurface;
  /** Takes the solid's place in that, by nearest triangles. */
  markedBy?: LoadedDomain;
  warnings: string[];
}

/** Which triangles are merged into facets, and triangulated anew. */
type Merging = 'nearly flat' | 'flat' | 'no';

type Recovery = Pick<BandJob, 'method' | 'isLastResort' | 'mayGiveUp'>;

/** What all the exact ways to one subject share. */
interface Start extends Subject {
  store: SampleStore;
  core: Core;
  firstFacets(): Promise<SurfaceResult>;
}

/**
 * The ways that fill the interior, and recover the surface in the band around that core. The subject
 * and the core are made once, when the first of them is tried.
 */
export function exactWays(
  run: Run,
  settings: ExactSettings,
  label: string,
  makeSubject: (latest: RouteStep | undefined) => Promise<Subject>,
): Way<Built>[] {
  const { coordinator, plan } = run;
  const mergings = mergingsFor(settings);
  const surfaceJob = ({ solid }: Subject, merging: Merging): SurfaceJob =>
    surfaceJobFor(solid.surface, merging, plan, settings);

  const begin = once(async (latest: RouteStep | undefined): Promise<Start> => {
    const subject = await makeSubject(latest);
    await useDomain(run, subject.solid.data);
    const firstFacets = coordinator.runAhead('surface', surfaceJob(subject, mergings[0]));
    const { refine, keepsTriangles, isDelaunay } = settings;
    const store = new SampleStore(plan.extent, refine ? 2 * plan.expectedSamples : 0);
    const kept = keepsTriangles ? subject.solid.surface : undefined;
    const core = refine
      ? await fillCore(coordinator, store, plan, kept, isDelaunay)
      : emptyCore(store, plan.context.settings.pins);
    return { ...subject, store, core, firstFacets };
  });

  return mergings.flatMap((merging, i) => {
    const facetsOf = once((start: Start) =>
      i === 0 ? start.firstFacets() : coordinator.run('surface', surfaceJob(start, merging)),
    );
    const wayOf = (name: string, recovery: Recovery): Way<Built> => ({
      name: `${label}: ${merging} triangles merged, ${name}`,
      async attempt(latest) {
        const start = await begin(latest);
        return coordinator.stage('recover', async () =>
          meshBand(run, settings, start, await facetsOf(start), recovery),
        );
      },
    });
    return recoveriesFor(settings, merging === 'no', wayOf);
  });
}

/**
 * Merging and rounding move the surface a little, which can make it cross itself where it nearly
 * did. Each later choice moves it less, and the last not at all, so that recovery must succeed.
 */
function mergingsFor({ keepsTriangles, isDelaunay, tolerance }: ExactSettings): Merging[] {
  if (keepsTriangles) return ['no'];
  const merged: Merging[] = tolerance === 0 ? ['flat'] : ['nearly flat', 'flat'];
  return isDelaunay ? merged : [...merged, 'no'];
}

/** The ways to recover one triangulation of the surface. */
function recoveriesFor(
  { keepsTriangles, isDelaunay, refine }: ExactSettings,
  isLastResort: boolean,
  wayOf: (name: string, recovery: Recovery) => Way<Built>,
): Way<Built>[] {
  const collars = wayOf('conforming Delaunay', { method: 'conforming' });
  const quick = wayOf('constrained Delaunay', { method: 'constrained' });
  const proven = wayOf('constrained Delaunay by the proven rules', {
    method: 'constrained',
    isLastResort: true,
  });
  if (isDelaunay) return [collars];
  if (keepsTriangles) return [wayOf('flips', { method: 'flips' }), quick, proven];
  const constrained = isLastResort ? proven : quick;
  if (!refine) return [constrained];
  // Collars take a few more points on most surfaces, but far fewer among acute angles.
  return [
    wayOf('constrained Delaunay with few points', {
      method: 'constrained',
      isLastResort,
      mayGiveUp: true,
    }),
    ...onlyAfter(hasGivenUp, [collars, constrained]),
  ];
}

function surfaceJobFor(
  { vertices, triangles, rings, bounds, groups }: PreparedSurface,
  merging: Merging,
  { sizeData }: Plan,
  settings: ExactSettings,
): SurfaceJob {
  const surface = { vertices, triangles, rings };
  if (merging === 'no') return { surface, subdivide: false };
  const wanted = settings.tolerance ?? DEFAULT_TOLERANCE * diagonalOf(bounds);
  const tolerance =
    merging === 'flat' ? 0 : Math.min(wanted, LARGEST_TOLERANCE * sizeData.smallest);
  return { surface, classes: groups, tolerance, subdivide: settings.refine };
}

async function meshBand(
  { coordinator, plan }: Run,
  settings: ExactSettings,
  { solid, markedBy, warnings, store, core }: Start,
  { surface, facetSeeds }: SurfaceResult,
  recovery: Recovery,
): Promise<Built> {
  const { keepsTriangles, isDelaunay } = settings;
  const { lattice } = plan.context.settings;
  const { regionMasks } = solid.surface;
  const band = await coordinator.run('band', {
    ...recovery,
    surface,
    regionMasks: regionMasks && Uint16Array.from(facetSeeds, (t) => regionMasks[t]),
    samples: store.arrays(),
    interior: core.interior,
    coreFaces: core.coreFaces,
    firstId: store.count,
    latticeUnit: lattice.cell / 2 ** (lattice.depth + 1),
    rules: settings.refine ? bandRulesFor(plan, settings) : undefined,
    keepsTriangles,
    isDelaunay,
  });
  const firstVertex = store.append(band.added);
  const { leaves, reprocessed } = core;
  return {
    input: markedBy ?? solid,
    provenance: markedBy ? { kind: 'unknown' } : { kind: 'facets', seeds: facetSeeds, firstVertex },
    store,
    entries: [...core.entries, ...band.blocks.map((block) => ({ block }))],
    constraints: keepsTriangles ? 'fixed' : 'flat',
    warnings,
    counts: { leaves, reprocessed, steinerPoints: band.steinerPoints },
  };
}

function bandRulesFor({ context }: Plan, settings: ExactSettings): BandRules {
  const { useLattice, tetRatio } = context.settings;
  const meetsLattice = useLattice && context.size.isUniform;
  return {
    radiusPerSize: (meetsLattice ? LATTICE_ALLOWANCE : 1) * RADIUS_PER_SIZE,
    ratio: settings.improve ? IMPROVABLE_RATIO : tetRatio,
    bound: settings.maxRadiusEdge,
    maySplitConstraints: !settings.keepsTriangles,
  };
}
