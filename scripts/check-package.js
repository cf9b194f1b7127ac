// Proves that the last commit works as users get it: as a fresh clone, as a packed tarball, and
// from a git URL. Changes that are not committed take no part.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const BRACKET_VOLUME = 24_420;
const BALL = 'x^2+y^2+z^2-1';

// Small leaves on two threads make it start the workers, whose files must have been shipped.
const COMMAND_ARGS = [
  ['mesh', '--implicit', BALL, '--bounds=-2,-2,-2,2,2,2'],
  ['--size', '0.06', '--threads', '2', '--leaf-size', '1000', '-o', 'ball.vtu'],
].flat();

const LIBRARY_USE = `
  import { mesh } from 'octetra';
  const domain = { implicit: '${BALL}', bounds: [-2, -2, -2, 2, 2, 2] };
  const { report } = await mesh(domain, { size: 0.06, threads: 2, leafSize: 1000 });
  console.log(report.volume);
`;

function run(folder, program, ...args) {
  return execFileSync(program, args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
}

function assertIsVtu(path) {
  assert.match(readFileSync(path, 'latin1'), /<VTKFile/, `${path} is not a VTU file`);
}

function checkInstalled(folder, source) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', source);

  run(folder, join(folder, 'node_modules/.bin/octetra'), ...COMMAND_ARGS);
  assertIsVtu(join(folder, 'ball.vtu'));

  run(folder, join(folder, 'node_modules/.bin/octetra'), 'view', 'ball.vtu', '-o', 'ball.html');
  assert.match(readFileSync(join(folder, 'ball.html'), 'latin1'), /type="importmap"/);

  const step = ['mesh', '../clone/bracket.step', '--size', '5', '--report', 'bracket.json'];
  run(folder, join(folder, 'node_modules/.bin/octetra'), ...step);
  const bracket = JSON.parse(readFileSync(join(folder, 'bracket.json'), 'utf8'));
  assert.ok(Math.abs(bracket.volume / BRACKET_VOLUME - 1) < 0.005, 'the bracket is misshapen');

  writeFileSync(join(folder, 'use.mjs'), LIBRARY_USE);
  const volume = Number(run(folder, process.execPath, 'use.mjs'));
  assert.ok(Math.abs(volume - (4 / 3) * Math.PI) < 0.05, `the ball's volume is ${volume}`);

  const installed = join(folder, 'node_modules/octetra');
  const { types } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  assert.ok(existsSync(join(installed, types)), 'the type declarations are missing');

  rmSync(join(folder, 'node_modules/replicad-opencascadejs'), { recursive: true });
  assert.throws(
    () => run(folder, join(folder, 'node_modules/.bin/octetra'), ...step),
    /npm install replicad-opencascadejs/,
  );
}

const scratch = mkdtempSync(join(tmpdir(), 'octetra-package-'));
try {
  const clone = join(scratch, 'clone');
  run(scratch, 'git', 'clone', '--quiet', fileURLToPath(new URL('..', import.meta.url)), clone);
  const lock = readFileSync(join(clone, 'package-lock.json'), 'utf8');
  assert.ok(!lock.includes('"resolved"'), 'package-lock.json names a registry');

  run(clone, 'npm', 'start');
  assertIsVtu(join(clone, 'example.vtu'));
  console.log('ok: npm start in a fresh clone');

  run(clone, process.execPath, 'examples/step/make-bracket.js');
  const tarball = run(clone, 'npm', 'pack', '--silent').trim().split('\n').at(-1);
  checkInstalled(join(scratch, 'from-tarball'), join(clone, tarball));
  console.log('ok: command and library from a tarball');

  checkInstalled(join(scratch, 'from-git'), `git+${pathToFileURL(clone)}`);
  console.log('ok: command and library from a git URL');
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
