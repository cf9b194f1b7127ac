import * as fs from 'node:fs';
import { join } from 'node:path';
import h5wasm from 'h5wasm/node';
import { NetCDFReader } from 'netcdfjs';
import { beforeAll, describe, expect, test } from 'vitest';
import { mesh, meshToFile, OutputError, UsageError } from '../../dist/src/index.js';
import { writeMesh } from '../../dist/src/io/write.js';
import { toQuadratic } from '../../dist/src/quadratic/quadratic-mesh.js';
import { collectArrays } from '../../dist/src/triangulation/mesh-arrays.js';
import { readPolyMesh } from '../support/foam-files.js';
import { scratchFolder } from '../support/scratch-folder.js';

const root = scratchFolder();
const newFolder = () => fs.mkdtempSync(join(root, 'case-'));
const SHELLS = { implicit: ['hypot(x,y,z)-1', 'hypot(x,y,z)-0.6'], bounds: [-2, -2, -2, 2, 2, 2] };
const HOSTILE = '1 <a>&"\';}\n';

const rowsOf = (values, width) =>
  Array.from({ length: values.length / width }, (_, i) => [
    ...values.slice(width * i, width * i + width),
  ]);
const textsOf = (rows) => rows.map(String).sort();
/** The same for each rotation of a triangle, but not for its mirror image. */
const turned = ([a, b, c]) =>
  textsOf([
    [a, b, c],
    [b, c, a],
    [c, a, b],
  ])[0];

let made;
const sources = {};
const trianglesOf = (marker) =>
  rowsOf(made.triangles, 3).filter((_, t) => made.markers[t] === marker);

beforeAll(async () => {
  made = await mesh(SHELLS, { size: 0.4 });
  const tetCount = made.regions.length;
  const countIn = (id) => made.regions.filter((region) => region === id).length;
  sources[1] = {
    vertexCount: made.vertices.length / 3,
    tetCount,
    regionCounts: new Map([1, 2].map((id) => [id, countIn(id)])),
    vertexChunks: () => [made.vertices.subarray(0, 30), made.vertices.subarray(30)],
    *tetChunks() {
      for (let at = 0; at < tetCount; at += 77)
        yield {
          tets: made.tets.slice(4 * at, 4 * at + 308),
          regions: made.regions.slice(at, at + 77),
        };
    },
    triangles: made.triangles,
    markers: made.markers,
    markerNames: new Map([
      [1, 'outer wall'],
      [2, HOSTILE],
    ]),
    regionNames: new Map([[2, 'core']]),
  };
  sources[2] = await toQuadratic(sources[1]);
});

async function written(name, source) {
  const path = join(newFolder(), name);
  await writeMesh(path, source);
  return path;
}

