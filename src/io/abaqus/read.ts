import { IntList } from '../../base/arrays.js';
import type { Frame } from '../../geometry/image.js';
import { type InputFile, MAX_FILE_BYTES, unreadable } from '../files/input-file.js';
import { Cells } from '../elements/cells.js';
import { type Card, fault, readCards, type Row, rowsOf, wholeNumber } from './cards.js';
import { localSystemOf, nodePlacer, placeInstance } from './placement.js';
import { type Scope, Scopes, withDistinctNames } from './scopes.js';
import { ElementSets } from './sets.js';
import { solidOf } from './wedges.js';

/** Each captures the number of nodes, after which only letters follow. */
const SOLID = /^(?:[a-z]{0,3}c|f|q)3d(\d+)[a-z]*$/;
const SHELL = /^(?:s|ds|stri|cps|cpe|cax|r3d|m3d|sfm3d|dc2d)([34689])(?:[a-z]*|r?5)$/;
/** Cohesive, continuum shell, gasket, cylindrical and infinite elements fill space too. */
const SPECIAL_SOLID = /^(?:co[dh]3d|sc\d|css|gk3d|ccl|cin3d)/;

/** These make or move nodes and elements by rules of their own. */
const GENERATORS =
  /^(?:n(?:gen|fill|copy|map)|el(?:gen|copy)|import|imperfection|symmetricmodelgeneration)$/;
const MESH_KEYWORDS =
  /^(?:heading|preprint|(?:end)?(?:part|instance|assembly)|system|node|element|nset|elset|surface)$/;

/** A part where the assembly places it, or the model outside all parts. */
interface Instance {
  name: string;
  cards: Card[];
  placement?: Card;
}

/** The mesh of an Abaqus or CalculiX input file. */
export async function readInp(file: InputFile): Promise<Cells> {
  const cells = new Cells();
  const cards = await readCards(file);
  for (const card of cards) {
    if (GENERATORS.test(card.keyword)) {
      throw fault(card, 'listed nodes and elements', card.title, 'export the mesh as it is built');
    }
    if (!MESH_KEYWORDS.test(card.keyword)) cells.omissions.add('keywords', card.title);
  }
  const instances = instancesOf(cards);
  const passages = instances.flatMap(({ cards }) => cards.flatMap(({ data }) => data));
  if (passages.reduce((sum, { bytes }) => sum + bytes.length, 0) > MAX_FILE_BYTES) {
    throw unreadable(file.path, 'its instances pass the limit of 2 GiB', 'export fewer of them');
  }

  const sets = new ElementSets(cells);
  const nodeScopes = new Scopes();
  const readers = instances.map(
    (instance) => new InstanceReader(instance, cells, sets, nodeScopes),
  );
  for (const reader of readers) reader.readMesh();
  if (cells.vertexCount === 0) throw unreadable(file.path, 'it has no *NODE', 'export the mesh');
  for (const reader of readers) reader.readSets();
  sets.label();
  for (const { name, members } of withDistinctNames(nodeScopes.sets)) {
    cells.nodeSets.set(name, Int32Array.from(members));
  }
  return cells;
}

/** The model comes last, since its sets refer to the others. */
function instancesOf(cards: Card[]): Instance[] {
  const model: Instance = { name: '', cards: [] };
  const parts = new Map<string, Instance>();
  const placed: Required<Instance>[] = [];
  let open = model.cards;
  for (const card of cards) {
    const { keyword } = card;
    const name = card.parameters.get('name') ?? '';
    if (keyword === 'part') parts.set(name.toLowerCase(), { name, cards: (open = []) });
    else if (keyword === 'instance') placed.push({ name, placement: card, cards: (open = []) });
    else if (keyword === 'endpart' || keyword === 'endinstance') open = model.cards;
    else open.push(card);
  }
  if (placed.length === 0) return [...parts.values(), model];
  const instances = placed.map((instance) => {
    const name = instance.placement.parameters.get('part');
    const part = name === undefined ? undefined : parts.get(name.toLowerCase());
    if (!part) throw fault(instance.placement, 'the name of a part', name);
    return { ...instance, cards: [...part.cards, ...instance.cards] };
  });
  return [...instances, model];
}

class InstanceReader {
  private readonly nodeScope: Scope;
  private readonly elementScope: Scope;
  private readonly nodes = new IntList();

  constructor(
    private readonly instance: Instance,
    private readonly cells: Cells,
    private readonly sets: ElementSets,
    private readonly nodeScopes: Scopes,
  ) {
    this.nodeScope = nodeScopes.open(instance.name);
    this.elementScope = sets.scopes.open(instance.name);
  }

