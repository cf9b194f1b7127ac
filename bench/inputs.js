// An input has a `name`, a `kind` (sphere, surface, image or cad), a `size`, the `args` that name it to
// Octetra, and the `path` that the peers read.
import { execFileSync } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { knot } from './knot.js';
import { convertToOff, writeOff } from './off.js';

function generated(name, surface, size, scratch) {
  const path = join(scratch, `${name}.off`);
  writeOff(path, surface);
  return { name, kind: 'surface', size, path, args: [path] };
}

function sphere(name, size) {
  const args = ['--implicit', 'x^2+y^2+z^2-1', '--bounds=-1.5,-1.5,-1.5,1.5,1.5,1.5'];
  return { name, kind: 'sphere', size, args };
}

function bracket(scratch) {
  const script = fileURLToPath(new URL('../examples/step/make-bracket.js', import.meta.url));
  execFileSync(process.execPath, [script], { cwd: scratch });
  const path = join(scratch, 'bracket.step');
  return { name: 'bracket', kind: 'cad', size: 1, path, args: [path] };
}

export const INPUTS = {
  bracket,
  sphere: () => sphere('sphere', 0.02),
  // Named for their numbers of tets.
  'sphere-5k': () => sphere('sphere-5k', 0.2),
  'sphere-10m': () => sphere('sphere-10m', 0.0155),
  'sphere-100m': () => sphere('sphere-100m', 0.0072),
  knot: (scratch) => generated('knot', knot(), 0.048, scratch),
  'knot-coarse': (scratch) => generated('knot-coarse', knot(), 0.096, scratch),
  // The sizes are in the ratio of the cube root of ten, so that the interior grows tenfold too.
  'knot-100k': (scratch) => generated('knot-100k', knot(1000, 50), 0.1, scratch),
  'knot-1m': (scratch) => generated('knot-1m', knot(3125, 160), 0.0464, scratch),
};

export async function fileInput({ file, size }, scratch) {
  // `npm run` moves to the package's folder, and records where it was called.
  const source = resolve(process.env.INIT_CWD ?? '.', file);
  const input = { name: basename(file), size, args: [source] };
  if (/\.inr(\.gz)?$/i.test(file)) return { ...input, kind: 'image', path: source };
  if (/\.(step|stp)$/i.test(file)) return { ...input, kind: 'cad', path: source };
  const path = join(mkdtempSync(join(scratch, 'input-')), 'surface.off');
  await convertToOff(source, path);
  return { ...input, kind: 'surface', path };
}
