import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { trianglesOf } from '../support/brute-force.js';
import { relativeError } from '../support/meshes.js';
import { askew } from '../support/polyhedra.js';
import {
  box,
  cylinder,
  enclosedVolume,
  inSinglePrecision,
  merge,
  transform,
} from '../support/shapes.js';
import { validate } from '../support/validate.js';
import { mesh } from '../support/warm-mesh.js';

const LINES = 150;
/** The lines run askew to every face, so that none is missed or grazed. */
const SLOPES = [0.137, 0.291];

/** Where the line through (x, y, 0) runs inside a convex solid, given its faces' planes. */
function spanOf(planes, x, y) {
  let [from, to] = [-Infinity, Infinity];
  for (const [a, b, c, offset] of planes) {
    const rate = a * SLOPES[0] + b * SLOPES[1] + c;
    const z = (offset - a * x - b * y) / rate;
    if (rate > 0) to = Math.min(to, z);
    else from = Math.max(from, z);
  }
  return [from, to];
}

function planesOf(solid) {
  return trianglesOf(solid).map(([p, q, r]) => {
    const [u, v] = [q, r].map((corner) => corner.map((x, axis) => x - p[axis]));
    const normal = [0, 1, 2].map(
      (i) => u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3],
    );
    return [...normal, normal.reduce((sum, x, axis) => sum + x * p[axis], 0)];
  });
}

/** The volume of a union of convex solids within [-1, 5]³, along a grid of lines. */
function unionVolume(solids) {
  const planes = solids.map(planesOf);
  const step = 8 / LINES;
  let length = 0;
  for (let line = 0; line < LINES * LINES; line++) {
    const x = -2.5 + step * ((line % LINES) + ((line * 0.618034) % 1));
    const y = -2.5 + step * (Math.floor(line / LINES) + ((line * 0.754878) % 1));
    let reached = -Infinity;
    const spans = planes.map((own) => spanOf(own, x, y)).filter(([from, to]) => from < to);
    for (const [from, to] of spans.sort((a, b) => a[0] - b[0])) {
      length += Math.max(0, to - Math.max(from, reached));
      reached = Math.max(reached, to);
    }
  }
  return length * step * step;
}

/** On a coarse grid, so that solids often touch and share planes. */
const coordinate = fc.integer({ min: 0, max: 4 }).map((x) => x / 2);
const extent = fc.integer({ min: 2, max: 4 }).map((x) => x / 2);
const place = fc.tuple(coordinate, coordinate, coordinate);
const boxes = fc.tuple(place, fc.tuple(extent, extent, extent)).map(([low, sides]) =>
  box(
    low,
    low.map((x, axis) => x + sides[axis]),
  ),
);
const cylinders = fc
  .tuple(place, extent, extent, fc.integer({ min: 5, max: 16 }), fc.nat(2))
  .map(([at, width, height, sides, axis]) =>
    transform(cylinder(width / 2, 0, height, sides), (point) =>
      at.map((x, i) => x + point[(i + axis) % 3]),
    ),
  );
const soups = fc.record({
  solids: fc.array(fc.oneof(boxes, cylinders), { minLength: 2, maxLength: 4 }),
  missing: fc.option(fc.nat()),
  isTurned: fc.boolean(),
});

function withoutTriangle({ vertices, triangles }, chosen) {
  const gone = chosen % (triangles.length / 3);
  return { vertices, triangles: triangles.filter((_, i) => Math.floor(i / 3) !== gone) };
}

/** Within one file, that one would be a cavity. */
function hasNested(solids) {
  const isInside = (solid, planes) =>
    trianglesOf(solid)
      .flat()
      .every(([x, y, z]) => planes.every(([a, b, c, d]) => a * x + b * y + c * z < d + 1e-9));
  return solids.some((solid, i) =>
    solids.some((other, j) => i !== j && isInside(solid, planesOf(other))),
  );
}

describe.each(['one file', 'a file each'])('boxes and cylinders in %s', (packing) => {
  test('that cross, touch, lack a triangle and are rounded give the volume of their union', async () => {
    const property = fc.asyncProperty(soups, async ({ solids, missing, isTurned }) => {
      fc.pre(!hasNested(solids));
      const given = solids
        .map((solid, i) => (i === 0 && missing !== null ? withoutTriangle(solid, missing) : solid))
        .map((solid) => inSinglePrecision(isTurned ? askew(solid) : solid));
      const input = packing === 'one file' ? merge(...given) : given;
      const result = await mesh(input, { size: 0.8, threads: 1, improve: false });
      const { volume, regionVolumes } = validate(result, { manifold: false });
      expect(result.report.route.map(({ way }) => way).join()).not.toMatch(/winding/);
      expect(relativeError(volume, unionVolume(solids))).toBeLessThan(0.01);
      if (packing === 'one file') return;
      // The smallest part loses nothing to the others.
      const volumes = solids.map(enclosedVolume);
      const least = Math.min(...volumes);
      const whole = volumes.filter(
        (own, i) => own < 1.01 * least && regionVolumes[i + 1] > 0.99 * own,
      );
      expect(whole).not.toEqual([]);
    });
    await fc.assert(property, { seed: 13, numRuns: 20 });
  });
});
