import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeFinishedSurface } from '../octetra.js';
import { lastJsonLine, run, succeeds } from '../processes.js';

/** The size bound that gives HXT's mesh a mean edge of 1. */
const BOUND_PER_SIZE = 0.72;

const EDGE_MISMATCH = 0.07;
const MAX_TRIES = 3;

const DRIVER = fileURLToPath(new URL('hxt-driver.py', import.meta.url));

/** A version manager's Python may hide the system's, which has the distribution's packages. */
function findPython() {
  return ['python3', '/usr/bin/python3'].find((python) =>
    succeeds(python, ['-c', 'import gmsh, numpy']),
  );
}

/**
 * Curvature makes the mean edge hard to foresee, so the bound is corrected until it matches ours.
 * Only the last run is charged, with its reading of the file.
 */
function measureCad({ size, path }, settings, meanEdge = size) {
  let bound = BOUND_PER_SIZE * size;
  for (let tries = 1; ; tries++) {
    const figures = lastJsonLine(run(findPython(), [DRIVER, bound, ...settings, path]).stdout);
    const ratio = meanEdge / figures.meanEdge;
    if (Math.abs(ratio - 1) < EDGE_MISMATCH || tries === MAX_TRIES) return figures;
    bound *= ratio * ratio;
  }
}

export const hxt = {
  name: 'HXT',
  packages: 'python3-gmsh python3-numpy',
  accepts: (input) => input.kind !== 'image',
  readsCad: true,
  isInstalled: () => findPython() !== undefined,

  /** HXT keeps a file's triangles, so it gets our finished surface, and is not charged for that. */
  measure(input, { threads, improve }, scratch, ours) {
    if (input.kind === 'cad') return measureCad(input, [threads, +improve], ours?.meanEdge);
    const args = [DRIVER, BOUND_PER_SIZE * input.size, threads, improve ? 1 : 0];
    if (input.kind === 'surface') {
      args.push(join(scratch, 'finished.stl'));
      writeFinishedSurface(input, args.at(-1));
    }
    return lastJsonLine(run(findPython(), args).stdout);
  },
};
