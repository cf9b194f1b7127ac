// Meshes surfaces with no options, one process each, and sums up the set. Needs a build.
// Usage: node bench/real-files.js FILE...
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const COMMAND = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));
const TIME_LIMIT = 60_000;

function measure(file, scratch) {
  const report = join(scratch, 'report.json');
  const args = [COMMAND, 'mesh', file, '-q', '-o', join(scratch, 'mesh.vtu'), '--report', report];
  const start = performance.now();
  const { status } = spawnSync(process.execPath, args, { timeout: TIME_LIMIT });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) return { seconds: Infinity, tets: Infinity, minDihedral: 0 };
  const { tets, minDihedral } = JSON.parse(readFileSync(report, 'utf8'));
  return { seconds, tets, minDihedral };
}

const files = process.argv.slice(2);
if (files.length === 0) throw new Error('Usage: node bench/real-files.js FILE...');
const scratch = mkdtempSync(join(tmpdir(), 'octetra-bench-'));
const runs = files.map((file) => {
  const run = measure(file, scratch);
  const { seconds, tets, minDihedral } = run;
  console.log(
    `${basename(file)}: ${seconds.toFixed(1)} s, ${tets} tets, ${minDihedral.toFixed(1)}°`,
  );
  return run;
});
rmSync(scratch, { recursive: true });

const sorted = (key) => runs.map((run) => run[key]).sort((a, b) => a - b);
const median = (key) => sorted(key)[runs.length >> 1];
const reaching = (angle) => runs.filter(({ minDihedral }) => minDihedral >= angle).length;
console.log(`Median: ${median('seconds').toFixed(1)} s, ${median('tets')} tets`);
console.log(`Slowest: ${sorted('seconds').at(-1).toFixed(1)} s`);
console.log(
  `Of ${runs.length}, ${reaching(10)} have no angle below 10°, and ${reaching(19)} none below 19°`,
);
