import { IntList } from '../../base/arrays.js';
import { type Cells, Numbering } from '../elements/cells.js';
import { type Card, fault, type Row, rowsOf, wholeNumber } from './cards.js';

/** The corners of the faces S1 to S4 of a tet, anticlockwise from outside. */
const SIDES = new Map([
  ['s1', [0, 2, 1]],
  ['s2', [0, 1, 3]],
  ['s3', [1, 2, 3]],
  ['s4', [2, 0, 3]],
]);
/** Gmsh puts each entity in a set of its own, besides the user's groups. */
const ENTITY_SET = /^(volume|surface)\d+$/i;
const NUMBERED_NAME = /^(?:region|boundary)_([1-9]\d{0,8})$/i;

/** An element is 2·tet, 2·face + 1, or this. */
export const OTHER_ELEMENT = -1;

/** The model, or one instance of a part. Each numbers its own nodes and elements. */
export class Scope {
  readonly numbering = new Numbering();
  readonly numbers: number[] = [];
  readonly elements = new IntList();
  /** By name in lower case. */
  readonly sets = new Map<string, Set<number>>();
}

interface Group {
  name: string;
  members: number[];
  /** Of the groups that hold an element, the one of the highest rank labels it. */
  rank: number;
}

/** Turns element sets into regions, and surfaces and sets of shells into markers. */
export class ElementSets {
  /** By name in lower case. */
  readonly instances = new Map<string, Scope>();
  private readonly names = new Map<Set<number>, string>();
  private readonly withSection = new Set<Set<number> | undefined>();
  private readonly surfaces: Group[] = [];

  constructor(private readonly cells: Cells) {}

  setNamed(scope: Scope, name: string): Set<number> {
    const set = scope.sets.get(name.toLowerCase()) ?? new Set();
    scope.sets.set(name.toLowerCase(), set);
    if (!this.names.has(set)) this.names.set(set, name);
    return set;
  }

  read(card: Card, scope: Scope): void {
    const setName = card.parameters.get('elset') ?? '';
    if (card.keyword === 'elset') this.readSet(card, scope, this.setNamed(scope, setName));
    if (card.keyword === 'surface') this.readSurface(card, scope);
    if (card.keyword === 'solidsection')
      this.withSection.add(scope.sets.get(setName.toLowerCase()));
  }

  label(): void {
    const { cells } = this;
    const groupsOf = (parity: number): Group[] =>
      [...this.names].map(([set, name]) => ({
        name,
        members: [...set].filter((element) => element % 2 === parity).map((item) => item >> 1),
        rank: this.rankOf(set, name),
      }));
    applyGroups(groupsOf(0), cells.regions.view(), cells.regionNames);
    applyGroups([...groupsOf(1), ...this.surfaces], cells.markers.view(), cells.markerNames);
  }

  private rankOf(set: Set<number>, name: string): number {
    if (this.withSection.has(set)) return 2;
    // Abaqus starts the names of its internal sets with an underscore.
    if (name.startsWith('_')) return -1;
    return ENTITY_SET.test(name) ? 0 : 1;
  }

  private readSet(card: Card, home: Scope, set: Set<number>): void {
    const scope = this.instances.get(card.parameters.get('instance')?.toLowerCase() ?? '') ?? home;
    for (const row of rowsOf(card)) {
      const elements = card.parameters.has('generate')
        ? generated(row, scope)
        : [...new Set(row.fields)].flatMap((field) => this.elementsOf(field, scope));
      for (const element of elements) set.add(element);
    }
  }

  private readSurface(card: Card, scope: Scope): void {
    const { cells } = this;
    if ((card.parameters.get('type') ?? 'element').toLowerCase() !== 'element') return;
    const members: number[] = [];
    for (const { fields } of rowsOf(card)) {
      const side = SIDES.get(fields[1]?.toLowerCase());
      for (const element of this.elementsOf(fields[0], scope)) {
        if (element % 2 === 1) members.push(element >> 1);
        if (element % 2 !== 0 || !side) continue;
        members.push(cells.markers.length);
        const corners = side.map((corner) => cells.tets.data[2 * element + corner]);
        cells.addFace(corners, 3, 0);
      }
    }
    this.surfaces.push({ name: card.parameters.get('name') ?? '', members, rank: 2 });
  }

  /** A number or a set, perhaps after an instance's name and a dot. Solvers pass over unknown ones. */
  private elementsOf(field: string, home: Scope): number[] {
    const key = field.toLowerCase();
    const dot = home.sets.has(key) ? -1 : key.indexOf('.');
    const scope = dot < 0 ? home : this.instances.get(key.slice(0, dot));
    const name = key.slice(dot + 1);
    if (!scope || !/^\d+$/.test(name)) return [...(scope?.sets.get(name) ?? [])];
    const index = scope.numbering.indexOf(Number(name));
    return index < 0 ? [] : [scope.elements.data[index]];
  }
}

/** The elements from a first to a last number. The work is bounded by the elements there are. */
function generated(row: Row, { numbering, numbers, elements }: Scope): number[] {
  const [first, last, step] = [row.fields[0], row.fields[1], row.fields[2] ?? '1'].map((field) =>
    wholeNumber(row, field, 'a first element, a last and a step'),
  );
  if (step === 0) throw fault(row, 'a step above zero', '0');
  const length = Math.floor((last - first) / step) + 1;
  const wanted =
    length > numbers.length
      ? numbers.filter((number) => number >= first && number <= last && !((number - first) % step))
      : Array.from({ length }, (_, i) => first + i * step);
  const indices = wanted.map((number) => numbering.indexOf(number));
  return indices.filter((index) => index >= 0).map((index) => elements.data[index]);
}

/** Among groups of one rank the smallest wins. Groups of one name share a number. */
function applyGroups(groups: Group[], labels: Int32Array, names: Map<number, string>): void {
  const owners = new Array<Group | undefined>(labels.length);
  const byStrength = groups.toSorted(
    (a, b) => a.rank - b.rank || b.members.length - a.members.length,
  );
  for (const group of byStrength) for (const member of group.members) owners[member] = group;

  const winners = new Set(owners);
  const used = new Set(groups.filter((group) => winners.has(group)).map(({ name }) => name));
  const numberOf = numberNames([...used]);
  for (const [name, number] of numberOf) names.set(number, name);
  owners.forEach((group, member) => (labels[member] = numberOf.get(group!.name)!));
}

/** A name such as region_5 keeps its number, and the others take the free ones in order. */
function numberNames(names: string[]): Map<string, number> {
  const stated = names.map((name) => Number(NUMBERED_NAME.exec(name)?.[1] ?? 0));
  const taken = new Set(stated);
  let next = 0;
  const nextFree = (): number => {
    do next++;
    while (taken.has(next));
    return next;
  };
  return new Map(names.map((name, i) => [name, stated[i] || nextFree()]));
}
