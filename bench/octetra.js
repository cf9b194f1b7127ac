import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run } from './processes.js';

const COMMAND = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));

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
  return { ...JSON.parse(readFileSync(reportPath, 'utf8')), seconds };
}
