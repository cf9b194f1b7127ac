import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { AbortError, MeshingError, OutputError, UsageError } from '../../dist/src/base/errors.js';
import {
  checkWritable,
  writeAtomically,
  writeTextFile,
} from '../../dist/src/io/files/atomic-file.js';
import { vtuWriter } from '../../dist/src/io/vtk/write-vtu.js';
import { checkOutputPath, writeMesh } from '../../dist/src/io/write.js';
import { scratchFolder } from '../support/scratch-folder.js';

const root = scratchFolder();
const newPath = (name) => join(fs.mkdtempSync(join(root, 'case-')), name);
const siblingsOf = (path) => fs.readdirSync(join(path, '..'));

/** Writers do no geometry, so any numbers do. Regions and markers are interleaved. */
function sampleMesh(count, chunkLength) {
  const vertices = new Float64Array(3 * count).map((_, i) => Math.sin(i));
  const tets = new Int32Array(4 * count).map((_, i) => (7 * i) % count);
  const regions = new Int32Array(count).map((_, i) => (i % 4 === 0 ? 9 : 2));
  /** Reuses one array, as a real source may. */
  function* chunksOf(array, width) {
    const reused = array.slice(0, width * chunkLength);
    for (let at = 0; at < array.length; at += reused.length) {
      const piece = array.subarray(at, at + reused.length);
      reused.set(piece);
      yield reused.subarray(0, piece.length);
    }
  }
  return {
    whole: { vertices, tets, regions },
    vertexCount: count,
    tetCount: count,
    regionCounts: new Map([
      [2, (3 * count) / 4],
      [9, count / 4],
    ]),
    vertexChunks: () => chunksOf(vertices, 3),
    *tetChunks() {
      const regionChunks = chunksOf(regions, 1);
      for (const chunk of chunksOf(tets, 4)) {
        yield { tets: chunk, regions: regionChunks.next().value };
      }
    },
    triangles: Int32Array.of(0, 1, 2, 1, 2, 3, 3, 2, 0),
    markers: Int32Array.of(5, 1, 5),
  };
}

/** `toEqual` is too slow for long arrays. */
function expectSame(actual, expected) {
  expect(actual.length).toBe(expected.length);
  expect(actual.findIndex((value, i) => Number(value) !== expected[i])).toBe(-1);
}

const arrayAt = (bytes, at, type, size) =>
  new type(Uint8Array.from(bytes.subarray(at, at + size)).buffer);

function expectVtu(path, { whole, tetCount }) {
  const bytes = fs.readFileSync(path);
  const dataStart = bytes.indexOf('_', bytes.indexOf('<AppendedData')) + 1;
  const xml = bytes.toString('latin1', 0, dataStart);
  const types = {
    Float64: Float64Array,
    Int32: Int32Array,
    Int64: BigInt64Array,
    UInt8: Uint8Array,
  };
  const arrays = {};
  for (const [, type, name, offset] of xml.matchAll(/type="(\w+)" Name="(\w+)".*offset="(\d+)"/g)) {
    const at = dataStart + Number(offset);
    arrays[name] = arrayAt(bytes, at + 8, types[type], Number(bytes.readBigUInt64LE(at)));
  }
  expect(xml).toContain(`NumberOfCells="${tetCount}"`);
  expect(bytes.subarray(-11).toString()).toBe('</VTKFile>\n');
  expectSame(arrays.Points, whole.vertices);
  expectSame(arrays.connectivity, whole.tets);
  expectSame(arrays.region, whole.regions);
  expectSame(arrays.types, Array(tetCount).fill(10));
  expectSame(
    arrays.offsets,
    whole.regions.map((_, i) => 4 * (i + 1)),
  );
  return arrays;
}

function expectMsh(path, mesh) {
  const bytes = fs.readFileSync(path);
  let at = 0;
  const take = (type, count) => {
    const size = count * type.BYTES_PER_ELEMENT;
    at += size;
    return Array.from(arrayAt(bytes, at - size, type, size), Number);
  };
  const sizes = (count) => take(BigUint64Array, count);
  const expectText = (text) => expect(bytes.toString('latin1', at, (at += text.length))).toBe(text);
  const { vertices, tets, regions } = mesh.whole;

  expectText('$MeshFormat\n4.1 1 8\n\x01\0\0\0\n$EndMeshFormat\n$PhysicalNames\n4\n');
  expectText('2 1 "boundary_1"\n2 5 "boundary_5"\n3 2 "region_2"\n3 9 "region_9"\n');
  expectText('$EndPhysicalNames\n$Entities\n');
  expect(sizes(4)).toEqual([0, 0, 2, 2]);
  for (const tag of [1, 5, 2, 9]) {
    expect(take(Int32Array, 1)).toEqual([tag]);
    const box = take(Float64Array, 6);
    expect(vertices.every((value, i) => box[i % 3] <= value && value <= box[3 + (i % 3)])).toBe(
      true,
    );
    expect([sizes(1), take(Int32Array, 1), sizes(1)].flat()).toEqual([1, tag, 0]);
  }

  const count = mesh.vertexCount;
  expectText('\n$EndEntities\n$Nodes\n');
  expect(sizes(4)).toEqual([1, count, 1, count]);
  expect([...take(Int32Array, 3), ...sizes(1)]).toEqual([3, 2, 0, count]);
  expectSame(
    sizes(count),
    new Int32Array(count).map((_, i) => i + 1),
  );
  expectSame(take(Float64Array, 3 * count), vertices);

  expectText('\n$EndNodes\n$Elements\n');
  expect(sizes(4)).toEqual([4, mesh.tetCount + 3, 1, mesh.tetCount + 3]);
  let elementTag = 0;
  const expectBlock = (dimension, entity, gmshType, corners, entities) => {
    const width = dimension + 1;
    const records = [];
    entities.forEach((owner, element) => {
      if (owner !== entity) return;
      records.push(++elementTag);
      for (let i = 0; i < width; i++) records.push(corners[width * element + i] + 1);
    });
    expect(take(Int32Array, 3)).toEqual([dimension, entity, gmshType]);
    expectSame(sizes(sizes(1)[0] * (width + 1)), records);
  };
  for (const marker of [1, 5]) expectBlock(2, marker, 2, mesh.triangles, mesh.markers);
  for (const region of [2, 9]) expectBlock(3, region, 4, tets, regions);
  expectText('\n$EndElements\n');
  expect(at).toBe(bytes.length);
}

