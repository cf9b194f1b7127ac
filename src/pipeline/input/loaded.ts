import { InputError } from '../../base/errors.js';
import type { CadLink } from '../../domain/cad/cad-surface.js';
import type { Domain } from '../../domain/domain.js';
import type { Segmentation } from '../../domain/image/segmentation.js';
import { surfaceDomainData, type DomainData } from '../../domain/open-domain.js';
import type { SurfaceDomainData } from '../../domain/surface/surface-domain.js';
import type { Box } from '../../geometry/box.js';
import type { PeriodicCell } from '../../geometry/periodic-cell.js';
import type { NameTest } from '../../surface/name-markers.js';
import {
  prepareSurface,
  surfaceFrom,
  type PreparedSurface,
} from '../../surface/prepare-surface.js';
import { weldSurface } from '../../surface/repair/weld.js';
import type { PolygonSoup, TriangleSurface } from '../../surface/surface.js';
import type { MeshOptions } from '../options.js';
import { toleranceFor } from './tolerance.js';

export interface LoadedDomain {
  /** Stands for the input in messages. */
  name: string;
  data: DomainData;
  surface?: PreparedSurface;
  segmentation?: Segmentation;
  /** For a sound CAD model, whose surface is then known to be valid. */
  cad?: CadLink & { defaultSize: number };
  /** If opposite sides of a box are to match. */
  cell?: PeriodicCell;
  /** Warnings that say what was wrong with a faulty surface, and what was done. */
  repairs?: string[];
  /** Whether the triangles were cut, moved or added to. */
  isMended?: boolean;
  /** For a surface that was mended or reshaped: the one that was read, and the caps that it lacks. */
  file?: LoadedSurface;
  caps?: TriangleSurface;
  /** How far thinning or reshaping has moved the surface. */
  error?: number;
  /** The polygons as they were read, if their named groups may be bodies. */
  soup?: PolygonSoup;
  /** For an overlay, its regions in the order given. */
  members?: Member[];
  /** For an overlay of surfaces, all their triangles, which give the markers. */
  joined?: PreparedSurface;
  /** For a function or an image: the names to give on its finished boundary. */
  nameTests?: NameTest[];
  regionNames?: Map<number, string>;
  /** The largest size in each region for which the input itself sets one. */
  regionSizes?: Map<number, number>;
  /** The inputs that were joined into this one, each loaded alone. */
  parts?: LoadedDomain[];
  /** What was not read as its file may mean it. */
  warnings?: string[];
}

export interface LoadedSurface extends LoadedDomain {
  data: SurfaceDomainData;
  surface: PreparedSurface;
}

/** How finely a CAD model's faces are first triangulated. */
export interface CadSettings {
  size?: number;
  /** Whether the size will vary, and may be larger than the default. */
  hasField?: boolean;
  tolerance?: MeshOptions['tolerance'];
  contact?: MeshOptions['contact'];
  signal?: AbortSignal;
}

/** One region of an overlay. */
export interface Member {
  input: LoadedDomain;
  domain: Domain;
  /** Holds it; absent if it seems empty. */
  extent?: Box;
}

export function loadSurface(
  soup: PolygonSoup,
  name: string,
  surface = prepareSurface(soup, name),
): LoadedSurface {
  const warnings = soup.notes?.map((note) => `${name} ${note}.`);
  return { name, data: surfaceDomainData(surface), surface, warnings, soup: soup.groups && soup };
}

export function readingWarnings({
  warnings = [],
  parts = [],
  members = [],
}: LoadedDomain): string[] {
  const inputs = [...parts, ...members.map(({ input }) => input)];
  return [...warnings, ...inputs.flatMap(readingWarnings)];
}

/** With its cracks closed, and nothing else mended. */
export function welded(input: LoadedSurface): LoadedSurface {
  const { name } = input;
  const closed = weldSurface(input.surface, toleranceFor(input.surface.bounds, {}));
  if (!closed) return input;
  const surface = surfaceFrom(input.surface, closed, closed.tags, name);
  return { name, surface, data: surfaceDomainData(surface) };
}

export function enclosesNothing(name: string): InputError {
  return new InputError(`${name} encloses nothing; give a surface that goes round a solid.`);
}

/** Of an inspected input: whether it is triangles that can be meshed as they are. */
export function isValidSurface(input: LoadedDomain): input is LoadedSurface {
  return input.data.kind === 'surface';
}

export function emptiness({ name, surface, segmentation }: LoadedDomain): InputError {
  if (segmentation)
    return new InputError(`${name} has only parts too thin for the size; choose a smaller size.`);
  return new InputError(
    surface
      ? `${name} encloses nothing at this size; check that it is a solid, or choose a smaller size.`
      : `${name} has nothing inside: no part of the bounds as wide as the size has f < 0.`,
  );
}
