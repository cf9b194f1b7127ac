import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run } from './processes.js';

const COMMAND = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));

/** The share outside 30° to 150°, from counts in steps of 5°. */
function badAngleShare(histogram) {
  const sum = (counts) => counts.reduce((total, count) => total + count, 0);
  return 1 - sum(histogram.slice(30 / 5, 150 / 5)) / sum(histogram);
}

/** The time is the whole process's, start-up and reading included, unlike the peers'. */
export function measureOctetra(input, { flags, threads, output }, scratch) {
  const reportPath = join(scratch, 'report.json');
  const meshPath = output && join(scratch, `mesh.${output}`);
  const args = [
    [COMMAND, 'mesh', ...input.args, ...(flags.match(/\S+/g) ?? [])],
    ['--size', input.size, '--threads', threads, '--quiet', '--report', reportPath],
    meshPath ? ['-o', meshPath] : [],
  ];
  const { seconds } = run(process.execPath, args.flat());
  if (meshPath) rmSync(meshPath);
  const report = JSON.parse(readFileSync(reportPath, 'utf8'));
  return { ...report, seconds, badAngleShare: badAngleShare(report.dihedralHistogram) };
}
