import { endianness } from 'node:os';
import { extname } from 'node:path';
import { OutputError, UsageError } from '../base/errors.js';
import { checkWritable, writeAllAtomically } from './files/atomic-file.js';
import type { MeshSource } from '../triangulation/mesh-source.js';
import type { OutputFile } from './files/output-file.js';
import { filesOfOutputs } from './output-paths.js';

export interface WriteOptions {
  /** Default: 4.1. */
  mshVersion?: 2.2 | 4.1;
  signal?: AbortSignal;
}

type MeshWriter = (file: OutputFile, mesh: MeshSource) => Promise<void>;
type WriterLoader = (options: WriteOptions) => Promise<MeshWriter>;

/** Loaded on demand, to keep start-up short. */
const WRITERS = new Map<string, WriterLoader>([
  ['.vtu', async () => (await import('./vtk/write-vtu.js')).writeVtu],
  ['.vtk', async () => (await import('./vtk/write-legacy.js')).writeVtk],
  ['.msh', loadMshWriter],
  ['.mesh', async () => (await import('./medit/write.js')).writeMedit],
  ['.inp', async () => (await import('./abaqus/write.js')).writeInp],
  ['.node', async () => (await import('./tetgen/write.js')).writeNode],
  ['.ele', async () => (await import('./tetgen/write.js')).writeEle],
  ['.face', async () => (await import('./tetgen/write.js')).writeFace],
]);

async function loadMshWriter({ mshVersion }: WriteOptions): Promise<MeshWriter> {
  if (mshVersion === 2.2) return (await import('./msh/write-v2.js')).writeMsh2;
  return (await import('./msh/write.js')).writeMsh;
}

/** Finds out before meshing whether `writeMesh` would refuse this path. */
export async function checkOutputPath(path: string): Promise<void> {
  writerLoaderFor(path);
  for (const file of filesOfOutputs([path])) await checkWritable(file);
}

/** The extension picks the format. If this throws, an older file is left whole. */
export function writeMesh(path: string, mesh: MeshSource, signal?: AbortSignal): Promise<void> {
  return writeMeshes([path], mesh, { signal });
}

/** The same for several paths. No file is replaced until all are written. */
export async function writeMeshes(
  paths: string[],
  mesh: MeshSource,
  options: WriteOptions = {},
): Promise<void> {
  const files = [];
  for (const path of filesOfOutputs(paths)) {
    const write = await writerLoaderFor(path)(options);
    files.push({ path, fill: (file: OutputFile) => write(file, mesh) });
  }
  await writeAllAtomically(files, options.signal);
}

function writerLoaderFor(path: string): WriterLoader {
  const loader = WRITERS.get(extname(path).toLowerCase());
  if (!loader) {
    const known = [...WRITERS.keys()].join(', ');
    throw new UsageError(
      `Cannot tell which format to write to ${path}; end its name in one of ${known}.`,
    );
  }
  // The writers pass typed arrays to the disk as they lie in memory.
  if (endianness() !== 'LE') {
    throw new OutputError(`Cannot write ${path}: big-endian processors are not supported.`);
  }
  return loader;
}
