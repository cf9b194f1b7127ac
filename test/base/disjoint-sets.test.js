import { expect, test } from 'vitest';
import { DisjointSets } from '../../dist/src/base/disjoint-sets.js';

test('sets are rooted at their lowest members, and labelled in that order', () => {
  const sets = new DisjointSets(7);
  const unions = [sets.unite(6, 4), sets.unite(5, 0), sets.unite(4, 2), sets.unite(2, 6)];
  expect(unions).toEqual([true, true, true, false]);
  expect(sets.setCount).toBe(4);
  expect([...sets.labels()]).toEqual([0, 1, 2, 3, 2, 0, 2]);
  expect([4, 5, 6].map((item) => sets.find(item))).toEqual([2, 0, 2]);
});
