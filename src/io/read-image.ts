import type { Image } from '../geometry/image.js';
import { formatOf, readInputFile, type InputFile } from './files/input-file.js';

type ImageReader = (file: InputFile) => Image | Promise<Image>;

const READERS = new Map<string, () => Promise<ImageReader>>([
  ['.nii', async () => (await import('./image/nifti.js')).readNifti],
  ['.nrrd', async () => (await import('./image/nrrd.js')).readNrrd],
  ['.nhdr', async () => (await import('./image/nrrd.js')).readNrrd],
  ['.inr', async () => (await import('./image/inr.js')).readInr],
]);

function readerOf(path: string): (() => Promise<ImageReader>) | undefined {
  return READERS.get(formatOf(path));
}

export function isImagePath(path: string): boolean {
  return readerOf(path) !== undefined;
}

export async function readImage(path: string): Promise<Image> {
  const [read, file] = await Promise.all([readerOf(path)!(), readInputFile(path)]);
  return read(file);
}
