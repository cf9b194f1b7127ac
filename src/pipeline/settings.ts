import { availableParallelism } from 'node:os';
import type { WriteOptions } from '../io/write.js';
import type { ProfileSettings } from '../profile/profiling.js';
import type { VolumeSettings } from './finish/volume.js';
import type { InspectSettings } from './input/inspect.js';
import type { Selection } from './input/load-image.js';
import { checkOptions, isRegular, namesOf, type MeshOptions } from './options.js';
import type { PlanSettings } from './plan/plan.js';
import type { ResourceSettings } from './resources.js';
import type { RouteSettings } from './routes/choose.js';

export const DEFAULT_FEATURE_ANGLE = 60;

/** What each stage needs to know of the options. No stage sees the others' settings. */
export interface Settings {
  load: Selection;
  inspect: InspectSettings;
  plan: PlanSettings;
  route: RouteSettings;
  finish: VolumeSettings;
  write: WriteOptions;
  resources: ResourceSettings;
  profile?: ProfileSettings;
  /** Each with its test, in order. */
  names: [string, string][];
  scale: number;
  surfaceOnly: boolean;
  certify: boolean;
  signal?: AbortSignal;
  onProgress?: MeshOptions['onProgress'];
}

/** Checks the user's options, and fills in the defaults. They travel no further than this. */
export function resolveSettings(options: MeshOptions): Settings {
  checkOptions(options);
  const {
    boundary = 'auto',
    interior = 'lattice',
    refine = true,
    improve = true,
    surfaceOnly = false,
    certify = false,
    minAngle = 20,
    featureAngle = DEFAULT_FEATURE_ANGLE,
    order = 1,
    threads = availableParallelism(),
  } = options;
  const { size, regionSize, boundarySize, sizeFrom, grading, points } = options;
  const { tolerance, maxRadiusEdge, leafSize, maxMemory, pool, trace, cpuProf, signal } = options;
  const keepsTriangles = boundary === 'keep';
  const mustBeExact = boundary === 'exact' || keepsTriangles || !refine || !!options.delaunay;
  const isDelaunay = isRegular(options);
  const shrinksAtPoints = refine && !keepsTriangles;
  // A function has no facets to mistake for creases, so even gentle folds are meant.
  const foldAngle = featureAngle > DEFAULT_FEATURE_ANGLE ? featureAngle : undefined;
  return {
    load: { iso: options.iso, labels: options.labels },
    inspect: { mustBeExact, allowsSheet: surfaceOnly, faultsPath: options.faults },
    plan: {
      sizes: {
        size,
        regionSize,
        boundarySize,
        sizeFrom,
        grading,
        points,
        shrinksAtPoints,
        featureAngle,
      },
      refine,
      useLattice: interior === 'lattice',
      surfaceOnly,
      tolerance,
      maxRadiusEdge,
      leafSize,
    },
    route: {
      mustBeExact,
      prefersExact: mustBeExact || (boundary === 'auto' && !surfaceOnly),
      exact: { keepsTriangles, isDelaunay, refine, improve, maxRadiusEdge, tolerance },
      remesh: { featureAngle, foldAngle, tolerance },
    },
    finish: {
      improvement: improvementOf(options),
      addsNoPoints: !refine,
      minAngle,
      maxRadiusEdge,
      featureAngle,
      order,
    },
    write: { mshVersion: options.mshVersion, signal },
    resources: { threads, pool, refine, maxMemory, expectsManyJobs: !!(leafSize || tolerance) },
    profile: trace === undefined && cpuProf === undefined ? undefined : { trace, cpuProf },
    names: namesOf(options.name ?? []),
    scale: options.scale ?? 1,
    surfaceOnly,
    certify,
    signal,
    onProgress: options.onProgress,
  };
}

function improvementOf({ improve, delaunay, exude }: MeshOptions): VolumeSettings['improvement'] {
  if (exude) return 'weights';
  if (improve === false) return 'none';
  return delaunay ? 'delaunay' : 'free';
}
