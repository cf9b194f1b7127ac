import type { Progress } from '../../partition/coordinator.js';
import { Pool } from '../../workers/shared-pool.js';
import { UsageError } from '../base/errors.js';
import { isBox } from '../geometry/box.js';
import { LEAST_RADIUS_EDGE } from '../geometry/radius-edge.js';

export interface MeshOptions {
  /** The mean edge length: a number, or an expression in x, y, z. Default: from the domain. */
  size?: number | string;
  /** Sizes by a region's number or name. Wherever several sizes apply, the least holds. */
  regionSize?: Record<string, number>;
  /** Sizes by the name or marker of a surface's boundary. */
  boundarySize?: Record<string, number>;
  /** A VTU mesh with a point array `size`. Outside it, its nearest value holds. */
  sizeFrom?: string;
  /** The most that the size may grow for each unit of distance. Default: 0.3 away from a region,
   * a boundary or a point, and no limit otherwise. */
  grading?: number;
  /** Interior points that must be vertices: a text, CSV or .node file, or x, y, z of each. */
  points?: string | ArrayLike<number>;
  /** How far the boundary may stray: a length, or a share of the bounding box's diagonal such as
   * "0.1%". Default: 0.1% but at most a tenth of the size when it is mended or reshaped, a fifth of
   * the size when it is remeshed, and 0.001% when it is exact. */
  tolerance?: number | `${number}%`;
  /** Parts nearer to each other than this are bonded. Default: those that cross or touch. */
  contact?: number | `${number}%`;
  /** Keeps the walls and sheets inside a solid, and makes each cell or named body a region. */
  innerWalls?: boolean;
  /** `exact` may subdivide the input's triangles, and `keep` leaves them as they are. */
  boundary?: 'auto' | 'remesh' | 'exact' | 'keep';
  /** A remeshed boundary keeps the edges at which it turns by more degrees than this. Default: 60. */
  featureAngle?: number;
  /** Meshes the box of `bounds` round a surface, with the `size` on that body. */
  outside?: boolean;
  /** With `outside`: x0, y0, z0, x1, y1, z1. */
  bounds?: ArrayLike<number>;
  /** The number of layers of prisms on the walls. Default: 0. */
  layers?: number;
  /** The first layer's height. Default: so that the last is half the local size. */
  layerFirst?: number;
  /** Each layer's height over that of the one before it. Default: 1.2. */
  layerGrowth?: number;
  /** The markers that get layers, by name or number. Default: all but caps and the box's sides. */
  layerOn?: (string | number)[] | string;
  /** For a grey image: the solid is where its values exceed this. */
  iso?: number;
  /** The labels of an image that are meshed. Default: all but 0. */
  labels?: number[];
  /** For a function or an image: the axes along which opposite sides match, as "x,y,z" or a list. */
  periodic?: string | ('x' | 'y' | 'z')[];
  /** Stops at the surface mesh: the result has triangles, and no tets. */
  surfaceOnly?: boolean;
  /** False adds no points to an exact mesh but those that recovery needs, even against slivers. */
  refine?: boolean;
  /** A surface file to which the input's open and intersecting triangles are written. */
  faults?: string;
  interior?: 'lattice' | 'refine';
  /** False skips sliver removal. */
  improve?: boolean;
  /** The dihedral angle, in degrees, that improvement aims for. Default: 20. */
  minAngle?: number;
  /** With an exact boundary: every circumball is empty, also after improvement. */
  delaunay?: boolean;
  /** Removes slivers by weights alone, in place of improvement. The mesh is weighted Delaunay. */
  exude?: boolean;
  /** The most that a tet's circumradius may be, in shortest edges. Exceptions are reported. */
  maxRadiusEdge?: number;
  /** 2 gives ten-node tets, which follow a remeshed boundary's curves. Default: 1. */
  order?: 1 | 2;
  /** For one implicit expression: proves its topology, and refines until the mesh has it. */
  certify?: boolean;
  /** New markers, as `{ inlet: 'x < 0.01' }` or `['inlet=x < 0.01']`. A test is an expression in a
   * triangle's centre x, y, z, its outward normal nx, ny, nz, and its marker. The first match wins. */
  name?: Record<string, string> | string | string[];
  /** Multiplies the output's coordinates. Other options stay in the input's units. Default: 1. */
  scale?: number;
  /** Of the .msh files that `meshToFile` writes. Default: 4.1. */
  mshVersion?: 2.2 | 4.1;
  /** Whether `mesh` is also to return the neighbours of each tet. */
  neighbours?: boolean;
  /** Default: all cores, or all of the pool. The mesh is the same for every number. */
  threads?: number;
  /** The most sample points in an octree leaf. */
  leafSize?: number;
  /** In bytes. Tets then wait on disk and fewer threads run; a mesh that cannot fit is refused. */
  maxMemory?: number;
  /** Threads to use in place of new ones; see `createPool`. */
  pool?: Pool;
  /** A file for the run's timeline, which Perfetto opens. */
  trace?: string;
  /** A folder for a .cpuprofile of each thread. */
  cpuProf?: string;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Gets those of the report's warnings that are known before the work, while it can be aborted. */
  onWarning?: (warning: string) => void;
}

