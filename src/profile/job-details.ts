import type { Box } from '../geometry/box.js';
import type { TriangleSurface } from '../surface/surface.js';
import type { SampleArrays } from '../refine/samples.js';
import { countOf, type Block } from '../triangulation/block.js';

/** The fields that mean the same in every job's input or output. */
interface Traffic extends Partial<Pick<SampleArrays, 'kinds'>> {
  box?: Box;
  block?: Block;
  blocks?: Block[];
  added?: SampleArrays;
  surface?: TriangleSurface;
  from?: number;
  to?: number;
}

/** A job's leaf and counts; those that it lacks are undefined. */
export function describeJob(input: unknown, output: unknown): object {
  const given = input as Traffic;
  const made = (output ?? {}) as Traffic;
  return {
    box: given.box,
    tetsIn: tetsIn(given),
    tetsOut: tetsIn(made),
    trianglesIn: trianglesIn(given),
    trianglesOut: trianglesIn(made),
    pointsAdded: (made.added ?? made).kinds?.length,
  };
}

function tetsIn({ block, blocks }: Traffic): number | undefined {
  return block ? countOf(block) : blocks?.reduce((sum, each) => sum + countOf(each), 0);
}

function trianglesIn({ surface, from, to }: Traffic): number | undefined {
  if (from !== undefined && to !== undefined) return to - from;
  return surface && surface.triangles.length / 3;
}
