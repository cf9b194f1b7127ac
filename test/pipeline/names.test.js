import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkJob } from '../../dist/src/batch/job.js';
import { check, InputError, mesh, UsageError } from '../../dist/src/index.js';
import { scaledMesh } from '../../dist/src/pipeline/finish/scale.js';
import { startOctetra } from '../support/command.js';
import { BALL } from '../support/meshes.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { box, icosphere, toOff, translate } from '../support/shapes.js';
import { validate } from '../support/validate.js';

const folder = scratchFolder();
const near = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));
const named = ({ report }, name) => report.markers.find((marker) => marker.name === name);
const insideOut = (surface) => ({ ...surface, triangles: surface.triangles.toReversed() });
const halved = (surface) => ({ ...surface, vertices: surface.vertices.map((x) => 0.25 + x / 2) });

describe('name', () => {
  test.each([
    ['exact', box()],
    ['exact', insideOut(box())],
    ['keep', box()],
    ['remesh', insideOut(box())],
  ])(
    'takes faces by place and outward normal, and the first match wins: %s',
    async (boundary, surface) => {
      const name = ['top=nz==1 && z==1', 'side=nx > 0.9', 'rest=!(nz < -0.9)', 'side=ny > 0.9'];
      const result = await mesh(surface, { size: 0.4, boundary, name });
      validate(result);
      expect(result.markerNames).toEqual({ 7: 'top', 8: 'side', 9: 'rest' });
      expect(named(result, 'top')).toMatchObject({
        centre: near([0.5, 0.5, 1]),
        normal: near([0, 0, 1]),
      });
      expect(named(result, 'side').normal).toEqual(near([1, 0, 0]));
      expect(named(result, 'rest').area).toBeCloseTo(3, 6);
    },
  );

  test.each(['exact', 'remesh'])(
    'has a crease for its border, and takes a size: %s',
    async (boundary) => {
      const options = {
        size: 0.4,
        boundary,
        name: { half: 'z==1 && x > y' },
        boundarySize: { half: 0.1 },
      };
      const result = await mesh(box(), options);
      const { id, area } = named(result, 'half');
      expect(area).toBeCloseTo(0.5, 9);
      expect(result.markers.filter((marker) => marker === id).length).toBeGreaterThan(50);
      expect(result.report.markers.map((marker) => marker.id)).toEqual([1, 2, 3, 4, 5, 6, 7]);
    },
  );

  test('takes an interface only by its marker', async () => {
    const parts = [box(), halved(box())];
    const result = await mesh(parts, {
      size: 0.4,
      name: ['up=nz > 0.9', 'east=marker > 6 && nx > 0.9'],
    });
    expect(named(result, 'up').area).toBeCloseTo(1, 9);
    expect(named(result, 'east').centre).toEqual(near([0.75, 0.5, 0.5]));
  });

  test('works on a surface with a hole', async () => {
    const open = insideOut({ ...box(), triangles: box().triangles.slice(3) });
    const { area, centre } = named(await mesh(open, { size: 0.4, name: 'east=nx > 0.9' }), 'east');
    expect([area, ...centre]).toEqual(near([1, 1, 0.5, 0.5]));
  });

  test('works on parts that cross', async () => {
    const parts = [box(), insideOut(translate(halved(box()), [0.5, 0, 0]))];
    const result = await mesh(parts, { size: 0.3, name: { tip: 'nx > 0.9 && x > 1.1' } });
    expect(named(result, 'tip').area).toBeCloseTo(0.25, 6);
  });

  test('tests a function on its finished boundary', async () => {
    const result = await mesh(BALL, { size: 0.2, name: 'cap=nz > 0.5', order: 2 });
    expect(named(result, 'cap').area / Math.PI).toBeCloseTo(1, 1);
    expect(result.markerNames).toEqual({ 2: 'cap' });
  });

  test.each([
    [['far=x > 2'], InputError, /"far" matches no triangle.*from \(0, 0, 0\) to \(1, 1, 1\)/],
    [['all=1', 'top=nz > 0'], InputError, /"top" matches no triangle that an earlier name/],
    [['top=normal > 0'], InputError, /name "top": unknown name "normal"/],
    [['x==0'], UsageError, /NAME=TEST/],
    [['x>=0'], UsageError, /NAME=TEST/],
    [{ 3: 'x > 0' }, UsageError, /not a number/],
    [{ top: 1 }, UsageError, /NAME=TEST/],
  ])('refuses %j', async (name, kind, message) => {
    const error = await mesh(box(), { size: 0.5, name }).catch((error) => error);
    expect(error).toBeInstanceOf(kind);
    expect(error.message).toMatch(message);
  });

  test('is checked when a job file is read', async () => {
    const job = (name) =>
      checkJob({ inputs: 'a.stl', outputs: 'a.vtu', options: { name } }, { folder });
    expect((await job({ b: 'nx>0', a: 'x>0' })).options.name).toEqual({ b: 'nx>0', a: 'x>0' });
    await expect(job({ a: 'x >' })).rejects.toThrow(/options\.name/);
  });
});

