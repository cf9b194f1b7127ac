import type { PolygonSoup } from '../surface/surface.js';
import { formatOf, type InputFile, readInputFile, unreadable } from './files/input-file.js';
import { isMeshPath, MESH_EXTENSIONS } from './read-mesh.js';

type SurfaceReader = (file: InputFile) => PolygonSoup | Promise<PolygonSoup>;

/** Loaded on demand, to keep start-up short. */
const READERS = new Map<string, () => Promise<SurfaceReader>>([
  ['.stl', async () => (await import('./stl.js')).readStl],
  ['.obj', async () => (await import('./obj.js')).readObj],
  ['.off', async () => (await import('./off.js')).readOff],
  ['.coff', async () => (await import('./off.js')).readOff],
  ['.noff', async () => (await import('./off.js')).readOff],
  ['.ply', async () => (await import('./ply/read.js')).readPly],
  ['.glb', async () => (await import('./gltf/read.js')).readGltf],
  ['.gltf', async () => (await import('./gltf/read.js')).readGltf],
  ['.poly', async () => (await import('./tetgen/read-poly.js')).readPoly],
  ['.smesh', async () => (await import('./tetgen/read-poly.js')).readSmesh],
]);

/** Reads the polygons of a surface file. The extension, before any `.gz`, picks the format. */
export async function readSurface(path: string): Promise<PolygonSoup> {
  const soup = await readPolygons(path);
  if (soup.corners.length === 0) {
    throw unreadable(path, 'it holds no faces', 'export the surface as a polygon mesh');
  }
  return soup;
}

async function readPolygons(path: string): Promise<PolygonSoup> {
  if (isMeshPath(path)) return (await import('./read-mesh-surface.js')).readMeshSurface(path);
  const loadReader = READERS.get(formatOf(path));
  if (!loadReader) {
    const problem = `its extension is not one of ${[...READERS.keys(), ...MESH_EXTENSIONS].join(', ')}`;
    throw unreadable(path, problem, 'convert it to one of these formats, or rename it');
  }
  const [read, file] = await Promise.all([loadReader(), readInputFile(path)]);
  return read(file);
}
