import { LimitError } from '../../base/errors.js';
import type { Plan } from './plan.js';

// As measured on balls and on scanned surfaces of 2 to 100 million tets.
const BASE_BYTES = 110e6;
const BYTES_PER_THREAD = 70e6;
/** A sample, its number, and its entries in the audits. */
const BYTES_PER_SAMPLE = 68;
const BYTES_PER_TET = 22;
/** For each square of the size on a surface: the constrained faces, and with `exact` the band. */
const BYTES_PER_SQUARE = 2500;
/** Fewer tets are quicker to hold than to read back. */
const MAX_HELD_TETS = 8e6;

export interface MemorySettings {
  threads: number;
  /** Without refinement, the size says nothing of the mesh. */
  refine: boolean;
  maxMemory?: number;
}

interface MemoryPlan {
  threads: number;
  /** Whether finished tets go to a spill file. */
  spills: boolean;
}

/** Neither choice changes the mesh. Spilling comes first, and then fewer leaves in flight. */
export function planMemory(
  { expectedTets, expectedSamples, expectedSquares }: Plan,
  { threads, refine, maxMemory }: MemorySettings,
  streams: boolean,
): MemoryPlan {
  if (!refine) return { threads, spills: false };
  const limit = maxMemory ?? Infinity;
  const fixed =
    BASE_BYTES + BYTES_PER_SAMPLE * expectedSamples + BYTES_PER_SQUARE * expectedSquares;
  const held = fixed + BYTES_PER_THREAD * threads + BYTES_PER_TET * expectedTets;
  const affordable = Math.floor((limit - fixed) / BYTES_PER_THREAD);
  if (affordable < 1) {
    const megabytes = (bytes: number): string => `${Math.ceil(bytes / 1e6)} MB`;
    throw new LimitError(
      `This mesh needs about ${megabytes(fixed + BYTES_PER_THREAD)}, over the limit of ${megabytes(limit)}; raise the limit or choose a larger size.`,
    );
  }
  return {
    threads: Math.min(threads, affordable),
    spills: held > limit || (streams && expectedTets > MAX_HELD_TETS),
  };
}
