import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { countSolids } from '../../dist/src/check/contents.js';
import { formatContents } from '../../dist/src/cli/contents-table.js';
import { check, improve, mesh, meshToFile } from '../../dist/src/index.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { box, merge, toOff, translate } from '../support/shapes.js';

const folder = scratchFolder();
const near = (values) => values.map((value) => expect.closeTo(value, 9));
const FAR = [1000, 0, -3];

function fileOf(name, surface) {
  writeFileSync(join(folder, name), toOff(surface));
  return join(folder, name);
}

/** Welds equal vertices, as a mesh has them. */
function welded({ vertices, triangles }) {
  const keyOf = (v) => vertices.slice(3 * v, 3 * v + 3).join();
  const firsts = new Map(Array.from(triangles, (v) => [keyOf(v), v]));
  return {
    vertices: Float64Array.from(vertices),
    triangles: Int32Array.from(triangles, (v) => firsts.get(keyOf(v))),
  };
}

test('the report, check and improve give the size and place of each region and marker', async () => {
  const files = [fileOf('near.off', box()), fileOf('far.off', translate(box(), FAR))];
  const path = join(folder, 'two.msh');
  const domain = files.map((file) => ({ file }));
  const report = await meshToFile(domain, path, { size: 0.5 });
  const checked = await check(path);
  const improved = await improve(path, []);
  expect([report.solids, checked.components, improved.solids]).toEqual([2, 2, 2]);
  for (const { regions, markers } of [report, checked, improved]) {
    expect(regions).toMatchObject([
      { name: 'near', volume: expect.closeTo(1, 9), centre: near([0.5, 0.5, 0.5]) },
      { name: 'far', centre: [1000.5, 0.5, -2.5].map((x) => expect.closeTo(x, 6)) },
    ]);
    expect(markers.map(({ id }) => id)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
    for (const { id, name, area, centre, normal } of markers) {
      const middle = regions[id > 6 ? 1 : 0].centre;
      expect([name, area]).toEqual([`boundary_${id}`, expect.closeTo(1, 9)]);
      expect(centre).toEqual(middle.map((x, k) => expect.closeTo(x + normal[k] / 2, 6)));
    }
  }
  expect((await check(files[0])).markers).toMatchObject(
    report.markers.slice(0, 6).map(({ id, centre }) => ({ id, centre: near(centre) })),
  );
});

test('nested regions and a cavity make one solid', async () => {
  const implicit = ['max(hypot(x,y,z)-1, 0.4-hypot(x-0.4,y,z))', 'hypot(x+0.5,y,z)-0.3'];
  const { report } = await mesh({ implicit, bounds: [-2, -2, -2, 2, 2, 2] }, { size: 0.2 });
  expect(report.solids).toBe(1);
  expect(report.regions[0].volume + report.regions[1].volume).toBeCloseTo(report.volume, 9);
  expect(report.regions[1].centre[0]).toBeCloseTo(-0.5, 1);
  for (const { normal } of report.markers) expect(normal).toEqual(near([0, 0, 0]));
});

test.each([
  ['an edge', [1, 1, 0]],
  ['a corner', [1, 1, 1]],
])('cubes that share only %s are separate solids', (_, shift) => {
  expect(countSolids(welded(merge(box(), translate(box(), shift))))).toBe(2);
});

test('an edge of three faces is not called open', async () => {
  const cubes = welded(merge(box(), translate(box(), [1, 0, 0])));
  const isOnSecondWall = (t) =>
    t >= 12 && [0, 1, 2].every((k) => cubes.vertices[3 * cubes.triangles[3 * t + k]] === 1);
  const triangles = cubes.triangles.filter((_, i) => !isOnSecondWall(Math.floor(i / 3)));
  const found = await check(fileOf('wall.off', { ...cubes, triangles }));
  expect(found).toMatchObject({ openEdges: 0, branchingEdges: 4 });
  expect(found.faults.join()).toMatch(/has 4 edges where three faces meet \(/);
  expect(found.faults.join()).not.toMatch(/open/);
});

test('a long list is cut short, keeps the named markers, and prints no control character', () => {
  const markers = Array.from({ length: 500 }, (_, i) => ({
    id: i + 1,
    name: i === 400 ? 'in\u001b[2Jlet' : `boundary_${i + 1}`,
    area: 1,
    centre: [i, 1e-17, 0.3],
    normal: [0, 0, -1],
  }));
  const lines = formatContents([], markers, '--report');
  expect(lines).toHaveLength(11);
  expect(lines[9]).toBe('  Marker 401  in?[2Jlet   area 1  at (400, 0, 0.3)  facing (0, 0, -1)');
  expect(lines[10]).toMatch(/490 more markers/);
});
