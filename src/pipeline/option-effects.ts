// Where each option has no effect. That is a warning and not an error, so that one set of options
// can serve many inputs.
import { isValidSurface, type LoadedDomain } from './input/loaded.js';
import { DEFAULTS, isRegular, type MeshOptions } from './options.js';

/** What a run was asked to do. */
export interface Request {
  call: 'mesh' | 'meshChunks' | 'meshToFile' | 'improve';
  options: MeshOptions;
  outputs: string[];
}

interface Situation extends Request {
  /** Absent for `improve`. */
  input?: LoadedDomain;
}

/** Says where the option has no effect, to end the sentence; or nothing if it has one. */
type Reason = (situation: Situation) => string | false | undefined;

function when(holds: (situation: Situation) => unknown, why: string): Reason {
  return (situation) => !!holds(situation) && why;
}

/** Whether the input's own triangles are meshed, whatever their shape. */
function isExact({ options, input }: Situation): boolean {
  const { boundary, refine, delaunay } = options;
  return !!input && (boundary === 'exact' || boundary === 'keep' || refine === false || !!delaunay);
}

/** Whether the angles of the input's triangles may decide how it is meshed. */
function mayReshape(situation: Situation): boolean {
  const { options, input } = situation;
  const isAuto = (options.boundary ?? 'auto') === 'auto' && !isRegular(options);
  return isAuto && !!input?.surface && !isExact(situation);
}

function isFunction({ data, members }: LoadedDomain): boolean {
  return members?.some(({ input }) => isFunction(input)) ?? /^(function|module)$/.test(data.kind);
}

const improving = when(({ call }) => call === 'improve', 'when a mesh is improved');
const noSurface = when(({ input }) => !input?.surface, 'unless the input is made of surfaces');
const noTets = when(
  ({ options, input }) => input && options.surfaceOnly,
  'on a surface mesh, which has no tets',
);
const unrefined = when(({ options }) => options.refine === false, 'without refinement');
const kept = when(({ options }) => options.boundary === 'keep', 'on a boundary that is kept');
const unmended = when(isExact, 'on an exact boundary');
const oneRegion = when(
  ({ input, options }) =>
    !input!.parts && !(input!.cad && input!.surface!.regionMasks) && !options.innerWalls,
  'on one file, unless its inner walls are kept',
);
const keptSurface: Reason = (situation) => noTets(situation) && kept(situation);
const unimproved = when(
  (it) => it.input && it.options.improve === false && !it.options.exude && !mayReshape(it),
  'without sliver removal',
);
const exuded = when(({ options }) => options.exude, 'with exudation, which takes its place');
const uniform = when(({ options, input }) => {
  const { size, regionSize, boundarySize, sizeFrom, points, certify } = options;
  const isLocal = [regionSize, boundarySize, sizeFrom, points].some((it) => it !== undefined);
  return !(
    typeof size === 'string' ||
    isLocal ||
    certify ||
    options.outside ||
    input?.regionSizes?.size
  );
}, 'where the size is the same everywhere');
const image = when(({ input }) => input?.segmentation, 'on an image, which has no creases');
const gentleFolds = when(
  ({ input, options }) => isFunction(input!) && options.featureAngle! < DEFAULTS.featureAngle,
  `on a function unless it is above ${DEFAULTS.featureAngle}`,
);
const allMarked = when(
  (it) => isExact(it) && it.input?.surface?.groups?.every((group) => group >= 0),
  'on an exact boundary whose triangles all have markers',
);
const noMshFile = when(
  ({ outputs }) => !outputs.some((path) => /\.msh$/i.test(path)),
  'unless an .msh file is written',
);
const noArrays = when(
  ({ call, outputs }) => call !== 'mesh' && (call !== 'improve' || outputs.length > 0),
  'unless the mesh is returned as arrays',
);
const smallerPool: Reason = ({ options: { threads, pool } }) =>
  pool && threads! > pool.threads && `beyond the pool's ${pool.threads}`;

const noLayers = when(({ options }) => !options.layers, 'without layers');
const oneLayer = when(({ options }) => options.layers === 1, 'on a single layer');

const LAYERING = [improving, noTets, noLayers];
const SIZING = [improving, unrefined, keptSurface];

/** The first reason that holds is given. Uses that `checkOptions` or a stage refuses are not here. */
const NO_EFFECT: Record<keyof MeshOptions, Reason[]> = {
  size: SIZING,
  regionSize: SIZING,
  boundarySize: SIZING,
  sizeFrom: SIZING,
  grading: [...SIZING, uniform],
  points: [improving],
  tolerance: [improving, kept],
  contact: [improving, noSurface, unmended, oneRegion],
  innerWalls: [improving, noSurface],
  boundary: [improving],
  featureAngle: [improving, image, gentleFolds, allMarked],
  outside: [improving],
  bounds: [improving],
  layers: [improving, noTets],
  layerFirst: LAYERING,
  layerGrowth: [...LAYERING, oneLayer],
  layerOn: LAYERING,
  iso: [improving],
  labels: [improving],
  periodic: [improving],
  surfaceOnly: [improving],
  refine: [keptSurface],
  faults: [improving, noSurface],
  interior: [improving, noTets, unrefined],
  improve: [improving, noTets, exuded],
  minAngle: [noTets, unimproved],
  delaunay: [improving],
  exude: [improving],
  maxRadiusEdge: [improving],
  order: [],
  certify: [improving],
  name: [improving],
  scale: [],
  mshVersion: [noMshFile],
  neighbours: [noArrays, noTets],
  threads: [smallerPool],
  leafSize: [improving, unrefined],
  maxMemory: [improving, unrefined],
  pool: [],
  trace: [improving],
  cpuProf: [improving],
  signal: [],
  onProgress: [],
  onWarning: [],
};

/** A sentence for each option that asks for more than the default, and will not get it. */
export function idleOptionWarnings(request: Request, input?: LoadedDomain): string[] {
  const situation = { ...request, input };
  return Object.entries(NO_EFFECT).flatMap(([name, reasons]) => {
    const value = request.options[name as keyof MeshOptions];
    if (value === undefined || value === DEFAULTS[name as keyof typeof DEFAULTS]) return [];
    for (const reason of reasons) {
      const why = reason(situation);
      if (why) return [`The option "${name}" has no effect ${why}.`];
    }
    return [];
  });
}

/** An exact boundary takes no tolerance above `most`. */
export function cutToleranceWarnings(
  request: Request,
  input: LoadedDomain,
  most: number,
): string[] {
  const { tolerance = 0, boundary, exude, surfaceOnly } = request.options;
  const isNeverReshaped =
    (boundary ?? 'auto') === 'auto' && !surfaceOnly && (exude || input.surface?.seeds);
  const isCut = isExact({ ...request, input }) || (isNeverReshaped && isValidSurface(input));
  if (
    !isCut ||
    !input.surface ||
    input.cad ||
    boundary === 'keep' ||
    Number(tolerance) <= most * (1 + 1e-9)
  )
    return [];
  return [
    `The option "tolerance" has no effect beyond ${Number(most.toPrecision(3))}, a tenth of the least size, on an exact boundary.`,
  ];
}
