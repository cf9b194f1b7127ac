// Gives each cell to one body, or to none.
import { groupBy } from '../../base/arrays.js';
import type { CellGraph, Link } from './cell-graph.js';

/** Volumes that differ by a smaller share are equal. */
const TIE = 0.004;
/** Cells with this share of a body's volume are that body, however thin. */
const BULK = 0.25;
/** A body yields no cell that is more than this share of it. */
const MOST_YIELDED = 0.9;
/** A wall sinks by up to the width of the gap, on top of any overlap as wide. */
const DEEPEST_BOND = 2.5;

export const NO_OWNER = -1;

export interface OwnerSettings {
  /** Specks thinner than this go to a neighbour. */
  speck: number;
  /** The same for the cells of one enclosure, which may be thin on purpose. */
  touch: number;
  /** How far walls were bonded. */
  bond: number;
}

export class Owners {
  readonly of: number[];
  private readonly bodyVolumes: number[];
  private readonly partVolumes = new Map<number, number>();
  /** For each cell, the bodies that are solid there. */
  private readonly solids: number[][];

  constructor(
    private readonly graph: CellGraph,
    private readonly settings: OwnerSettings,
  ) {
    const { bodies } = graph.arrangement;
    const { volumes } = graph.cells;
    this.solids = graph.holders.map((holders) =>
      holders.filter(
        (body) =>
          bodies[body].hollows.length === 0 &&
          !holders.some((cavity) => bodies[cavity].hollows.includes(body)),
      ),
    );
    this.bodyVolumes = bodies.map(() => 0);
    graph.holders.forEach((holders, cell) => {
      for (const body of holders) this.bodyVolumes[body] += volumes[cell];
      for (const part of this.partsAt(cell)) {
        this.partVolumes.set(part, (this.partVolumes.get(part) ?? 0) + volumes[cell]);
      }
    });
    this.of = this.solids.map((_, cell) => this.winnerAt(cell));
  }

  private partsAt(cell: number): Set<number> {
    return new Set(this.solids[cell].map((body) => this.graph.arrangement.bodies[body].part));
  }

  private winnerAt(cell: number): number {
    const solids = this.solids[cell];
    const yielder = solids.length > 1 ? this.yielderAt(cell) : NO_OWNER;
    const rivals = solids.filter((body) => body !== yielder);
    if (rivals.length === 0) return NO_OWNER;
    return rivals.reduce((best, body) => (this.prevails(body, best) ? body : best));
  }

  /** The body whose sunken wall made the cell, if it is such a thin overlap. */
  private yielderAt(cell: number): number {
    const links = this.graph.linksAt[cell];
    const volume = this.graph.cells.volumes[cell];
    if (thicknessOf(volume, links) > DEEPEST_BOND * this.settings.bond) return NO_OWNER;
    let yielder = NO_OWNER;
    let most = 0;
    for (const body of this.solids[cell]) {
      const area = links.reduce((sum, { yielded }) => sum + (yielded.get(body) ?? 0), 0);
      if (area <= most || volume > MOST_YIELDED * this.bodyVolumes[body]) continue;
      yielder = body;
      most = area;
    }
    return yielder;
  }

  /** The smaller part wins; of equal ones, the inner or else the later. Within a part, likewise. */
  private prevails(body: number, other: number): boolean {
    const { bodies } = this.graph.arrangement;
    const [part, rival] = [bodies[body].part, bodies[other].part];
    const volumes =
      part === rival
        ? [this.bodyVolumes[body], this.bodyVolumes[other]]
        : [this.partVolumes.get(part)!, this.partVolumes.get(rival)!];
    if (Math.abs(volumes[0] - volumes[1]) > TIE * volumes[1]) return volumes[0] < volumes[1];
    if (part === rival) return body > other;
    const isInner = this.liesWithin(part, rival);
    return isInner === this.liesWithin(rival, part) ? part > rival : isInner;
  }

  private readonly inclusions = new Map<string, boolean>();

  private liesWithin(part: number, other: number): boolean {
    const key = `${part} ${other}`;
    if (!this.inclusions.has(key)) {
      const { bodies } = this.graph.arrangement;
      const has = (solids: number[], wanted: number): boolean =>
        solids.some((body) => bodies[body].part === wanted);
      const isWithin = this.solids.every((solids) => !has(solids, part) || has(solids, other));
      this.inclusions.set(key, isWithin);
    }
    return this.inclusions.get(key)!;
  }

  /**
   * Gives each thin speck to the neighbour that it touches most. `regions` has a number for each
   * cell, 0 for the void, and follows suit.
   */
  absorbSpecks(regions: number[]): void {
    const { graph, of } = this;
    const { volumes } = graph.cells;
    const sets = graph.joinedBy(({ cells: [a, b] }) => regions[a] === regions[b]);
    const groups = groupBy(regions.keys(), (cell) => sets.find(cell));
    const specks = new Map<number, { cells: number[]; rim: Link[] }>();
    for (const [root, cells] of groups) {
      const isRim = ({ cells: [a, b] }: Link): boolean => sets.find(a) !== sets.find(b);
      const rim = cells.flatMap((cell) => graph.linksAt[cell].filter(isRim));
      const volume = cells.reduce((sum, cell) => sum + volumes[cell], 0);
      if (root > 0 && this.isSpeck(cells, volume, rim)) specks.set(root, { cells, rim });
    }
    // A speck among specks waits until one of them has been absorbed.
    for (let waiting = Infinity; specks.size < waiting;) {
      waiting = specks.size;
      for (const [root, { cells, rim }] of specks) {
        const beyond = ({ cells: [a, b] }: Link): number => (sets.find(a) === root ? b : a);
        const settled = rim.filter((link) => !specks.has(sets.find(beyond(link))));
        if (settled.length === 0) continue;
        const byRegion = [...groupBy(settled, (link) => regions[beyond(link)]).values()];
        const host = beyond(byRegion.reduce((a, b) => (areaOf(b) > areaOf(a) ? b : a))[0]);
        for (const cell of cells) [of[cell], regions[cell]] = [of[host], regions[host]];
        specks.delete(root);
      }
    }
  }

  private isSpeck(cells: number[], volume: number, rim: Link[]): boolean {
    const { arrangement, holders } = this.graph;
    const thickness = thicknessOf(volume, rim);
    if (thickness >= this.settings.speck) return false;
    return !cells.some((cell) => {
      const owner = this.of[cell];
      if (arrangement.bodies[owner]?.kind === 'enclosure' && thickness > this.settings.touch) {
        return holders[cell].length === 1;
      }
      const given = owner === NO_OWNER ? holders[cell] : [owner];
      return given.some((body) => volume > BULK * this.bodyVolumes[body]);
    });
  }
}

function areaOf(links: Link[]): number {
  return links.reduce((sum, { area }) => sum + area, 0);
}

function thicknessOf(volume: number, rim: Link[]): number {
  return (2 * volume) / areaOf(rim);
}
