import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeFinishedSurface } from '../octetra.js';
import { lastJsonLine, run, succeeds } from '../processes.js';

/** The size bound that gives HXT's mesh a mean edge of 1. */
const BOUND_PER_SIZE = 0.72;

const DRIVER = fileURLToPath(new URL('hxt-driver.py', import.meta.url));

/** A version manager's Python may hide the system's, which has the distribution's packages. */
function findPython() {
  return ['python3', '/usr/bin/python3'].find((python) =>
    succeeds(python, ['-c', 'import gmsh, numpy']),
  );
}

export const hxt = {
  name: 'HXT',
  packages: 'python3-gmsh python3-numpy',
  accepts: (input) => input.kind !== 'image',
  isInstalled: () => findPython() !== undefined,

  /** HXT keeps a file's triangles, so it gets our finished surface, and is not charged for that. */
  measure(input, { threads, improve }, scratch) {
    const args = [DRIVER, BOUND_PER_SIZE * input.size, threads, improve ? 1 : 0];
    if (input.kind === 'surface') {
      args.push(join(scratch, 'finished.stl'));
      writeFinishedSurface(input, args.at(-1));
    }
    return lastJsonLine(run(findPython(), args).stdout);
  },
};
