import { createHash } from 'node:crypto';
import { existsSync, readFileSync, renameSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { cachePath } from '../cache.js';
import { lastJsonLine, run, succeeds } from '../processes.js';

/** The circumradius bound that gives CGAL's mesh a mean edge of 1. */
const RADIUS_PER_SIZE = 0.76;

const SOURCE = fileURLToPath(new URL('cgal-driver.cpp', import.meta.url));
const HEADERS = ['CGAL/version.h', 'tbb/global_control.h', 'Eigen/Core'];
const COMPILE_FLAGS = ['-std=c++17', '-O3', '-march=native', '-w', '-I/usr/include/eigen3'];
const DEFINES = [
  'NDEBUG',
  'CGAL_CONCURRENT_MESH_3',
  'CGAL_LINKED_WITH_TBB',
  'CGAL_EIGEN3_ENABLED',
  'CGAL_USE_ZLIB',
];
const LIBRARIES = ['tbb', 'tbbmalloc', 'mpfr', 'gmp', 'z'];

/** The driver's path. Its name holds a hash of the source and flags, so it is never stale. */
function compiledDriver() {
  const flags = [
    ...COMPILE_FLAGS,
    ...DEFINES.map((name) => `-D${name}`),
    ...LIBRARIES.map((name) => `-l${name}`),
  ];
  const hash = createHash('sha256').update(readFileSync(SOURCE)).update(flags.join(' '));
  const driver = cachePath(`cgal-driver-${hash.digest('hex').slice(0, 12)}`);
  if (!existsSync(driver)) {
    console.error('Compiling the CGAL driver, once. This takes a few minutes.');
    run('nice', ['g++', SOURCE, '-o', `${driver}.partial`, ...flags]);
    renameSync(`${driver}.partial`, driver);
  }
  return driver;
}

export const cgal = {
  name: 'CGAL',
  packages: 'g++ libcgal-dev libtbb-dev libeigen3-dev',
  accepts: () => true,

  isInstalled() {
    const probe = HEADERS.map((header) => `#include <${header}>\n`).join('');
    return succeeds('g++', [...COMPILE_FLAGS, '-M', '-x', 'c++', '-'], probe);
  },

  measure(input, { threads, improve, features }) {
    const kind = features && input.kind === 'surface' ? 'creased-surface' : input.kind;
    const args = [kind, input.path ?? '-', RADIUS_PER_SIZE * input.size, threads, improve ? 1 : 0];
    return lastJsonLine(run(compiledDriver(), args).stdout);
  },
};
