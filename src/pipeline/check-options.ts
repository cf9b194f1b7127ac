import { Pool } from '../../workers/shared-pool.js';
import { UsageError } from '../base/errors.js';
import { isBox } from '../geometry/box.js';
import { LEAST_RADIUS_EDGE } from '../geometry/radius-edge.js';
import { axesOf, isRecord, isRegular, namesOf, percentOf, type MeshOptions } from './options.js';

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

function isPointList(value: unknown): boolean {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return false;
  const list = value as ArrayLike<number>;
  return list.length % 3 === 0 && Array.from(list).every(Number.isFinite);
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
