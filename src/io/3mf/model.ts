// One model part of a 3MF package, after the Core and Production specifications.
import { FloatList, IntList } from '../../base/arrays.js';
import { type Frame, IDENTITY } from '../../geometry/image.js';
import { quoteName } from '../elements/omissions.js';
import { damaged, type InputFile, unreadable } from '../files/input-file.js';
import { plainText } from '../text/text-encoding.js';
import { scanXml, type XmlTag } from '../xml.js';

const MILLIMETRES = new Map([
  ['micron', 0.001],
  ['millimeter', 1],
  ['centimeter', 10],
  ['inch', 25.4],
  ['foot', 304.8],
  ['meter', 1000],
]);
/** By their namespaces. Every other required extension may change the geometry. */
const KNOWN_EXTENSION = /\/3dmanufacturing\/(core|material|production|trianglesets)\//;
/** Elements of extensions that give an object its shape. */
const OTHER_SHAPE = /^(beamlattice|booleanshape|displacementmesh|levelset|mirrormesh)$/;
/** Cura marks so the meshes that only carry settings. */
const CURA_HELPER = /^cura:(infill|cutting|support|anti_overhang)_mesh$/;

/** A build item, or a component of an object. */
export interface Reference {
  id: string;
  /** Of the model part that holds the object, if that is another. */
  part?: string;
  frame: Frame;
}

export interface ModelObject {
  id: string;
  name: string;
  /** Supports and the like are not part of the model. */
  isHelper: boolean;
  vertices: FloatList;
  triangles: IntList;
  components: Reference[];
  /** Each lists the first and last triangle of its runs. */
  triangleSets: { name: string; runs: number[][] }[];
}

export interface Model {
  path: string;
  unit: string;
  millimetres: number;
  objects: Map<string, ModelObject>;
  items: Reference[];
}

export function readModel({ path, bytes }: InputFile): Model {
  const model: Model = { path, unit: 'millimeter', millimetres: 1, objects: new Map(), items: [] };
  const reader = new ModelReader(model);
  scanXml({ path, bytes: plainText(bytes) }, reader);
  return model;
}

class ModelReader {
  private object: ModelObject | undefined;
  private tag!: XmlTag;

  constructor(private readonly model: Model) {}

  open(tag: XmlTag, parent: XmlTag | undefined): void {
    const { model, object } = this;
    this.tag = tag;
    const name = localName(tag.name);
    const within = localName(parent?.name ?? '');
    if (!parent) this.readRoot();
    else if (name === 'object' && within === 'resources') this.startObject();
    else if (name === 'item' && within === 'build') model.items.push(this.reference());
    else if (object) this.readInObject(object, name, within);
  }

  text(bytes: Buffer, { name, attributes }: XmlTag): void {
    if (!this.object || name !== 'metadata') return;
    const isHelper = CURA_HELPER.test(attributes.get('name') ?? '');
    this.object.isHelper ||= isHelper && /true/i.test(bytes.toString('latin1', 0, 256));
  }

  close({ name }: XmlTag): void {
    if (localName(name) === 'object') this.object = undefined;
  }

  private readRoot(): void {
    const { model } = this;
    const { name, attributes } = this.tag;
    if (localName(name) !== 'model') throw this.fault('<model>', name);
    model.unit = attributes.get('unit') ?? model.unit;
    if (!MILLIMETRES.has(model.unit)) throw this.fault('a unit such as "millimeter"', model.unit);
    model.millimetres = MILLIMETRES.get(model.unit)!;
    for (const prefix of attributes.get('requiredextensions')?.match(/\S+/g) ?? []) {
      const extension = attributes.get(`xmlns:${prefix}`) ?? prefix;
      if (KNOWN_EXTENSION.test(extension)) continue;
      const problem = `it needs the extension ${quoteName(extension)}`;
      throw unreadable(model.path, problem, 'export it as a plain mesh');
    }
  }

  private startObject(): void {
    const { attributes } = this.tag;
    const id = String(this.index('id'));
    if (this.model.objects.has(id)) throw this.fault('a new id', id);
    this.object = {
      id,
      name: attributes.get('name') ?? '',
      isHelper: /support$/.test(attributes.get('type') ?? ''),
      vertices: new FloatList(),
      triangles: new IntList(),
      components: [],
      triangleSets: [],
    };
    this.model.objects.set(id, this.object);
  }

  private readInObject(object: ModelObject, name: string, within: string): void {
    const { vertices, triangles, triangleSets } = object;
    if (name === 'vertex' && within === 'vertices') {
      vertices.push3(this.number('x'), this.number('y'), this.number('z'));
    } else if (name === 'triangle' && within === 'triangles') {
      const count = vertices.length / 3;
      triangles.push3(this.index('v1', count), this.index('v2', count), this.index('v3', count));
    } else if (name === 'component') {
      object.components.push(this.reference());
    } else if (name === 'triangleset') {
      triangleSets.push({ name: this.tag.attributes.get('name') ?? '', runs: [] });
    } else if (within === 'triangleset' && (name === 'ref' || name === 'refrange')) {
      const ends = name === 'ref' ? ['index', 'index'] : ['startindex', 'endindex'];
      triangleSets.at(-1)?.runs.push(ends.map((end) => this.index(end, triangles.length / 3)));
    } else if (OTHER_SHAPE.test(name)) {
      const problem = `its object ${object.id} has a <${name}>`;
      throw unreadable(this.model.path, problem, 'export it as a plain mesh');
    }
  }

  private reference(): Reference {
    const { attributes } = this.tag;
    const text = attributes.get('transform')?.trim();
    const frame = text ? text.split(/\s+/).map(Number) : IDENTITY;
    if (frame.length !== 12 || !frame.every(Number.isFinite)) {
      throw this.fault('a transform of 12 numbers', text);
    }
    const [, part] = [...attributes].find(([name]) => name.endsWith(':path')) ?? [];
    return { id: String(this.index('objectid')), part, frame };
  }

  private number(name: string): number {
    const text = this.tag.attributes.get(name);
    const value = Number(text?.trim() || NaN);
    if (!Number.isFinite(value)) throw this.fault(`a finite number as ${name}`, text);
    return value;
  }

  private index(name: string, limit = 2 ** 31): number {
    const value = this.number(name);
    if (Number.isInteger(value) && value >= 0 && value < limit) return value;
    throw this.fault(`a whole number below ${limit} as ${name}`, `${value}`);
  }

  private fault(expected: string, found: string | undefined): Error {
    const shown = found === undefined ? 'none' : quoteName(found);
    return damaged(this.model.path, `byte ${this.tag.start}`, expected, shown);
  }
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}
