// The numbers and sets of nodes and of elements, which each instance of a part has for itself.
import { IntList } from '../../base/arrays.js';
import { Numbering } from '../elements/cells.js';
import { type Card, fault, type Row, rowsOf, wholeNumber } from './cards.js';

export interface NamedSet {
  name: string;
  /** Empty outside all parts. */
  instance: string;
  members: Set<number>;
}

/** The nodes, or the elements, of the model or of one instance. */
export class Scope {
  private readonly numbering = new Numbering();
  private readonly numbers: number[] = [];
  readonly items = new IntList();
  /** By name in lower case. */
  readonly sets = new Map<string, NamedSet>();

  constructor(readonly instance: string) {}

  /** False if the number is taken. */
  add(number: number, item: number): boolean {
    if (!this.numbering.add(number)) return false;
    this.numbers.push(number);
    this.items.push(item);
    return true;
  }

  itemOf(number: number): number | undefined {
    const index = this.numbering.indexOf(number);
    return index < 0 ? undefined : this.items.data[index];
  }

  setNamed(name: string): NamedSet {
    const { instance, sets } = this;
    const set = sets.get(name.toLowerCase()) ?? { name, instance, members: new Set() };
    sets.set(name.toLowerCase(), set);
    return set;
  }

  /** The items from a first to a last number. The work is bounded by the items there are. */
  generated(row: Row): number[] {
    const { numbers } = this;
    const [first, last, step] = [row.fields[0], row.fields[1], row.fields[2] ?? '1'].map((field) =>
      wholeNumber(row, field, 'a first number, a last and a step'),
    );
    if (step === 0) throw fault(row, 'a step above zero', '0');
    const length = Math.floor((last - first) / step) + 1;
    const wanted =
      length > numbers.length
        ? numbers.filter((n) => n >= first && n <= last && (n - first) % step === 0)
        : Array.from({ length }, (_, i) => first + i * step);
    return wanted.flatMap((number) => this.itemOf(number) ?? []);
  }
}

/** All scopes of one kind, so that one may refer to another. */
export class Scopes {
  /** By the instance's name in lower case. */
  private readonly byName = new Map<string, Scope>();
  readonly all: Scope[] = [];

  open(instance: string): Scope {
    const scope = new Scope(instance);
    this.all.push(scope);
    if (instance) this.byName.set(instance.toLowerCase(), scope);
    return scope;
  }

  get sets(): NamedSet[] {
    return this.all.flatMap(({ sets }) => [...sets.values()]);
  }

  /** Adds what an *ELSET or *NSET card lists. */
  readSet(card: Card, home: Scope, { members }: NamedSet): void {
    const scope = this.scopeOf(card, home);
    for (const row of rowsOf(card)) {
      const items = card.parameters.has('generate')
        ? scope.generated(row)
        : [...new Set(row.fields)].flatMap((field) => this.itemsOf(field, scope));
      for (const item of items) members.add(item);
    }
  }

  scopeOf(card: Card, home: Scope): Scope {
    return this.byName.get(card.parameters.get('instance')?.toLowerCase() ?? '') ?? home;
  }

  /** A number or a set, perhaps after an instance's name and a dot. Solvers pass over unknown ones. */
  itemsOf(field: string, home: Scope): number[] {
    const key = field.toLowerCase();
    const dot = home.sets.has(key) ? -1 : key.lastIndexOf('.');
    const scope = dot < 0 ? home : this.byName.get(key.slice(0, dot));
    const name = key.slice(dot + 1);
    if (!/^\d+$/.test(name)) return [...(scope?.sets.get(name)?.members ?? [])];
    const item = scope?.itemOf(Number(name));
    return item === undefined ? [] : [item];
  }
}

/** A name that several instances use gets each one's name in front, as in Abaqus: "Bolt-1.Set-1". */
export function withDistinctNames<T extends Omit<NamedSet, 'members'>>(sets: T[]): T[] {
  const users = new Map<string, Set<string>>();
  for (const { name, instance } of sets) {
    users.set(name.toLowerCase(), (users.get(name.toLowerCase()) ?? new Set()).add(instance));
  }
  return sets.map((set) =>
    set.instance && users.get(set.name.toLowerCase())!.size > 1
      ? { ...set, name: `${set.instance}.${set.name}` }
      : set,
  );
}