/** Those defaults that do not depend on the input. */
export const DEFAULTS = {
  boundary: 'auto',
  featureAngle: 60,
  surfaceOnly: false,
  innerWalls: false,
  outside: false,
  layers: 0,
  layerGrowth: 1.2,
  refine: true,
  interior: 'lattice',
  improve: true,
  minAngle: 20,
  delaunay: false,
  exude: false,
  order: 1,
  certify: false,
  mshVersion: 4.1,
  neighbours: false,
} as const satisfies MeshOptions;

/** What a value must be, and the words for that. */
type Rule = [test: (value: unknown) => boolean, expected: string];

function numberWithin(least: number, most: number, expected: string): Rule {
  return [(value) => typeof value === 'number' && value >= least && value <= most, expected];
}

function wholeWithin(least: number, most: number): Rule {
  const [test, expected] = numberWithin(least, most, `a whole number from ${least} to ${most}`);
  return [(value) => test(value) && Number.isInteger(value), expected];
}

function oneOf(...choices: unknown[]): Rule {
  const expected = `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`;
  return [(value) => choices.includes(value), expected];
}

const [isPositive] = numberWithin(Number.MIN_VALUE, Number.MAX_VALUE, '');
const [isLabel] = wholeWithin(1, 0xffff);
const LENGTH: Rule = [
  (value) => {
    const amount = typeof value === 'string' ? percentOf(value) : value;
    return typeof amount === 'number' && amount >= 0 && amount < Infinity;
  },
  'a length, or a share of the diagonal such as 0.1%',
];
const FLAG = oneOf(true, false);

const CALLBACK: Rule = [(value) => typeof value === 'function', 'a function'];
const PATH: Rule = [(value) => typeof value === 'string', 'a path'];

const SIZES: Rule = [
  (value) => isRecord(value) && Object.values(value).every(isPositive),
  'positive sizes by name or number',
];

export function isRecord(value: unknown): value is object {
  return Object.prototype.toString.call(value) === '[object Object]';
}

function isPointList(value: unknown): boolean {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return false;
  const list = value as ArrayLike<number>;
  return list.length % 3 === 0 && Array.from(list).every(Number.isFinite);
}

/** Each name with its test. In `x==0` the name has been forgotten, so it gives neither. */
export function namesOf(given: NonNullable<MeshOptions['name']>): [string, string][] {
  if (isRecord(given)) return Object.entries(given);
  return [given].flat().map((entry) => {
    const [, name = '', test = ''] = /^([^=<>!]*)=(?!=)(.*)$/s.exec(entry) ?? [];
    return [name.trim(), test];
  });
}

