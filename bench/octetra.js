import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { lastJsonLine, run } from './processes.js';

const COMMAND = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));
const ESTIMATOR = fileURLToPath(new URL('estimate-cores.js', import.meta.url));

/** The share outside 30° to 150°, from counts in steps of 5°. */
function badAngleShare(histogram) {
  const sum = (counts) => counts.reduce((total, count) => total + count, 0);
  return 1 - sum(histogram.slice(30 / 5, 150 / 5)) / sum(histogram);
}

/** Seconds on the whole machine, on its first `cores`, or as estimated for so many. */
function timeOf(args, { cores, isEstimated }) {
  const node = process.execPath;
  if (isEstimated) return lastJsonLine(run(node, [ESTIMATOR, cores, node, ...args]).stdout);
  const [program, ...prefix] = cores ? ['taskset', '-c', `0-${cores - 1}`, node] : [node];
  return { seconds: run(program, [...prefix, ...args]).seconds };
}

/** The time is the whole process's, start-up and reading included, unlike the peers'. */
export function measureOctetra(input, variant, scratch) {
  const { flags, threads, output, improves } = variant;
  const reportPath = join(scratch, 'report.json');
  const meshPath = output && join(scratch, `mesh.${output}`);
  const args = [
    COMMAND,
    improves
      ? ['improve', improves.writeMesh(input, scratch)]
      : ['mesh', ...input.args, '--size', input.size],
    flags.match(/\S+/g) ?? [],
    ['--threads', threads, '--quiet', '--report', reportPath],
    meshPath ? ['-o', meshPath] : [],
  ];
  const time = timeOf(args.flat(), variant);
  if (meshPath) rmSync(meshPath);
  const report = JSON.parse(readFileSync(reportPath, 'utf8'));
  return { ...report, ...time, badAngleShare: badAngleShare(report.dihedralHistogram) };
}

/** Writes the input's surface, subdivided to the size, for a peer that keeps its triangles. */
export function writeFinishedSurface(input, path) {
  const flags = ['--surface-only', '--boundary', 'exact', '--size', input.size, '--quiet'];
  run(process.execPath, [COMMAND, 'mesh', ...input.args, ...flags, '-o', path]);
}
