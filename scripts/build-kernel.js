// Compiles src/wasm to WebAssembly, unless that is done already. With --checked, every use of an
// array tests its bounds, and functions keep their names: for finding faults, and for profiles.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const pathOf = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const read = (path) => readFileSync(pathOf(path), 'utf8');

const SHARED_SOURCES = [
  'src/geometry/tally.ts',
  'src/kernel/capacities.ts',
  'src/kernel/surface-terms.ts',
  'src/triangulation/codes.ts',
  'src/triangulation/vertex-kind.ts',
];

const isChecked = process.argv.includes('--checked');
const FLAGS = [
  ...['--optimizeLevel', '3', '--shrinkLevel', '0', '--runtime', 'stub'],
  ...['--maximumMemory', '65535'],
  ...(isChecked ? ['--debug'] : ['--uncheckedBehavior', 'always', '--noAssert']),
];

const MODULES = [
  {
    entry: 'src/wasm/index.ts',
    prefix: '',
    isOwn: (path) => !/^src.wasm.surface/.test(path),
    // A view of shared memory stays valid when the memory grows.
    flags: ['--enable', 'threads', '--sharedMemory', '--initialMemory', '32'],
  },
  {
    entry: 'src/wasm/surface/index.ts',
    prefix: 'surface-',
    isOwn: (path) => /^src.wasm.(surface|base|host|geometry.(expansion|determinants))/.test(path),
    flags: ['--initialMemory', '12'],
  },
];

function stampOfSources({ isOwn }) {
  const sources = readdirSync(pathOf('src/wasm'), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `src/wasm/${name}`)
    .filter(isOwn);
  const hash = createHash('sha256').update(FLAGS.join());
  const tools = ['scripts/build-kernel.js', 'node_modules/assemblyscript/package.json'];
  for (const path of [...sources.sort(), ...SHARED_SOURCES, ...tools]) hash.update(read(path));
  return `// Built by scripts/build-kernel.js from sources with the hash ${hash.digest('hex')}.\n`;
}

async function compile({ entry, flags }) {
  const { default: asc } = await import('assemblyscript/asc');
  const files = new Map();
  const { error } = await asc.main(
    [entry, '--baseDir', pathOf(''), '-o', 'kernel.wasm', '-b', 'raw', ...FLAGS, ...flags],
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
  const names = Array.from(declarations.matchAll(/export const (\w+): \{/g), ([, name]) => name);
  const variables = names.map((name) => `\n  | '${name}'`).join('');
  return (
    '// Written by scripts/build-kernel.js. Do not edit.\n' +
    `export interface KernelExports {\n${members.join('')}}\n` +
    (variables && `export type KernelVariable =${variables};\n`)
  );
}

for (const module of MODULES) {
  // A module and not a .wasm file, so that it goes along when users bundle the library.
  const binaryPath = `dist/src/kernel/${module.prefix}binary.js`;
  const typesPath = `src/kernel/${module.prefix}exports.ts`;
  const stamp = stampOfSources(module);
  if (existsSync(pathOf(binaryPath)) && read(binaryPath).startsWith(stamp)) continue;
  const { binary, declarations } = await compile(module);
  const base64 = Buffer.from(binary).toString('base64');
  const types = rawTypesOf(declarations);
  if (types !== read(typesPath)) writeFileSync(pathOf(typesPath), types);
  mkdirSync(pathOf('dist/src/kernel'), { recursive: true });
  writeFileSync(pathOf(binaryPath), `${stamp}export const BINARY = '${base64}';\n`);
}
