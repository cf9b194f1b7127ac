import { sharedCopy } from '../src/base/arrays.js';
import { MeshingError } from '../src/base/errors.js';
import type { BandJob } from '../src/recover/band.js';
import { faceCountOf, flagCorners } from '../src/recover/face-list.js';
import { clustersOf } from '../src/recover/gap/clusters.js';
import type { Facets } from '../src/recover/gap/fill-block.js';
import { joinGaps, type Gap } from '../src/recover/gap/gap.js';
import { reopen } from '../src/recover/gap/reopen.js';
import { countOf, type Block } from '../src/triangulation/block.js';
import { joinBlocks } from '../src/triangulation/split-block.js';
import type { BlockEntry } from './assembly.js';
import type { BandStore } from './band-store.js';
import type { Coordinator } from './coordinator.js';
import { flagsOf, renumberBlock, runPass, takeTetsAt } from './pass.js';

/** Small clusters share a job, up to so many faces. */
const FACES_PER_JOB = 1000;
/** A cluster grows so often after a failure that its rim is not known to have caused. */
const HOPEFUL_ROUNDS = 3;

/** What is left when the cells have filled what they can. */
export interface Leftover {
  gap: Gap;
  /** The finished tets. The clusters' join them. */
  entries: BlockEntry[];
  /** Flags the surface's samples that finished tets have. */
  locks: Uint8Array;
}

/**
 * Recovers the triangles that are still missing, cluster by cluster. One that fails takes in the
 * tets round it, twice as many rings each time, and runs again.
 */
export async function fillClusters(
  coordinator: Coordinator,
  samples: BandStore,
  setting: Omit<BandJob, keyof Gap | 'samples'> & Facets,
  leftover: Leftover,
): Promise<{ steinerPoints: number; jobs: number }> {
  const { store } = samples;
  const batchesOf = (gap: Gap): Gap[][] => batched(clustersOf(store.points, gap));
  const batches = batchesOf(leftover.gap);
  let steinerPoints = 0;
  const again = await runPass(coordinator, batches, {
    async work(gaps) {
      const job = { ...setting, samples: samples.arrays(), gaps, locks: leftover.locks };
      const result = await coordinator.run('clusters', job);
      renumberBlock(result.block, samples.append(result.added));
      const failures = result.failures.map((failure) => ({ ...failure, gap: gaps[failure.place] }));
      return { ...result, failures };
    },
    async recut(results, round) {
      for (const result of results) {
        leftover.entries.push({ block: result.block });
        steinerPoints += result.steinerPoints;
      }
      const failures = results.flatMap((result) => result.failures);
      if (failures.length === 0) return [];
      const hopeless = failures.find(({ isCramped }) => !isCramped && round >= HOPEFUL_ROUNDS);
      if (hopeless) throw new MeshingError(hopeless.message);
      const failed = joinGaps(failures.map(({ gap }) => gap));
      leftover.locks = sharedCopy(leftover.locks, store.count);
      const taken = await takeRings(coordinator, samples, leftover, failed, 2 ** round);
      if (countOf(taken) === 0) throw new MeshingError(failures[0].message);
      return batchesOf(reopen(samples.arrays(), setting, failed, taken));
    },
  });
  return { steinerPoints, jobs: batches.length + again };
}

/** Takes so many rings of finished tets round a gap, and moves the locks out to the new rim. */
async function takeRings(
  coordinator: Coordinator,
  { store }: BandStore,
  { entries, locks }: Leftover,
  gap: Gap,
  count: number,
): Promise<Block> {
  const flags = flagsOf(store, []);
  flagCorners(gap.faces, flags);
  const rings: Block[] = [];
  do {
    for (const id of rings.at(-1)?.tets ?? []) flags[id] = 1;
    rings.push(await takeTetsAt(coordinator, entries, flags));
  } while (rings.length < count && countOf(rings.at(-1)!) > 0);
  // No finished tet has a flagged sample now, whereas some may have the others.
  const taken = joinBlocks(rings);
  flagCorners(gap.faces, locks, 0);
  for (const id of taken.tets) locks[id] = 1 - flags[id];
  return taken;
}

/** The largest go first, so that they do not end the round alone. */
function batched(clusters: Gap[]): Gap[][] {
  const batches: Gap[][] = [];
  let faces = Infinity;
  for (const cluster of clusters.sort((a, b) => b.faces.length - a.faces.length)) {
    if (faces > FACES_PER_JOB) {
      batches.push([]);
      faces = 0;
    }
    batches.at(-1)!.push(cluster);
    faces += faceCountOf(cluster.faces);
  }
  return batches;
}
