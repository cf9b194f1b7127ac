// The extension picks the format. No file is replaced until all are written, so a failure leaves
// older files whole.
import { endianness } from 'node:os';
import { OutputError, UsageError } from '../base/errors.js';
import type { MarkedSurface } from '../surface/surface.js';
import type { MeshSource } from '../triangulation/mesh-source.js';
import {
  checkWritable,
  checkWritableWith,
  type FileSet,
  writeAllAtomically,
} from './files/atomic-file.js';
import {
  filesOfOutputs,
  folderOfOutput,
  listExtensions,
  type LoadWriter,
  outputFormatOf,
} from './formats.js';

export interface WriteOptions {
  /** Default: 4.1. */
  mshVersion?: 2.2 | 4.1;
  signal?: AbortSignal;
}

/** Finds out before meshing whether `writeMesh` would refuse this path. */
export async function checkOutputPath(path: string): Promise<void> {
  const paths = filesOfOutputs([path]);
  await loaderOf(path, 'writeMesh')({ paths });
  const folder = folderOfOutput(path);
  if (folder !== undefined) return checkWritableWith(folder, paths);
  for (const file of paths) await checkWritable(file);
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
  return writeAll(paths, mesh, options, (path) => async (wanted) => {
    const write = await loaderOf(path, 'writeMesh')(wanted);
    if (mesh.layers && outputFormatOf(path)!.lacksPrisms) {
      const { withoutLayers } = await import('../layers/all-tets.js');
      return (file, content, others) => write(file, withoutLayers(content), others);
    }
    if (mesh.order !== 2 || !outputFormatOf(path)!.lacksEdgeNodes) return write;
    const { cornersOnly } = await import('./elements/corners-only.js');
    return (file, content, others) => write(file, cornersOnly(content), others);
  });
}

/** Warnings of what these files, by their formats, do not hold of the mesh. */
export function omissionsOf(paths: string[], mesh: MeshSource): string[] {
  return paths.flatMap((path) => {
    const { holdsWeights, lacksEdgeNodes, lacksPrisms, lacksRegions } = outputFormatOf(path)!;
    return [
      mesh.weights &&
        !holdsWeights &&
        `${path} does not hold the weights; write ${listExtensions('holdsWeights')} to get them.`,
      mesh.order === 2 &&
        lacksEdgeNodes &&
        `${path} holds only the corners, since its format has no nodes on edges.`,
      mesh.layers && lacksPrisms && `${path} holds tets alone, so each prism is three of them.`,
      mesh.regionCounts.size > 1 &&
        lacksRegions &&
        `${path} does not tell the regions apart, since its format has none; their interfaces are markers.`,
    ].filter((warning) => typeof warning === 'string');
  });
}

/** No format rounds the coordinates. */
export function writeSurface(
  paths: string | string[],
  surface: MarkedSurface,
  signal?: AbortSignal,
): Promise<void> {
  return writeAll(paths, surface, { signal }, (path) => loaderOf(path, 'writeSurface'));
}

async function writeAll<Content>(
  outputs: string | string[],
  content: Content,
  { mshVersion, signal }: WriteOptions,
  loaderFor: (path: string) => LoadWriter<Content>,
): Promise<void> {
  // Several outputs may stand for the same set of files.
  const sets = new Map<string, FileSet>();
  for (const output of [outputs].flat()) {
    const paths = filesOfOutputs([output]);
    const write = await loaderFor(output)({ paths, mshVersion });
    sets.set(paths[0], {
      paths,
      folder: folderOfOutput(output),
      fill: ([file, ...others]) => write(file, content, others),
    });
  }
  await writeAllAtomically([...sets.values()], signal);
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
