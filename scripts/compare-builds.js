// Checks that this checkout writes the same bytes as another one, which must be built:
//   node scripts/compare-builds.js OTHER_CHECKOUT [part of a case's name...]
import { execSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, parse, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CASES, INPUTS, LEAST_MEMORY } from './compare-cases.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const CACHE = join(tmpdir(), 'octetra-compare-builds');
const TIME_LIMIT_MS = 300_000;
/** The report's fields that tell how a run went, and not what it made. */
const UNSTABLE_FIELDS = ['seconds', 'stages', 'peakBytes', 'route'];

function hashOf(...parts) {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex');
}

/** Unlike its commit, this also tells an edited or stale build from a clean one. */
function hashOfBuild(checkout) {
  const bundle = join(checkout, 'dist/src/bundle');
  return hashOf(...fs.readdirSync(bundle).map((name) => fs.readFileSync(join(bundle, name))));
}

/** The files that the arguments name, and those with the same stem, which TetGen's formats need. */
function inputsOf(args) {
  const stems = args.filter((word) => INPUTS.has(word)).map((name) => parse(name).name);
  return new Map([...INPUTS].filter(([name]) => stems.includes(parse(name).name)));
}

function runOctetra(checkout, args, cwd) {
  const options = { cwd, encoding: 'utf8', timeout: TIME_LIMIT_MS };
  const run = (words) =>
    spawnSync(process.execPath, [join(checkout, 'dist/src/cli/main.js'), ...words], options);
  if (!args.includes(LEAST_MEMORY)) return run(args);
  const limitedTo = (limit) => args.map((word) => (word === LEAST_MEMORY ? limit : word));
  const refusal = run(limitedTo('1M'));
  const needed = /needs about (\d+) MB/.exec(refusal.stderr);
  return needed ? run(limitedTo(`${needed[1]}000000`)) : refusal;
}

/** A hash of each file that a case writes, and the fields of its report as they are. */
function outputsOf(checkout, args, inputs) {
  const folder = fs.mkdtempSync(join(tmpdir(), 'octetra-case-'));
  try {
    for (const [name, bytes] of inputs) fs.writeFileSync(join(folder, name), bytes);
    const { status, signal, stdout, stderr } = runOctetra(checkout, args, folder);
    if (status !== 0) throw new Error(`${checkout} ended with ${status ?? signal}: ${stderr}`);
    const outputs = { stdout: hashOf(stdout) };
    for (const name of fs.readdirSync(folder).filter((name) => !inputs.has(name))) {
      const bytes = fs.readFileSync(join(folder, name));
      if (name === 'report.json') Object.assign(outputs, JSON.parse(bytes));
      else outputs[name] = hashOf(bytes);
    }
    for (const field of UNSTABLE_FIELDS) delete outputs[field];
    return outputs;
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

function cached(key, compute) {
  const path = join(CACHE, `${key}.json`);
  if (!fs.existsSync(path)) {
    fs.mkdirSync(CACHE, { recursive: true });
    // Another comparison may be reading the cache.
    fs.writeFileSync(`${path}.${process.pid}`, JSON.stringify(compute()));
    fs.renameSync(`${path}.${process.pid}`, path);
  }
  return JSON.parse(fs.readFileSync(path, 'utf8'));
}

/** Says what is wrong with a case, if anything is. */
function faultOf(args, other, otherBuild) {
  const inputs = inputsOf(args);
  const key = hashOf(process.version, otherBuild, args.join(' '), ...inputs.values());
  try {
    const theirs = cached(key, () => outputsOf(other, args, inputs));
    const ours = outputsOf(ROOT, args, inputs);
    const different = Object.keys({ ...ours, ...theirs }).filter(
      (name) => JSON.stringify(ours[name]) !== JSON.stringify(theirs[name]),
    );
    return different.length > 0 ? `differs in ${different.join(', ')}` : undefined;
  } catch (error) {
    return error.message.trim();
  }
}

const [other, ...filters] = process.argv.slice(2);
const cases = CASES.filter(
  ({ name }) => filters.length === 0 || filters.some((filter) => name.includes(filter)),
);
if (!other || !fs.existsSync(join(other, 'dist/src/bundle')) || cases.length === 0) {
  console.error('Usage: node scripts/compare-builds.js OTHER_BUILT_CHECKOUT [FILTER...]');
  console.error(`Cases: ${CASES.map(({ name }) => name).join(' ')}`);
  process.exit(2);
}

// A stale build would hide a difference.
execSync('npm run --silent build', { cwd: ROOT, stdio: 'inherit' });
const otherBuild = hashOfBuild(other);
let failures = 0;
for (const { name, args } of cases) {
  const fault = faultOf(args, resolve(other), otherBuild);
  console.log(fault ? `FAIL ${name}: ${fault}\n     octetra ${args.join(' ')}` : `same ${name}`);
  if (fault) failures++;
}
console.log(`${cases.length - failures} the same, ${failures} different or failed`);
process.exitCode = failures > 0 ? 1 : 0;
