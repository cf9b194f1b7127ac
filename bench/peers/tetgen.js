import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { isOnPath, run } from '../processes.js';

/** The volume bound that gives TetGen's mesh a mean edge of 1. */
const VOLUME_PER_CUBED_SIZE = 0.24;

function figure(text, label) {
  const match = new RegExp(`${label}:\\s*([\\d.e+-]+)`).exec(text);
  if (!match) throw new Error(`TetGen did not print "${label}"`);
  return Number(match[1]);
}

function switchesFor({ size }) {
  // TetGen would read the "e" of an exponent as a switch.
  return `-pq2a${(VOLUME_PER_CUBED_SIZE * size ** 3).toFixed(20)}`;
}

export const tetgen = {
  name: 'TetGen',
  packages: 'tetgen time',
  accepts: (input) => input.kind === 'surface',
  isInstalled: () => isOnPath('tetgen') && isOnPath('time'),

  /** Returns the path of its mesh of the input. */
  writeMesh(input, scratch) {
    copyFileSync(input.path, join(scratch, 'tetgen.off'));
    run('tetgen', [switchesFor(input), join(scratch, 'tetgen.off')]);
    return join(scratch, 'tetgen.1.ele');
  },

  measure(input, { improve, keep }) {
    // N, E and F suppress the files. V adds the angles, which are measured after the clock stops.
    const switches = `${switchesFor(input)}NEFV${keep ? 'Y' : ''}${improve ? '' : 'O0'}`;
    const { stdout, stderr } = run('time', ['-f', 'Peak KiB: %M', 'tetgen', switches, input.path]);
    return {
      tets: figure(stdout, 'Mesh tetrahedra'),
      seconds: figure(stdout, 'Total running seconds') - figure(stdout, 'Output seconds'),
      peakBytes: 1024 * figure(stderr, 'Peak KiB'),
      minDihedral: figure(stdout, 'Smallest dihedral'),
    };
  },
};
