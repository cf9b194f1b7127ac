import { resized, sharedCopy } from '../base/arrays.js';

/** Finished tets, without adjacency. A mesh is a list of blocks over one store of samples. */
export interface Block {
  /** Four sample ids for each tet. */
  tets: Int32Array;
  regions: Uint16Array;
  /** Whether all tets are congruent copies from one level of the lattice. */
  stamped: boolean;
  /** For each face that lies on a surface: its corner (4·tet + i), and the patch. */
  constraints?: Int32Array;
  /** The number of tets, where `tets` and `regions` are costly to ask for. */
  count?: number;
}

export function countOf(block: Block): number {
  return block.count ?? block.regions.length;
}

/** A copy of the same class, which does not ask for the tets. */
export function withConstraints(block: Block, constraints: Int32Array): Block {
  return Object.assign(Object.create(Object.getPrototypeOf(block)), block, { constraints });
}

/** Collects a block. It is reused from job to job, so that its arrays grow only once. */
export class TetList {
  count = 0;
  tets: Int32Array;
  regions: Uint16Array;

  constructor(capacity = 1024) {
    this.tets = new Int32Array(4 * capacity);
    this.regions = new Uint16Array(capacity);
  }

  /** Adds places for the caller to fill, and returns the first. */
  extend(count: number): number {
    if (this.count + count > this.regions.length) {
      this.tets = resized(this.tets, 8 * (this.count + count));
      this.regions = resized(this.regions, 2 * (this.count + count));
    }
    this.count += count;
    return this.count - count;
  }

  add(a: number, b: number, c: number, d: number, region: number): void {
    const tet = this.extend(1);
    const tets = this.tets;
    tets[4 * tet] = a;
    tets[4 * tet + 1] = b;
    tets[4 * tet + 2] = c;
    tets[4 * tet + 3] = d;
    this.regions[tet] = region;
  }

  addKept({ tets, regions }: Block, isKept: (tet: number) => boolean): this {
    for (let tet = 0, at = 0; tet < regions.length; tet++, at += 4) {
      if (isKept(tet)) this.add(tets[at], tets[at + 1], tets[at + 2], tets[at + 3], regions[tet]);
    }
    return this;
  }

  /** Valid until the list next changes. */
  view(stamped: boolean): Block {
    const { tets, regions, count } = this;
    return { tets: tets.subarray(0, 4 * count), regions: regions.subarray(0, count), stamped };
  }

  /** Hands the tets over, on shared buffers, and empties the list. */
  take(stamped: boolean): Block {
    const count = this.count;
    this.count = 0;
    return {
      tets: sharedCopy(this.tets, 4 * count),
      regions: sharedCopy(this.regions, count),
      stamped,
    };
  }
}

/** Gives the n-th added sample, written ~n, its id. In place, and safe to repeat. */
export function renumberAdded(tets: Int32Array, firstAdded: number): void {
  for (let i = 0; i < tets.length; i++) {
    const id = tets[i];
    const isNew = id >> 31;
    tets[i] = (id ^ isNew) + (firstAdded & isNew);
  }
}