describe('scale', () => {
  test('multiplies the coordinates and the report, and nothing else', async () => {
    const options = { size: 0.5, exude: true, name: { top: 'z > 0.5' } };
    const [plain, scaled] = [
      await mesh(icosphere(1), options),
      await mesh(icosphere(1), { ...options, scale: 0.001 }),
    ];
    expect(scaled.vertices).toEqual(plain.vertices.map((x) => x * 0.001));
    expect(scaled.weights).toEqual(plain.weights.map((w) => w * 0.001 * 0.001));
    expect([scaled.tets, scaled.markers, scaled.sourceFaces]).toEqual([
      plain.tets,
      plain.markers,
      plain.sourceFaces,
    ]);
    const { volume, meanEdge, size, regions } = scaled.report;
    expect([volume * 1e9, regions[0].volume * 1e9, meanEdge * 1e3, size * 1e3]).toEqual(
      near([plain.report.volume, plain.report.volume, plain.report.meanEdge, 0.5]),
    );
    expect(named(scaled, 'top').area * 1e6).toBeCloseTo(named(plain, 'top').area, 9);
    expect(named(scaled, 'top').centre[2] * 1e3).toBeCloseTo(named(plain, 'top').centre[2], 9);
  });

  test('refuses a tet that rounding flattens', () => {
    const [z, above] = [1.9, 1.9 + 2 ** -52];
    const sliver = {
      vertexCount: 4,
      vertexChunks: () => [Float64Array.of(0, 0, z, 1, 0, z, 0, 1, z, 0, 0, above)],
      tetChunks: () => [{ tets: Int32Array.of(0, 1, 2, 3) }],
    };
    const factor = [1.1, 1.2, 1.3, 1.15, 1.25, 1.06].find((it) => z * it === above * it);
    expect(() => scaledMesh(sliver, factor)).toThrow(/flattens a tet/);
  });
});

test('the command line names and scales, and check gives outward normals', async () => {
  writeFileSync(join(folder, 'box.off'), toOff(insideOut(box())));
  const args = [
    'mesh',
    'box.off',
    '--size=0.5',
    '--name',
    'lid=nz>0.9',
    '--scale=10',
    '-o',
    'a.msh',
  ];
  const { status, stderr } = await startOctetra(folder, args).ended;
  expect(status).toBe(0);
  expect(stderr).toMatch(/Marker 7 +lid +area 100 +at \(5, 5, 10\) +facing \(0, 0, 1\)/);
  expect((await check(join(folder, 'a.msh'))).volume).toBeCloseTo(1000, 6);
  for (const { centre, normal } of (await check(join(folder, 'box.off'))).markers)
    expect(normal).toEqual(near(centre.map((x) => 2 * x - 1)));
});
