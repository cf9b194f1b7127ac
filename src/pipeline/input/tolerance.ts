import { diagonalOf, type Box } from '../../geometry/box.js';

/** By default, mending and reshaping may move a surface by these shares of its diagonal and size. */
const DIAGONAL_SHARE = 1e-3;
const SIZE_SHARE = 0.1;
/** In diagonals: with a tolerance of zero, faults are still mended to a file's precision. */
const LEAST_SHARE = 1e-6;

export interface Tolerances {
  /** The user's. */
  tolerance?: number;
  /** The smallest size, as far as it is known. */
  size?: number;
}

/** The one tolerance that welding, bonding and reshaping share. */
export function toleranceFor(bounds: Box, { tolerance, size = Infinity }: Tolerances): number {
  const diagonal = diagonalOf(bounds);
  const wanted = tolerance ?? Math.min(DIAGONAL_SHARE * diagonal, SIZE_SHARE * size);
  return Math.max(wanted, LEAST_SHARE * diagonal);
}
