import { fileURLToPath } from 'node:url';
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
  // Gmsh 4.8 is not reliable at remeshing a surface file.
  accepts: (input) => input.kind === 'sphere',
  isInstalled: () => findPython() !== undefined,

  measure(input, { threads, improve }) {
    const args = [DRIVER, BOUND_PER_SIZE * input.size, threads, improve ? 1 : 0];
    return lastJsonLine(run(findPython(), args).stdout);
  },
};
