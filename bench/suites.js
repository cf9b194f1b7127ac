import { bareNode } from './peers/bare-node.js';
import { cgal } from './peers/cgal.js';
import { hxt } from './peers/hxt.js';
import { tetgen } from './peers/tetgen.js';
import {
  addedTime,
  againstFastestPeer,
  costPerTet,
  medianLead,
  serialShare,
  timesAsLong,
} from './summaries.js';

const REFINE = '--boundary remesh --no-improve --interior refine';
const LATTICE = '--boundary remesh --no-improve --interior lattice';
const EXACT = '--boundary exact --no-improve';

/**
 * A suite runs each of its rows on each input.
 *
 * inputs    Names from inputs.js. Files on the command line are added, unless `takesNoFiles`.
 * variants  Ours: `label`, `flags`, `threads`. `output` also writes a file with that extension;
 *           `baseline` adds a column of speed ratios against this row, as every peer has. `cores`
 *           confines it to so many, or with `isEstimated` works out its time on them. `improves`
 *           names a peer, whose mesh it takes as its input.
 * peers     `peer`, `threads`, and `improve` for its sliver removal. `features` makes CGAL protect
 *           sharp edges; `keep` makes TetGen keep the input's triangles. `label` tells two apart.
 * summary   From summaries.js: the lines that follow the suite's tables.
 * leastRuns Of each row, where one run is too short to be steady.
 * optIn     The suite runs only when it is named.
 */
export const SUITES = {
  remesh: {
    title: 'Remeshed boundary, no sliver removal',
    inputs: ['sphere', 'knot'],
    variants: [
      { label: 'refine', flags: REFINE, threads: 2 },
      { label: 'refine, serial', flags: REFINE, threads: 1, baseline: true },
      { label: 'refine, to VTU', flags: REFINE, threads: 2, output: 'vtu' },
      { label: 'lattice', flags: LATTICE, threads: 2 },
      { label: 'lattice, to VTU', flags: LATTICE, threads: 2, output: 'vtu' },
    ],
    peers: [{ peer: cgal, threads: 2, improve: false }],
  },

  exact: {
    title: 'Exact boundary, no sliver removal',
    inputs: ['knot'],
    variants: [
      { label: 'exact', flags: EXACT, threads: 2 },
      { label: 'exact, serial', flags: EXACT, threads: 1 },
    ],
    peers: [{ peer: tetgen, threads: 1, improve: false }],
  },

  default: {
    title: 'Default settings, against each peer with its sliver removal',
    inputs: ['sphere', 'knot'],
    variants: [{ label: 'default', flags: '', threads: 2 }],
    peers: [
      { peer: cgal, threads: 2, improve: true },
      { peer: tetgen, threads: 1, improve: true },
      { peer: hxt, threads: 2, improve: true },
    ],
    summary: againstFastestPeer,
  },

  cad: {
    title: 'STEP files, from reading to sliver removal',
    inputs: ['bracket'],
    variants: [{ label: 'default', flags: '', threads: 2 }],
    peers: [{ peer: hxt, threads: 2, improve: true }],
    summary: medianLead,
  },

  cores: {
    title: 'Default settings on one core, on two, and as estimated for 16',
    inputs: ['sphere', 'knot'],
    variants: [
      { label: '1 core', flags: '', threads: 1, cores: 1, baseline: true },
      { label: '2 cores', flags: '', threads: 2, cores: 2 },
      { label: '16 cores, estimated', flags: '', threads: 16, cores: 16, isEstimated: true },
    ],
    peers: [],
    summary: serialShare,
  },

  improve: {
    title: "Improving TetGen's mesh, against the time that TetGen takes to make it",
    inputs: ['knot-coarse'],
    variants: [{ label: 'improve', flags: '', threads: 2, output: 'vtu', improves: tetgen }],
    peers: [{ peer: tetgen, threads: 1, improve: true }],
  },

  vtu: {
    title: 'Default settings, with and without writing binary VTU',
    inputs: ['sphere', 'knot'],
    leastRuns: 3,
    variants: [
      { label: 'no file', flags: '', threads: 2, baseline: true },
      { label: 'to VTU', flags: '', threads: 2, output: 'vtu' },
    ],
    peers: [],
    summary: addedTime,
  },

  startup: {
    title: 'A mesh of 5,000 tets, against a Node process that does nothing',
    inputs: ['sphere-5k'],
    takesNoFiles: true,
    leastRuns: 11,
    variants: [
      { label: 'default', flags: '', threads: 2 },
      { label: 'to VTU', flags: '', threads: 2, output: 'vtu' },
    ],
    peers: [{ peer: bareNode, threads: 1 }],
    summary: timesAsLong,
  },

  large: {
    title: '10 and 100 million tets to a file',
    inputs: ['sphere-10m', 'sphere-100m'],
    takesNoFiles: true,
    optIn: true,
    variants: [{ label: 'to VTU', flags: '', threads: 2, output: 'vtu' }],
    peers: [],
    summary: costPerTet,
  },

  features: {
    title: 'Remeshed boundary with sharp features, and sliver removal',
    inputs: [],
    variants: [{ label: 'remesh', flags: '--boundary remesh', threads: 2 }],
    peers: [{ peer: cgal, threads: 2, improve: true, features: true }],
  },

  growth: {
    title: 'Exact boundary of 100,000 and of 1,000,000 triangles',
    inputs: ['knot-100k', 'knot-1m'],
    variants: [
      { label: 'exact', flags: EXACT, threads: 2 },
      { label: 'exact, unrefined', flags: `${EXACT} --no-refine`, threads: 2 },
    ],
    peers: [],
  },

  peers: {
    title: 'The lattice interior against every peer, no sliver removal',
    inputs: ['sphere', 'knot'],
    variants: [{ label: 'lattice', flags: LATTICE, threads: 2 }],
    peers: [
      { peer: cgal, threads: 2, improve: false },
      { peer: tetgen, threads: 1, improve: false },
      { peer: hxt, threads: 2, improve: false },
    ],
  },
};
