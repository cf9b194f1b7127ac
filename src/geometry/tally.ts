// The layout of the kernel's running figures for tets. Both compilers read this file.

export const HISTOGRAM_STEP = 5;
export const BINS = 180 / HISTOGRAM_STEP;
/** A table with so many slots for each unit of the cosine comes within one bin of the right one. */
export const TABLE_SCALE = 512;

/** These are followed by the histogram's bins. */
export const enum Tally {
  Invalid,
  Determinants,
  EdgeSum,
  MostCosine,
  LeastCosine,
  /** The first invalid tet, or else the one with the smallest angle. */
  Worst,
  Bins,
}
