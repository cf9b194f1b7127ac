import { Buckets } from '../../base/buckets.js';
import { DisjointSets } from '../../base/disjoint-sets.js';
import { boxOfPoints } from '../../geometry/box.js';
import { triangleNormal } from '../../geometry/triangle.js';
import type { BvhData } from '../../spatial/bvh.js';
import { linked } from '../edge-rings.js';
import { findShells } from '../shells.js';
import type { Body } from './body.js';
import { Cells } from './cells.js';
import type { Distinct } from './distinct.js';

/** Where a body is inside out, it holds a cell only if that has this share of its volume. */
const LEAST_INVERTED = 1e-3;

/** Cut triangles, and what is known of each copy. */
export interface Arrangement {
  distinct: Distinct;
  bvh: BvhData;
  bodies: Body[];
  bodyOf: Int32Array;
  /** 1 for a copy that gives way to the wall that it was bonded to. */
  yields: Uint8Array;
}

/** All the triangles between two cells. */
export interface Link {
  cells: [number, number];
  area: number;
  /** One of them, which faces the first cell. */
  triangle: number;
  /** The bodies that have a copy of every one. */
  bodies: number[];
  /** Whether sheets cover them all. */
  isSheet: boolean;
  /** The area that each body yields. */
  yielded: Map<number, number>;
}

/** The cells of an arrangement, the walls between them, and the bodies that hold each. */
export class CellGraph {
  readonly cells: Cells;
  readonly links: Link[] = [];
  readonly linksAt: Link[][];
  readonly holders: number[][];
  private readonly copies: Buckets;

  constructor(readonly arrangement: Arrangement) {
    const { distinct, bvh } = arrangement;
    const surface = linked(distinct);
    const bounds = boxOfPoints(surface.vertices);
    this.cells = new Cells({ ...surface, ...findShells(surface), bounds }, bvh);
    this.copies = new Buckets(surface.triangles.length / 3, distinct.indexOf);
    this.linksAt = this.cells.parents.map(() => []);
    this.findLinks();
    this.holders = this.windAround();
    this.addEnclosures();
  }

  copiesOf(t: number): number[] {
    const copies: number[] = [];
    for (let copy = this.copies.first[t]; copy >= 0; copy = this.copies.next[copy])
      copies.push(copy);
    return copies;
  }

  /** The sets of cells that the chosen links join. */
  joinedBy(joins: (link: Link) => boolean): DisjointSets {
    const sets = new DisjointSets(this.cells.count);
    for (const link of this.links) if (joins(link)) sets.unite(...link.cells);
    return sets;
  }

  private findLinks(): void {
    const { distinct, bodies, bodyOf, yields } = this.arrangement;
    const { cellOf, count } = this.cells;
    const known = new Map<number, Link>();
    const normal = new Float64Array(4);
    for (let t = 0; 2 * t < cellOf.length; t++) {
      const front = cellOf[2 * t];
      const back = cellOf[2 * t + 1];
      if (front === back) continue;
      const copies = this.copiesOf(t);
      const own = copies.map((copy) => bodyOf[copy]);
      const key = Math.min(front, back) * count + Math.max(front, back);
      if (!known.has(key)) known.set(key, this.addLink([front, back], t, own));
      const link = known.get(key)!;
      triangleNormal(distinct.vertices, distinct.triangles, t, normal);
      link.area += normal[3] / 2;
      const isAsBefore = link.bodies.length === 1 && link.bodies[0] === own[0];
      if (!isAsBefore) link.bodies = link.bodies.filter((body) => own.includes(body));
      link.isSheet &&= own.some((body) => bodies[body].kind === 'sheet');
      for (const copy of copies) {
        if (!yields[copy]) continue;
        link.yielded.set(bodyOf[copy], (link.yielded.get(bodyOf[copy]) ?? 0) + normal[3] / 2);
      }
    }
  }

  private addLink(cells: [number, number], triangle: number, bodies: number[]): Link {
    const link = { cells, area: 0, triangle, bodies, isSheet: true, yielded: new Map() };
    this.links.push(link);
    for (const cell of cells) this.linksAt[cell].push(link);
    return link;
  }

  /** Walks in from the outside, and counts how often each closed body winds round each cell. */
  private windAround(): number[][] {
    const { distinct, bodies, bodyOf } = this.arrangement;
    const windings = [new Map<number, number>()];
    const queue = [0];
    for (const cell of queue) {
      for (const { cells, triangle } of this.linksAt[cell]) {
        const beyond = cells[0] + cells[1] - cell;
        if (windings[beyond]) continue;
        const counts = (windings[beyond] = new Map(windings[cell]));
        for (const copy of this.copiesOf(triangle)) {
          const body = bodyOf[copy];
          if (bodies[body].kind !== 'closed') continue;
          const count =
            (counts.get(body) ?? 0) + (cell === cells[0] ? 1 : -1) * distinct.senses[copy];
          if (count === 0) counts.delete(body);
          else counts.set(body, count);
        }
        queue.push(beyond);
      }
    }
    return this.cells.volumes.map((volume, cell) =>
      [...(windings[cell] ?? [])]
        .filter(([body, count]) => count > 0 || volume > LEAST_INVERTED * bodies[body].volume)
        .map(([body]) => body),
    );
  }

  private addEnclosures(): void {
    this.arrangement.bodies.forEach(({ kind }, body) => {
      if (kind !== 'enclosure') return;
      const open = this.joinedBy(({ bodies }) => !bodies.includes(body));
      this.holders.forEach((holders, cell) => open.find(cell) > 0 && holders.push(body));
    });
  }
}
