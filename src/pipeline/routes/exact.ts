import { BandStore } from '../../../partition/band-store.js';
import { SampleStore } from '../../../partition/sample-store.js';
import { diagonalOf } from '../../geometry/box.js';
import type { SurfaceJob } from '../../recover/facets/prepare.js';
import type { Recovery } from '../../recover/methods.js';
import type { PreparedSurface } from '../../surface/prepare-surface.js';
import type { LoadedSurface } from '../input/loaded.js';
import type { Plan } from '../plan/plan.js';
import type { RouteStep } from '../report/report.js';
import {
  facesInOneJob,
  meshBand,
  subdivided,
  type BandSettings,
  type Faceted,
  type MeshedBand,
} from './band.js';
import { useDomain, type Built, type Run } from './built.js';
import { emptyCore, fillCore, type Core } from './core.js';
import { once, type Way } from './way.js';

/** As a share of the bounding box's diagonal: about the precision of a file with six digits. */
const DEFAULT_TOLERANCE = 1e-5;
/** In sizes. The interior keeps farther than this from the input. */
export const LARGEST_TOLERANCE = 0.1;

export interface ExactSettings extends BandSettings {
  /** Triangles that are flat within this are merged. */
  tolerance?: number;
  /** Whether the band stays whole, however large it is. */
  isInOneJob?: boolean;
}

/** What the exact ways mesh. */
export interface Subject {
  /** Valid. It brings its markers and its regions' names to the mesh. */
  solid: LoadedSurface;
  warnings: string[];
}

/** Which triangles are merged into facets, and triangulated anew. */
type Merging = 'nearly flat' | 'flat' | 'no';

/** What all the exact ways to one subject share. */
interface Start extends Subject {
  samples: BandStore;
  core: Core;
  /** For the first way, which alone hears of its failure. */
  firstFacets(): Promise<Faceted>;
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
  async function facetsOf(
    { solid }: Subject,
    samples: BandStore,
    merging: Merging,
  ): Promise<Faceted> {
    const job = surfaceJobFor(solid.surface, merging, plan, settings);
    return subdivided(run, samples, await coordinator.run('surface', job));
  }

  const begin = once(async (latest: RouteStep | undefined): Promise<Start> => {
    const subject = await makeSubject(latest);
    await useDomain(run, subject.solid.data);
    const { refine, keepsTriangles, isDelaunay } = settings;
    const store = new SampleStore(plan.extent, refine ? 2 * plan.expectedSamples : 0);
    const samples = new BandStore(store);
    // The surface is subdivided beside the core, so each has jobs for the other's pauses.
    const firstFacets = coordinator.beside(() => facetsOf(subject, samples, mergings[0]));
    const kept = keepsTriangles ? subject.solid.surface : undefined;
    const core = refine
      ? await fillCore(coordinator, store, plan, kept, isDelaunay)
      : emptyCore(store, plan.context.settings.pins);
    return { ...subject, samples, core, firstFacets };
  });

  return mergings.map((merging, i) => {
    const [name, recovery] = recoveryFor(settings, merging);
    return {
      name: `${label}: ${merging} triangles merged, ${name}`,
      async attempt(latest) {
        const start = await begin(latest);
        return coordinator.stage('recover', async () => {
          const faceted = await (i === 0
            ? start.firstFacets()
            : facetsOf(start, start.samples, merging));
          const band = await meshBand(run, settings, start, faceted, recovery);
          return builtOf(settings, start, faceted, band);
        });
      },
    };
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

/**
 * What each cluster of missing triangles tries, and the report's name for the first method. The less
 * there is to hand over to, the larger the budget.
 */
function recoveryFor(
  { keepsTriangles, isDelaunay, refine }: ExactSettings,
  merging: Merging,
): [name: string, recovery: Recovery] {
  const name = 'constrained Delaunay';
  if (isDelaunay) return ['conforming Delaunay', { methods: ['collars'], budgets: 1, isDelaunay }];
  if (keepsTriangles)
    return ['flips', { methods: ['flips', 'quick', 'proven'], budgets: 16, keepsTriangles }];
  if (merging === 'no') return [`${name} by the proven rules`, { methods: ['proven'], budgets: 4 }];
  if (!refine) return [name, { methods: ['quick'], budgets: 2 }];
  // Collars take a few more points on most surfaces, but far fewer among acute angles.
  return [name, { methods: ['frugal', 'collars', 'proven'], budgets: 1 }];
}

function surfaceJobFor(
  { vertices, triangles, rings, bounds, groups }: PreparedSurface,
  merging: Merging,
  plan: Plan,
  settings: ExactSettings,
): SurfaceJob {
  const surface = { vertices, triangles, rings };
  // Blocks need interior points. A Delaunay band's balls reach out of the solid, and so any distance.
  const needsFronts = settings.refine && !settings.isDelaunay && !settings.isInOneJob;
  if (merging === 'no') return { surface, subdivide: false, needsFronts };
  const wanted = settings.tolerance ?? DEFAULT_TOLERANCE * diagonalOf(bounds);
  const tolerance =
    merging === 'flat' ? 0 : Math.min(wanted, LARGEST_TOLERANCE * plan.sizeData.smallest);
  const maxTriangles = facesInOneJob(plan);
  return {
    surface,
    classes: groups,
    tolerance,
    subdivide: settings.refine,
    needsFronts,
    maxTriangles,
  };
}

function builtOf(
  { keepsTriangles }: ExactSettings,
  { solid, warnings, samples, core }: Start,
  { facetSeeds, firstVertex, reprocessed }: Faceted,
  band: MeshedBand,
): Built {
  return {
    input: solid,
    provenance: { kind: 'facets', seeds: facetSeeds, firstVertex },
    store: samples.store,
    entries: [...core.entries, ...band.blocks.map((block) => ({ block }))],
    constraints: keepsTriangles ? 'fixed' : 'flat',
    warnings,
    counts: {
      leaves: core.leaves,
      reprocessed: core.reprocessed + reprocessed + band.reprocessed,
      steinerPoints: band.steinerPoints,
    },
  };
}
