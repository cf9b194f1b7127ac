import { BandStore } from '../../../partition/band-store.js';
import { SampleStore } from '../../../partition/sample-store.js';
import { diagonalOf } from '../../geometry/box.js';
import type { SurfaceJob, SurfaceResult } from '../../recover/facets/prepare.js';
import type { PreparedSurface } from '../../surface/prepare-surface.js';
import type { LoadedSurface } from '../input/loaded.js';
import type { Plan } from '../plan/plan.js';
import type { RouteStep } from '../report/report.js';
import {
  canCut,
  facesInOneJob,
  meshBand,
  subdivided,
  type BandMethod,
  type BandSettings,
  type Faceted,
  type MeshedBand,
} from './band.js';
import { useDomain, type Built, type Run } from './built.js';
import { emptyCore, fillCore, type Core } from './core.js';
import { hasGivenUp, once, onlyAfter, type Way } from './way.js';

/** As a share of the bounding box's diagonal: about the precision of a file with six digits. */
const DEFAULT_TOLERANCE = 1e-5;
/** In sizes. The interior keeps farther than this from the input. */
export const LARGEST_TOLERANCE = 0.1;

export interface ExactSettings extends BandSettings {
  /** Triangles that are flat within this are merged. */
  tolerance?: number;
}

/** What the exact ways mesh. */
export interface Subject {
  /** Valid. It brings its markers and its regions' names to the mesh. */
  solid: LoadedSurface;
  warnings: string[];
}

/** Which triangles are merged into facets, and triangulated anew. */
type Merging = 'nearly flat' | 'flat' | 'no';

interface Method extends BandMethod {
  /** Whether a large band is cut into blocks. */
  mayCut?: boolean;
  /** Whether the way is only for a band that failed in blocks. */
  isAfterBlocks?: boolean;
}

/** What all the exact ways to one subject share. */
interface Start extends Subject {
  samples: BandStore;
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
    return { ...subject, samples: new BandStore(store), core, firstFacets };
  });

  return mergings.flatMap((merging, i) => {
    let isCut = false;
    const facetsOf = once(async (start: Start): Promise<Faceted> => {
      const rough = await (i === 0
        ? start.firstFacets()
        : coordinator.run('surface', surfaceJob(start, merging)));
      return subdivided(run, start.samples, rough);
    });
    const wayOf = (name: string, method: Method): Way<Built> => ({
      name: `${label}: ${merging} triangles merged, ${name}`,
      follows: method.isAfterBlocks ? (latest) => isCut && !hasGivenUp(latest) : undefined,
      async attempt(latest) {
        const start = await begin(latest);
        return coordinator.stage('recover', async () => {
          const faceted = await facetsOf(start);
          isCut = !!method.mayCut && canCut(plan, start.core, faceted);
          const band = await meshBand(run, settings, start, faceted, method, isCut);
          return builtOf(settings, start, faceted, band);
        });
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
  wayOf: (name: string, method: Method) => Way<Built>,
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
  const frugal = { method: 'constrained', isLastResort, mayGiveUp: true } as const;
  return [
    wayOf('constrained Delaunay with few points', { ...frugal, mayCut: true }),
    wayOf('constrained Delaunay with few points, in one piece', { ...frugal, isAfterBlocks: true }),
    ...onlyAfter(hasGivenUp, [collars, constrained]),
  ];
}

function surfaceJobFor(
  { vertices, triangles, rings, bounds, groups }: PreparedSurface,
  merging: Merging,
  plan: Plan,
  settings: ExactSettings,
): SurfaceJob {
  const surface = { vertices, triangles, rings };
  if (merging === 'no') return { surface, subdivide: false };
  const wanted = settings.tolerance ?? DEFAULT_TOLERANCE * diagonalOf(bounds);
  const tolerance =
    merging === 'flat' ? 0 : Math.min(wanted, LARGEST_TOLERANCE * plan.sizeData.smallest);
  const maxTriangles = facesInOneJob(plan);
  return { surface, classes: groups, tolerance, subdivide: settings.refine, maxTriangles };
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
