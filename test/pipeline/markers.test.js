import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { mesh, meshToFile } from '../../dist/src/index.js';
import { between, distanceToSurface, trianglesOf } from '../support/brute-force.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { box, icosphere } from '../support/shapes.js';
import { validate } from '../support/validate.js';

const folder = scratchFolder();
const centroidOf = ([a, b, c]) => between(between(a, b, 1 / 2), c, 1 / 3);

/** For each marker, the box round its triangles, as text. */
function placesOf(result) {
  const places = {};
  trianglesOf(result).forEach((corners, t) => (places[result.markers[t]] ??= []).push(...corners));
  return Object.values(places).map((points) =>
    [Math.min, Math.max]
      .flatMap((end) => [0, 1, 2].map((axis) => +end(...points.map((p) => p[axis])).toFixed(6)))
      .join(),
  );
}

/** A unit cube whose top is two named halves. */
function namedCube() {
  const path = join(folder, 'named.obj');
  const corners = [
    '0 0 0',
    '1 0 0',
    '1 1 0',
    '0 1 0',
    '0 0 1',
    '1 0 1',
    '1 1 1',
    '0 1 1',
    '0.5 0 1',
    '0.5 1 1',
  ];
  const faces = [
    'g inlet',
    'f 5 9 10 8',
    'g out"let',
    'f 9 6 7 10',
    'g wall',
    'f 4 3 2 1',
    'f 1 2 6 9 5',
    'f 2 3 7 6',
    'f 3 4 8 10 7',
    'f 4 1 5 8',
  ];
  writeFileSync(path, [...corners.map((corner) => `v ${corner}`), ...faces].join('\n'));
  return path;
}

describe('markers', () => {
  test.each(['exact', 'keep', 'remesh'])(
    'follow named groups with the %s boundary',
    async (boundary) => {
      const result = await mesh({ file: namedCube() }, { boundary, size: 0.3 });
      validate(result);
      expect(result.markerNames).toEqual({ 1: 'inlet', 2: 'out"let', 3: 'wall' });
      expect(placesOf(result)).toEqual(['0,0,1,0.5,1,1', '0.5,0,1,1,1,1', '0,0,0,1,1,1']);
    },
  );

  test('become physical groups in MSH', async () => {
    const path = join(folder, 'named.msh');
    await meshToFile({ file: namedCube() }, path, { size: 0.5 });
    expect(readFileSync(path, 'latin1')).toContain(
      '4\n2 1 "inlet"\n2 2 "out_let"\n2 3 "wall"\n3 1 "region_1"\n',
    );
  });

  test.each([
    ['a surface', box(), ['exact', 'remesh']],
    [
      'a function',
      { implicit: 'max(abs(x),abs(y),abs(z))-0.5', bounds: [-1, -1, -1, 1, 1, 1] },
      ['auto', 'auto'],
    ],
  ])('number the patches of %s alike at every size', async (_, domain, modes) => {
    const coarse = placesOf(await mesh(domain, { boundary: modes[0], size: 0.4 }));
    expect(new Set(coarse).size).toBe(6);
    expect(placesOf(await mesh(domain, { boundary: modes[1], size: 0.17 }))).toEqual(coarse);
  });
});

test.each(['exact', 'keep'])('the %s boundary says where the input went', async (boundary) => {
  const ball = icosphere(1);
  const surface = {
    vertices: Float64Array.of(...ball.vertices, 9, 9, 9),
    triangles: ball.triangles,
  };
  const result = await mesh(surface, { boundary, size: 0.25 });
  expect(result.inputVertices.at(-1)).toBe(-1);
  const found = [...result.inputVertices.slice(0, -1)].flatMap((v) => [
    ...result.vertices.slice(3 * v, 3 * v + 3),
  ]);
  expect(found).toEqual([...ball.vertices].map((x) => x + 0));
  const sources = trianglesOf(ball);
  trianglesOf(result).forEach((corners, t) => {
    expect(distanceToSurface([sources[result.sourceFaces[t]]], centroidOf(corners))).toBeLessThan(
      1e-12,
    );
  });
});

test('neighbours share the face opposite each vertex', async () => {
  const { tets, neighbours, markers } = await mesh(box(), { size: 0.3, neighbours: true });
  expect(neighbours.filter((other) => other < 0)).toHaveLength(markers.length);
  neighbours.forEach((other, corner) => {
    if (other < 0) return;
    const theirs = tets.subarray(4 * other, 4 * other + 4);
    expect([0, 1, 2, 3].map((k) => theirs.includes(tets[corner ^ k]))).toEqual([
      false,
      true,
      true,
      true,
    ]);
  });
});
