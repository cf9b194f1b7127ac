import { describe, expect, test } from 'vitest';
import { IntList } from '../../dist/src/base/arrays.js';
import { boxAround, boxOfPoints, overlaps } from '../../dist/src/geometry/box.js';
import { distanceBetween } from '../../dist/src/geometry/points.js';
import { NearestPoint } from '../../dist/src/geometry/triangle.js';
import { BoxSearch } from '../../dist/src/spatial/box-search.js';
import { BoxTree, buildBoxTree, pointBoxes } from '../../dist/src/spatial/box-tree.js';
import { Bvh } from '../../dist/src/spatial/bvh.js';
import { mortonOrder } from '../../dist/src/spatial/morton.js';
import { PointGrid } from '../../dist/src/spatial/point-grid.js';
import { randomNumbers, randomPoint } from '../support/random.js';

const random = randomNumbers(1);
const pointsOf = (length) => Array.from({ length }, () => randomPoint(random));
const near = (point) => point.map((value) => value + 0.3 * (random() - 0.5));

describe.each([0, 1, 5, 400])('a box tree of %i items agrees with brute force', (count) => {
  test('on the segments whose boxes touch a box', () => {
    const segments = pointsOf(count).map((point) => [...point, ...near(point)]);
    const tree = new BoxTree(buildBoxTree(Float64Array.from(segments.flat())));
    for (const point of pointsOf(50)) {
      const box = boxAround(...point, random());
      const wanted = [...segments.keys()].filter((i) => overlaps(boxOfPoints(segments[i]), box));
      expect([...tree.inBox(box).sort()]).toEqual(wanted);
      expect(tree.anyInBox(box)).toBe(wanted.length > 0);
    }
  });

  test('on the nearest triangle', () => {
    const corners = pointsOf(count).flatMap((point) => [...point, ...near(point), ...near(point)]);
    const vertices = Float64Array.from(corners);
    const triangles = new Int32Array(3 * count).map((_, i) => i);
    const bvh = new Bvh({ vertices, triangles });
    const search = new NearestPoint(vertices, triangles);
    for (const point of pointsOf(50)) {
      search.start(...point, Infinity);
      for (let t = 0; t < count; t++) search.offer(t);
      const wanted = search.triangle;
      search.start(...point, Infinity);
      expect(bvh.findNearest(search)).toBe(count > 0);
      expect(search.triangle).toBe(wanted);
    }
  });

  test('on the least value plus distance', () => {
    const points = pointsOf(count);
    const values = Float64Array.from(points, random);
    const search = BoxSearch.ofPoints(Float64Array.from(points.flat()), values);
    for (const place of pointsOf(50)) {
      const scores = points.map((point, i) => values[i] + 2 * distanceBetween(point, place));
      expect(search.lowest(boxAround(...place, 0), 2, 9)).toBeCloseTo(Math.min(9, ...scores), 12);
    }
  });
});

test('a box tree finds every copy of one point, in a box of no extent and along a segment', () => {
  const tree = new BoxTree(buildBoxTree(pointBoxes(new Float64Array(3000).fill(1))));
  expect(tree.inBox([1, 1, 1, 1, 1, 1])).toHaveLength(1000);
  const found = new IntList();
  tree.collectAlong(Float64Array.of(0, 1, 1, 2, 1, 1), found);
  expect(found.length).toBe(1000);
});

test('a point grid agrees with brute force as it grows', () => {
  const grid = new PointGrid([-1, -1, -1, 1, 1, 1], 0.2);
  const kept = [];
  for (const point of pointsOf(1000)) {
    const isCrowded = kept.some((other) => distanceBetween(point, other) < 0.2);
    expect(grid.anyWithin(...point, 0.2)).toBe(isCrowded);
    if (isCrowded) continue;
    grid.add(...point);
    kept.push(point);
  }
});

test('the Morton order runs fastest along x, and keeps equal points in order', () => {
  const corners = [5, 2, 7, 0, 2, 1].flatMap((n) => [n & 1, (n >> 1) & 1, n >> 2]);
  expect([...mortonOrder(Float64Array.from(corners), 3).order]).toEqual([3, 5, 1, 4, 0, 2]);
});
