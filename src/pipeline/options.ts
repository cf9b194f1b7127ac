// The user's options, their defaults, and what their values mean.
import type { Progress } from '../../partition/coordinator.js';
import type { Pool } from '../../workers/shared-pool.js';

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
  /** 2 gives ten-node tets, which follow a CAD model's or a remeshed boundary's curves. Default: 1. */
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

export function isRecord(value: unknown): value is object {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** Each name with its test. In `x==0` the name has been forgotten, so it gives neither. */
export function namesOf(given: NonNullable<MeshOptions['name']>): [string, string][] {
  if (isRecord(given)) return Object.entries(given);
  return [given].flat().map((entry) => {
    const [, name = '', test = ''] = /^([^=<>!]*)=(?!=)(.*)$/s.exec(entry) ?? [];
    return [name.trim(), test];
  });
}

/** Ascending, from 0 for x. What is no axis gives -1. */
export function axesOf(given: NonNullable<MeshOptions['periodic']>): number[] {
  const names = [given].flat().join().split(',');
  return [...new Set(names.map((name) => ['x', 'y', 'z'].indexOf(name.trim())))].sort();
}

/** Whether the mesh must be Delaunay, with or without weights. */
export function isRegular({ delaunay, exude }: MeshOptions): boolean {
  return !!(delaunay || exude);
}

export function percentOf(text: string): number {
  return /\d%$/.test(text) ? Number(text.slice(0, -1)) : NaN;
}

/** In the input's units. */
export function lengthOf(given: MeshOptions['tolerance'], diagonal: number): number | undefined {
  return typeof given === 'string' ? (percentOf(given) / 100) * diagonal : given;
}
