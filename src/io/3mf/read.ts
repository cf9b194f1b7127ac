import { composed, type Frame, IDENTITY } from '../../geometry/image.js';
import type { PolygonSoup } from '../../surface/surface.js';
import { listNames, quoteName } from '../elements/omissions.js';
import { checkPlacedCorners, placeMesh } from '../elements/placed-triangles.js';
import { SoupBuilder } from '../elements/soup-builder.js';
import { damaged, EXPORT_AGAIN, type InputFile, unreadable } from '../files/input-file.js';
import { plainText } from '../text/text-encoding.js';
import { childrenNamed, parseXml } from '../xml.js';
import { type Model, type ModelObject, readModel, type Reference } from './model.js';
import { type SlicerObject, slicerObjectsOf, type Volume } from './slicers.js';
import { keyOf, ZipArchive } from './zip.js';

const USUAL_ROOT = '/3D/3dmodel.model';
/** Components can make a small file stand for any number of objects. */
const MAX_PLACEMENTS = 1e6;

/** An object with a mesh, where the build puts it. */
interface Body {
  object: ModelObject;
  frame: Frame;
  name: string;
  runs: SlicerObject['runs'];
}

/** The objects of a 3MF package's build, in the unit of its root model. */
export function read3mf(file: InputFile): PolygonSoup {
  return new Package(file).read();
}

class Package {
  private readonly path: string;
  private readonly archive: ZipArchive;
  private readonly models = new Map<string, Model>();
  private readonly helpers = new Set<string>();

  constructor(file: InputFile) {
    this.path = file.path;
    this.archive = new ZipArchive(file);
  }

  read(): PolygonSoup {
    const root = this.modelAt(this.rootName());
    const bodies = this.bodiesOf(root);
    const soup = new SoupBuilder();
    for (const body of bodies) {
      this.add(soup, body, body.name || (bodies.length > 1 ? `object_${body.object.id}` : ''));
    }
    const notes = [];
    if (root.millimetres !== 1) notes.push(`has the unit "${root.unit}", which the mesh keeps`);
    if (this.helpers.size > 0) {
      notes.push(`has supports or modifiers, which are left out: ${listNames(this.helpers)}`);
    }
    return { ...soup.finish(), notes };
  }

  private rootName(): string {
    const part = this.archive.read('_rels/.rels');
    const links =
      part && childrenNamed(parseXml({ ...part, bytes: plainText(part.bytes) }), 'Relationship');
    const link = links?.find(({ attributes }) => attributes.get('Type')?.endsWith('/3dmodel'));
    return link?.attributes.get('Target') ?? USUAL_ROOT;
  }

  private modelAt(name: string): Model {
    if (!this.models.has(keyOf(name))) {
      const part = this.archive.read(name);
      if (!part) throw unreadable(this.path, `it lacks the part ${quoteName(name)}`, EXPORT_AGAIN);
      this.models.set(keyOf(name), readModel(part));
    }
    return this.models.get(keyOf(name))!;
  }

  /** Follows the build's items through their components, depth first. */
  private bodiesOf(root: Model): Body[] {
    const settings = slicerObjectsOf(this.archive);
    const bodies: Body[] = [];
    const build = { model: root, frame: IDENTITY, name: '', depth: 0 };
    const waiting: (typeof build & { to: Reference; volume?: Volume })[] = root.items
      .map((to) => ({ ...build, to }))
      .reverse();
    let corners = 0;
    for (let placements = 0; waiting.length > 0; placements++) {
      const { to, volume, ...outer } = waiting.pop()!;
      const model = to.part ? this.modelAt(to.part) : outer.model;
      const object = model.objects.get(to.id);
      if (!object) throw damaged(outer.model.path, 'a reference', 'the id of an object', to.id);
      if (placements + waiting.length > MAX_PLACEMENTS || outer.depth > 100) {
        const problem = 'its components contain themselves, or pass the limit of a million';
        throw unreadable(this.path, problem, EXPORT_AGAIN);
      }
      const slicer = model === root ? settings.get(to.id) : undefined;
      const name = volume?.name || object.name || slicer?.name || outer.name;
      if (!this.isSolid(object.isHelper ? 'helper' : volume?.role, name || `object_${to.id}`))
        continue;

      const scale = model.millimetres / outer.model.millimetres;
      const frame = composed(
        outer.frame,
        to.frame.map((value, i) => (i < 9 ? scale * value : value)),
      );
      corners += Math.max(object.triangles.length, object.vertices.length / 3);
      checkPlacedCorners(this.path, corners);
      if (object.triangles.length > 0)
        bodies.push({ object, frame, name, runs: slicer?.runs ?? [] });
      const inner = { model, frame, name, depth: outer.depth + 1 };
      for (const to of object.components.toReversed()) {
        waiting.push({ ...inner, to, volume: slicer?.components.get(to.id) });
      }
    }
    return bodies;
  }

  private isSolid(role: Volume['role'] | undefined, name: string): boolean {
    if (role === 'negative') {
      const problem = `it has the negative volume ${quoteName(name)}, which a slicer cuts away`;
      throw unreadable(this.path, problem, 'export the finished shape as a plain mesh');
    }
    if (role === 'helper') this.helpers.add(name);
    return role !== 'helper';
  }

  /** A triangle set, or else a slicer's volume, names its triangles in place of the object. */
  private add(soup: SoupBuilder, { object, frame, runs }: Body, name: string): void {
    const place = `object ${object.id}`;
    const count = object.triangles.length / 3;
    const names = new Array<string | undefined>(count).fill(name);
    for (const set of object.triangleSets) {
      for (const [first, last] of set.runs) names.fill(set.name || name, first, last + 1);
    }
    for (const { first, last, role, name: own } of runs) {
      if (!(first >= 0 && last < count)) {
        throw damaged(this.path, place, `volumes within its ${count} triangles`, 'others');
      }
      const isSolid = this.isSolid(role, own || name);
      for (let t = first; t <= last; t++) {
        if (!isSolid) names[t] = undefined;
        else if (names[t] === name && runs.length > 1) names[t] = own || name;
      }
    }
    const mesh = { vertices: object.vertices.view(), triangles: object.triangles.view() };
    const addTriangle = placeMesh(soup, mesh, frame, { path: this.path, place });
    let current: string | undefined;
    names.forEach((group, triangle) => {
      if (group === undefined) return;
      if (group !== current) soup.setGroup((current = group).replace(/\s+/g, ' ').trim());
      addTriangle(triangle);
    });
  }
}