describe.each([
  ['mesh.vtu', expectVtu],
  ['mesh.MSH', expectMsh],
])('%s', (name, expectFile) => {
  test.each([
    [4, 1],
    [140_000, 999],
    [140_000, 66_000],
  ])(
    'holds %i tets that come in chunks of %i',
    async (count, chunkLength) => {
      const path = newPath(name);
      const mesh = sampleMesh(count, chunkLength);
      await writeMesh(path, mesh);
      expectFile(path, mesh);
      expect(siblingsOf(path)).toEqual([name]);
    },
    30_000,
  );

  async function expectFailure(mesh, type, signal) {
    const path = newPath(name);
    fs.writeFileSync(path, 'older');
    await expect(writeMesh(path, mesh, { signal })).rejects.toThrow(type);
    expect(fs.readFileSync(path, 'utf8')).toBe('older');
    expect(siblingsOf(path)).toEqual([name]);
  }

  test('sees an abort even while a slow source gives it nothing to write', async () => {
    const controller = new AbortController();
    const mesh = sampleMesh(4, 1);
    mesh.tetChunks = function* () {
      setTimeout(() => controller.abort());
      const giveUpAt = performance.now() + 3000;
      while (performance.now() < giveUpAt) {
        yield { tets: new Int32Array(), regions: new Int32Array() };
      }
    };
    await expectFailure(mesh, AbortError, controller.signal);
  });

  test.each([4, 12])('is not written when 8 tets are stated as %i', async (stated) => {
    const { tetCount, regionCounts } = sampleMesh(stated, 1);
    await expectFailure({ ...sampleMesh(8, 1), tetCount, regionCounts }, MeshingError);
  });
});

test('VTU offsets can be 64 bits wide', async () => {
  const path = newPath('wide.vtu');
  const mesh = sampleMesh(8, 3);
  await writeAtomically(path, (file) => vtuWriter(8)(file, mesh));
  expect(expectVtu(path, mesh).offsets).toBeInstanceOf(BigInt64Array);
});

test('MSH refuses a region that it cannot number', async () => {
  const mesh = { ...sampleMesh(4, 1), regionCounts: new Map([[-3, 4]]) };
  await expect(writeMesh(newPath('a.msh'), mesh)).rejects.toThrow(/region -3/);
});

describe('an output path', () => {
  test('is checked without leaving a file', async () => {
    const path = newPath('a.vtu');
    await checkOutputPath(path);
    await checkWritable(`${path}.json`);
    expect(siblingsOf(path)).toEqual([]);
  });

  test('needs a known extension', async () => {
    await expect(checkOutputPath(newPath('a.xyz'))).rejects.toThrow(UsageError);
  });

  test('needs its folder, and must not be one', async () => {
    const path = newPath('a.vtu');
    await expect(checkOutputPath(join(path, 'b.vtu'))).rejects.toThrow(/does not exist/);
    fs.mkdirSync(path);
    await expect(checkOutputPath(path)).rejects.toThrow(OutputError);
  });

  // Permissions do not bind the superuser.
  test.skipIf(!process.getuid?.())('must not be in a read-only folder', async () => {
    const path = newPath('a.vtu');
    fs.chmodSync(join(path, '..'), 0o555);
    await expect(checkOutputPath(path)).rejects.toThrow(/read-only/);
  });
});

test('replacing a file keeps its permissions and links to it', async () => {
  const path = newPath('report.json');
  fs.writeFileSync(path, 'older', { mode: 0o600 });
  fs.symlinkSync(path, `${path}.link`);
  await writeTextFile(`${path}.link`, 'né');
  expect(fs.readFileSync(path, 'utf8')).toBe('né');
  expect(fs.statSync(path).mode & 0o777).toBe(0o600);
});

test('a full disk is named, and leaves the older file alone', async () => {
  const path = newPath('report.json');
  await writeTextFile(path, 'older');
  const error = await writeAtomically(path, async (file) => {
    await file.append('newer');
    throw Object.assign(new Error(), { code: 'ENOSPC', syscall: 'write' });
  }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(OutputError);
  expect(error.message).toContain('the disk is full');
  expect(fs.readFileSync(path, 'utf8')).toBe('older');
  expect(siblingsOf(path)).toEqual(['report.json']);
});
