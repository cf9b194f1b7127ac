import { Buffer } from 'node:buffer';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { mesh } from '../../dist/src/index.js';
import { isMeshPath, readMesh, readSurface } from '../../dist/src/io/read.js';
import * as files from '../support/mesh-files.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { enclosedVolume } from '../support/shapes.js';
import { lines } from '../support/surface-files.js';

const folder = scratchFolder();
const textOf = Object.fromEntries(files.TEXT_MESHES);
const volumeOf = ({ vertices, corners }) => enclosedVolume({ vertices, triangles: corners });

function save(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

async function expectTheTet(path) {
  const read = await readMesh(path);
  const pointsOf = (nodes) => [...nodes].map((n) => [...read.vertices.subarray(3 * n, 3 * n + 3)]);
  expect(pointsOf([...read.tets, ...read.edgeNodes])).toEqual(files.NODES);
  expect([...read.triangles]).toEqual([0, 2, 1]);
  expect([...read.regions, ...read.markers, read.otherCells]).toEqual([7, 3, 0]);
}

const VARIATIONS = {
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'no last line end': (text) => text.trimEnd(),
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  tabs: (text) => text.replaceAll(' ', '\t '),
  'blank lines': (text) => text.replaceAll('\n', '\n\n'),
  exponents: (text) => text.replaceAll('0.125', '1.25E-01'),
};

describe.each(files.TEXT_MESHES)('%s', (name, text) => {
  test.each(Object.keys(VARIATIONS))('reads with %s', (variation) =>
    expectTheTet(save(name, VARIATIONS[variation](text))),
  );

  test.skipIf(name.endsWith('.vtu'))('reads in upper case', () =>
    expectTheTet(save(name, text.toUpperCase())),
  );

  test('reads decimal commas, or names them', async () => {
    const path = save(name, text.replaceAll('.', ','));
    await expectTheTet(path).catch((error) => expect(error.message).toMatch(/decimal commas/));
  });

  test('is refused when damaged, with the place', async () => {
    const reading = readMesh(save(name, text.replace('0.125', 'x')));
    await expect(reading).rejects.toThrow(new RegExp(`${name}, .*(line|byte) \\d+: expected`));
  });
});

test.each([...files.TEXT_MESHES, ...files.BINARY_MESHES])(
  '%s reads under any name, gzipped, and as a closed surface',
  async (name, content) => {
    const path = save(`pièce 1 ${name.toUpperCase()}.gz`, gzipSync(content));
    expect(isMeshPath(path)).toBe(true);
    await expectTheTet(path);
    const { groups, groupMarkers } = await readSurface(path);
    expect([...groups].sort()).toEqual([-1, -1, -1, 0]);
    expect(groupMarkers).toEqual([3]);
  },
);

test('physical names are kept', async () => {
  const path = save('named.msh', textOf['new.msh'].replace('base', 'côté # 1'));
  expect([...(await readMesh(path)).regionNames]).toEqual([[7, 'steel']]);
  expect((await readSurface(path)).groupNames).toEqual(['côté # 1']);
});

test.each([0, 1])('TetGen files numbered from %i read by any of their names', async (base) => {
  const parts = Object.entries(files.tetgenFiles(base));
  for (const path of parts.map(([ending, text]) => save(`t.1.${ending}`, text))) {
    await expectTheTet(path);
  }
});

test('a VTK file from TetGen may count from 1', async () => {
  const head = ['# vtk DataFile Version 2.0', 'Unstructured Grid', 'ASCII'];
  const points = ['DATASET UNSTRUCTURED_GRID', 'POINTS 4 double', '0 0 0 1 0 0 0 1 0 0 0 1'];
  const text = lines(head, points, 'CELLS 1 5', '4 1 2 3 4', 'CELL_TYPES 1', '10');
  expect([...(await readMesh(save('tetgen.vtk', text))).tets]).toEqual([0, 1, 2, 3]);
});

test('Abaqus instances are placed, through an include', async () => {
  save('parts.inp', files.ASSEMBLY);
  const read = await readMesh(save('main.inp', '*INCLUDE, INPUT=parts.inp\n'));
  expect([...read.regions].map((region) => read.regionNames.get(region))).toEqual([
    'near',
    'far one',
  ]);
  [0, 6, 0].forEach((value, axis) => expect(read.vertices[15 + axis]).toBeCloseTo(value, 12));
  await expect(readMesh(save('loop.inp', '*INCLUDE, INPUT=loop.inp'))).rejects.toThrow(/line 1/);
});

test('a marked wall inside tets encloses solid, not a cavity', async () => {
  const corners = [
    [1, 1, 1],
    [1, -1, -1],
    [-1, -1, 1],
    [-1, 1, -1],
  ];
  const points = [1, 3].flatMap((scale) =>
    corners.map((p) => `${p.map((x) => scale * x).join(' ')} 0`),
  );
  const faces = [
    [1, 2, 3],
    [1, 2, 4],
    [1, 3, 4],
    [2, 3, 4],
  ];
  const prisms = faces.flatMap(([a, b, c]) => [
    [a, b, c, c + 4],
    [a, b, b + 4, c + 4],
    [a, a + 4, b + 4, c + 4],
  ]);
  const marked = (cells) => [cells.length, cells.map((cell) => `${cell.join(' ')} 1`)];
  const head = ['MeshVersionFormatted 2', 'Dimension 3', 'Vertices 8', points];
  const text = lines(
    head,
    'Triangles',
    marked(faces),
    'Tetrahedra',
    marked([[1, 2, 3, 4], ...prisms]),
  );
  const { report } = await mesh({ file: save('nested.mesh', text) }, { size: 4, threads: 1 });
  expect(report.volume).toBeCloseTo(72, 9);
}, 30_000);

describe('glTF', () => {
  test.each([
    ['a.glb', files.glb()],
    ['inline.gltf', files.gltf(files.DATA_URI)],
    ['beside.gltf', `\ufeff${files.gltf('the%20body.bin')}`],
  ])('%s is placed by its nodes, and a mirrored one stays outward', async (name, content) => {
    save('the body.bin', files.GLTF_BODY);
    const soup = await readSurface(save(name, content));
    expect(soup.groupNames).toEqual(['tet', 'twin']);
    expect([...soup.vertices.subarray(15, 18)]).toEqual([8, 0, 0]);
    expect(volumeOf(soup)).toBeCloseTo(3 / 6, 12);
  });

  test.each([
    [files.gltf('scheme:body.bin'), /not a relative path/],
    [files.gltf(files.DATA_URI).replace('"count":4', '"count":4e9'), /accessor 0/],
    [files.gltf(files.DATA_URI).replace('"children":[2]', '"children":[1]'), /one parent/],
  ])('refuses bad file %#', async (content, message) => {
    await expect(readSurface(save('bad.gltf', content))).rejects.toThrow(message);
  });
});
