// `npm run profile -- ARGS` draws a flame graph of `octetra mesh ARGS`; see docs/profiling.md.
import { spawnSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cachePath } from './cache.js';
import { INPUTS } from './inputs.js';

const BENCH = fileURLToPath(new URL('.', import.meta.url));
const CLINIC = join(BENCH, 'node_modules/clinic/bin.js');
/** npm writes it last, so an interrupted installation is done again. */
const INSTALLED = join(BENCH, 'node_modules/.package-lock.json');

function installClinic() {
  console.error('Installing clinic in bench/node_modules, once.');
  const command = [
    'npm install --prefix . --no-package-lock --ignore-scripts --no-audit --no-fund --loglevel=error',
    // Hoisted, clinic's old commander would hide the project's own from the scripts here.
    '--install-strategy=shallow',
  ].join(' ');
  const { status } = spawnSync(command, { cwd: BENCH, shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

function meshArguments() {
  const given = process.argv.slice(2);
  if (given[0] === 'mesh') given.shift();
  if (given.length > 0) return given;
  const { args, size } = INPUTS.sphere();
  return [...args, '--size', String(size)];
}

if (!existsSync(CLINIC) || !existsSync(INSTALLED)) installClinic();

const folder = cachePath('flame');
rmSync(folder, { recursive: true, force: true });
const flame = ['flame', '--open=false', '--dest', folder, '--name', 'octetra'];
const mesh = [process.execPath, join(BENCH, 'in-process.js'), 'mesh', ...meshArguments()];
const { status } = spawnSync(process.execPath, [CLINIC, ...flame, '--', ...mesh], {
  // `npm run` moves to the package's folder, and records where it was called.
  cwd: process.env.INIT_CWD,
  env: { ...process.env, NO_INSIGHT: '1', NO_UPDATE_NOTIFIER: '1' },
  stdio: 'inherit',
});
process.exitCode = status ?? 1;
