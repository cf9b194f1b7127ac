import { extname } from 'node:path';
import type { Image } from '../geometry/image.js';
import type { PolygonSoup, TriangleSurface } from '../surface/surface.js';
import type { MeshSource } from '../triangulation/mesh-source.js';
import type { Cells } from './elements/cells.js';
import { type InputFile, inputExtensionOf, stemOf } from './files/input-file.js';
import type { OutputFile } from './files/output-file.js';

export type Reader<Content> = (file: InputFile) => Content | Promise<Content>;
export type Writer<Content> = (file: OutputFile, content: Content) => Promise<void>;
export type LoadWriter<Content> = (wanted: {
  extension: string;
  mshVersion?: 2.2 | 4.1;
}) => Promise<Writer<Content>>;

/** Each loads its code on demand, to keep start-up short. */
interface Abilities {
  readSurface?: () => Promise<Reader<PolygonSoup>>;
  readMesh?: () => Promise<Reader<Cells>>;
  readImage?: () => Promise<Reader<Image>>;
  writeSurface?: LoadWriter<TriangleSurface>;
  writeMesh?: LoadWriter<MeshSource>;
}

interface Format extends Abilities {
  /** In lower case. */
  extensions: string[];
  /** A mesh takes one file of each extension, and any of them stands for them all. */
  isFileSet?: boolean;
  /** The extension of a file of the same name that may hold the vertices. */
  nodeFile?: string;
  holdsWeights?: boolean;
}

/** Dispatch, messages and help all follow from this table. */
const FORMATS: Format[] = [
  {
    extensions: ['.stl'],
    readSurface: async () => (await import('./stl.js')).readStl,
    writeSurface: async () => (await import('./stl.js')).writeStl,
  },
  {
    extensions: ['.obj'],
    readSurface: async () => (await import('./obj.js')).readObj,
    writeSurface: async () => (await import('./obj.js')).writeObj,
  },
  {
    extensions: ['.off'],
    readSurface: async () => (await import('./off.js')).readOff,
    writeSurface: async () => (await import('./off.js')).writeOff,
  },
  { extensions: ['.coff', '.noff'], readSurface: async () => (await import('./off.js')).readOff },
  {
    extensions: ['.ply'],
    readSurface: async () => (await import('./ply/read.js')).readPly,
    writeSurface: async () => (await import('./ply/write.js')).writePly,
  },
  {
    extensions: ['.glb', '.gltf'],
    readSurface: async () => (await import('./gltf/read.js')).readGltf,
  },
  {
    extensions: ['.poly'],
    nodeFile: '.node',
    readSurface: async () => (await import('./tetgen/read-poly.js')).readPoly,
  },
  {
    extensions: ['.smesh'],
    nodeFile: '.node',
    readSurface: async () => (await import('./tetgen/read-poly.js')).readSmesh,
  },
  {
    extensions: ['.vtu'],
    holdsWeights: true,
    readMesh: async () => (await import('./vtk/read-vtu.js')).readVtu,
    writeMesh: async () => (await import('./vtk/write-vtu.js')).writeVtu,
  },
  {
    extensions: ['.vtk'],
    holdsWeights: true,
    readMesh: async () => (await import('./vtk/read-legacy.js')).readVtk,
    writeMesh: async () => (await import('./vtk/write-legacy.js')).writeVtk,
  },
  {
    extensions: ['.msh'],
    readMesh: async () => (await import('./msh/read.js')).readMsh,
    writeMesh: async ({ mshVersion }) =>
      mshVersion === 2.2
        ? (await import('./msh/write-v2.js')).writeMsh2
        : (await import('./msh/write.js')).writeMsh,
  },
  {
    extensions: ['.mesh'],
    readMesh: async () => (await import('./medit/read.js')).readMedit,
    writeMesh: async () => (await import('./medit/write.js')).writeMedit,
  },
  {
    extensions: ['.inp'],
    readMesh: async () => (await import('./abaqus/read.js')).readInp,
    writeMesh: async () => (await import('./abaqus/write.js')).writeInp,
  },
  {
    extensions: ['.node', '.ele', '.face'],
    isFileSet: true,
    readMesh: async () => (await import('./tetgen/read.js')).readTetgen,
    writeMesh: async ({ extension }) => (await import('./tetgen/write.js')).WRITERS.get(extension)!,
  },
  { extensions: ['.nii'], readImage: async () => (await import('./image/nifti.js')).readNifti },
  {
    extensions: ['.nrrd', '.nhdr'],
    readImage: async () => (await import('./image/nrrd.js')).readNrrd,
  },
  { extensions: ['.inr'], readImage: async () => (await import('./image/inr.js')).readInr },
];

function formatWith(extension: string): Format | undefined {
  return FORMATS.find(({ extensions }) => extensions.includes(extension));
}

export function inputFormatOf(path: string): Format | undefined {
  return formatWith(inputExtensionOf(path));
}

export function outputFormatOf(path: string): Format | undefined {
  return formatWith(extname(path).toLowerCase());
}

/** Such as ".a, .b or .c": the extensions of the formats that have any of these traits. */
export function listExtensions(...traits: (keyof Format)[]): string {
  const formats = FORMATS.filter((format) => traits.some((trait) => format[trait]));
  const extensions = formats.flatMap((format) => format.extensions);
  return extensions.join(', ').replace(/, (?=[^,]*$)/, ' or ');
}

/** The files that these outputs make, each once. */
export function filesOfOutputs(paths: string[]): string[] {
  return [...new Set(paths.flatMap(filesOfOutput))];
}

function filesOfOutput(path: string): string[] {
  const format = outputFormatOf(path);
  if (!format?.isFileSet) return [path];
  const given = extname(path);
  const stem = path.slice(0, -given.length);
  const isUpperCase = given === given.toUpperCase();
  return format.extensions.map((extension) => {
    if (extension === given.toLowerCase()) return path;
    return stem + (isUpperCase ? extension.toUpperCase() : extension);
  });
}

export function nodeFileBeside(surface: string): string | undefined {
  const extension = inputFormatOf(surface)?.nodeFile;
  return extension && stemOf(surface) + extension;
}
