// All that OpenCASCADE does: it reads a STEP file, heals it, and imprints its solids on each other.
import type { OpenCascadeInstance, STEPControl_Reader, TopoDS_Shape } from 'replicad-opencascadejs';
import { COPY_AGAIN, EXPORT_AGAIN, unreadable } from '../files/input-file.js';
import { codeOf } from '../files/system-error.js';
import type { Body } from './brep.js';
import { namesIn } from './names.js';

const PACKAGE = 'replicad-opencascadejs';
/** In millimetres: loose faces whose edges are this near are sewn together. */
const SEWING_TOLERANCE = 1e-3;

export interface Translation {
  brep: string;
  bodies: Body[];
  /** One for each solid of the file. */
  regionNames: (string | undefined)[];
  /** False if solids that touch may not share their faces. */
  isImprinted: boolean;
  /** Each continues a sentence that starts with the file's name. */
  notes: string[];
}

export async function translateStep(path: string, bytes: Uint8Array): Promise<Translation> {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
  if (!text.slice(0, 4096).includes('ISO-10303-21')) {
    throw unreadable(path, 'it does not start as a STEP file does', EXPORT_AGAIN);
  }
  if (!text.includes('END-ISO-10303-21')) throw unreadable(path, 'it has no end', COPY_AGAIN);
  const oc = await loadOpenCascade(path);
  oc.FS.writeFile('/input.step', bytes);
  const reader = new oc.STEPControl_Reader();
  if (reader.ReadFile('/input.step') !== oc.IFSelect_ReturnStatus.IFSelect_RetDone) {
    throw unreadable(path, 'its STEP syntax is damaged', EXPORT_AGAIN);
  }
  reader.TransferRoots();
  return new Translator(oc, reader).translate(path, text);
}

async function loadOpenCascade(path: string): Promise<OpenCascadeInstance> {
  try {
    const { default: start } = await import('replicad-opencascadejs');
    return await start({ print() {}, printErr() {} });
  } catch (error) {
    if (codeOf(error) !== 'ERR_MODULE_NOT_FOUND') throw error;
    const problem = `STEP files need the optional package ${PACKAGE}, which is not installed`;
    throw unreadable(path, problem, `run "npm install ${PACKAGE}"`);
  }
}

/** Values by shape, whichever way it faces. */
interface ShapeMap<Value> {
  get(shape: TopoDS_Shape): Value | undefined;
  set(shape: TopoDS_Shape, value: Value): void;
}

/** Nothing is freed, since the instance serves one file. */
class Translator {
  constructor(
    private readonly oc: OpenCascadeInstance,
    private readonly reader: STEPControl_Reader,
  ) {}

  translate(path: string, text: string): Translation {
    const whole = this.reader.OneShape();
    const solids = this.find(whole, 'SOLID');
    const loose = this.find(whole, 'FACE', 'SOLID');
    if (solids.length + loose.length === 0) {
      throw unreadable(path, 'it holds no solids or faces', 'export the part as a solid');
    }
    const names = namesIn(text);
    const nameOfSolid = this.namer(names.solids);
    const nameOfFace = this.namer(names.faces);
    const faceNames = this.shapeMap<string>();
    const passNames = (successorsOf: (face: TopoDS_Shape) => TopoDS_Shape[]): void => {
      for (const face of names.faces.size > 0 ? this.find(whole, 'FACE') : []) {
        const name = nameOfFace(face);
        for (const heir of name ? successorsOf(face) : []) {
          faceNames.set(heir, faceNames.get(heir) ?? name!);
        }
      }
    };

    const imprinted = solids.length > 1 ? this.imprint(solids, passNames) : undefined;
    if (!imprinted) passNames((face) => [face]);
    const pieces =
      imprinted ??
      (solids.length > 0 ? solids : [this.sew(whole, passNames)]).map((shape, i) => ({
        shape,
        region: i + 1,
      }));
    const isLeftOut = solids.length > 0 && loose.length > 0;
    return {
      brep: this.oc.BRepToolsWrapper.Write(this.compoundOf(pieces.map(({ shape }) => shape))),
      bodies: pieces.map(({ shape, region }) => ({
        region,
        faceNames: names.faces.size > 0 ? this.find(shape, 'FACE').map(faceNames.get) : [],
      })),
      regionNames: solids.length > 0 ? solids.map(nameOfSolid) : [undefined],
      isImprinted: solids.length < 2 || !!imprinted,
      notes: isLeftOut
        ? [`has ${loose.length} faces that bound no solid, which were left out`]
        : [],
    };
  }

