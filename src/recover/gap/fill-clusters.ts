import { concatenated } from '../../base/arrays.js';
import { MeshingError } from '../../base/errors.js';
import { releaseScratch } from '../../kernel/instance.js';
import type { SizeField } from '../../sizing/size-field.js';
import type { Block } from '../../triangulation/block.js';
import { joinBlocks } from '../../triangulation/split-block.js';
import { samplesOf, type BandSamples } from '../band-samples.js';
import { recoverBand, type BandJob, type BandResult } from '../band.js';
import { Cramped, Exhausted } from '../failure.js';
import type { Gap } from './gap.js';

export interface ClustersJob extends Omit<BandJob, keyof Gap> {
  gaps: Gap[];
}

type Failure = {
  /** The gap's, in the job's list. */
  place: number;
  message: string;
  isCramped: boolean;
};

/** The n-th added sample appears here as ~n. */
type ClustersResult = {
  added: BandSamples;
  block: Block;
  steinerPoints: number;
  /** Those that a wider gap may mend. Any other ends the job. */
  failures: Failure[];
};

/** Recovers the missing triangles of each cluster, and fills it. */
export function fillClusters(size: SizeField, { gaps, ...job }: ClustersJob): ClustersResult {
  const results: BandResult[] = [];
  const failures: Failure[] = [];
  gaps.forEach((gap, place) => {
    try {
      results.push(recoverBand(size, { ...job, ...gap }));
    } catch (error) {
      if (!(error instanceof MeshingError) || error instanceof Exhausted) throw error;
      failures.push({ place, message: error.message, isCramped: error instanceof Cramped });
    }
    releaseScratch();
  });
  let before = 0;
  for (const { added, blocks } of results) {
    for (const ids of [added.origins, ...blocks.map(({ tets }) => tets)]) shiftAdded(ids, before);
    before += added.kinds.length;
  }
  const lists = [samplesOf(job.samples, new Int32Array()), ...results.map(({ added }) => added)];
  return {
    added: {
      points: concatenated(lists.map(({ points }) => points)),
      kinds: concatenated(lists.map(({ kinds }) => kinds)),
      features: concatenated(lists.map(({ features }) => features)),
      spacings: concatenated(lists.map(({ spacings }) => spacings)),
      origins: concatenated(lists.map(({ origins }) => origins)),
    },
    block: joinBlocks(results.flatMap(({ blocks }) => blocks)),
    steinerPoints: results.reduce((sum, result) => sum + result.steinerPoints, 0),
    failures,
  };
}

/** Makes ~n into ~(n + count). */
function shiftAdded(ids: Int32Array, count: number): void {
  for (let i = 0; i < ids.length; i++) {
    if (ids[i] < 0) ids[i] -= count;
  }
}
