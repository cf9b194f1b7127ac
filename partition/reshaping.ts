import {
  cutBlocks,
  joinBlocks,
  pendingTriangles,
  type Origin,
  type SurfaceBlock,
} from '../src/surface/reshape/blocks.js';
import { cutAmong } from '../src/surface/reshape/cuts.js';
import type { IndexedSurface } from '../src/surface/parts.js';
import type { Rules, Workpiece } from '../src/surface/reshape/workpiece.js';
import type { Coordinator } from './coordinator.js';
import { runPass } from './pass.js';

/** A job gets about so many triangles at which there is work, and at most so many times more in all. */
const TRIANGLES_PER_JOB = 7000;
const IDLE_PER_PENDING = 4;
/** For each round, the share of the triangles at work that one cut may cross. */
const MOST_CROSSED = [0.1, 0.05, 0, 0];

/** Reshapes a surface in blocks, and then in further blocks across their seams. */
export async function reshapeInBlocks(
  coordinator: Coordinator,
  given: Workpiece,
  rules: Rules,
  reference: IndexedSurface,
): Promise<Workpiece> {
  let work = given;

  function blocksOf(round: number): { block: SurfaceBlock; origin: Origin }[] {
    const pending = pendingTriangles(work);
    if (pending.length === 0 || round === MOST_CROSSED.length) return [];
    const load = Math.max(pending.length, work.sources.length / IDLE_PER_PENDING);
    const count = Math.max(1, Math.round(load / TRIANGLES_PER_JOB));
    return cutBlocks(work, rules, cutAmong(work, pending, count, MOST_CROSSED[round]));
  }

  await runPass(coordinator, blocksOf(0), {
    work: async ({ block, origin }) => ({
      work: await coordinator.run('reshape', { ...block, reference }),
      origin,
    }),
    recut(results, round) {
      work = joinBlocks(work, results);
      return blocksOf(round + 1);
    },
  });
  return work;
}