  /** Where solids overlap, the piece that they share goes to the smallest. */
  private imprint(
    solids: TopoDS_Shape[],
    passNames: (successorsOf: (face: TopoDS_Shape) => TopoDS_Shape[]) => void,
  ): { shape: TopoDS_Shape; region: number }[] | undefined {
    const { oc } = this;
    const list = new oc.NCollection_List_TopoDS_Shape();
    for (const solid of solids) list.Append(solid);
    const fuser = new oc.BRepAlgoAPI_BuilderAlgo();
    fuser.SetArguments(list);
    // Instances of a part share their edges, which must not change under the others.
    fuser.SetNonDestructive(true);
    try {
      fuser.Build();
    } catch {
      return undefined;
    }
    if (fuser.HasErrors()) return undefined;
    const successorsOf = (shape: TopoDS_Shape): TopoDS_Shape[] => {
      const modified = new oc.NCollection_List_TopoDS_Shape(fuser.Modified(shape));
      const successors: TopoDS_Shape[] = [];
      for (; modified.Size() > 0; modified.RemoveFirst()) successors.push(modified.First());
      return successors.length > 0 ? successors : [shape];
    };

    const owners = this.shapeMap<number>();
    solids.forEach((solid, i) => {
      for (const piece of successorsOf(solid)) {
        const rival = owners.get(piece);
        if (rival === undefined || this.volumeOf(solid) <= this.volumeOf(solids[rival])) {
          owners.set(piece, i);
        }
      }
    });
    const shapes = this.find(fuser.Shape(), 'SOLID');
    const isLost = (solid: TopoDS_Shape): boolean => fuser.IsDeleted(solid);
    if (solids.some(isLost) || shapes.some((it) => owners.get(it) === undefined)) return undefined;
    passNames(successorsOf);
    return shapes
      .map((shape) => ({ shape, region: owners.get(shape)! + 1 }))
      .sort((a, b) => a.region - b.region);
  }

  private sew(
    faces: TopoDS_Shape,
    passNames: (successorsOf: (face: TopoDS_Shape) => TopoDS_Shape[]) => void,
  ): TopoDS_Shape {
    const sewing = new this.oc.BRepBuilderAPI_Sewing(SEWING_TOLERANCE);
    sewing.Add(faces);
    sewing.Perform();
    passNames((face) => [sewing.ModifiedSubShape(face)]);
    return sewing.SewedShape();
  }

  /** The reader gives the shape that it has made of an entity again, but not at its place. */
  private namer(names: Map<number, string>): (shape: TopoDS_Shape) => string | undefined {
    const { reader } = this;
    const nowhere = new this.oc.TopLoc_Location();
    const byShape = this.shapeMap<string>();
    for (const [rank, name] of names) {
      if (reader.TransferOne(rank))
        byShape.set(reader.Shape(reader.NbShapes()).Located(nowhere), name);
    }
    return (shape) => byShape.get(shape.Located(nowhere));
  }

  private find(
    shape: TopoDS_Shape,
    type: 'SOLID' | 'FACE',
    outside: 'SOLID' | 'SHAPE' = 'SHAPE',
  ): TopoDS_Shape[] {
    const { TopExp_Explorer, TopAbs_ShapeEnum: types } = this.oc;
    const found: TopoDS_Shape[] = [];
    const walk = new TopExp_Explorer(shape, types[`TopAbs_${type}`], types[`TopAbs_${outside}`]);
    for (; walk.More(); walk.Next()) found.push(walk.Current());
    return found;
  }

  private shapeMap<Value>(): ShapeMap<Value> {
    const buckets = new Map<number, [TopoDS_Shape, Value][]>();
    const hashOf = (shape: TopoDS_Shape): number =>
      this.oc.ReplicadShapeHasher.HashCode(shape, 2 ** 31 - 1);
    return {
      get: (shape) => buckets.get(hashOf(shape))?.find(([key]) => key.IsSame(shape))?.[1],
      set: (shape, value) =>
        void buckets.set(hashOf(shape), [[shape, value], ...(buckets.get(hashOf(shape)) ?? [])]),
    };
  }

  private compoundOf(shapes: TopoDS_Shape[]): TopoDS_Shape {
    const builder = new this.oc.TopoDS_Builder();
    const compound = new this.oc.TopoDS_Compound();
    builder.MakeCompound(compound);
    for (const shape of shapes) builder.Add(compound, shape);
    return compound;
  }

  private volumeOf(solid: TopoDS_Shape): number {
    const properties = new this.oc.GProp_GProps();
    this.oc.BRepGProp.VolumeProperties(solid, properties, false, false, false);
    return Math.abs(properties.Mass());
  }
}
