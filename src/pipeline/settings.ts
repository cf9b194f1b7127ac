import { usableCores } from '../../workers/cores.js';
import type { Box } from '../geometry/box.js';
import type { WriteOptions } from '../io/write.js';
import type { ProfileSettings } from '../profile/profiling.js';
import { checkOptions } from './check-options.js';
import type { VolumeSettings } from './finish/volume.js';
import type { InspectSettings } from './input/inspect.js';
import type { LoadSettings } from './input/load.js';
import type { Tolerances } from './input/tolerance.js';
import type { LayerSettings } from './layers/layered.js';
import type { Request } from './option-effects.js';
import { axesOf, DEFAULTS, isRegular, lengthOf, namesOf, type MeshOptions } from './options.js';
import type { PlanSettings } from './plan/plan.js';
import type { ResourceSettings } from './resources.js';
import type { RouteSettings } from './routes/choose.js';

export const DEFAULT_FEATURE_ANGLE = DEFAULTS.featureAngle;

/** What each stage needs to know of the options. No stage sees the others' settings. */
export interface Settings {
  load: LoadSettings;
  inspect: InspectSettings;
  plan: PlanSettings;
  route: RouteSettings;
  finish: VolumeSettings;
  /** The box round a body. */
  outside?: Box;
  layers?: LayerSettings;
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
  onWarning?: MeshOptions['onWarning'];
  /** Only to warn of options that have no effect. */
  request: Request;
  /** Lengths that were given as shares are right only once the input's diagonal is known. */
  scaledTo(diagonal: number): Settings;
}

/** Checks the user's options, and fills in the defaults. They travel no further than this. */
export function resolveSettings(
  options: MeshOptions,
  call: Request['call'] = 'mesh',
  outputs: string[] = [],
): Settings {
  checkOptions(options);
  const scaledTo = (diagonal: number): Settings => ({
    ...settingsFor({ call, options, outputs }, diagonal),
    scaledTo,
  });
  return scaledTo(1);
}

function settingsFor(request: Request, diagonal: number): Omit<Settings, 'scaledTo'> {
  const { options } = request;
  const {
    innerWalls = false,
    boundary = DEFAULTS.boundary,
    interior = DEFAULTS.interior,
    improve = DEFAULTS.improve,
    surfaceOnly = DEFAULTS.surfaceOnly,
    certify = DEFAULTS.certify,
    minAngle = DEFAULTS.minAngle,
    featureAngle = DEFAULT_FEATURE_ANGLE,
    order = DEFAULTS.order,
    threads = options.pool?.threads ?? usableCores(),
  } = options;
  const { size, regionSize, boundarySize, sizeFrom, grading, points } = options;
  const { maxRadiusEdge, leafSize, maxMemory, pool, trace, cpuProf, signal } = options;
  const tolerance = lengthOf(options.tolerance, diagonal);
  const outside = options.bounds && (Array.from(options.bounds) as Box);
  const keepsTriangles = boundary === 'keep';
  // Of a surface that is kept, the tets are only made to be checked.
  const refine = (options.refine ?? DEFAULTS.refine) && !(keepsTriangles && surfaceOnly);
  const mustBeExact = boundary === 'exact' || keepsTriangles || !refine || !!options.delaunay;
  const isDelaunay = isRegular(options);
  const shrinksAtPoints = refine && !keepsTriangles;
  // A function has no facets to mistake for creases, so even gentle folds are meant.
  const foldAngle = featureAngle > DEFAULT_FEATURE_ANGLE ? featureAngle : undefined;
  const mayThin = !mustBeExact && !options.exude && options.faults === undefined;
  const tolerancesAt = (length: number): Tolerances => ({
    tolerance: lengthOf(options.tolerance, length),
    size: typeof size === 'number' ? size : undefined,
  });
  return {
    load: {
      iso: options.iso,
      labels: options.labels,
      periodicAxes: options.periodic ? axesOf(options.periodic) : undefined,
      innerWalls,
      cad: {
        size: typeof size === 'number' ? size : undefined,
        hasField: [size, regionSize, sizeFrom].some((it) => it !== undefined),
        tolerance: options.tolerance,
        contact: options.contact,
        signal,
      },
      thinning: mayThin ? { tolerancesAt, featureAngle } : undefined,
    },
    inspect: {
      mustBeExact,
      allowsSheet: surfaceOnly,
      faultsPath: options.faults,
      ...tolerancesAt(diagonal),
      contact: lengthOf(options.contact, diagonal),
      innerWalls,
      featureAngle,
    },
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
      useLattice: interior === 'lattice' || surfaceOnly,
      surfaceOnly,
      tolerance,
      maxRadiusEdge,
      leafSize,
    },
    route: {
      mustBeExact,
      prefersExact: mustBeExact || (boundary === 'auto' && !surfaceOnly),
      keepsCadFaces: boundary !== 'remesh',
      mayReshape: !options.exude,
      reshape: { tolerance, featureAngle, minAngle, box: outside },
      exact: {
        keepsTriangles,
        isDelaunay,
        refine,
        improve: improve || surfaceOnly || !!options.exude,
        maxRadiusEdge,
        tolerance,
      },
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
    outside,
    layers: layersOf(options),
    write: { mshVersion: options.mshVersion, signal },
    resources: {
      threads: Math.min(threads, pool?.threads ?? threads),
      pool,
      refine,
      maxMemory,
      expectsManyJobs: !!(leafSize || tolerance),
    },
    profile: trace === undefined && cpuProf === undefined ? undefined : { trace, cpuProf },
    names: namesOf(options.name ?? []),
    scale: options.scale ?? 1,
    surfaceOnly,
    certify,
    signal,
    onProgress: options.onProgress,
    onWarning: options.onWarning,
    request: { ...request, options: { ...options, tolerance } },
  };
}

function layersOf(options: MeshOptions): LayerSettings | undefined {
  const { layers, layerFirst, layerGrowth = DEFAULTS.layerGrowth, layerOn } = options;
  const { refine = DEFAULTS.refine, improve = DEFAULTS.improve, maxRadiusEdge } = options;
  if (!layers) return undefined;
  return {
    profile: { count: layers, first: layerFirst, growth: layerGrowth },
    on: (typeof layerOn === 'string' ? layerOn.split(',') : layerOn)?.map((key) => `${key}`.trim()),
    exact: {
      keepsTriangles: true,
      isDelaunay: false,
      // In blocks, the band within a pipe's layers takes six times as long.
      isInOneJob: true,
      refine,
      improve,
      maxRadiusEdge,
    },
  };
}

function improvementOf({ improve, delaunay, exude }: MeshOptions): VolumeSettings['improvement'] {
  if (exude) return 'weights';
  if (improve === false) return 'none';
  return delaunay ? 'delaunay' : 'free';
}
