import { dirname, extname, join } from 'node:path';
import type { Image } from '../geometry/image.js';
import type { MarkedSurface, PolygonSoup } from '../surface/surface.js';
import type { MeshSource } from '../triangulation/mesh-source.js';
import type { Cells } from './elements/cells.js';
import { type InputFile, inputExtensionOf, stemOf } from './files/input-file.js';
import type { OutputFile } from './files/output-file.js';

export type Reader<Content> = (file: InputFile) => Content | Promise<Content>;
/** Gets the first of its format's files, and then the others. */
export type Writer<Content> = (
  file: OutputFile,
  content: Content,
  others: OutputFile[],
) => Promise<void>;
export type LoadWriter<Content> = (wanted: {
  paths: string[];
  mshVersion?: 2.2 | 4.1;
}) => Promise<Writer<Content>>;

/** Each loads its code on demand, to keep start-up short. */
interface Abilities {
  readSurface?: () => Promise<Reader<PolygonSoup>>;
  readMesh?: () => Promise<Reader<Cells>>;
  readImage?: () => Promise<Reader<Image>>;
  writeSurface?: LoadWriter<MarkedSurface>;
  writeMesh?: LoadWriter<MeshSource>;
}

interface Format extends Abilities {
  /** In lower case. */
  extensions: string[];
  /** For a mesh that takes several files of one name: their extensions. */
  fileSet?: string[];
  /** For one that takes a folder beside the file that is named. Missing folders are made. */
  folder?: { path: string; files: string[] };
  /** The extension of a file of the same name that may hold the vertices. */
  nodeFile?: string;
  /** It holds true faces, which the pipeline triangulates for the size. */
  isCad?: boolean;
  holdsWeights?: boolean;
  /** Its writer is given the corners of ten-node tets alone. */
  lacksEdgeNodes?: boolean;
  /** Its writer is given layers as tets. */
  lacksPrisms?: boolean;
  lacksRegions?: boolean;
  holdsNodeSets?: boolean;
  /** Its regions and markers are any whole numbers, without names. */
  hasOnlyNumbers?: boolean;
  lacksMarkers?: boolean;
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
  { extensions: ['.3mf'], readSurface: async () => (await import('./3mf/read.js')).read3mf },
  { extensions: ['.step', '.stp'], isCad: true },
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
    hasOnlyNumbers: true,
    lacksMarkers: true,
    holdsWeights: true,
    readMesh: async () => (await import('./vtk/read-vtu.js')).readVtu,
    writeMesh: async () => (await import('./vtk/write-vtu.js')).vtuWriter(),
  },
  {
    extensions: ['.vtk'],
    hasOnlyNumbers: true,
    lacksMarkers: true,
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
    hasOnlyNumbers: true,
    readMesh: async () => (await import('./medit/read.js')).readMedit,
    writeMesh: async () => (await import('./medit/write.js')).writeMedit,
  },
  {
    extensions: ['.inp'],
    holdsNodeSets: true,
    readMesh: async () => (await import('./abaqus/read.js')).readInp,
    writeMesh: async () => (await import('./abaqus/write.js')).writeInp,
  },
  {
    extensions: ['.node', '.ele', '.face'],
    fileSet: ['.node', '.ele', '.face'],
    lacksPrisms: true,
    hasOnlyNumbers: true,
    readMesh: async () => (await import('./tetgen/read.js')).readTetgen,
    writeMesh: async () => (await import('./tetgen/write.js')).writeTetgen,
  },
  {
    extensions: ['.xdmf'],
    fileSet: ['.xdmf', '.h5'],
    lacksPrisms: true,
    writeMesh: async ({ paths }) => (await import('./xdmf/write.js')).xdmfWriter(paths[1]),
  },
  {
    extensions: ['.foam'],
    folder: {
      path: 'constant/polyMesh',
      files: [
        'points',
        'faces',
        'owner',
        'neighbour',
        'boundary',
        'cellZones',
        'faceZones',
        'pointZones',
      ],
    },
    lacksEdgeNodes: true,
    writeMesh: async () => (await import('./openfoam/write.js')).writeFoam,
  },
  {
    extensions: ['.exo', '.e'],
    writeMesh: async () => (await import('./exodus/write.js')).writeExodus,
  },
  {
    extensions: ['.su2'],
    lacksEdgeNodes: true,
    lacksRegions: true,
    writeMesh: async () => (await import('./su2.js')).writeSu2,
  },
  {
    extensions: ['.bdf', '.nas'],
    writeMesh: async () => (await import('./nastran.js')).writeNastran,
  },
  {
    extensions: ['.vtp'],
    lacksEdgeNodes: true,
    writeSurface: async () => (await import('./vtk/write-vtp.js')).writeVtp,
    writeMesh: async () => (await import('./vtk/write-vtp.js')).writeMeshVtp,
  },
  { extensions: ['.nii'], readImage: async () => (await import('./image/nifti.js')).readNifti },
  {
    extensions: ['.nrrd', '.nhdr'],
    readImage: async () => (await import('./image/nrrd.js')).readNrrd,
  },
  {
    extensions: ['.mha', '.mhd'],
    readImage: async () => (await import('./image/metaimage.js')).readMetaImage,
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

/** The same for people to read: a folder stands for the files in it. */
export function placesOfOutputs(paths: string[]): string[] {
  const places = paths.flatMap((path) => {
    const folder = folderOfOutput(path);
    return folder ? [path, folder] : filesOfOutput(path);
  });
  return [...new Set(places)];
}

export function folderOfOutput(path: string): string | undefined {
  const folder = outputFormatOf(path)?.folder;
  return folder && join(dirname(path), folder.path);
}

function filesOfOutput(path: string): string[] {
  const format = outputFormatOf(path);
  if (format?.folder)
    return [path, ...format.folder.files.map((name) => join(folderOfOutput(path)!, name))];
  if (!format?.fileSet) return [path];
  const given = extname(path);
  const stem = path.slice(0, -given.length);
  const isUpperCase = given === given.toUpperCase();
  return format.fileSet.map((extension) => {
    if (extension === given.toLowerCase()) return path;
    return stem + (isUpperCase ? extension.toUpperCase() : extension);
  });
}

export function nodeFileBeside(surface: string): string | undefined {
  const extension = inputFormatOf(surface)?.nodeFile;
  return extension && stemOf(surface) + extension;
}
