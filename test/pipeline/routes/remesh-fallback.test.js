import { describe, expect, test } from 'vitest';
import { pointsOff } from '../../support/coverage.js';
import { fingerprint, relativeError } from '../../support/meshes.js';
import { polycube, wedge } from '../../support/polyhedra.js';
import { box, enclosedVolume, transform } from '../../support/shapes.js';
import { validate } from '../../support/validate.js';
import { mesh } from '../../support/warm-mesh.js';

const countOf = ({ triangles }) => triangles.length / 3;

function expectWithin(one, other, tolerance) {
  expect(pointsOff(one, other, tolerance)).toEqual([]);
  expect(pointsOff(other, one, tolerance)).toEqual([]);
}

/** Unit steps, as wide as the staircase is high, from cells that are `depth` deep. */
function staircase(steps, depth) {
  const upTo = (count) => Array.from({ length: count }, (_, i) => i);
  const cells = upTo(steps).flatMap((x) =>
    upTo(steps - x).flatMap((y) => upTo(steps / depth).map((z) => [x, y, z])),
  );
  return transform(polycube(cells), ([x, y, z]) => [x, y, depth * z]);
}

describe('a surface on which remeshing gives up', () => {
  async function fallBack(surface, size, options = {}) {
    const { vertices, triangles } = surface;
    const result = await mesh({ vertices, triangles }, { boundary: 'remesh', size, ...options });
    expect(result.report.warnings.join()).toMatch(/was reshaped within the tolerance instead/);
    expect(validate(result)).toMatchObject({ shells: 1, euler: 2 });
    expectWithin(result, surface, size / 5);
    return result;
  }

  test.each([
    ['a thin plate', box([0, 0, 0], [1, 1, 1e-4])],
    ['a thin wedge', wedge(0.5)],
  ])('%s keeps its volume', async (_, surface) => {
    const { report } = await fallBack(surface, 0.2);
    expect(relativeError(report.volume, enclosedVolume(surface))).toBeLessThan(0.01);
    expect(report.tets).toBeLessThan(5000);
  });

  test('a voxel staircase comes out far coarser, and the same on any threads', async () => {
    const stairs = staircase(80, 10);
    const result = await fallBack(stairs, 20, { threads: 1 });
    expect(countOf(result)).toBeLessThan(countOf(stairs) / 10);
    expect(relativeError(result.report.volume, enclosedVolume(stairs))).toBeLessThan(0.04);
    expect(fingerprint(await fallBack(stairs, 20, { threads: 2 }))).toEqual(fingerprint(result));
  });
});
