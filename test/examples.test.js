import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { readMesh } from '../dist/src/io/read.js';
import { relativeError } from './support/meshes.js';
import { scratchFolder } from './support/scratch-folder.js';
import { validate } from './support/validate.js';

const EXAMPLES = fileURLToPath(new URL('../examples', import.meta.url));
const folder = scratchFolder();

const ballVolume = (radius) => (4 / 3) * Math.PI * radius ** 3;

const CHECKS = {
  'function.js': ({ volume, euler }) => {
    expect(relativeError(volume, 2 * Math.PI ** 2 * 0.4 ** 2)).toBeLessThan(0.03);
    expect(euler).toBe(0);
  },
  'graded.js': ({ volume, minEdge, maxEdge }) => {
    expect(volume).toBeCloseTo(1, 9);
    expect(maxEdge / minEdge).toBeGreaterThan(10);
  },
  'image.js': ({ volume, regionVolumes }) => {
    expect(relativeError(volume, 1.3 * ballVolume(14))).toBeLessThan(0.05);
    expect(relativeError(regionVolumes[2], 1.3 * ballVolume(7))).toBeLessThan(0.1);
  },
  'regions.js': ({ regionVolumes, interfaceTriangles }) => {
    expect(relativeError(regionVolumes[2], ballVolume(Math.sqrt(3)))).toBeLessThan(0.02);
    expect(interfaceTriangles).toBeGreaterThan(0);
  },
};

test.each(Object.keys(CHECKS))('%s writes the mesh that it describes', async (name) => {
  await promisify(execFile)(process.execPath, [join(EXAMPLES, name)], { cwd: folder });
  const { vertices, tets, regions } = await readMesh(join(folder, name.replace('.js', '.vtu')));
  CHECKS[name](validate({ vertices, tets, regions }));
});

test('no example is left out', () => {
  // Those in folders are run with their solvers, by scripts/check-external and check-docs.js.
  const scripts = readdirSync(EXAMPLES).filter((name) => name.endsWith('.js'));
  expect(scripts.sort()).toEqual(Object.keys(CHECKS));
});
