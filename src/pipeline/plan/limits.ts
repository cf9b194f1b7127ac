import { totalmem } from 'node:os';
import { LimitError } from '../../base/errors.js';
import type { Box } from '../../geometry/box.js';

export const TETS_PER_CUBE = 10;
/** Tets for each square of side `size` on the surface, in a wall too thin to have a volume. */
export const TETS_PER_SQUARE = 4;
/** With finished tets in the spill file; it is the samples that must fit. */
const BYTES_PER_TET = 16;

const DEFAULT_TETS = 60_000;

export function defaultSizeFor(volume: number, area: number): number {
  const byVolume = Math.cbrt((TETS_PER_CUBE * volume) / DEFAULT_TETS);
  const byArea = Math.sqrt((TETS_PER_SQUARE * area) / DEFAULT_TETS);
  return Number(Math.max(byVolume, byArea).toPrecision(2));
}

export function roughCount(count: number): string {
  return Math.ceil(Number(count.toPrecision(2))).toLocaleString('en-US');
}

export function refuseIfTooLarge(tets: number, option: string): void {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  if (tets * BYTES_PER_TET < memory && tets < 2 ** 31) return;
  const gigabytes = (bytes: number): number => Number((bytes / 1e9).toPrecision(2));
  const excess =
    tets * BYTES_PER_TET < memory
      ? 'more than 32-bit indices can number'
      : `${gigabytes(tets * BYTES_PER_TET)} GB where there are ${gigabytes(memory)} GB of memory`;
  throw new LimitError(
    `This ${option} would give about ${roughCount(tets)} tets, ${excess}; choose a larger ${option}.`,
  );
}

export function refuseIfUnresolvable(extent: Box, size: number): void {
  const farthest = Math.max(...extent.map(Math.abs));
  if (size < 1e-11 * farthest) {
    throw new LimitError(
      `Coordinates near ${farthest} have too few digits for a size of ${size}; move the domain nearer the origin.`,
    );
  }
  if (size < 1e-25 || size > 1e25) {
    throw new LimitError(`A size of ${size} is outside 1e-25 to 1e25; use other units.`);
  }
}