describe.each([1, 2])('at order %i', (order) => {
  const width = order === 2 ? 10 : 4;
  const verticesOf = () => [...collectArrays(sources[order]).vertices];
  const tetsOf = () =>
    Array.from(sources[order].tetChunks(), ({ tets }) => rowsOf(tets, width)).flat();

  test('HDF5 reads the arrays that the XDMF file names', async () => {
    const path = await written('a&b.xdmf', sources[order]);
    const xml = fs.readFileSync(path, 'utf8');
    await h5wasm.ready;
    const file = new h5wasm.File(path.replace('.xdmf', '.h5'), 'r');
    const read = {};
    for (const [, shape, name] of xml.matchAll(/Dimensions="(.*?)".*>a&amp;b\.h5:\/(\w+)</g)) {
      expect(file.get(name).shape.join(' ')).toBe(shape);
      read[name] = [...file.get(name).value];
    }
    file.close();
    expect(read).toEqual({
      points: verticesOf(),
      tets: tetsOf().flat(),
      regions: [...made.regions],
      triangles: [...sources[order].triangles],
      markers: [...made.markers],
    });
    expect(xml).toContain('<Information Name="1 &lt;a&gt;&amp;&quot;_;}_" Value="2"/>');
  });

  test("Exodus's blocks are the regions, and its sides the triangles", async () => {
    const file = new NetCDFReader(fs.readFileSync(await written('a.exo', sources[order])));
    const read = (name) => file.getDataVariable(name).flat();
    const nodes = (name) => read(name).map((node) => node - 1);
    const [x, y, z] = ['coordx', 'coordy', 'coordz'].map(read);
    expect(x.flatMap((_, i) => [x[i], y[i], z[i]])).toEqual(verticesOf());
    expect(read('eb_names').join('')).toBe('region_1core');
    const blocks = [1, 2].map((id) => rowsOf(nodes(`connect${id}`), width));
    expect(blocks).toEqual([1, 2].map((id) => tetsOf().filter((_, t) => made.regions[t] === id)));
    const elements = blocks.flat();
    const SIDES = [
      [0, 1, 3],
      [1, 2, 3],
      [0, 3, 2],
      [0, 2, 1],
    ];
    for (const id of read('ss_prop1')) {
      const sides = read(`side_ss${id}`);
      const faces = nodes(`elem_ss${id}`).map((e, i) =>
        SIDES[sides[i] - 1].map((k) => elements[e][k]),
      );
      expect(faces.map(turned)).toEqual(trianglesOf(id).map(turned));
      expect(nodes(`node_ns${id}`)).toEqual(expect.arrayContaining(faces.flat()));
    }
  });

  test("OpenFOAM's faces are in order, and enclose each zone's volume", async () => {
    const folder = join(newFolder(), 'new/case');
    await writeMesh(join(folder, 'a.foam'), sources[order]);
    const { points, faces, owner, neighbour, patches, cellZones, faceZones } = readPolyMesh(folder);
    expect(points).toEqual(made.vertices);
    const keys = Array.from(neighbour, (cell, face) => owner[face] * 1e6 + cell);
    expect(keys).toEqual(keys.toSorted((a, b) => a - b));
    expect(neighbour.every((cell, face) => cell > owner[face])).toBe(true);

    const volumes = new Float64Array(made.regions.length);
    faces.forEach((corners, face) => {
      const [a, b, c] = corners.map((vertex) => points.subarray(3 * vertex));
      const cross = (i, j) => b[i] * c[j] - b[j] * c[i];
      const cone = (a[0] * cross(1, 2) + a[1] * cross(2, 0) + a[2] * cross(0, 1)) / 6;
      volumes[owner[face]] += cone;
      if (face < neighbour.length) volumes[neighbour[face]] -= cone;
    });
    expect(Math.min(...volumes)).toBeGreaterThan(0);
    expect(
      cellZones.map(({ name, cells }) => [name, cells.reduce((sum, i) => sum + volumes[i], 0)]),
    ).toEqual(
      ['region_1', 'core'].map((name, i) => [
        name,
        expect.closeTo(made.report.regions[i].volume, 9),
      ]),
    );

    const count = trianglesOf(1).length;
    expect(patches).toEqual([{ name: 'outer_wall', type: 'wall', count, start: neighbour.length }]);
    expect(faces.slice(neighbour.length)).toEqual(trianglesOf(1));
    const [zone] = faceZones;
    const zoned = Array.from(zone.faces, (face, i) =>
      zone.flips[i] ? faces[face].toReversed() : faces[face],
    );
    expect(zoned.map(turned)).toEqual(trianglesOf(2).map(turned));
    expect(zone.name).toMatch(/^set_1\w+$/);
  });

  test("Nastran's fixed fields hold the elements", async () => {
    const text = fs.readFileSync(await written('a.bdf', sources[order]), 'utf8');
    for (const line of text.split('\n')) expect(line.length).toBeLessThanOrEqual(80);
    const cards = text.replace(/([+*])\n\1 {7}/g, '').split('\n');
    const fieldsOf = (name, size) =>
      cards
        .filter((card) => card.startsWith(name))
        .map((card) => rowsOf([...card.slice(8)], size).map((field) => Number(field.join(''))));
    const points = fieldsOf('GRID*', 16).flatMap((fields) => fields.slice(2));
    expect(points).toEqual(verticesOf().map((value) => expect.closeTo(value, 12)));
    expect(fieldsOf('CTETRA', 8)).toEqual(
      tetsOf().map((nodes, t) => [t + 1, made.regions[t], ...nodes.map((node) => node + 1)]),
    );
    expect(fieldsOf('CTRIA', 8).map((fields) => fields[1] - 1000)).toEqual([...made.markers]);
    expect(text).toMatch(/^\$HMNAME PROP +2"core"\nPSOLID +2 +2$/m);
  });

  test('SU2 has the corners, and a marker for each boundary', async () => {
    const text = fs.readFileSync(await written('a.su2', sources[order]), 'utf8');
    const [tets, points, outer, inner] = [
      ...text.matchAll(/(?:NELEM|NPOIN|ELEMS)= \d+\n([^A-Z]+)\n/g),
    ].map((match) => match[1].split('\n').map((line) => line.split(' ').map(Number)));
    expect(tets).toEqual(rowsOf(made.tets, 4).map((row, t) => [10, ...row, t]));
    expect(points).toEqual(rowsOf(made.vertices, 3).map((row, i) => [...row.map((x) => x + 0), i]));
    expect([outer, inner]).toEqual([1, 2].map((id) => trianglesOf(id).map((row) => [5, ...row])));
    expect(text).toContain('MARKER_TAG= outer_wall\n');
  });
});

