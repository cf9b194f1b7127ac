import type { BandRules } from '../src/recover/band-refiner.js';
import type { BandJob } from '../src/recover/band.js';
import { cutAmongFaces, renumberFaces } from '../src/recover/face-list.js';
import type { Facets } from '../src/recover/gap/fill-block.js';
import { cutGap, joinGaps, type Gap, type GapBlock } from '../src/recover/gap/gap.js';
import type { Recovery } from '../src/recover/methods.js';
import type { Box } from '../src/geometry/box.js';
import type { KdCuts } from '../src/spatial/kd-cuts.js';
import { countOf, renumberAdded, type Block } from '../src/triangulation/block.js';
import { TETS_PER_BLOCK } from '../src/triangulation/split-block.js';
import type { BlockEntry } from './assembly.js';
import type { BandStore } from './band-store.js';
import { fillClusters, type Leftover } from './clusters.js';
import type { Coordinator } from './coordinator.js';
import { flagsOf, passOverTets, renumberBlock, runPass } from './pass.js';
import { mapAll } from './schedule.js';

/** The cells of the first round, their seams, and where the seams were cut. */
const MAX_FILL_ROUNDS = 4;
const REFINEMENT_ROUNDS = 5;

/** What a band's jobs are told. */
interface BandSetting extends Omit<Facets, 'fronts'>, Recovery {
  latticeUnit: number;
}

type Cell = GapBlock & { box: Box };

/** Meshes the space between the surface and the finished core. */
export class Band {
  /** The blocks that are to be refined as one. */
  parts: Block[][] = [];
  steinerPoints = 0;
  reprocessed = 0;
  /** The cells of the first round, one for each part, if the band was cut. */
  private homes: KdCuts | undefined;

  constructor(
    private readonly coordinator: Coordinator,
    private readonly samples: BandStore,
    private readonly setting: BandSetting,
  ) {}

  /** By one job, which also refines it if there are `rules`. */
  async fillWhole(gap: Gap, rules?: BandRules): Promise<void> {
    const job = { ...this.jobFor(), ...gap, rules };
    const { added, blocks, steinerPoints } = await this.coordinator.run('band', job);
    const first = this.samples.append(added);
    for (const block of blocks) renumberBlock(block, first);
    this.parts = blocks.map((block) => [block]);
    this.steinerPoints = steinerPoints;
  }

  /** In blocks of about `most` faces, and then by clusters where triangles are still missing. */
  async fillInBlocks(gap: Gap, fronts: Int32Array, most: number): Promise<void> {
    const { samples } = this;
    const homes = cutAmongFaces(samples.store.points, gap.faces, most);
    const leftover = await this.fillCells(gap, fronts, homes, most);
    const setting = { ...this.setting, fronts };
    const { steinerPoints, jobs } = await fillClusters(
      this.coordinator,
      samples,
      setting,
      leftover,
    );
    this.steinerPoints += steinerPoints;
    this.reprocessed += jobs;
    this.homes = homes;
    await this.bringHome(leftover.entries);
  }

  /** Its tets, in compact blocks of a size for one job. */
  async blocks(): Promise<Block[]> {
    const { coordinator, samples } = this;
    const lists = await mapAll(coordinator, this.parts, async (blocks) => {
      if (blocks.length === 1 && countOf(blocks[0]) <= TETS_PER_BLOCK) return blocks;
      return (await coordinator.run('regroup', { points: samples.store.points, blocks })).blocks;
    });
    return lists.flat().filter((block) => countOf(block) > 0);
  }

  /** `isInner` flags the facets with tets on both sides, and `isOnCore` the core's outer samples. */
  async refine(rules: BandRules, isOnCore: Uint8Array, isInner?: Uint8Array): Promise<void> {
    const { coordinator, samples } = this;
    const { entries, reprocessed } = await passOverTets(coordinator, samples.store, {
      parts: this.parts,
      others: [],
      rounds: REFINEMENT_ROUNDS,
      async work(blocks, isDeferred) {
        const job = { samples: samples.arrays(), blocks, rules, isInner, isOnCore, isDeferred };
        const result = await coordinator.run('refineBand', job);
        const first = samples.append(result.added);
        renumberBlock(result.block, first);
        renumberAdded(result.deferred, first);
        return { blocks: [result.block], deferred: result.deferred };
      },
    });
    this.reprocessed += reprocessed;
    await this.bringHome(entries);
  }

  /** The later rounds' tets join the first round's, so that the next pass has no more rims. */
  private async bringHome(entries: BlockEntry[]): Promise<void> {
    const { homes } = this;
    const blocks = entries.map(({ block }) => block);
    const later = homes ? blocks.splice(homes.boxes.length) : [];
    this.parts = blocks.map((block) => [block]);
    if (!homes || later.length === 0) return;
    const job = { points: this.samples.store.points, blocks: later, homes };
    const dealt = await this.coordinator.run('deal', job);
    dealt.blocks.forEach((block, cell) => this.parts[cell].push(block));
  }

  private jobFor(): Omit<BandJob, keyof Gap> {
    return { ...this.setting, samples: this.samples.arrays() };
  }

  /** The first entries are the blocks of the `homes`, in order. */
  private async fillCells(
    gap: Gap,
    fronts: Int32Array,
    homes: KdCuts,
    most: number,
  ): Promise<Leftover> {
    const { coordinator, samples } = this;
    const { store } = samples;
    const entries: BlockEntry[] = [];
    const locked: Int32Array[] = [];
    let locks: Uint8Array | undefined;
    let left = gap;
    const cut = (cuts: KdCuts): Cell[] => {
      const { blocks, seams } = cutGap(store.points, left, cuts);
      left = seams;
      return blocks.map((block, cell) => ({ ...block, box: cuts.boxes[cell] }));
    };
    this.reprocessed += await runPass(coordinator, cut(homes), {
      work: async (cell) => {
        const result = await coordinator.run('fill', { ...this.jobFor(), ...cell, fronts, locks });
        const first = samples.append(result.added);
        if (result.added.kinds.length === 0) return result;
        renumberBlock(result.block, first);
        renumberFaces(result.gap.faces, first);
        renumberAdded(result.locked, first);
        return result;
      },
      recut: (results, round) => {
        for (const result of results) {
          entries.push({ block: result.block });
          locked.push(result.locked);
          this.steinerPoints += result.added.kinds.length;
        }
        left = joinGaps([left, ...results.map((result) => result.gap)]);
        if (results.length === 1 || left.faces.length === 0 || round + 1 === MAX_FILL_ROUNDS)
          return [];
        locks = flagsOf(store, locked);
        // Seams are thin, so that cutting them defers little, and they are worth smaller blocks.
        return cut(cutAmongFaces(store.points, left.faces, most / 2));
      },
    });
    return { entries, gap: left, locks: flagsOf(store, locked) };
  }
}
