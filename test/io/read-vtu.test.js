import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError, mesh, meshToFile } from '../../dist/src/index.js';
import { readInputFile } from '../../dist/src/io/files/input-file.js';
import { parseVtu } from '../../dist/src/io/vtk/read-vtu.js';
import { BALL } from '../support/meshes.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { vtuFile } from '../support/vtu-files.js';

const readVtu = async (path) => parseVtu(await readInputFile(path));

const path = join(scratchFolder(), 'grid.vtu');
const PIECE = {
  vertices: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0.7, 0.8, 0.9],
  tets: [0, 1, 2, 3, 1, 2, 3, 4],
  sizes: [1, 2, 3, 4, 0.5],
};
const ENCODINGS = ['ascii', 'binary', 'base64', 'raw'].flatMap((form) =>
  [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => ({
    form,
    zlib: bits % 2 === 1,
    header: bits & 2 ? 'UInt64' : 'UInt32',
    order: bits & 4 ? 'BigEndian' : 'LittleEndian',
  })),
);

function read(bytes) {
  writeFileSync(path, bytes);
  return readVtu(path);
}

test.each(ENCODINGS)('joins two pieces in %o', async (encoding) => {
  const grid = await read(vtuFile([PIECE, PIECE], encoding));
  expect([...grid.points]).toEqual([...PIECE.vertices, ...PIECE.vertices]);
  expect([...grid.corners]).toEqual([...PIECE.tets, ...PIECE.tets.map((point) => point + 5)]);
  expect([...grid.starts]).toEqual([0, 4, 8, 12, 16]);
  expect([...grid.types]).toEqual([10, 10, 10, 10]);
  expect([...grid.pointData.get('size').values]).toEqual([...PIECE.sizes, ...PIECE.sizes]);
  expect([...grid.cellData.get('id').values]).toEqual([0, 1, 0, 1]);
});

test('reads what the mesher writes', async () => {
  await meshToFile(BALL, path, { size: 0.5 });
  const [grid, result] = [await readVtu(path), await mesh(BALL, { size: 0.5 })];
  expect(grid.points).toEqual(result.vertices);
  expect(grid.corners).toEqual(result.tets);
});

test.each(ENCODINGS.filter((_, i) => i % 8 < 2))(
  'refuses cuts and false counts in %o',
  async (encoding) => {
    const bytes = vtuFile([PIECE], encoding);
    for (let end = 1; end < bytes.length - 30; end += 23) {
      await expect(read(bytes.subarray(0, end))).rejects.toThrow(InputError);
    }
    for (const count of ['NumberOfPoints="5"', 'NumberOfCells="2"']) {
      for (const stated of ['6', '80000000', '1e99']) {
        const text = bytes.toString('latin1').replace(count, count.replace(/\d/, stated));
        await expect(read(Buffer.from(text, 'latin1'))).rejects.toThrow(InputError);
      }
    }
  },
);

test('names an index that is out of range', async () => {
  await expect(read(vtuFile([{ ...PIECE, tets: [0, 1, 2, 9] }]))).rejects.toThrow(
    /connectivity.*9 at index 3/,
  );
});