test('Nastran keeps nine digits of any coordinate, with a decimal point', async () => {
  const values = [1e-300, 1e-5, 1e-4, 1 - 1e-16, 1e11 - 2e-5, 1e50].flatMap((x) => [
    x,
    -x * 1.234567891234,
  ]);
  const vertexChunks = () => [new Float64Array(made.vertices.length).map((_, i) => values[i] ?? 0)];
  const text = fs.readFileSync(await written('a.nas', { ...sources[1], vertexChunks }), 'utf8');
  const fields = [...text.matchAll(/^GRID.{36}(.{16})(.{16})\*\n.{8}(.{16})$/gm)].flatMap((match) =>
    match.slice(1),
  );
  values.forEach((value, i) => {
    expect(fields[i]).toContain('.');
    expect(Math.abs(fields[i] / value - 1)).toBeLessThan(5e-9);
  });
});

test('a surface mesh keeps its markers in VTP', async () => {
  const path = join(newFolder(), 'a.vtp');
  const { triangles } = await meshToFile(SHELLS, path, { size: 0.4, surfaceOnly: true });
  const bytes = fs.readFileSync(path);
  const start = bytes.indexOf('   _') + 4;
  expect(Number(bytes.readBigUInt64LE(start))).toBe(4 * triangles);
  const markers = Array.from({ length: triangles }, (_, t) => bytes.readInt32LE(start + 8 + 4 * t));
  expect(new Set(markers)).toEqual(new Set([1, 2]));
});

test('a warning says what a format leaves out', async () => {
  const paths = ['a.su2', 'a.xdmf'].map((name) => join(newFolder(), name));
  const { warnings } = await meshToFile(SHELLS, paths, { size: 0.5, order: 2 });
  expect(warnings.join('\n')).toMatch(
    /a\.su2 holds only the corners.*\n.*a\.su2 does not tell the regions/,
  );
  expect(warnings.join()).not.toContain('xdmf');
});

test('a failure leaves an older case whole, and no new folder', async () => {
  const folder = newFolder();
  await writeMesh(join(folder, 'old/a.foam'), sources[1]);
  const listed = () => fs.readdirSync(folder, { recursive: true }).sort();
  const before = [listed(), readPolyMesh(join(folder, 'old'))];
  const lost = made.markers.indexOf(1);
  const open = {
    ...sources[1],
    markers: made.markers.filter((_, t) => t !== lost),
    triangles: made.triangles.filter((_, i) => Math.floor(i / 3) !== lost),
  };
  for (const name of ['old/a.foam', 'new/a.foam']) {
    await expect(writeMesh([join(folder, 'a.xdmf'), join(folder, name)], open)).rejects.toThrow(
      /stated counts/,
    );
  }
  expect([listed(), readPolyMesh(join(folder, 'old'))]).toEqual(before);
});

test('a place that cannot be written is refused before meshing', async () => {
  const folder = newFolder();
  const missing = { file: join(folder, 'missing.stl') };
  fs.writeFileSync(join(folder, 'constant'), '');
  await expect(meshToFile(missing, join(folder, 'a.foam'))).rejects.toThrow(OutputError);
  await expect(meshToFile(missing, join(folder, 'a:b.xdmf'))).rejects.toThrow(UsageError);
});
