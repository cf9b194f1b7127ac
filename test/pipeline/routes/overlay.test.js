import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fingerprint, relativeError } from '../../support/meshes.js';
import { askew } from '../../support/polyhedra.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { box, icosphere, translate } from '../../support/shapes.js';
import { validate } from '../../support/validate.js';
import { mesh } from '../../support/warm-mesh.js';

const UNIT = [-1, -1, -1, 1, 1, 1];
const WIDE = [-2, -2, -2, 2, 2, 2];
const ball = (radius, x = 0) => `(x-(${x}))^2+y^2+z^2-${radius}^2`;
const ballVolume = (radius) => (4 / 3) * Math.PI * radius ** 3;
/** What two unit balls share when their centres are 1 apart. */
const LENS = (5 * Math.PI) / 12;
const TWO_BALLS = { implicit: [ball(1, -0.5), ball(1, 0.5)], bounds: WIDE };
const TWO_CUBES = [box(), box([0.5, 0.4, 0.3], [1.5, 1.4, 1.3])];
const folder = scratchFolder();

/** Also requires one outer shell, so no void, and no warning. */
async function expectVolumes(domain, options, volumes, error = 1e-9) {
  const result = await mesh(domain, { boundary: 'remesh', ...options });
  const { regionVolumes, shells, minDihedral } = validate(result);
  expect(result.report.warnings.filter((warning) => !/an angle below/.test(warning))).toEqual([]);
  expect(shells).toBe(1);
  expect(minDihedral).toBeGreaterThan(10);
  volumes.forEach((volume, i) => {
    expect(relativeError(regionVolumes[i + 1], volume), `region ${i + 1}`).toBeLessThan(error);
  });
}

describe('several implicit functions', () => {
  it('meshes five nested shells, given in any order', async () => {
    const radii = [1.5, 0.6, 1.8, 0.9, 1.2];
    const volumes = radii.map((r) => ballVolume(r) - (r > 0.6 ? ballVolume(r - 0.3) : 0));
    const domain = { implicit: radii.map((radius) => ball(radius)), bounds: WIDE };
    await expectVolumes(domain, { size: 0.2 }, volumes, 0.05);
  });

  it('cuts a box by its midplane', async () => {
    await expectVolumes({ implicit: ['x', '-x'], bounds: UNIT }, { size: 0.3 }, [4, 4]);
  });

  it('joins three regions along a line', async () => {
    const implicit = ['x', 'max(-x, y)', 'max(-x, -y)'];
    await expectVolumes({ implicit, bounds: UNIT }, { size: 0.3 }, [4, 2, 2]);
  });

  it('gives an overlap to the later of two equal balls', async () => {
    await expectVolumes(TWO_BALLS, { size: 0.15 }, [ballVolume(1) - LENS, ballVolume(1)], 0.02);
  });

  it('takes functions from modules', async () => {
    const module = join(folder, 'ball.mjs');
    writeFileSync(module, 'export default (x, y, z) => (x + 0.5) ** 2 + y * y + z * z - 1;');
    const domain = { implicit: [{ module }, ball(1, 0.5)], bounds: WIDE };
    await expectVolumes(domain, { size: 0.2 }, [ballVolume(1) - LENS, ballVolume(1)], 0.03);
  });

  it('refines for a small region', async () => {
    const domain = { implicit: ['-1', ball(0.03, 0.2)], bounds: UNIT };
    await expectVolumes(domain, { size: 0.4 }, [8, ballVolume(0.03)], 0.4);
  });

  it('names the regions that get no tets', async () => {
    const domain = { implicit: [ball(1), ball(1), '1'], bounds: WIDE };
    const { regions, report } = await mesh(domain, { size: 0.4 });
    expect(new Set(regions)).toEqual(new Set([2]));
    expect(report.warnings.join()).toMatch(/Region 1 has no tets: other.*Region 3 has no tets/);
  });

  it('names the function that is wrong', async () => {
    await expect(mesh({ implicit: ['x', 'y+'], bounds: UNIT })).rejects.toThrow(/region 2/);
    await expect(mesh({ implicit: [], bounds: UNIT })).rejects.toThrow(/at least one/);
  });
});

describe('several surfaces', () => {
  const standing = [box(), box([0.3, 0.2, 1], [0.7, 0.6, 1.4])];

  it('stands a small cube on a larger one', async () => {
    await expectVolumes(standing, { size: 0.15 }, [1, 0.064]);
  });

  it('keeps the edges of a cube far below the size', async () => {
    await expectVolumes([box(), box([0.4, 0.4, 1], [0.43, 0.43, 1.03])], { size: 0.2 }, [
      1,
      0.03 ** 3,
    ]);
  });

  it('closes the gap that single precision leaves', async () => {
    const rounded = standing.map(askew).map(({ vertices, triangles }) => {
      return { vertices: Float32Array.from(vertices), triangles };
    });
    await expectVolumes(rounded, { size: 0.15 }, [1, 0.064], 1e-4);
  });

  it('gives an overlap to the later of two equal cubes', async () => {
    await expectVolumes(TWO_CUBES, { size: 0.15 }, [1 - 0.5 * 0.6 * 0.7, 1]);
  });

  it('follows the curve where curved surfaces cross', async () => {
    const balls = [-0.5, 0.5].map((x) => translate(icosphere(3), [x, 0, 0]));
    const { regionVolumes, minDihedral } = validate(await mesh(balls, { size: 0.2 }));
    expect(relativeError(regionVolumes[1], ballVolume(1) - LENS)).toBeLessThan(0.01);
    expect(relativeError(regionVolumes[2], ballVolume(1))).toBeLessThan(0.01);
    expect(minDihedral).toBeGreaterThan(15);
  });

  it('mends a member that is open', async () => {
    const { vertices, triangles } = translate(icosphere(2, 0.4), [1, 0.5, 0.5]);
    const result = await mesh([box(), { vertices, triangles: triangles.slice(3) }], { size: 0.12 });
    expect(relativeError(validate(result).regionVolumes[2], ballVolume(0.4))).toBeLessThan(0.1);
    expect(result.report.warnings.join()).toMatch(/1 hole closed/);
  });
});

it.each([
  ['functions', TWO_BALLS],
  ['surfaces', TWO_CUBES],
])('gives the same bytes at 1 and 3 threads for %s', async (_, domain) => {
  const options = { size: 0.16, leafSize: 300 };
  const one = await mesh(domain, { ...options, threads: 1 });
  const three = await mesh(domain, { ...options, threads: 3 });
  validate(one);
  expect(one.report.leaves).toBeGreaterThan(1);
  expect(fingerprint(three)).toBe(fingerprint(one));
});