function isNameList(value: unknown): boolean {
  const texts = isRecord(value) ? Object.values(value) : [value].flat();
  if (!texts.every((text) => typeof text === 'string')) return false;
  return namesOf(value as string[]).every(([name]) => /\D/.test(name));
}

function isMarkerList(value: unknown): boolean {
  const list = [value].flat();
  return (
    list.length > 0 && list.every((it) => (typeof it === 'string' ? it !== '' : isPositive(it)))
  );
}

/** Ascending, from 0 for x. What is no axis gives -1. */
export function axesOf(given: NonNullable<MeshOptions['periodic']>): number[] {
  const names = [given].flat().join().split(',');
  return [...new Set(names.map((name) => ['x', 'y', 'z'].indexOf(name.trim())))].sort();
}

function shown(value: unknown): string {
  if (!isRecord(value)) return String(value).replace(/^(.{60}).+/s, '$1…');
  return `{ ${Object.entries(value)
    .map(([key, entry]) => `${key}: ${String(entry)}`)
    .join(', ')} }`;
}

const RULES: Record<keyof MeshOptions, Rule> = {
  size: [
    (value) => typeof value === 'string' || isPositive(value),
    'a positive number or an expression in x, y, z',
  ],
  regionSize: SIZES,
  boundarySize: SIZES,
  sizeFrom: PATH,
  grading: [isPositive, 'a positive number'],
  points: [
    (value) => typeof value === 'string' || isPointList(value),
    'a path or a flat list of finite x, y, z',
  ],
  tolerance: LENGTH,
  contact: LENGTH,
  innerWalls: FLAG,
  boundary: oneOf('auto', 'remesh', 'exact', 'keep'),
  featureAngle: numberWithin(1, 180, 'an angle from 1 to 180 degrees'),
  outside: FLAG,
  bounds: [
    (value) => isPointList(value) && isBox(Array.from(value as number[])),
    'x0,y0,z0,x1,y1,z1, with x0 < x1, y0 < y1, z0 < z1',
  ],
  layers: wholeWithin(0, 100),
  layerFirst: [isPositive, 'a positive number'],
  layerGrowth: numberWithin(0.5, 3, 'a ratio from 0.5 to 3'),
  layerOn: [isMarkerList, "a list of markers' names or numbers"],
  iso: numberWithin(-Number.MAX_VALUE, Number.MAX_VALUE, 'a number'),
  labels: [
    (value) => Array.isArray(value) && value.length > 0 && value.every(isLabel),
    'a list of whole numbers from 1 to 65535',
  ],
  periodic: [(value) => !axesOf(value as string).includes(-1), 'axes such as x,y,z'],
  surfaceOnly: FLAG,
  refine: FLAG,
  faults: PATH,
  interior: oneOf('lattice', 'refine'),
  improve: FLAG,
  minAngle: numberWithin(0, 45, 'an angle from 0 to 45 degrees'),
  delaunay: FLAG,
  exude: FLAG,
  maxRadiusEdge: numberWithin(
    LEAST_RADIUS_EDGE,
    Number.MAX_VALUE,
    "a ratio of at least 0.6124, the regular tet's",
  ),
  order: oneOf(1, 2),
  certify: FLAG,
  name: [isNameList, 'NAME=TEST, with a name that is not a number'],
  scale: numberWithin(1e-30, 1e30, 'a factor from 1e-30 to 1e30'),
  mshVersion: oneOf(2.2, 4.1),
  neighbours: FLAG,
  threads: wholeWithin(1, 1024),
  leafSize: wholeWithin(1, 2 ** 24),
  maxMemory: numberWithin(1, Number.MAX_VALUE, 'a number of bytes'),
  pool: [(value) => value instanceof Pool, 'a pool from createPool'],
  trace: PATH,
  cpuProf: PATH,
  signal: [(value) => value instanceof AbortSignal, 'an AbortSignal'],
  onProgress: CALLBACK,
  onWarning: CALLBACK,
};

