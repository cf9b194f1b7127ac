import { IntList, sharedCopy } from '../base/arrays.js';
import { anyHolds, type Box } from '../geometry/box.js';
import { orthocentre, Sphere } from '../geometry/centres.js';
import { renumberAdded, TetList, type Block } from '../triangulation/block.js';
import { type SampleArrays } from './samples.js';
import { isOnSurface } from '../triangulation/vertex-kind.js';

export interface TrimJob {
  samples: SampleArrays;
  block: Block;
  /** The id that the coordinator gave to the first sample that the block's job added. */
  firstAdded: number;
  /** The emit zones of later jobs. Their tets replace those with a centre there. */
  replaced: Box[];
}

const kept = new TetList();
const centre = new Float64Array(Sphere.Stride);

/**
 * Makes a refinement job's tets fit for stitching. Every face with three surface vertices is
 * listed as constrained: whether it is one shows only beside the other blocks.
 */
export function trimBlock({ samples, block, firstAdded, replaced }: TrimJob): Block {
  if (!block.stamped) renumberAdded(block.tets, firstAdded);
  const trimmed = replaced.length > 0 ? withoutCentresIn(replaced, samples.points, block) : block;
  return block.stamped
    ? trimmed
    : { ...trimmed, constraints: surfaceFaces(trimmed.tets, samples.kinds) };
}

function withoutCentresIn(boxes: Box[], points: Float64Array, block: Block): Block {
  const { tets, regions } = block;
  kept.count = 0;
  kept.addKept(block, (tet) => {
    orthocentre(points, tets, tet, centre, 0);
    return !anyHolds(boxes, centre[0], centre[1], centre[2]);
  });
  return kept.count === regions.length ? block : kept.view(block.stamped);
}

function surfaceFaces(tets: Int32Array, kinds: Uint8Array): Int32Array {
  const constraints = new IntList();
  for (let first = 0; first < tets.length; first += 4) {
    if (!isOnSurface(kinds[tets[first]]) && !isOnSurface(kinds[tets[first + 1]])) continue;
    let off = 0;
    for (let i = 0; i < 4; i++) off |= +!isOnSurface(kinds[tets[first + i]]) << i;
    for (let i = 0; i < 4; i++) {
      if ((off & ~(1 << i)) === 0) constraints.push2(first + i, 0);
    }
  }
  return sharedCopy(constraints.view());
}
