import { sharedCopy } from '../src/base/arrays.js';
import { MeshingError } from '../src/base/errors.js';
import type { BandRules } from '../src/recover/band-refiner.js';
import type { BandJob, Recovery } from '../src/recover/band.js';
import {
  cutAmongFaces,
  faceCountOf,
  flagCorners,
  renumberFaces,
} from '../src/recover/face-list.js';
import { Runaway, runawayPoints } from '../src/recover/failure.js';
import { clustersOf } from '../src/recover/gap/clusters.js';
import type { Facets } from '../src/recover/gap/fill-block.js';
import { cutGap, joinGaps, type Gap, type GapBlock } from '../src/recover/gap/gap.js';
import { reopen } from '../src/recover/gap/reopen.js';
import type { Box } from '../src/geometry/box.js';
import type { KdCuts } from '../src/spatial/kd-cuts.js';
import { countOf, renumberAdded, type Block } from '../src/triangulation/block.js';
import { TETS_PER_BLOCK } from '../src/triangulation/split-block.js';
import type { BlockEntry } from './assembly.js';
import type { BandStore } from './band-store.js';
import type { Coordinator } from './coordinator.js';
import { flagsOf, passOverTets, renumberBlock, runPass, takeTetsAt } from './pass.js';
import { mapAll } from './schedule.js';

/** The cells of the first round, their seams, and where the seams were cut. */
const MAX_FILL_ROUNDS = 4;
/** The rings of tets that a cluster takes in, each time that it has too little room. */
const GROWTH_RINGS = [1, 2, 4, 8];
/** Small clusters share a job, up to so many faces. */
const CLUSTER_FACES_PER_JOB = 2000;
const REFINEMENT_ROUNDS = 5;

/** What a band's jobs are told. */
interface BandSetting extends Omit<Facets, 'fronts'> {
  latticeUnit: number;
  recovery: Recovery;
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
  async fillInBlocks(gap: Gap, fronts: Uint16Array, most: number): Promise<void> {
    const { samples } = this;
    const facets = { ...this.setting, fronts };
    const homes = cutAmongFaces(samples.store.points, gap.faces, most);
    const { entries, left, locked } = await this.fillCells(gap, facets, homes, most);
    await this.fillClusters(left, facets, entries, locked);
    this.homes = homes;
    await this.bringHome(entries);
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
    const { recovery, facetAxes, regionMasks, latticeUnit } = this.setting;
    return { ...recovery, facetAxes, regionMasks, latticeUnit, samples: this.samples.arrays() };
  }

  /** The first entries are the blocks of the `homes`, in order. */
  private async fillCells(
    gap: Gap,
    { fronts }: Facets,
    homes: KdCuts,
    most: number,
  ): Promise<{ entries: BlockEntry[]; left: Gap; locked: Int32Array[] }> {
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
          this.countSteinerPoints(result.added.kinds.length);
        }
        left = joinGaps([left, ...results.map((result) => result.gap)]);
        if (results.length === 1 || left.faces.length === 0 || round + 1 === MAX_FILL_ROUNDS)
          return [];
        locks = flagsOf(store, locked);
        // Seams are thin, so that cutting them defers little, and they are worth smaller blocks.
        return cut(cutAmongFaces(store.points, left.faces, most / 2));
      },
    });
    return { entries, left, locked };
  }

  /** A cluster that fails takes in the tets round it, and runs again. */
  private async fillClusters(
    gap: Gap,
    facets: Facets,
    entries: BlockEntry[],
    locked: Int32Array[],
  ): Promise<void> {
    const { coordinator, samples } = this;
    const { store } = samples;
    let locks = flagsOf(store, locked);
    const batchesOf = (left: Gap): Gap[][] => batched(clustersOf(store.points, left));
    const batches = batchesOf(gap);
    this.reprocessed += batches.length;
    const again = await runPass(coordinator, batches, {
      work: async (gaps) => {
        const result = await coordinator.run('clusters', { ...this.jobFor(), gaps, locks });
        renumberBlock(result.block, samples.append(result.added));
        return { ...result, failed: result.failed.map((i) => gaps[i]) };
      },
      recut: async (results, round) => {
        for (const { block, steinerPoints } of results) {
          entries.push({ block });
          this.countSteinerPoints(steinerPoints);
        }
        const failed = results.flatMap((result) => result.failed);
        if (failed.length === 0) return [];
        if (round === GROWTH_RINGS.length)
          throw new MeshingError(results.find(({ failure }) => failure)!.failure!);
        let left = joinGaps(failed);
        locks = sharedCopy(locks, store.count);
        for (let ring = 0; ring < GROWTH_RINGS[round]; ring++) {
          const flags = flagsOf(store, []);
          flagCorners(left.faces, flags);
          const taken = await takeTetsAt(coordinator, entries, flags);
          // No finished tet has a flagged sample now, whereas some may have the others.
          flagCorners(left.faces, locks, 0);
          for (const id of taken.tets) locks[id] = 1 - flags[id];
          left = reopen(samples.arrays(), facets, left, taken);
        }
        return batchesOf(left);
      },
    });
    this.reprocessed += again;
  }

  private countSteinerPoints(count: number): void {
    this.steinerPoints += count;
    if (this.steinerPoints > runawayPoints(this.setting.recovery.patience ?? Infinity))
      throw new Runaway();
  }
}

function batched(clusters: Gap[]): Gap[][] {
  const batches: Gap[][] = [];
  let faces = Infinity;
  for (const cluster of clusters) {
    if (faces > CLUSTER_FACES_PER_JOB) {
      batches.push([]);
      faces = 0;
    }
    batches.at(-1)!.push(cluster);
    faces += faceCountOf(cluster.faces);
  }
  return batches;
}
