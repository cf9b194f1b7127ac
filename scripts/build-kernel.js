// Compiles kernel/ to WebAssembly, unless that is done already. With --checked, every use of an
// array tests its bounds, and functions keep their names: for finding faults, and for profiles.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const pathOf = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const read = (path) => readFileSync(pathOf(path), 'utf8');

/** A module and not a .wasm file, so that it goes along when users bundle the library. */
const BINARY = 'dist/src/kernel/binary.js';
const TYPES = 'src/kernel/exports.ts';
const SHARED_SOURCES = [
  'src/kernel/capacities.ts',
  'src/triangulation/codes.ts',
  'src/triangulation/vertex-kind.ts',
];

const isChecked = process.argv.includes('--checked');
const FLAGS = [
  ...['--optimizeLevel', '3', '--shrinkLevel', '0', '--runtime', 'stub'],
  // A view of shared memory stays valid when the memory grows.
  ...['--enable', 'threads', '--sharedMemory', '--maximumMemory', '65535', '--initialMemory', '16'],
  ...(isChecked ? ['--debug'] : ['--uncheckedBehavior', 'always', '--noAssert']),
];

function stampOfSources() {
  const sources = readdirSync(pathOf('kernel'), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `kernel/${name}`);
  const hash = createHash('sha256').update(FLAGS.join());
  const tools = ['scripts/build-kernel.js', 'node_modules/assemblyscript/package.json'];
  for (const path of [...sources.sort(), ...SHARED_SOURCES, ...tools]) hash.update(read(path));
  return `// Built by scripts/build-kernel.js from sources with the hash ${hash.digest('hex')}.\n`;
}

async function compile() {
  const { default: asc } = await import('assemblyscript/asc');
  const files = new Map();
  const { error } = await asc.main(
    ['kernel/index.ts', '--baseDir', pathOf(''), '-o', 'kernel.wasm', '-b', 'raw', ...FLAGS],
    { stderr: process.stderr, writeFile: (name, contents) => void files.set(name, contents) },
  );
  if (error) process.exit(1);
  return { binary: files.get('kernel.wasm'), declarations: files.get('kernel.d.ts') };
}

/** The exports as JavaScript sees them without any glue, where each value is a number. */
function rawTypesOf(declarations) {
  const functions = declarations.matchAll(/export function (\w+)\((.*)\): (.*);/g);
  const members = Array.from(functions, ([, name, parameters, result]) => {
    const typed = Array.from(parameters.matchAll(/(\w+): /g), ([, word]) => `${word}: number`);
    return `  ${name}(${typed.join(', ')}): ${result === 'void' ? 'void' : 'number'};\n`;
  });
  const note = '// Written by scripts/build-kernel.js from kernel/exports. Do not edit.\n';
  return `${note}export interface KernelExports {\n${members.join('')}}\n`;
}

const stamp = stampOfSources();
if (!existsSync(pathOf(BINARY)) || !read(BINARY).startsWith(stamp)) {
  const { binary, declarations } = await compile();
  const base64 = Buffer.from(binary).toString('base64');
  const types = rawTypesOf(declarations);
  if (types !== read(TYPES)) writeFileSync(pathOf(TYPES), types);
  mkdirSync(pathOf('dist/src/kernel'), { recursive: true });
  writeFileSync(pathOf(BINARY), `${stamp}export const BINARY = '${base64}';\n`);
}
