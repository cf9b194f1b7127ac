import { expect, test } from 'vitest';
import { IntList } from '../../dist/src/base/arrays.js';
import { PolygonTriangulator } from '../../dist/src/surface/polygon.js';
import { randomNumbers } from '../support/random.js';

const COUNT = 20_000;
const polar = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle)];
const random = randomNumbers(1);
const OUTLINES = {
  wave: (t) => polar(1 + 0.1 * Math.sin(40 * Math.PI * t), 2 * Math.PI * t),
  star: (t) => polar(1 + 0.1 * random(), 2 * Math.PI * t),
  spiral: (t) => (t < 0.5 ? polar(2 + 40 * t, 120 * t) : polar(1 + 40 * (1 - t), 120 * (1 - t))),
  comb: (_, i) => (i < 2 ? [i * COUNT, -1] : [(COUNT - i) >> 1, 1 + 5 * ((i >> 1) & 1)]),
};

test.each(Object.keys(OUTLINES))('a %s of many corners is tiled, in any plane', (name) => {
  const outline = Array.from({ length: COUNT }, (_, i) => OUTLINES[name](i / COUNT, i));
  const cross = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  const area = outline.reduce((sum, point, i) => sum + cross([0, 0], outline.at(i - 1), point), 0);
  for (const place of [([x, y]) => [x, y, 1], ([x, y]) => [x, 1, y]]) {
    const triangles = new IntList();
    const triangulator = new PolygonTriangulator(Float64Array.from(outline.flatMap(place)));
    triangulator.triangulate(Int32Array.from(outline.keys()), COUNT, triangles);
    // The signed areas always add up, so the unsigned ones do only if no triangle is turned over.
    let covered = 0;
    for (let at = 0; at < triangles.length; at += 3) {
      covered += Math.abs(cross(...[0, 1, 2].map((i) => outline[triangles.data[at + i]])));
    }
    expect(triangles.length).toBe(3 * (COUNT - 2));
    expect(covered / area).toBeCloseTo(1, 10);
  }
});
