// All that OpenCASCADE does: it reads a STEP file, heals it, and imprints its solids on each other.
import type { OpenCascadeInstance, STEPControl_Reader, TopoDS_Shape } from 'replicad-opencascadejs';
import { COPY_AGAIN, EXPORT_AGAIN, unreadable } from '../files/input-file.js';
import { codeOf } from '../files/system-error.js';
import type { Body } from './brep.js';
import { namesIn } from './names.js';

const PACKAGE = 'replicad-opencascadejs';
/** In millimetres: loose faces whose edges are this near are sewn together. */
const SEWING_TOLERANCE = 1e-3;

/** Solids are joined where they are nearer than a length plus a share of their diagonal. */
export interface Contact {
  length: number;
  share: number;
}

const DEFAULT_CONTACT = { length: 0, share: 1e-5 };

export interface Translation {
  brep: string;
  bodies: Body[];
  /** One for each body of the file. */
  regionNames: (string | undefined)[];
  /** False if solids that touch may not share their faces. */
  isImprinted: boolean;
  /** Each continues a sentence that starts with the file's name. */
  notes: string[];
}

export async function translateStep(
  path: string,
  bytes: Uint8Array,
  contact: Contact = DEFAULT_CONTACT,
): Promise<Translation> {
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
  return new Translator(oc, reader).translate(path, text, contact);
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

/** What the file's bodies have become. */
interface Pieces {
  pieces: { shape: TopoDS_Shape; region: number }[];
  successorsOf(face: TopoDS_Shape): TopoDS_Shape[];
}

function asTheyAre(bodies: TopoDS_Shape[]): Pieces {
  const pieces = bodies.map((shape, i) => ({ shape, region: i + 1 }));
  return { pieces, successorsOf: (face) => [face] };
}

/** Nothing is freed, since the instance serves one file. */
class Translator {
  constructor(
    private readonly oc: OpenCascadeInstance,
    private readonly reader: STEPControl_Reader,
  ) {}

  translate(path: string, text: string, contact: Contact): Translation {
    const whole = this.reader.OneShape();
    const names = namesIn(text);
    const solids = this.find(whole, 'SOLID');
    const loose = this.find(whole, 'FACE', 'SOLID');
    if (solids.length + loose.length === 0) {
      throw unreadable(path, 'it holds no solids or faces', 'export the part as a solid');
    }
    const nameOfBody = this.namer(names.solids);
    // Healing makes a mere shell of a solid that does not close.
    const shells = this.find(whole, 'SHELL', 'SOLID').filter(
      (shell) => nameOfBody(shell) !== undefined || this.oc.BRep_Tool.IsClosed(shell),
    );
    const bodies = [...solids, ...shells];
    const isSewn = solids.length === 0 && shells.length < 2;
    const fused =
      bodies.length > 1 && shells.length === 0 ? this.imprint(solids, contact) : undefined;
    const { pieces, successorsOf } = fused ?? (isSewn ? this.sew(whole) : asTheyAre(bodies));

    const nameOfFace = this.namer(names.faces);
    const faceNames = this.shapeMap<string>();
    for (const face of names.faces.size > 0 ? this.find(whole, 'FACE') : []) {
      const name = nameOfFace(face);
      for (const heir of name ? successorsOf(face) : []) {
        faceNames.set(heir, faceNames.get(heir) ?? name!);
      }
    }
    const strays = isSewn ? 0 : loose.length - shells.flatMap((it) => this.find(it, 'FACE')).length;
    return {
      brep: this.oc.BRepToolsWrapper.Write(this.compoundOf(pieces.map(({ shape }) => shape))),
      bodies: pieces.map(({ shape, region }) => ({
        region,
        faceNames: names.faces.size > 0 ? this.find(shape, 'FACE').map(faceNames.get) : [],
      })),
      regionNames: bodies.map((body) => nameOfBody(body) || undefined),
      isImprinted: bodies.length < 2 || !!fused,
      notes: strays > 0 ? [`has ${strays} faces that bound no solid, which were left out`] : [],
    };
  }

  /** Where solids overlap, the piece that they share goes to the smallest. */
  private imprint(solids: TopoDS_Shape[], contact: Contact): Pieces | undefined {
    const { oc } = this;
    const list = new oc.NCollection_List_TopoDS_Shape();
    for (const solid of solids) list.Append(solid);
    const fuser = new oc.BRepAlgoAPI_BuilderAlgo();
    fuser.SetArguments(list);
    const bounds = new oc.Bnd_Box();
    for (const solid of solids) oc.BRepBndLib.Add(solid, bounds, false);
    fuser.SetFuzzyValue(contact.length + contact.share * Math.sqrt(bounds.SquareExtent()));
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
    const pieces = shapes
      .map((shape) => ({ shape, region: owners.get(shape)! + 1 }))
      .sort((a, b) => a.region - b.region);
    return { pieces, successorsOf };
  }

  private sew(faces: TopoDS_Shape): Pieces {
    const sewing = new this.oc.BRepBuilderAPI_Sewing(SEWING_TOLERANCE);
    sewing.Add(faces);
    sewing.Perform();
    return {
      pieces: [{ shape: sewing.SewedShape(), region: 1 }],
      successorsOf: (face) => [sewing.ModifiedSubShape(face)],
    };
  }

  /** The reader gives the shape that it has made of an entity again, but not at its place. */
  private namer(names: Map<number, string>): (shape: TopoDS_Shape) => string | undefined {
    const { reader } = this;
    const nowhere = new this.oc.TopLoc_Location();
    const byShape = this.shapeMap<string>();
    for (const [rank, name] of names) {
      if (!reader.TransferOne(rank)) continue;
      const shape = reader.Shape(reader.NbShapes());
      // Healing may have split it.
      const parts = [shape, ...this.find(shape, 'SOLID'), ...this.find(shape, 'SHELL', 'SOLID')];
      for (const part of parts) byShape.set(part.Located(nowhere), name);
    }
    return (shape) => byShape.get(shape.Located(nowhere));
  }

  private find(
    shape: TopoDS_Shape,
    type: 'SOLID' | 'SHELL' | 'FACE',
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