  readMesh(): void {
    const { cards, placement } = this.instance;
    const { coordinates } = this.cells;
    const first = coordinates.length;
    let local: Frame | undefined;
    for (const card of cards) {
      if (card.keyword === 'system') local = localSystemOf(card);
      if (card.keyword === 'node') this.readNodes(card, local);
    }
    for (const card of cards) if (card.keyword === 'element') this.readElements(card);
    if (placement) placeInstance(coordinates.view().subarray(first), placement);
  }

  readSets(): void {
    const { cards } = this.instance;
    for (const card of cards) this.sets.read(card, this.elementScope);
    for (const card of cards) if (card.keyword === 'nset') this.readNodeSet(card);
  }

  private readNodes(card: Card, local: Frame | undefined): void {
    const { cells, nodeScope } = this;
    const placeOf = nodePlacer(card, local);
    const setName = card.parameters.get('nset');
    const set = setName ? nodeScope.setNamed(setName) : undefined;
    for (const row of rowsOf(card)) {
      const { fields } = row;
      // Three more fields may give a normal.
      if (fields.length > 4 && !fields.some((field) => field.includes('.'))) {
        const remedy = 'use decimal points, not decimal commas';
        throw fault(row, 'three coordinates', fields.slice(1).join(), remedy);
      }
      const number = wholeNumber(row, fields[0], 'the number of a node');
      if (!nodeScope.add(number, cells.vertexCount)) {
        throw fault(row, 'a new node number', fields[0]);
      }
      set?.members.add(cells.vertexCount);
      cells.coordinates.push3(...placeOf(row));
    }
  }

  private readNodeSet(card: Card): void {
    const { scopes } = this.sets;
    const set = this.nodeScope.setNamed(card.parameters.get('nset') ?? '');
    const elementSet = card.parameters.get('elset');
    if (elementSet === undefined) return this.nodeScopes.readSet(card, this.nodeScope, set);
    for (const element of scopes.itemsOf(elementSet, scopes.scopeOf(card, this.elementScope))) {
      const index = element >> 1;
      const nodes = element % 2 === 0 ? this.cells.nodesOf(index) : this.cells.cornersOf(index);
      for (const node of nodes) set.members.add(node);
    }
  }

  private readElements(card: Card): void {
    const { cells, elementScope, nodes } = this;
    const type = card.parameters.get('type')?.toLowerCase();
    if (!type) throw fault(card, 'the TYPE of the elements');
    const isSolid = SOLID.test(type);
    const nodeCount = Number((SOLID.exec(type) ?? SHELL.exec(type))?.[1] ?? 0);
    const isRead = isSolid && [4, 5, 6, 10].includes(nodeCount);
    if (!isRead && (isSolid || SPECIAL_SOLID.test(type))) return this.countOtherSolids(card, type);
    if (!/^c3d(4|10)$/.test(type)) cells.omissions.add('element types', type.toUpperCase());
    if (nodeCount === 0) return;

    const setName = card.parameters.get('elset');
    const set = setName ? elementScope.setNamed(setName) : undefined;
    let open: Row | undefined;
    for (const row of rowsOf(card)) {
      if (!open) nodes.length = 0;
      for (const field of open ? row.fields : row.fields.slice(1)) this.readNode(row, field);
      open ??= row;
      if (nodes.length > nodeCount) break;
      if (nodes.length < nodeCount) continue;
      const element = this.addElement(isRead);
      const number = wholeNumber(open, open.fields[0], 'the number of an element');
      if (!elementScope.add(number, element))
        throw fault(open, 'a new element number', `${number}`);
      set?.members.add(element);
      open = undefined;
    }
    if (open) throw fault(open, `an element of ${nodeCount} nodes`, open.fields.join());
  }

  private countOtherSolids(card: Card, type: string): void {
    let fields = 0;
    for (const row of rowsOf(card)) fields += row.fields.length;
    const nodeCount = Number(/(\d+)[a-z]*$/.exec(type)?.[1] ?? 0);
    this.cells.addOtherCells(type.toUpperCase(), Math.ceil(fields / (nodeCount + 1)));
  }

  private readNode(row: Row, field: string): void {
    const vertex = this.nodeScope.itemOf(wholeNumber(row, field, 'the number of a node'));
    if (vertex === undefined) throw fault(row, 'the number of a listed node', field);
    this.nodes.push(vertex);
  }

  private addElement(isSolid: boolean): number {
    const { cells, nodes } = this;
    if (isSolid && (nodes.length === 5 || nodes.length === 6)) {
      return 2 * cells.addSolid(...solidOf(nodes.copy()), 0);
    }
    if (isSolid) cells.addTet(nodes, 0);
    else cells.addFace(nodes.data, nodes.length === 3 || nodes.length === 6 ? 3 : 4, 0);
    return isSolid ? 2 * (cells.regions.length - 1) : 2 * cells.markers.length - 1;
  }
}
