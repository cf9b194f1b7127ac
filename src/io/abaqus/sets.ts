import { neighbouringTets } from '../../triangulation/neighbours.js';
import type { Cells } from '../elements/cells.js';
import { listNames } from '../elements/omissions.js';
import { type Card, rowsOf } from './cards.js';
import { type NamedSet, type Scope, Scopes, withDistinctNames } from './scopes.js';
import { WEDGE_FACES } from './wedges.js';

/** The corners of the faces S1 to S4 of a tet, anticlockwise from outside. */
const SIDES = new Map([
  ['s1', [0, 2, 1]],
  ['s2', [0, 1, 3]],
  ['s3', [1, 2, 3]],
  ['s4', [2, 0, 3]],
]);
/** Gmsh puts each entity in a set of its own, besides the user's groups. */
const ENTITY_SET = /^(volume|surface|line)\d+$/i;
const NUMBERED_NAME = /^(?:region|boundary)_([1-9]\d{0,8})$/i;

/** Of the groups that hold an element, the one of the highest rank labels it. */
const enum Rank {
  Internal,
  Instance,
  Entity,
  Set,
  SectionOrSurface,
}

interface Group {
  name: string;
  instance: string;
  members: number[];
  rank: Rank;
}

/**
 * Turns element sets into regions, and surfaces and sets of shells into markers. An element is
 * 2·tet or 2·face + 1.
 */
export class ElementSets {
  readonly scopes = new Scopes();
  private readonly withSection = new Set<NamedSet | undefined>();
  private readonly surfaces: Group[] = [];
  private neighbours: Int32Array | undefined;

  constructor(private readonly cells: Cells) {}

  /** Call it once all elements are there. */
  read(card: Card, scope: Scope): void {
    const setName = card.parameters.get('elset') ?? '';
    if (card.keyword === 'elset') this.scopes.readSet(card, scope, scope.setNamed(setName));
    if (card.keyword === 'surface') this.readSurface(card, scope);
    if (card.keyword === 'solidsection') {
      this.withSection.add(scope.sets.get(setName.toLowerCase()));
    }
  }

  label(): void {
    const { cells, scopes } = this;
    const groupsOf = (parity: number): Group[] =>
      scopes.sets.map((set) => ({
        ...set,
        members: membersOf(set.members, parity),
        rank: this.rankOf(set),
      }));
    const instances = scopes.all
      .filter(({ instance }) => instance)
      .map(({ instance: name, items }) => {
        return { name, instance: '', members: membersOf(items.view(), 0), rank: Rank.Instance };
      });
    const regions = [...groupsOf(0), ...instances];
    for (const name of applyGroups(regions, cells.regions.view(), cells.regionNames)) {
      cells.omissions.add('overlapping element sets', name);
    }
    const markers = [...groupsOf(1), ...this.surfaces];
    const overlapping = applyGroups(markers, cells.markers.view(), cells.markerNames);
    if (overlapping.length > 0) {
      cells.notes.push(`has sets of faces that lose some to others: ${listNames(overlapping)}`);
    }
  }

  private rankOf(set: NamedSet): Rank {
    if (this.withSection.has(set)) return Rank.SectionOrSurface;
    // Abaqus starts the names of its internal sets with an underscore.
    if (set.name.startsWith('_')) return Rank.Internal;
    return ENTITY_SET.test(set.name) ? Rank.Entity : Rank.Set;
  }

  private readSurface(card: Card, scope: Scope): void {
    const { cells } = this;
    const { parameters } = card;
    const name = parameters.get('name') ?? '';
    const isListed = !parameters.has('combine') && !parameters.has('crop');
    if (!isListed || (parameters.get('type') ?? 'element').toLowerCase() !== 'element') {
      cells.notes.push(
        `has the *SURFACE ${listNames([name])}, which lists no faces and is left out`,
      );
      return;
    }
    const members: number[] = [];
    for (const { fields } of rowsOf(card)) {
      for (const element of this.scopes.itemsOf(fields[0], scope)) {
        if (element % 2 === 1) {
          members.push(element >> 1);
          continue;
        }
        const solid = cells.solids.get(element >> 1);
        const face = solid && WEDGE_FACES[solid.kind][Number(fields[1]?.slice(1)) - 1];
        if (face) {
          members.push(cells.markers.length);
          cells.addFace(
            face.map((place) => solid.nodes[place]),
            face.length,
            0,
          );
        }
        if (solid) continue;
        for (const side of this.sidesOf(element >> 1, fields[1])) {
          members.push(cells.markers.length);
          const corners = side.map((corner) => cells.tets.data[2 * element + corner]);
          cells.addFace(corners, 3, 0);
        }
      }
    }
    this.surfaces.push({ name, instance: scope.instance, members, rank: Rank.SectionOrSurface });
  }

  /** Without a label, the free faces are meant. */
  private sidesOf(tet: number, label: string | undefined): number[][] {
    if (label)
      return [...SIDES].flatMap(([name, side]) => (name === label.toLowerCase() ? [side] : []));
    const { tets, vertexCount } = this.cells;
    const neighbours = (this.neighbours ??= neighbouringTets(tets.view(), vertexCount));
    return [...SIDES.values()].filter(([a, b, c]) => neighbours[4 * tet + (a ^ b ^ c)] < 0);
  }
}

function membersOf(elements: Iterable<number>, parity: number): number[] {
  return [...elements].filter((element) => element % 2 === parity).map((element) => element >> 1);
}

/**
 * Among groups of one rank the smallest wins. Returns the names of the user's groups that lose
 * members to others.
 */
function applyGroups(given: Group[], labels: Int32Array, names: Map<number, string>): string[] {
  const groups = withDistinctNames(given.filter(({ members }) => members.length > 0));
  const owners = new Array<string | undefined>(labels.length);
  const byStrength = groups.toSorted(
    (a, b) => a.rank - b.rank || b.members.length - a.members.length,
  );
  for (const { name, members } of byStrength) for (const member of members) owners[member] = name;

  const winners = new Set(owners);
  const used = new Set(groups.map(({ name }) => name).filter((name) => winners.has(name)));
  const numberOf = numberNames([...used]);
  for (const [name, number] of numberOf) names.set(number, name);
  owners.forEach((name, member) => (labels[member] = numberOf.get(name!)!));
  return groups
    .filter(
      ({ name, rank, members }) => rank >= Rank.Set && members.some((m) => owners[m] !== name),
    )
    .map(({ name }) => name);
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
