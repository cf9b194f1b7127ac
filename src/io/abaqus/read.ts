import { IntList } from '../../base/arrays.js';
import { type InputFile, MAX_FILE_BYTES, unreadable } from '../files/input-file.js';
import { Cells, Numbering } from '../elements/cells.js';
import { type Card, fault, readCards, realNumber, type Row, rowsOf, wholeNumber } from './cards.js';
import { ElementSets, OTHER_ELEMENT, Scope } from './sets.js';

/** Each captures the number of nodes, after which only letters follow. */
const SOLID = /^(?:[a-z]{0,3}c|f)3d(\d+)[a-z]*$/;
const SHELL = /^(?:s|ds|stri|cps|cpe|cax|r3d|m3d|sfm3d|dc2d)([34689])(?:[a-z]*|r?5)$/;

/** A part where the assembly places it, or the model outside all parts. */
interface Instance {
  cards: Card[];
  placement?: Card;
}

/** The mesh of an Abaqus or CalculiX input file. */
export async function readInp(file: InputFile): Promise<Cells> {
  const instances = instancesOf(await readCards(file));
  const passages = instances.flatMap(({ cards }) => cards.flatMap(({ data }) => data));
  if (passages.reduce((sum, { bytes }) => sum + bytes.length, 0) > MAX_FILE_BYTES) {
    throw unreadable(file.path, 'its instances pass the limit of 2 GiB', 'export fewer of them');
  }
  const cells = new Cells();
  const sets = new ElementSets(cells);
  for (const instance of instances) new InstanceReader(cells, sets).read(instance);
  if (cells.vertexCount === 0) throw unreadable(file.path, 'it has no *NODE', 'export the mesh');
  sets.label();
  return cells;
}

/** The model comes last, since its sets refer to the others. */
function instancesOf(cards: Card[]): Instance[] {
  const model: Card[] = [];
  const parts = new Map<string | undefined, Card[]>();
  const placed: Required<Instance>[] = [];
  let open = model;
  for (const card of cards) {
    const { keyword, parameters } = card;
    if (keyword === 'part') parts.set(parameters.get('name')?.toLowerCase(), (open = []));
    else if (keyword === 'instance') placed.push({ placement: card, cards: (open = []) });
    else if (keyword === 'endpart' || keyword === 'endinstance') open = model;
    else open.push(card);
  }
  if (placed.length === 0) return [...parts.values(), model].map((cards) => ({ cards }));
  const instances = placed.map(({ placement, cards }) => {
    const name = placement.parameters.get('part');
    const part = parts.get(name?.toLowerCase());
    if (!part) throw fault(placement, 'the name of a part', name);
    return { placement, cards: [...part, ...cards] };
  });
  return [...instances, { cards: model }];
}

class InstanceReader {
  private readonly scope = new Scope();
  private readonly nodeNumbering = new Numbering();
  private readonly firstVertex: number;
  private readonly nodes = new IntList();

  constructor(
    private readonly cells: Cells,
    private readonly sets: ElementSets,
  ) {
    this.firstVertex = cells.vertexCount;
  }

  read({ cards, placement }: Instance): void {
    const { cells, sets, scope } = this;
    for (const card of cards) if (card.keyword === 'node') this.readNodes(card);
    for (const card of cards) if (card.keyword === 'element') this.readElements(card);
    for (const card of cards) sets.read(card, scope);
    if (!placement) return;
    sets.instances.set(placement.parameters.get('name')?.toLowerCase() ?? '', scope);
    place(cells.coordinates.view().subarray(3 * this.firstVertex), placement);
  }

  private readNodes(card: Card): void {
    const system = card.parameters.get('system') ?? 'R';
    if (system.toUpperCase() !== 'R') throw fault(card, 'the rectangular system R', system);
    for (const row of rowsOf(card)) {
      const { fields } = row;
      // Three more fields may give a normal.
      if (fields.length > 4 && !fields.some((field) => field.includes('.'))) {
        const remedy = 'use decimal points, not decimal commas';
        throw fault(row, 'three coordinates', fields.slice(1).join(), remedy);
      }
      const number = wholeNumber(row, fields[0], 'the number of a node');
      if (!this.nodeNumbering.add(number)) throw fault(row, 'a new node number', fields[0]);
      for (let i = 1; i <= 3; i++) this.cells.coordinates.push(realNumber(row, fields[i]));
    }
  }

