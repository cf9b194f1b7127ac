import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { UsageError } from '../../base/errors.js';
import { isBox, type Box } from '../../geometry/box.js';
import { isCadPath, isImagePath, readImage, readSurface } from '../../io/read.js';
import { checkRegionCount } from '../../surface/cut/cell-regions.js';
import { joinSoups } from '../../surface/join-soups.js';
import type { PolygonSoup } from '../../surface/surface.js';
import { soupOf, type SurfaceInput } from './arrays.js';
import type { ImageInput, Selection } from './load-image.js';
import { loadSurface, type CadSettings, type LoadedDomain, type LoadedSurface } from './loaded.js';
import { loadThinned, type ThinningSettings } from './needles.js';

/** A surface, a TetGen complex, a volume mesh or an image, in any format that Octetra reads. */
interface FileInput {
  file: string;
}

/** An expression in x, y, z; or a module that exports a function, which every thread imports. */
type ImplicitFunction = string | { module: string | URL; export?: string };

/** The points within the bounds (x0, y0, z0, x1, y1, z1) where a function is negative. */
export interface ImplicitInput {
  /** Several functions are regions, numbered from 1. */
  implicit: ImplicitFunction | ImplicitFunction[];
  bounds: ArrayLike<number>;
}

type SingleInput = FileInput | ImplicitInput | SurfaceInput | ImageInput;

/** In a list, each input is a region, numbered from 1, and the inner one wins. */
export type DomainInput = SingleInput | SingleInput[];

const MAX_LISTED = 4;

export interface LoadSettings extends Selection {
  /** Whether a volume mesh keeps its regions. */
  innerWalls?: boolean;
  cad?: CadSettings;
  /** Absent if every triangle of a surface must stay. */
  thinning?: ThinningSettings;
}

export async function loadDomain(
  input: DomainInput,
  selection: LoadSettings = {},
): Promise<LoadedDomain> {
  if (Array.isArray(input) && input.length === 1) return loadDomain(input[0], selection);
  if (!Array.isArray(input) && isImage(input)) {
    const { imageOf, loadImage } = await import('./load-image.js');
    if ('image' in input) return loadImage(imageOf(input), 'The image', selection);
    const { file } = input as FileInput;
    return loadImage(await readImage(file), file, selection);
  }
  if (selection.iso !== undefined || selection.labels) {
    throw new UsageError('The options "iso" and "labels" go only with an image.');
  }
  const { periodicAxes: axes, ...others } = selection;
  if (axes) {
    if (![input].flat().every(isImplicit))
      throw new UsageError('The option "periodic" goes only with functions or an image.');
    const loaded = await loadDomain(input, others);
    return { ...loaded, cell: { box: loaded.data.bounds, axes } };
  }
  if (Array.isArray(input)) return loadSeveral(input, selection);
  if (isImplicit(input)) return loadImplicit(input);
  if (isCad(input)) return (await import('./load-cad.js')).loadCad(fileOf(input)!, selection.cad);
  const soup = await readSoup(input);
  const chosen = (selection.innerWalls && soup.withInnerWalls?.()) || soup;
  return (await loadThinned(chosen, fileOf(input) ?? 'The surface', selection.thinning)).loaded;
}

/** Welds surfaces into one, whose regions `inspect` finds. */
async function loadSeveral(
  inputs: SingleInput[],
  { cad, thinning }: LoadSettings,
): Promise<LoadedDomain> {
  if (inputs.length === 0) throw new UsageError('The list of domains is empty; give one at least.');
  if (inputs.some(isImage))
    throw new UsageError('An image cannot be combined with other inputs; mesh it alone.');
  checkRegionCount(inputs.length, 'The list of domains');
  if (inputs.some(isImplicit)) {
    const { overlayOf } = await import('./overlay.js');
    return overlayOf(await Promise.all(inputs.map((input) => loadDomain(input, { cad }))));
  }
  const soups: PolygonSoup[] = [];
  const parts: LoadedSurface[] = [];
  const regionNames = new Map<number, string>();
  for (const [i, input] of inputs.entries()) {
    const read = isCad(input)
      ? await (await import('./load-cad.js')).readCadSurface(fileOf(input)!, 'outer', cad)
      : await readSoup(input);
    const file = fileOf(input);
    const { soup, loaded } = await loadThinned(read, file ?? `surface ${i + 1}`, thinning);
    soups.push(soup);
    parts.push(loaded);
    if (file) regionNames.set(i + 1, basename(file).replace(/\.\w+(\.gz)?$/i, ''));
  }
  const names = parts.map((part) => part.name);
  const listed =
    names.length > MAX_LISTED ? `${names[0]} and ${names.length - 1} others` : names.join(', ');
  const error = parts.reduce((most, part) => Math.max(most, part.error ?? 0), 0);
  return {
    ...loadSurface(joinSoups(soups), `The assembly of ${listed}`),
    parts,
    regionNames,
    error,
  };
}

function isImage(input: SingleInput): boolean {
  if (typeof input !== 'object' || input === null) return false;
  return (
    'image' in input ||
    ('file' in input && typeof input.file === 'string' && isImagePath(input.file))
  );
}

function isCad(input: SingleInput): boolean {
  const file = (input as Partial<FileInput> | null)?.file;
  return typeof file === 'string' && isCadPath(file);
}

function isImplicit(input: SingleInput): input is ImplicitInput {
  return typeof input === 'object' && input !== null && 'implicit' in input;
}

function fileOf(input: SingleInput): string | undefined {
  return 'file' in input ? input.file : undefined;
}

async function readSoup(input: SingleInput): Promise<PolygonSoup> {
  if (typeof input === 'object' && input !== null) {
    if ('vertices' in input) return soupOf(input);
    if ('file' in input && typeof input.file === 'string') {
      return readSurface(input.file);
    }
  }
  throw new UsageError(
    'The domain must be { file }, { image }, { implicit, bounds } or { vertices, triangles }.',
  );
}

async function loadImplicit({ implicit, bounds: given }: ImplicitInput): Promise<LoadedDomain> {
  const bounds = Array.from(given ?? []);
  if (!isBox(bounds)) {
    throw new UsageError('The bounds must be x0,y0,z0,x1,y1,z1, with x0 < x1, y0 < y1, z0 < z1.');
  }
  const functions = [implicit].flat();
  if (functions.length === 0) throw new UsageError('`implicit` needs at least one function.');
  if (functions.length === 1) return loadFunction(functions[0], bounds);
  const members: LoadedDomain[] = [];
  for (const f of functions) members.push(await loadFunction(f, bounds, members.length + 1));
  return (await import('./overlay.js')).overlayOf(members);
}

async function loadFunction(
  implicit: ImplicitFunction,
  bounds: Box,
  region?: number,
): Promise<LoadedDomain> {
  const role = region ? `implicit function of region ${region}` : 'implicit function';
  const name = `The ${role}`;
  if (typeof implicit === 'string') {
    const { parseExpression } = await import('../../domain/function/expression/parse.js');
    const expression = parseExpression(implicit, role);
    return { name, data: { kind: 'function', bounds, expression } };
  }
  if (!implicit?.module) {
    throw new UsageError(
      'Worker threads cannot share a function; give `implicit` as an expression, or as { module }.',
    );
  }
  const path = String(implicit.module);
  const module = path.startsWith('file:') ? path : pathToFileURL(resolve(path)).href;
  return { name, data: { kind: 'module', bounds, module, export: implicit.export } };
}
