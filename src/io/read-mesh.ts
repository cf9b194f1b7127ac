import { formatOf, type InputFile, readInputFile, unreadable } from './files/input-file.js';
import type { MeshFile } from './elements/mesh-file.js';
import type { Cells } from './elements/cells.js';

type CellReader = (file: InputFile) => Cells | Promise<Cells>;

const loadTetgen = async (): Promise<CellReader> => (await import('./tetgen/read.js')).readTetgen;

/** Loaded on demand, to keep start-up short. */
const READERS = new Map<string, () => Promise<CellReader>>([
  ['.vtu', loadVtu],
  ['.vtk', async () => (await import('./vtk/read-legacy.js')).readVtk],
  ['.msh', async () => (await import('./msh/read.js')).readMsh],
  ['.mesh', async () => (await import('./medit/read.js')).readMedit],
  ['.inp', async () => (await import('./abaqus/read.js')).readInp],
  ['.node', loadTetgen],
  ['.ele', loadTetgen],
  ['.face', loadTetgen],
]);

export const MESH_EXTENSIONS = [...READERS.keys()];

/** Whether the name is that of a format for volume meshes. Such a file may yet hold only faces. */
export function isMeshPath(path: string): boolean {
  return READERS.has(formatOf(path));
}

/** Reads a volume mesh, which may have no tets. The extension, before any `.gz`, picks the format. */
export async function readMesh(path: string): Promise<MeshFile> {
  return (await readCells(path)).toMesh();
}

export async function readCells(path: string): Promise<Cells> {
  const loadReader = READERS.get(formatOf(path));
  if (!loadReader) {
    const problem = `its extension is not one of ${MESH_EXTENSIONS.join(', ')}`;
    throw unreadable(path, problem, 'convert it to one of these formats, or rename it');
  }
  const [read, file] = await Promise.all([loadReader(), readInputFile(path)]);
  return read(file);
}

async function loadVtu(): Promise<CellReader> {
  const { parseVtu } = await import('./vtk/read-vtu.js');
  const { cellsOfGrid } = await import('./vtk/cells.js');
  return (file) => cellsOfGrid(file.path, parseVtu(file));
}
