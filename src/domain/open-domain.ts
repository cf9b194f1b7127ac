import { InputError } from '../base/errors.js';
import { shared } from '../base/arrays.js';
import { centreOf, type Box } from '../geometry/box.js';
import { buildBvh } from '../spatial/bvh.js';
import type { Domain } from './domain.js';
import {
  compileExpression,
  compileInterval,
  type ScalarField,
} from './function/expression/compile.js';
import type { Expression } from './function/expression/expression.js';
import { FunctionDomain } from './function/function-domain.js';
import type { ImageDomainData } from './image/image-data.js';
import { SheetDomain } from './surface/open-sheet.js';
import { OverlayDomain } from './overlay/overlay-domain.js';
import type { PreparedSurface } from '../surface/prepare-surface.js';
import { SurfaceDomain, type SurfaceDomainData } from './surface/surface-domain.js';
import { buildVoxelGrid } from './surface/voxels/voxel-grid.js';
import { WindingDomain } from './winding/winding-domain.js';
import type { WindingDomainData } from './winding/winding-field.js';

export interface FunctionDomainData {
  kind: 'function';
  bounds: Box;
  expression: Expression;
}

export interface ModuleDomainData {
  kind: 'module';
  bounds: Box;
  /** The file URL of a module, which every thread imports. */
  module: string;
  /** The name under which it exports a function of x, y and z; its default export if absent. */
  export?: string;
}

export interface OverlayDomainData {
  kind: 'overlay';
  bounds: Box;
  /** Winners first; either all functions or all surfaces. */
  members: DomainData[];
  /** The region of each member. */
  regions: number[];
  /** Members this close to each other touch. */
  precision: number;
}

/** A domain as plain data. Its arrays are shared, so sending it to a worker copies none. */
export type DomainData =
  | FunctionDomainData
  | ModuleDomainData
  | SurfaceDomainData
  | WindingDomainData
  | OverlayDomainData
  | ImageDomainData;

/** Builds the search structures, once for all threads. */
export function surfaceDomainData(
  prepared: PreparedSurface,
  bvh = buildBvh(prepared),
): SurfaceDomainData {
  const { vertices, triangles, rings, bounds, area, regionMasks } = prepared;
  const surface = { vertices, triangles };
  const grid = buildVoxelGrid(surface, bounds, area, regionMasks);
  const patchOf = shared(Int32Array, triangles.length / 3);
  return { kind: 'surface', bounds, ...surface, rings, bvh, grid, patchOf, regionMasks };
}

export async function openDomain(data: DomainData): Promise<Domain> {
  switch (data.kind) {
    case 'function': {
      const { bounds, expression } = data;
      return new FunctionDomain(bounds, compileExpression(expression), compileInterval(expression));
    }
    case 'module':
      return new FunctionDomain(data.bounds, await importFunction(data));
    case 'surface':
      return data.isSheet ? new SheetDomain(data) : new SurfaceDomain(data);
    case 'image':
      return new (await import('./image/image-domain.js')).ImageDomain(data);
    case 'winding':
      return new WindingDomain(data);
    case 'overlay': {
      const members = await Promise.all(data.members.map(openDomain));
      return new OverlayDomain(data.bounds, members, data.regions, data.precision);
    }
  }
}

export async function importFunction(data: ModuleDomainData): Promise<ScalarField> {
  const { module, export: name = 'default' } = data;
  let exported: unknown;
  try {
    exported = (await import(module))[name];
  } catch (cause) {
    throw new InputError(`Cannot import ${module}: ${reasonOf(cause)}.`, { cause });
  }
  if (typeof exported !== 'function') {
    const wanted = name === 'default' ? 'as its default export' : `named "${name}"`;
    throw new InputError(`${module} exports no function ${wanted}.`);
  }

  // One trial call catches an async or forgetful function, which would look like an empty domain.
  let value: unknown;
  try {
    value = exported(...centreOf(data.bounds));
  } catch (cause) {
    throw new InputError(`The function in ${module} failed: ${reasonOf(cause)}.`, { cause });
  }
  if (typeof value !== 'number') {
    throw new InputError(`The function in ${module} must return a number, not ${typeof value}.`);
  }
  return exported as ScalarField;
}

function reasonOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message.split('\n')[0].replace(/ imported from .*|\.$/, '');
}
