// Runs the commands in the manual's `sh` blocks, in order, in a folder of generated inputs.
// Usage: node scripts/check-docs.js [--no-skips] [PAGE...]. Needs a build.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, relative } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { meshToFile } from '../dist/src/index.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
/** The examples make their STEP files with it. */
const OPEN_CASCADE = 'node_modules/replicad-opencascadejs';
const TIME_LIMIT = 300_000;

const BLOCK = 'max(abs(x)-0.15, abs(y)-0.1, abs(z-0.3)-0.3)';
/** The files that the manual takes for the reader's own. */
const INPUTS = {
  'part.stl': BLOCK,
  'part.off': BLOCK,
  'skull.stl': 'hypot(x,y,z)-0.9',
  'brain.stl': 'hypot(x,y,z)-0.6',
};

/** Commands that work on the clone itself or need a server, and what runs them instead. */
const ELSEWHERE = [
  [/^npm start/, 'scripts/check-package.js'],
  [/^npm test/, '.ci/run'],
  [/^node scripts\//, 'the build, since they change the clone'],
  [/--queue|OCTETRA_REDIS/, 'scripts/check-external'],
  [
    /^npm run (bench|profile)|^node bench\//,
    'the benchmarks, which need their own inputs and an idle machine',
  ],
];

/** What a command needs, as a test for the shell, and what must hold after it. */
const SOLVERS = [
  {
    command: /poisson\.py/,
    needs: 'python3 -c "import dolfinx"',
    verify: (output) => expectNear(/error: (\S+)/.exec(output)[1], 0, 1e-3),
  },
  {
    command: /ball\.py/,
    needs: 'python3 -c "import h5py"',
    verify: (output) => expectNear(/volume (\S+)/.exec(output)[1], (4 / 3) * Math.PI, 0.03),
  },
  {
    command: /^checkMesh/,
    needs: 'checkMesh -help',
    verify: (output) => /^Mesh OK\.$/m.exec(output)?.[0] ?? assert.fail(output),
  },
  {
    command: /^ccx/,
    needs: 'command -v ccx',
    verify: (output) => /Job finished/.exec(output)?.[0] ?? assert.fail(output),
  },
  {
    command: /stresses\.js/,
    needs: 'command -v ccx',
    verify: (output) => expectNear(/stress: (\S+)/.exec(output)[1], 93, 4),
  },
  { command: /^laplacianFoam/, needs: 'laplacianFoam -help', verify: expectUniformGradient },
  { command: /^simpleFoam/, needs: 'simpleFoam -help', verify: () => undefined },
  {
    command: /poiseuille\/compare\.js/,
    needs: 'simpleFoam -help',
    verify: (output) => expectNear(/ratio: (\S+)/.exec(output)[1], 1, 0.01),
  },
];

function expectNear(found, expected, tolerance) {
  assert.ok(Math.abs(found - expected) < tolerance, `${found} is not near ${expected}`);
  return `${found}`;
}

function expectUniformGradient(_, folder) {
  const [, cells] = /\(\n(.*?)\n\)/s.exec(fs.readFileSync(join(folder, 'rod/1/gradTx'), 'utf8'));
  const errors = cells.split('\n').map((gradient) => Math.abs(gradient / 1000 - 1));
  const mean = errors.reduce((sum, error) => sum + error) / errors.length;
  return `mean error ${expectNear(mean.toPrecision(2), 0, 0.01)}`;
}

function commandsIn(page) {
  const blocks = fs.readFileSync(page, 'utf8').matchAll(/^```sh\n(.*?)^```/gms);
  return [...blocks]
    .flatMap(([, block]) => block.replace(/\\\n\s*/g, '').split('\n'))
    .map((line) => line.replace(/(^|\s+)# .*/, ''))
    .filter(Boolean);
}

/** A server is stopped as its user would, once it has given its address. */
async function runServer(command, options) {
  const server = spawn('bash', ['-c', `exec ${command.replace(/^npx /, '')}`], options);
  const exited = once(server, 'exit');
  const [line] = await Promise.race([once(createInterface(server.stdout), 'line'), exited]);
  server.kill('SIGINT');
  assert.match(String(line), /^http:/);
  assert.equal((await exited)[0], 0);
}

async function outcomeOf(command, cwd) {
  const elsewhere = ELSEWHERE.find(([pattern]) => pattern.test(command));
  if (elsewhere) return ['left', `to ${elsewhere[1]}`];
  const PATH = join(cwd, 'node_modules/.bin') + delimiter + process.env.PATH;
  const options = { cwd, env: { ...process.env, PATH }, encoding: 'utf8', timeout: TIME_LIMIT };
  const run = (line) => spawnSync('bash', ['-c', line], options);
  const solver = SOLVERS.find((it) => it.command.test(command));
  if (solver && run(solver.needs).status !== 0) return ['skipped', `needs ${solver.needs}`];
  try {
    if (/octetra view(?!.* -o )/.test(command))
      return ['passed', await runServer(command, options)];
    const { status, stdout, stderr } = run(command);
    assert.equal(status, 0, stdout + stderr);
    return ['passed', solver?.verify(stdout, cwd)];
  } catch (error) {
    return ['failed', error.message];
  }
}

async function prepare(folder) {
  fs.cpSync(join(ROOT, 'examples'), join(folder, 'examples'), { recursive: true });
  fs.mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  fs.symlinkSync(ROOT, join(folder, 'node_modules/octetra'));
  fs.symlinkSync(join(ROOT, OPEN_CASCADE), join(folder, OPEN_CASCADE));
  fs.symlinkSync(join(ROOT, 'dist/src/cli/main.js'), join(folder, 'node_modules/.bin/octetra'));
  for (const [name, implicit] of Object.entries(INPUTS)) {
    const domain = { implicit, bounds: [-1, -1, -1, 1, 1, 1] };
    await meshToFile(domain, join(folder, name), { size: 0.1, surfaceOnly: true });
  }
  execFileSync(process.execPath, ['examples/step/make-bracket.js'], { cwd: folder });
  fs.renameSync(join(folder, 'bracket.step'), join(folder, 'part.step'));
}

function allPages() {
  const names = fs.readdirSync(join(ROOT, 'docs'), { recursive: true }).sort();
  const pages = names
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(ROOT, 'docs', name));
  return [join(ROOT, 'README.md'), ...pages];
}

const { values, positionals } = parseArgs({
  options: { 'no-skips': { type: 'boolean' } },
  allowPositionals: true,
});
const folder = fs.mkdtempSync(join(tmpdir(), 'octetra-docs-'));
try {
  await prepare(folder);
  for (const page of positionals.length > 0 ? positionals : allPages()) {
    for (const command of commandsIn(page)) {
      const [outcome, detail] = await outcomeOf(command, folder);
      console.log(
        `${outcome.padEnd(7)} ${relative(ROOT, page)}: ${command}${detail ? ` (${detail})` : ''}`,
      );
      if (outcome === 'failed' || (outcome === 'skipped' && values['no-skips']))
        process.exitCode = 1;
    }
  }
} finally {
  fs.rmSync(folder, { recursive: true, force: true });
}
