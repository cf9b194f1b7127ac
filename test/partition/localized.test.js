import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { orthocentre } from '../../dist/src/geometry/centres.js';
import { AbortError, InputError, LimitError, UsageError } from '../../dist/src/index.js';
import { Delaunay } from '../../dist/src/triangulation/delaunay.js';
import { BALL, fingerprint, relativeError, tetKeys } from '../support/meshes.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { icosphere, merge, torus, translate } from '../support/shapes.js';
import { validate } from '../support/validate.js';
import { mesh } from '../support/warm-mesh.js';

const PLAIN = { boundary: 'remesh', improve: false };
const BALL_VOLUME = (4 * Math.PI) / 3;
const folder = scratchFolder();

function restrictedInOnePiece(vertices, isInside) {
  const whole = new Delaunay();
  whole.reset(BALL.bounds);
  const frame = whole.vertexCount;
  for (let at = 0; at < vertices.length; at += 3) {
    whole.insert(whole.addPoint(...vertices.subarray(at, at + 3)));
  }
  const centre = new Float64Array(5);
  const tets = [];
  for (let tet = 0; tet < whole.tetCount; tet++) {
    const corners = [...whole.corners.subarray(4 * tet, 4 * tet + 4)].map((v) => v - frame);
    if (corners.some((vertex) => vertex < 0)) continue;
    orthocentre(whole.points, whole.corners, tet, centre, 0);
    if (isInside(...centre)) tets.push(...corners);
  }
  return tets;
}

describe.each(['lattice', 'refine'])('the %s interior', (interior) => {
  test('stitches to the restricted Delaunay triangulation of the whole sample', async () => {
    const axis = fc.integer({ min: 70, max: 130 }).map((value) => value / 100);
    const leafSize = fc.integer({ min: 30, max: 400 });
    const slope = fc.constantFrom(0, 0.05);
    const property = fc.asyncProperty(
      axis,
      axis,
      leafSize,
      slope,
      async (a, b, leafSize, slope) => {
        const domain = { ...BALL, implicit: `(x/${a})^2+(y/${b})^2+z^2-1` };
        const size = slope ? `0.16+${slope}*x` : 0.16;
        const result = await mesh(domain, { ...PLAIN, interior, size, leafSize, threads: 1 });
        validate(result);
        expect(result.report.leaves).toBeGreaterThan(7);
        const isInside = (x, y, z) => (x / a) ** 2 + (y / b) ** 2 + z * z < 1;
        expect(tetKeys(result.tets)).toEqual(
          tetKeys(restrictedInOnePiece(result.vertices, isInside)),
        );
      },
    );
    await fc.assert(property, { seed: 2011, numRuns: 4 });
  });

  test('meets the size and the radius-edge bound', async () => {
    const result = await mesh(BALL, { ...PLAIN, interior, size: 0.13 });
    const measured = validate(result, { delaunay: true });
    expect(measured).toMatchObject({ shells: 1, euler: 2 });
    expect(measured.maxRadiusEdge).toBeLessThanOrEqual(2);
    expect(relativeError(measured.meanEdge, 0.13)).toBeLessThan(0.05);
    expect(relativeError(measured.volume, BALL_VOLUME)).toBeLessThan(0.01);
    expect(result.report.volume).toBeCloseTo(measured.volume, 10);
    expect(result.report.minDihedral).toBeCloseTo(measured.minDihedral, 5);
  });

  test('gives the same bytes on 1, 2 and 3 threads', async () => {
    const prints = new Set();
    for (const threads of [1, 2, 3]) {
      const options = { ...PLAIN, interior, size: 0.1, leafSize: 300, threads };
      prints.add(fingerprint(await mesh(torus(), options)));
    }
    expect(prints.size).toBe(1);
  });
});

test('a leaf that overflows is split', async () => {
  const options = { ...PLAIN, size: 0.25, tolerance: 0.0005 };
  const result = await mesh(BALL, { ...options, leafSize: 1500 });
  expect(result.report.leaves).toBeGreaterThan(1);
  expect(relativeError(validate(result, { delaunay: true }).volume, BALL_VOLUME)).toBeLessThan(
    2e-3,
  );
});

test('every shell is found, however small', async () => {
  const speck = translate(icosphere(2, 0.02), [1.5, 0, 0]);
  const result = await mesh(merge(icosphere(3), icosphere(2, 0.3), speck), { ...PLAIN, size: 0.2 });
  expect(validate(result)).toMatchObject({ shells: 3, euler: 6 });
});

test('a component as wide as the size is found', async () => {
  const implicit = 'min(x^2+y^2+z^2-1, (x-1.5)^2+(y-1.4)^2+(z-1.3)^2-0.1^2)';
  const result = await mesh({ ...BALL, implicit }, { ...PLAIN, size: 0.2 });
  expect(validate(result)).toMatchObject({ shells: 2, euler: 4 });
});

test('a job whose worker dies is run again', async () => {
  const module = join(folder, 'mortal.mjs');
  const marker = join(folder, 'died');
  writeFileSync(
    module,
    `import { existsSync, writeFileSync } from 'node:fs';
     import { isMainThread } from 'node:worker_threads';
     let calls = 0;
     export default function (x, y, z) {
       if (!isMainThread && ++calls === 20000 && !existsSync(${JSON.stringify(marker)})) {
         writeFileSync(${JSON.stringify(marker)}, '');
         process.exit(1);
       }
       return x * x + y * y + z * z - 1;
     }`,
  );
  const domain = { implicit: { module }, bounds: BALL.bounds };
  const options = { size: 0.2, leafSize: 300, threads: 2 };
  const disturbed = await mesh(domain, options);
  expect(existsSync(marker)).toBe(true);
  validate(disturbed);
  expect(fingerprint(disturbed)).toBe(fingerprint(await mesh(domain, options)));
});

test('a signal stops the run', async () => {
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage === 'refine' && controller.abort();
  const run = mesh(BALL, { size: 0.04, signal: controller.signal, onProgress });
  await expect(run).rejects.toThrow(AbortError);
});

test.each([
  [{ ...BALL, implicit: 'x^2+1' }, {}, InputError, /nothing inside/],
  [BALL, { size: 'x' }, InputError, /must be positive/],
  [BALL, { size: 'abs(x)' }, /InputError|LimitError/, /size/],
  [BALL, { size: 1e-4 }, LimitError, /about [\d,]+ tets/],
  [BALL, { sise: 1 }, UsageError, /no option "sise"/],
  [{ implicit: (x) => x, bounds: BALL.bounds }, {}, UsageError, /module/],
])('bad input gets a typed error: %j %j', async (domain, options, type, message) => {
  const error = await mesh(domain, options).catch((thrown) => thrown);
  expect(error.name).toMatch(type instanceof RegExp ? type : type.name);
  expect(error.message).toMatch(message);
});

test('a surface that crosses itself still gets a manifold boundary', async () => {
  const result = await mesh(
    { implicit: 'x*y*z', bounds: [-1, -1, -1, 1, 1, 1] },
    { ...PLAIN, size: 0.5 },
  );
  expect(relativeError(validate(result).volume, 4)).toBeLessThan(0.1);
  expect(result.report.warnings.join()).toMatch(/singular point/);
});
