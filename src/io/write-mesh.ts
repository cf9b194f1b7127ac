import { endianness } from 'node:os';
import { extname } from 'node:path';
import { OutputError, UsageError } from '../errors.js';
import { checkWritable, writeAtomically } from './atomic-file.js';
import type { MeshSource } from './mesh-source.js';
import type { OutputFile } from './output-file.js';

type MeshWriter = (file: OutputFile, mesh: MeshSource) => Promise<void>;

/** Loaded on demand, to keep start-up short. */
const WRITERS = new Map<string, () => Promise<MeshWriter>>([
  ['.vtu', async () => (await import('./vtu.js')).writeVtu],
  ['.msh', async () => (await import('./msh.js')).writeMsh],
]);

/** Finds out before meshing whether `writeMesh` would refuse this path. */
export async function checkOutputPath(path: string): Promise<void> {
  writerLoaderFor(path);
  await checkWritable(path);
}

/** The extension picks the format. If this throws, an older file is left whole. */
export async function writeMesh(
  path: string,
  mesh: MeshSource,
  signal?: AbortSignal,
): Promise<void> {
  const write = await writerLoaderFor(path)();
  await writeAtomically(path, (file) => write(file, mesh), signal);
}

function writerLoaderFor(path: string): () => Promise<MeshWriter> {
  const loader = WRITERS.get(extname(path).toLowerCase());
  if (!loader) {
    const known = [...WRITERS.keys()].join(' or ');
    throw new UsageError(`Cannot tell which format to write to ${path}; end its name in ${known}.`);
  }
  // The writers pass typed arrays to the disk as they lie in memory.
  if (endianness() !== 'LE') {
    throw new OutputError(`Cannot write ${path}: big-endian processors are not supported.`);
  }
  return loader;
}
