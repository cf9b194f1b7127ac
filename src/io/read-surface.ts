import { extname } from 'node:path';
import type { PolygonSoup } from '../geometry/surface.js';
import { type InputFile, readInputFile, unreadable } from './input-file.js';

type SurfaceReader = (file: InputFile) => PolygonSoup | Promise<PolygonSoup>;

/** Loaded on demand, to keep start-up short. */
const READERS = new Map<string, () => Promise<SurfaceReader>>([
  ['.stl', async () => (await import('./stl.js')).readStl],
  ['.obj', async () => (await import('./obj.js')).readObj],
  ['.off', async () => (await import('./off.js')).readOff],
  ['.coff', async () => (await import('./off.js')).readOff],
  ['.noff', async () => (await import('./off.js')).readOff],
  ['.ply', async () => (await import('./ply.js')).readPly],
  ['.poly', async () => (await import('./poly.js')).readPoly],
  ['.smesh', async () => (await import('./poly.js')).readSmesh],
]);

/** Reads the polygons of a surface file. The extension, before any `.gz`, picks the format. */
export async function readSurface(path: string): Promise<PolygonSoup> {
  const loadReader = READERS.get(extname(path.toLowerCase().replace(/\.gz$/, '')));
  if (!loadReader) {
    const problem = 'its extension is not .stl, .obj, .off, .ply, .poly or .smesh';
    throw unreadable(
      path,
      problem,
      'convert it to one of these, or an image to .nii, .nrrd or .inr',
    );
  }
  const [read, file] = await Promise.all([loadReader(), readInputFile(path)]);
  const soup = await read(file);
  if (soup.corners.length === 0) {
    throw unreadable(path, 'it holds no faces', 'export the surface as a polygon mesh');
  }
  return soup;
}