/** Refuses what is unknown, is out of range, or contradicts another option. */
export function checkOptions(given: MeshOptions): void {
  if (typeof given !== 'object' || given === null) {
    throw new UsageError('The options must be an object.');
  }
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of entries) {
    if (!Object.hasOwn(RULES, name)) {
      const known = Object.keys(RULES).join(', ');
      throw new UsageError(`There is no option "${name}"; the options are ${known}.`);
    }
    const [test, expected] = RULES[name as keyof MeshOptions];
    if (!test(value)) {
      throw new UsageError(`The option "${name}" must be ${expected}, not ${shown(value)}.`);
    }
  }
  refuseContradictions(given);
}

/** Whether the mesh must be Delaunay, with or without weights. */
export function isRegular({ delaunay, exude }: MeshOptions): boolean {
  return !!(delaunay || exude);
}

function refuseContradictions(given: MeshOptions): void {
  const { iso, labels, refine, boundary, points, surfaceOnly, order, delaunay, exude } = given;
  const { layers } = given;
  const isBounded = given.maxRadiusEdge !== undefined;
  const contradictions: [unknown, string][] = [
    [
      iso !== undefined && labels,
      'An image holds grey values or labels; give "iso" or "labels", not both.',
    ],
    [
      refine === false && boundary === 'remesh',
      'A remeshed boundary cannot do without refinement; choose the exact one.',
    ],
    [
      points !== undefined && surfaceOnly,
      'A surface mesh has no interior points; leave out one of the two options.',
    ],
    [
      isBounded && surfaceOnly,
      'A surface mesh has no tets for a radius-edge bound; leave out one of the two options.',
    ],
    [
      isBounded && refine === false,
      'A radius-edge bound cannot do without refinement; leave out one of the two options.',
    ],
    [order === 2 && surfaceOnly, 'Surface files hold only flat triangles; leave out the order.'],
    [
      delaunay && exude,
      'Exudation gives a weighted mesh, whose circumballs are not empty; give "delaunay" or "exude".',
    ],
    [
      isRegular(given) && boundary === 'keep',
      "A Delaunay mesh must split the input's triangles; choose the exact boundary.",
    ],
    [
      delaunay && boundary === 'remesh',
      '"delaunay" needs the exact boundary; a smooth remeshed one is Delaunay without improvement.',
    ],
    [
      isRegular(given) && surfaceOnly,
      'A surface mesh has no tets to be Delaunay; leave out one of the two options.',
    ],
    [
      given.outside && !given.bounds,
      'The option "outside" needs "bounds", the box round the body.',
    ],
    [
      given.bounds && !given.outside,
      'The option "bounds" goes with "outside"; give both or neither.',
    ],
    [layers && order === 2, 'Layers have no nodes on their edges; leave out the order.'],
    [
      layers && isRegular(given),
      'A mesh with layers is not Delaunay; leave out the layers, or "delaunay" and "exude".',
    ],
    [
      layers && given.certify,
      'Only a mesh of tets alone can be certified; leave out one of the two options.',
    ],
    ...(['surfaceOnly', 'exude', 'certify', 'maxRadiusEdge', 'layers', 'outside'] as const).map(
      (name): [unknown, string] => [
        given.periodic && given[name],
        `A periodic cell cannot be meshed with "${name}"; leave out one of the two options.`,
      ],
    ),
    [exude && order === 2, 'Nodes on edges have no weights; leave out the order or "exude".'],
  ];
  for (const [isGiven, message] of contradictions) {
    if (isGiven) throw new UsageError(message);
  }
}

function percentOf(text: string): number {
  return /\d%$/.test(text) ? Number(text.slice(0, -1)) : NaN;
}

/** In the input's units. */
export function lengthOf(given: MeshOptions['tolerance'], diagonal: number): number | undefined {
  return typeof given === 'string' ? (percentOf(given) / 100) * diagonal : given;
}
