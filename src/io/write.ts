// The extension picks the format. No file is replaced until all are written, so a failure leaves
// older files whole.
import { endianness } from 'node:os';
import { extname } from 'node:path';
import { OutputError, UsageError } from '../base/errors.js';
import type { TriangleSurface } from '../surface/surface.js';
import type { MeshSource } from '../triangulation/mesh-source.js';
import { checkWritable, writeAllAtomically } from './files/atomic-file.js';
import type { OutputFile } from './files/output-file.js';
import { filesOfOutputs, listExtensions, type LoadWriter, outputFormatOf } from './formats.js';

export interface WriteOptions {
  /** Default: 4.1. */
  mshVersion?: 2.2 | 4.1;
  signal?: AbortSignal;
}

/** Finds out before meshing whether `writeMesh` would refuse this path. */
export async function checkOutputPath(path: string): Promise<void> {
  loaderOf(path, 'writeMesh');
  for (const file of filesOfOutputs([path])) await checkWritable(file);
}

/** The same for `writeSurface`. */
export async function checkSurfacePath(path: string): Promise<void> {
  loaderOf(path, 'writeSurface');
  await checkWritable(path);
}

export function writeMesh(
  paths: string | string[],
  mesh: MeshSource,
  options: WriteOptions = {},
): Promise<void> {
  return writeAll(paths, mesh, options, (path) => loaderOf(path, 'writeMesh'));
}

/** No format rounds the coordinates. */
export function writeSurface(
  paths: string | string[],
  surface: TriangleSurface,
  signal?: AbortSignal,
): Promise<void> {
  return writeAll(paths, surface, { signal }, (path) => loaderOf(path, 'writeSurface'));
}

async function writeAll<Content>(
  paths: string | string[],
  content: Content,
  { mshVersion, signal }: WriteOptions,
  loaderFor: (path: string) => LoadWriter<Content>,
): Promise<void> {
  const files = [];
  for (const path of filesOfOutputs([paths].flat())) {
    const write = await loaderFor(path)({ extension: extname(path).toLowerCase(), mshVersion });
    files.push({ path, fill: (file: OutputFile) => write(file, content) });
  }
  await writeAllAtomically(files, signal);
}

function loaderOf<Ability extends 'writeMesh' | 'writeSurface'>(path: string, ability: Ability) {
  const load = outputFormatOf(path)?.[ability];
  if (!load) {
    const remedy = `end its name in ${listExtensions(ability)}`;
    throw new UsageError(`Cannot tell which format to write to ${path}; ${remedy}.`);
  }
  // The writers of meshes pass typed arrays to the disk as they lie in memory.
  if (ability === 'writeMesh' && endianness() !== 'LE') {
    throw new OutputError(`Cannot write ${path}: big-endian processors are not supported.`);
  }
  return load;
}
