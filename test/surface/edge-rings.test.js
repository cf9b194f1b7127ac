import { expect, test } from 'vitest';
import { eulerOf, isFirstOfRing, linked, ringOf } from '../../dist/src/surface/edge-rings.js';
import { orientedAlike } from '../../dist/src/surface/sheets.js';
import { findShells } from '../../dist/src/surface/shells.js';

const surfaceOf = (...corners) =>
  linked({ vertices: new Float64Array(3 * 8), triangles: Int32Array.from(corners.flat()) });

test('the sides on an edge form a ring, whichever way they run', () => {
  const surface = surfaceOf([0, 1, 2], [1, 0, 3], [4, 0, 1], [5, 6, 7]);
  const { triangles, rings } = surface;
  expect(ringOf(rings, 0)).toEqual([0, 7, 3]);
  expect(ringOf(rings, 1)).toEqual([1]);
  expect([0, 3, 7].map((side) => isFirstOfRing(rings, side))).toEqual([true, false, false]);
  expect(eulerOf(triangles, rings)).toBe(2);
  expect(findShells(surface)).toMatchObject({ shellCount: 2, openEdges: 10 });
});

test('orienting a surface links it anew only if a triangle is turned over', () => {
  const alike = surfaceOf([0, 1, 2], [1, 0, 3]);
  expect(orientedAlike(alike, 8)).toBe(alike);
  const { triangles, rings } = orientedAlike(surfaceOf([0, 1, 2], [0, 1, 3]), 8);
  expect([...triangles]).toEqual([0, 1, 2, 0, 3, 1]);
  expect(ringOf(rings, 0)).toEqual([0, 5]);
});
