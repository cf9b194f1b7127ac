// What the examples that use CalculiX share.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** The folder that the command line names, or else a new temporary one. */
export function workFolder(name) {
  const folder = process.argv[2] ?? mkdtempSync(join(tmpdir(), `${name}-`));
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** Solves `job`.inp. False if CalculiX is missing, which is no fault; a failure ends the process. */
export function solve(folder, job) {
  const solver = spawnSync('ccx', [job], { cwd: folder, encoding: 'utf8' });
  if (solver.error?.code === 'ENOENT') {
    console.log(`To solve it, install CalculiX (calculix-ccx) and run "ccx ${job}" there.`);
    return false;
  }
  if (solver.status !== 0 || solver.stdout.includes('*ERROR')) {
    console.error(`CalculiX failed:\n${solver.error ?? solver.stdout + solver.stderr}`);
    process.exit(1);
  }
  return true;
}

/** The lines of a .dat file that hold only numbers. */
export function readRows(path) {
  return readFileSync(path, 'utf8')
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number))
    .filter((row) => row.every(Number.isFinite));
}

/** Prints how far a result is from theory, and sets the exit status by it. */
export function compare(solved, theory, tolerance) {
  const error = Math.abs(solved / theory - 1);
  console.log(`They differ by ${(100 * error).toFixed(2)}%.`);
  process.exitCode = error <= tolerance ? 0 : 1;
}
