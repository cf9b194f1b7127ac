// The extension, before any `.gz`, picks the format.
import type { InputError } from '../base/errors.js';
import type { Image } from '../geometry/image.js';
import type { PolygonSoup } from '../surface/surface.js';
import type { MeshFile } from './elements/cells.js';
import { inputExtensionOf, readInputFile, unreadable } from './files/input-file.js';
import { inputFormatOf, listExtensions, type Reader } from './formats.js';

/** Images that other programs convert. */
const OTHER_IMAGE = /^\.(mgz|mgh|dcm|ima|hdr|img|mnc|tiff?|vti|am|gipl|mrc|raw)$/;

export function isImagePath(path: string): boolean {
  return inputFormatOf(path)?.readImage !== undefined;
}

export function isCadPath(path: string): boolean {
  return inputFormatOf(path)?.isCad ?? false;
}

/** Whether the name is that of a format for volume meshes. Such a file may yet hold only faces. */
export function isMeshPath(path: string): boolean {
  return inputFormatOf(path)?.readMesh !== undefined;
}

export async function readImage(path: string): Promise<Image> {
  const load = inputFormatOf(path)?.readImage;
  if (!load) throw unknownFormat(path, listExtensions('readImage'));
  return readWith(load, path);
}

/** Reads a volume mesh, which may have no tets. */
export async function readMesh(path: string): Promise<MeshFile> {
  const load = inputFormatOf(path)?.readMesh;
  if (!load) throw unknownFormat(path, listExtensions('readMesh'));
  return (await readWith(load, path)).toMesh();
}

/** Reads the polygons of a surface, or the faces of a volume mesh. */
export async function readSurface(path: string): Promise<PolygonSoup> {
  const soup = await readPolygons(path);
  if (soup.corners.length === 0) {
    throw unreadable(path, 'it holds no faces', 'export the surface as a polygon mesh');
  }
  return soup;
}

async function readPolygons(path: string): Promise<PolygonSoup> {
  const format = inputFormatOf(path);
  if (format?.readSurface) return readWith(format.readSurface, path);
  if (!format?.readMesh)
    throw unknownFormat(path, listExtensions('readSurface', 'isCad', 'readMesh'));
  const { surfaceOfCells } = await import('./elements/surface-of-cells.js');
  return surfaceOfCells(path, await readWith(format.readMesh, path));
}

async function readWith<T>(load: () => Promise<Reader<T>>, path: string): Promise<T> {
  const [read, file] = await Promise.all([load(), readInputFile(path)]);
  return read(file);
}

function unknownFormat(path: string, known: string): InputError {
  if (isImagePath(path)) {
    return unreadable(path, 'it is an image, and no surface or mesh', 'mesh it first');
  }
  if (isCadPath(path)) return unreadable(path, 'it is a CAD model, and no mesh', 'mesh it first');
  if (OTHER_IMAGE.test(inputExtensionOf(path))) {
    const remedy = `convert it to ${listExtensions('readImage')}`;
    return unreadable(path, 'images of this format are not read', remedy);
  }
  const remedy = 'convert it to one of these formats, or rename it';
  return unreadable(path, `its extension is not one of ${known}`, remedy);
}