  private readElements(card: Card): void {
    const { scope, nodes } = this;
    const type = card.parameters.get('type')?.toLowerCase();
    if (!type) throw fault(card, 'the TYPE of the elements');
    const isSolid = SOLID.test(type);
    const nodeCount = Number((SOLID.exec(type) ?? SHELL.exec(type))?.[1] ?? 0);
    if (nodeCount === 0) return;
    const setName = card.parameters.get('elset');
    const set = setName ? this.sets.setNamed(scope, setName) : undefined;
    let open: Row | undefined;
    for (const row of rowsOf(card)) {
      if (!open) this.startElement(row);
      for (const field of open ? row.fields : row.fields.slice(1)) this.readNode(row, field);
      open ??= row;
      if (nodes.length > nodeCount) break;
      if (nodes.length < nodeCount) continue;
      const element = this.addElement(isSolid);
      scope.elements.push(element);
      set?.add(element);
      open = undefined;
    }
    if (open) throw fault(open, `an element of ${nodeCount} nodes`, open.fields.join());
  }

  private startElement(row: Row): void {
    const number = wholeNumber(row, row.fields[0], 'the number of an element');
    if (!this.scope.numbering.add(number)) throw fault(row, 'a new element number', `${number}`);
    this.scope.numbers.push(number);
    this.nodes.length = 0;
  }

  private readNode(row: Row, field: string): void {
    const index = this.nodeNumbering.indexOf(wholeNumber(row, field, 'the number of a node'));
    if (index < 0) throw fault(row, 'the number of a listed node', field);
    this.nodes.push(this.firstVertex + index);
  }

  private addElement(isSolid: boolean): number {
    const { cells, nodes } = this;
    if (!isSolid) {
      cells.addFace(nodes.data, nodes.length === 3 || nodes.length === 6 ? 3 : 4, 0);
      return 2 * cells.markers.length - 1;
    }
    if (nodes.length === 4 || nodes.length === 10) {
      cells.addTet(nodes, 0);
      return 2 * (cells.regions.length - 1);
    }
    cells.otherCells++;
    return OTHER_ELEMENT;
  }
}

/** An instance is shifted, and then turned by an angle in degrees about the line from a to b. */
function place(coordinates: Float64Array, placement: Card): void {
  const [shift, turn] = rowsOf(placement);
  if (!shift) return;
  const numbersOf = (row: Row, length: number): number[] =>
    Array.from({ length }, (_, i) => realNumber(row, row.fields[i]));
  const offset = numbersOf(shift, 3);
  for (let i = 0; i < coordinates.length; i++) coordinates[i] += offset[i % 3];
  if (turn) rotate(coordinates, numbersOf(turn, 7));
  if (!coordinates.every(Number.isFinite)) {
    throw fault(turn ?? shift, 'a finite shift, and an axis', (turn ?? shift).fields.join());
  }
}

/** Rodrigues' formula. */
function rotate(coordinates: Float64Array, [ax, ay, az, bx, by, bz, degrees]: number[]): void {
  if (degrees === 0) return;
  const length = Math.hypot(bx - ax, by - ay, bz - az);
  const [u, v, w] = [(bx - ax) / length, (by - ay) / length, (bz - az) / length];
  const angle = (degrees * Math.PI) / 180;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  for (let at = 0; at < coordinates.length; at += 3) {
    const [x, y, z] = [coordinates[at] - ax, coordinates[at + 1] - ay, coordinates[at + 2] - az];
    const along = (u * x + v * y + w * z) * (1 - cos);
    coordinates[at] = ax + x * cos + (v * z - w * y) * sin + u * along;
    coordinates[at + 1] = ay + y * cos + (w * x - u * z) * sin + v * along;
    coordinates[at + 2] = az + z * cos + (u * y - v * x) * sin + w * along;
  }
}
