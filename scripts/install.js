// Installs the locked dependencies unless they are there, so that a fresh clone needs no set-up.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);

function readJson(path) {
  return JSON.parse(readFileSync(new URL(path, root), 'utf8'));
}

const { optionalDependencies = {} } = readJson('package.json');

function isInstalled([folder, locked]) {
  // Optional packages are mostly binaries for other platforms, but the build needs our own.
  const isOwn = folder.replace('node_modules/', '') in optionalDependencies;
  if (folder === '' || (locked.optional && !isOwn)) return true;
  const manifest = `${folder}/package.json`;
  return existsSync(new URL(manifest, root)) && readJson(manifest).version === locked.version;
}

if (!Object.entries(readJson('package-lock.json').packages).every(isInstalled)) {
  // Without --ignore-scripts, `prepare` would build, and call this script again.
  const command = 'npm install --include=dev --ignore-scripts --no-save --no-audit --no-fund';
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: 'inherit' });
  process.exitCode = status ?? 1;
}
