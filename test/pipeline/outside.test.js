import { expect, test } from 'vitest';
import { box, merge } from '../support/shapes.js';
import { validate } from '../support/validate.js';
import { mesh } from '../support/warm-mesh.js';

const BODY = box();
const round = (body, bounds, size = 0.7) => mesh(body, { outside: true, bounds, size });

test.each([
  ['floats in', [-1, -1, -1, 2, 2, 2], 26, 9, 6],
  ['stands on', [-1, -1, 0, 2, 2, 2], 17, 8, 5],
  ['all but stands on', [-1, -1, -1e-7, 2, 2, 2], 17, 8, 5],
  ['is cut by', [-1, -1, 0.5, 2, 2, 2], 13, 8, 3],
  ['fills a corner of', [0.5, 0.5, 0.5, 2, 2, 2], 3.25, 2, 0.75],
])('a body that %s the box leaves the rest of it', async (_, bounds, volume, floor, wetted) => {
  const flow = await round(BODY, bounds);
  expect(validate(flow).volume).toBeCloseTo(volume, 5);
  const { markers } = flow.report;
  const sides = markers.slice(-6);
  expect(sides.map(({ name }) => name).join()).toBe('xmin,xmax,ymin,ymax,zmin,zmax');
  sides.forEach(({ normal }, i) => expect(normal[i >> 1]).toBeCloseTo(i % 2 ? 1 : -1, 9));
  expect(sides[4].area).toBeCloseTo(floor, 5);
  expect(markers.slice(0, -6).reduce((sum, { area }) => sum + area, 0)).toBeCloseTo(wetted, 5);
});

test('a sealed cavity is not part of the outside', async () => {
  const hollow = merge(BODY, box([0.3, 0.3, 0.3], [0.7, 0.7, 0.7]));
  expect(validate(await round(hollow, [-1, -1, -1, 2, 2, 2])).volume).toBeCloseTo(26, 9);
});

test('the size holds on the body, and grows away from it', async () => {
  const { report, markers } = await round(BODY, [-6, -6, -6, 6, 6, 6], 0.25);
  const edgeOn = ({ id, area }) =>
    Math.sqrt(area / markers.filter((it) => it === id).length / 0.433);
  expect(edgeOn(report.markers[0])).toBeLessThan(0.3);
  expect(edgeOn(report.markers.at(-1))).toBeGreaterThan(0.9);
  expect(report.size).toBe(0.25);
});

test('a box that misses the body is refused, and so are options that lack their partner', async () => {
  await expect(round(BODY, [2, 2, 2, 3, 3, 3])).rejects.toThrow(/no surface within the bounds/);
  await expect(round(BODY, [0.2, 0.2, 0.2, 0.8, 0.8, 0.8])).rejects.toThrow(/no surface within/);
  await expect(mesh(BODY, { outside: true })).rejects.toThrow(/needs "bounds"/);
  const bounds = [-2, -2, -2, 2, 2, 2];
  await expect(round({ implicit: 'hypot(x,y,z)-1', bounds }, bounds)).rejects.toThrow(/negate/);
});
