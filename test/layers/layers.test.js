import { describe, expect, test } from 'vitest';
import { meshChunks } from '../../dist/src/index.js';
import { bentPipe, narrowingChannel, wing } from '../support/flow-shapes.js';
import { box, enclosedVolume, merge } from '../support/shapes.js';
import { validate } from '../support/validate.js';
import { mesh } from '../support/warm-mesh.js';

const CUBE = box();
const ROD = { implicit: 'hypot(y,z)-1', bounds: [0, -2, -2, 2, 2, 2] };

const pointOf = ({ vertices }, vertex) => vertices.subarray(3 * vertex, 3 * vertex + 3);
const markerNamed = ({ report }, name) => report.markers.find((marker) => marker.name === name);

describe('layers', () => {
  test('have the heights that were asked for, and their sides stay in the ends', async () => {
    const name = { inlet: 'nx < -0.9', outlet: 'nx > 0.9' };
    const rod = await mesh(ROD, { size: 0.3, layers: 3, layerFirst: 0.02, layerGrowth: 2, name });
    expect(validate(rod).volume).toBeCloseTo(rod.report.volume, 9);
    const depthOf = (vertex) => 1 - Math.hypot(...pointOf(rod, vertex).subarray(1));
    rod.prisms.forEach((vertex, i) => {
      const level = (Math.floor(i / 6) % 3) + Number(i % 6 >= 3);
      expect(Math.abs(depthOf(vertex) - [0, 0.02, 0.06, 0.14][level])).toBeLessThan(0.004);
    });
    expect(new Set(rod.quadMarkers).size).toBe(2);
    rod.quads.forEach((vertex, i) => {
      const x = rod.markerNames[rod.quadMarkers[i >> 2]] === 'inlet' ? 0 : 2;
      expect(pointOf(rod, vertex)[0]).toBeCloseTo(x, 9);
    });
    expect(markerNamed(rod, 'inlet').area).toBeCloseTo(Math.PI, 0);
    expect(rod.report).toMatchObject({ layerCoverage: 1, pyramids: 0, warnings: [] });
  });

  test('leave out caps, even under another name, and keep the volume', async () => {
    const options = { size: 0.45, name: { inlet: 'ny < -0.99 && y < 0.001' } };
    const pipe = bentPipe(3, 14, 10);
    const [plain, layered] = [
      await mesh(pipe, options),
      await mesh(pipe, { ...options, layers: 2 }),
    ];
    expect(validate(layered).volume).toBeCloseTo(plain.report.volume, 6);
    const names = new Set(Array.from(layered.quadMarkers, (id) => layered.markerNames[id]));
    expect([...names].sort()).toEqual([expect.stringMatching(/^cap_/), 'inlet']);
  });

  test('are squeezed in a gap that is narrower than they are, with a warning', async () => {
    const channel = narrowingChannel(0.1);
    const layered = await mesh(channel, { size: 0.3, layers: 4, layerFirst: 0.04 });
    expect(validate(layered).volume).toBeCloseTo(enclosedVolume(channel), 9);
    expect(layered.report.layerCoverage).toBeGreaterThan(0.3);
    expect(layered.report.layerCoverage).toBeLessThan(0.9);
    expect(layered.report.warnings.join()).toMatch(
      /full height on [\d.]+% of the walls; near \([34]/,
    );
  });

  test('keep their first height in a thin plate, by leaving the tets less of it', async () => {
    const plate = box([0, 0, 0], [6, 6, 0.8]);
    const layered = await mesh(plate, { size: 0.3, layers: 3 });
    expect(validate(layered).volume).toBeCloseTo(28.8, 9);
    expect(layered.report.minDihedral).toBeGreaterThan(10);
    expect(layered.report.layerCoverage).toBeGreaterThan(0.6);
  });

  test('go round a sharp trailing edge, on a wing that passes through the box', async () => {
    const bounds = [-1, -1, 0.1, 2, 1, 0.4];
    const options = { outside: true, bounds, size: 0.08, layers: 3, layerFirst: 0.005 };
    const flow = await mesh(wing(0.5, 8), { ...options, boundary: 'exact' });
    expect(validate(flow).volume).toBeCloseTo(1.8 - 0.6 * enclosedVolume(wing(0.5, 8)), 9);
    expect(flow.report.layerCoverage).toBeGreaterThan(0.85);
  });

  test('end in pyramids and tets where a wall goes on flat into another marker', async () => {
    const plate = 'nz < -0.9 && x > 0.5';
    const halves = merge(box([0, 0, 0], [0.5, 1, 1]), box([0.5, 0, 0], [1, 1, 1]));
    const options = { size: 0.2, layers: 2, name: { plate }, layerOn: ['plate'] };
    const layered = await mesh(halves, options);
    expect(validate(layered).volume).toBeCloseTo(1, 9);
    expect(layered.report.pyramids).toBeGreaterThan(0);
    expect(markerNamed(layered, 'plate').area).toBeCloseTo(0.5, 9);
    for (const vertex of layered.prisms) expect(pointOf(layered, vertex)[0]).toBeGreaterThan(0.5);
  });

  test.each([
    ['on both sides of an interface', undefined],
    ['through an interface that has none', ['floor']],
  ])('grow %s', async (_, layerOn) => {
    const parts = [CUBE, box([1, 0, 0], [2, 1, 1])];
    const options = { size: 0.35, layers: 2, name: { floor: 'nz < -0.9' }, layerOn };
    const layered = await mesh(parts, options);
    const { regionVolumes } = validate(layered);
    expect([regionVolumes[1], regionVolumes[2]]).toEqual([
      expect.closeTo(1, 9),
      expect.closeTo(1, 9),
    ]);
    expect(new Set(layered.prismRegions)).toEqual(new Set([1, 2]));
    expect(layered.report.pyramids).toBe(0);
  });

  test('keep clear of a point that must be a vertex', async () => {
    const layered = await mesh(CUBE, { size: 0.3, layers: 4, points: [0.5, 0.5, 0.15] });
    validate(layered);
    expect([...layered.tets].some((v) => `${pointOf(layered, v)}` === '0.5,0.5,0.15')).toBe(true);
  });

  test('are the same on any number of threads, and in chunks', async () => {
    const options = { size: 0.5, layers: 2, leafSize: 200 };
    const one = await mesh(ROD, { ...options, threads: 1 });
    const two = await mesh(ROD, { ...options, threads: 2 });
    expect({ ...two, report: one.report }).toEqual(one);
    const chunks = [];
    for await (const chunk of meshChunks(ROD, { ...options, threads: 1 })) chunks.push(chunk);
    expect(chunks.find(({ kind }) => kind === 'layers').prisms).toEqual(one.prisms);
  });

  test.each([
    [{ layerOn: 'hull' }, /has no marker "hull"; choose from 1, 2/],
    [{ order: 2 }, /leave out the order/],
    [{ layerGrowth: 0 }, /"layerGrowth" must be a ratio/],
  ])('refuse %j', async (options, message) => {
    await expect(mesh(CUBE, { size: 0.5, layers: 2, ...options })).rejects.toThrow(message);
  });
});
