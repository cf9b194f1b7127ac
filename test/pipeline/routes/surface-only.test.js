import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { LimitError, meshToFile, UsageError } from '../../../dist/src/index.js';
import { readSurface } from '../../../dist/src/io/read.js';
import { trianglesOf } from '../../support/brute-force.js';
import { areaOf, pointsOff } from '../../support/coverage.js';
import { BALL, fingerprint, relativeError } from '../../support/meshes.js';
import { askew } from '../../support/polyhedra.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { box, enclosedVolume, icosphere, SurfaceBuilder, torus } from '../../support/shapes.js';
import { mesh } from '../../support/warm-mesh.js';

const folder = scratchFolder();

function smallestAngle(surface) {
  const angles = trianglesOf(surface).flatMap((corners) => {
    const [a, b, c] = corners
      .map((p, i) => Math.hypot(...p.map((x, axis) => x - corners[(i + 1) % 3][axis])))
      .sort((x, y) => x - y);
    return Math.acos((b * b + c * c - a * a) / (2 * b * c));
  });
  return (Math.min(...angles) * 180) / Math.PI;
}

/** No two triangles may run the same way along an edge. */
function topologyOf({ vertices, triangles }) {
  const sides = new Map();
  triangles.forEach((from, i) => {
    const to = triangles[i % 3 === 2 ? i - 2 : i + 1];
    expect(sides.has(`${from} ${to}`)).toBe(false);
    sides.set(`${from} ${to}`, [from, to]);
  });
  const open = [...sides.values()].filter(([from, to]) => !sides.has(`${to} ${from}`));
  const lengthOf = ([a, b]) =>
    Math.hypot(...[0, 1, 2].map((axis) => vertices[3 * a + axis] - vertices[3 * b + axis]));
  return {
    euler: vertices.length / 3 - (sides.size + open.length) / 2 + triangles.length / 3,
    border: open.reduce((sum, side) => sum + lengthOf(side), 0),
  };
}

function sheet(cells, pointAt) {
  const builder = new SurfaceBuilder();
  builder.grid(cells, cells, (i, j) => pointAt(i / cells, j / cells));
  return builder.finish();
}

describe('the surface mesh alone', () => {
  test.each([
    ['a function', BALL, 2, (4 * Math.PI) / 3],
    ['a surface', torus(), 0, enclosedVolume(torus())],
  ])('of %s is closed, faces out, and has no angle below 30°', async (_, domain, euler, volume) => {
    const result = await mesh(domain, { surfaceOnly: true, size: 0.1 });
    expect(result.tets).toHaveLength(0);
    expect(topologyOf(result)).toEqual({ euler, border: 0 });
    expect(relativeError(enclosedVolume(result), volume)).toBeLessThan(0.02);
    expect(smallestAngle(result)).toBeGreaterThanOrEqual(30);
    expect(result.report.minTriangleAngle).toBeCloseTo(smallestAngle(result), 6);
  });

  test('closes the holes of a solid', async () => {
    const { vertices, triangles } = icosphere(3);
    const result = await mesh(
      { vertices, triangles: triangles.slice(30) },
      { surfaceOnly: true, size: 0.2 },
    );
    expect(topologyOf(result)).toEqual({ euler: 2, border: 0 });
  });

  test.each([
    ['a flat square', sheet(1, (u, v) => [u, v, 0]), 1],
    ['a slanted square', askew(sheet(3, (u, v) => [u, v, 0])), 1],
    ['a wavy square', sheet(60, (u, v) => [u, v, 0.1 * Math.sin(6 * u) * Math.sin(6 * v)]), 1],
    [
      'a tube',
      sheet(64, (u, v) => [
        0.3 * Math.cos(2 * Math.PI * (u % 1)),
        0.3 * Math.sin(2 * Math.PI * (u % 1)),
        v / 2,
      ]),
      0,
    ],
  ])('keeps the border of %s', async (_, surface, euler) => {
    const options = { surfaceOnly: true, size: 0.05, leafSize: 300 };
    const result = await mesh(surface, { ...options, threads: 1 });
    expect(topologyOf(result).euler).toBe(euler);
    expect(relativeError(topologyOf(result).border, topologyOf(surface).border)).toBeLessThan(
      0.005,
    );
    expect(relativeError(areaOf(result), areaOf(surface))).toBeLessThan(0.01);
    expect(pointsOff(surface, result, 0.0125)).toEqual([]);
    expect(result.report.warnings).toEqual([]);
    expect(fingerprint(await mesh(surface, { ...options, threads: 2 }))).toBe(fingerprint(result));
  });

  test.each(['stl', 'obj', 'off', 'ply'])('is written as .%s', async (extension) => {
    const path = join(folder, `box.${extension}`);
    await meshToFile(box(), path, { surfaceOnly: true, size: 0.3 });
    const { vertices, corners } = await readSurface(path);
    expect(enclosedVolume({ vertices, triangles: corners })).toBeCloseTo(1, 12);
  });

  test('cannot go to a volume format', async () => {
    await expect(meshToFile(box(), join(folder, 'a.vtu'), { surfaceOnly: true })).rejects.toThrow(
      UsageError,
    );
  });
});

describe('a tolerance', () => {
  test('too small for the memory is refused with an estimate', async () => {
    const run = mesh(BALL, { boundary: 'remesh', tolerance: 1e-9 });
    await expect(run).rejects.toThrow(LimitError);
    await expect(run).rejects.toThrow(/tolerance would give about [\d,]+ tets/);
  });

  test('may be tiny where all faces are flat', async () => {
    const { report } = await mesh(box(), { boundary: 'remesh', size: 0.3, tolerance: 1e-9 });
    expect(report.volume).toBeCloseTo(1, 9);
  });
});
