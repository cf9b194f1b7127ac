import { IntList } from '../src/base/arrays.js';
import type { Box } from '../src/geometry/box.js';
import { countOf, TetList, type Block } from '../src/triangulation/block.js';
import { Assembly, type AuditedBlock, type BlockEntry } from './assembly.js';
import { BoxIndex } from './box-index.js';
import type { Coordinator } from './coordinator.js';
import { flagsOf, hasFlagged } from './pass.js';
import type { SampleStore } from './sample-store.js';
import { mapBrief } from './schedule.js';

interface Entry extends BlockEntry {
  order: number;
  firstAdded: number;
  replaced: Box[];
}

/** Holds the jobs' provisional tets, and replaces them where a leaf is reprocessed. */
export class Stitcher {
  private readonly entries: Entry[] = [];
  private readonly index: BoxIndex<Entry>;

  constructor(
    private readonly coordinator: Coordinator,
    private readonly store: SampleStore,
    extent: Box,
  ) {
    this.index = new BoxIndex(extent);
  }

  /** Gives up the tets with a centre in the zone, for a job that is about to emit them anew. */
  release(zone: Box): void {
    for (const entry of this.index.overlapping(zone)) entry.replaced.push(zone);
  }

  add(made: BlockEntry, zone: Box, order: number, firstAdded: number): void {
    const entry = { ...made, order, firstAdded, replaced: [] };
    this.entries.push(entry);
    this.index.add(zone, entry);
  }

  async stitch(): Promise<Assembly> {
    const { coordinator, store, entries } = this;
    const stale = entries.filter(({ audit, replaced }) => !audit || replaced.length > 0);
    await mapBrief(coordinator, stale, async (entry) => {
      const { block, firstAdded, replaced } = entry;
      const job = { samples: store.arrays(), block, firstAdded, replaced };
      Object.assign(entry, await coordinator.run('stitch', job), { replaced: [] });
    });
    const filled = entries.filter(({ block }) => countOf(block) > 0);
    return new Assembly(store, filled.sort((a, b) => a.order - b.order) as AuditedBlock[]);
  }

  /** Drops the given tets. Their vertices may then lie on the boundary, and are marked so. */
  drop(dropped: Map<Block, Set<number>>): void {
    const kept = new TetList();
    const bared = new IntList();
    for (const entry of this.entries) {
      const gone = dropped.get(entry.block);
      if (!gone) continue;
      const { block } = entry;
      const ids = [...gone].flatMap((tet) => [...block.tets.subarray(4 * tet, 4 * tet + 4)]);
      for (const id of ids) bared.push(id);
      entry.block = kept.addKept(block, (tet) => !gone.has(tet)).take(block.stamped);
    }
    this.putOnSurface(bared.view());
  }

  /** The blocks that have these samples must then be audited again. */
  putOnSurface(ids: Int32Array): void {
    for (const id of ids) this.store.putOnSurface(id);
    const flags = flagsOf(this.store, [ids]);
    for (const entry of this.entries) {
      const { block, audit } = entry;
      if (!block.stamped && audit && hasFlagged(audit.vertices, flags)) entry.audit = undefined;
    }
  }
}
