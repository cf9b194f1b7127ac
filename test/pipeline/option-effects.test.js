import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { AbortError, improve, meshToFile } from '../../dist/src/index.js';
import { BALL, fingerprint } from '../support/meshes.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { box, icosphere } from '../support/shapes.js';
import { mesh } from '../support/warm-mesh.js';

const folder = scratchFolder();
const SPHERE = icosphere(1);
const MARKED = { ...box(), markers: new Array(12).fill(4) };
const IMAGE = { image: { data: new Uint8Array(27).fill(1), dimensions: [3, 3, 3] } };
const [EXACT, KEEP] = ['exact', 'keep'].map((boundary) => ({ boundary, size: 0.6 }));
const SURFACE = { surfaceOnly: true, size: 0.6 };

function idleOptionsOf({ warnings }) {
  return warnings.flatMap((text) => /^The option "(\w+)" has no effect/.exec(text)?.[1] ?? []);
}

test.each([
  [{ tolerance: 0.01 }, KEEP, SPHERE],
  [
    { size: 0.2, grading: 0.1, interior: 'refine', leafSize: 99, maxMemory: 1 },
    { refine: false },
    SPHERE,
  ],
  [{ regionSize: { 1: 0.3 }, boundarySize: { 4: 0.2 } }, { refine: false }, MARKED],
  [{ size: 0.3, refine: false }, { boundary: 'keep', surfaceOnly: true }, SPHERE],
  [{ interior: 'refine', improve: false, minAngle: 30, neighbours: true }, SURFACE, BALL],
  [{ interior: 'refine', improve: false }, { ...SURFACE, ...EXACT }, SPHERE],
  [{ improve: false }, { ...EXACT, exude: true }, SPHERE],
  [{ minAngle: 30 }, { ...EXACT, improve: false }, SPHERE],
  [{ featureAngle: 100 }, EXACT, MARKED],
  [
    { grading: 0.1, featureAngle: 20, faults: join(folder, 'f.stl'), mshVersion: 2.2 },
    { size: 0.6 },
    BALL,
  ],
  [{ featureAngle: 100 }, { size: 1.5 }, IMAGE],
])('%j gets warnings beside %j, and indeed changes nothing', async (idle, others, domain) => {
  const plain = await mesh(domain, { ...others, threads: 1 });
  const made = await mesh(domain, { ...others, ...idle, threads: 1 });
  expect(idleOptionsOf(plain.report)).toEqual([]);
  expect(idleOptionsOf(made.report).sort()).toEqual(Object.keys(idle).sort());
  expect(fingerprint(made)).toBe(fingerprint(plain));
});

test('an option that has an effect, or only repeats the default, gets none', async () => {
  const options = {
    size: '0.6+0.1*x',
    grading: 0.05,
    featureAngle: 80,
    minAngle: 10,
    improve: true,
  };
  const path = join(folder, 'a.MSH');
  const report = await meshToFile(BALL, path, { ...options, mshVersion: 2.2, neighbours: false });
  expect(idleOptionsOf(report)).toEqual([]);
  expect(idleOptionsOf(await meshToFile(BALL, path, { size: 0.6, neighbours: true }))).toEqual([
    'neighbours',
  ]);
});

test('`improve` warns of the options of meshing', async () => {
  const made = await mesh(box(), EXACT);
  const options = { size: 0.1, tolerance: 1, maxRadiusEdge: 2, trace: 'a.json', minAngle: 25 };
  const { report } = await improve(made, options);
  expect(idleOptionsOf(report)).toEqual(['size', 'tolerance', 'maxRadiusEdge', 'trace']);
});

test('an exact boundary says where it cuts the tolerance', async () => {
  const warningsAt = async (tolerance) =>
    (await mesh(box(), { ...EXACT, tolerance, threads: 1 })).report.warnings;
  expect(await warningsAt(0.06)).toEqual([]);
  expect(await warningsAt(0.2)).toEqual([expect.stringMatching(/"tolerance".* beyond 0\.06,/)]);
});

describe('a costly tolerance', () => {
  /** The warnings that come before any point is placed. */
  async function earlyWarnings(options) {
    const controller = new AbortController();
    const warnings = [];
    const run = mesh(BALL, {
      ...options,
      threads: 1,
      signal: controller.signal,
      onWarning: (text) => warnings.push(text),
      onProgress: ({ stage }) => stage === 'features' && controller.abort(),
    });
    await expect(run).rejects.toThrow(AbortError);
    return warnings;
  }

  test('gets its estimate before the work', async () => {
    const [warning] = await earlyWarnings({ size: 0.3, tolerance: 3e-6 });
    const estimate = Number(/about ([\d,]+) points/.exec(warning)[1].replaceAll(',', ''));
    const { report } = await mesh(BALL, { size: 0.3, tolerance: 6e-3, threads: 1 });
    expect(estimate / (2000 * report.vertices)).toBeGreaterThan(0.5);
    expect(estimate / (2000 * report.vertices)).toBeLessThan(2);
  });

  test.each([
    ['under a million points', { size: 0.3, tolerance: 1e-4 }],
    ['under 50 times those of the size', { size: 0.02, tolerance: 3e-6 }],
  ])('is not one that takes %s', async (_, options) => {
    expect(await earlyWarnings(options)).toEqual([]);
  });
});
