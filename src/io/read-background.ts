import type { Background } from '../sizing/background.js';
import { InputError } from '../base/errors.js';
import { IntList } from '../base/arrays.js';
import { formatPoint } from '../geometry/box.js';
import { pointOf } from '../geometry/points.js';
import { readInputFile } from './files/input-file.js';
import type { VtuGrid } from './vtk/cells.js';
import { parseVtu } from './vtk/read-vtu.js';

const TET = [0, 1, 2, 3];
const VOXEL = [0, 1, 3, 7, 0, 3, 2, 7, 0, 2, 6, 7, 0, 6, 4, 7, 0, 4, 5, 7, 0, 5, 1, 7];
const HEXAHEDRON = VOXEL.map((corner) => [0, 1, 3, 2, 4, 5, 7, 6][corner]);
const WEDGE = [0, 1, 2, 3, 1, 2, 3, 4, 2, 3, 4, 5];
const PYRAMID = [0, 1, 2, 4, 0, 2, 3, 4];

/** The tets of each solid cell type of VTK. Those of higher order list their corners first. */
const TETS_OF_TYPE: Record<number, number[] | undefined> = {
  10: TET,
  11: VOXEL,
  12: HEXAHEDRON,
  13: WEDGE,
  14: PYRAMID,
  24: TET,
  25: HEXAHEDRON,
  26: WEDGE,
  27: PYRAMID,
  29: HEXAHEDRON,
  71: TET,
  72: HEXAHEDRON,
  73: WEDGE,
};

/** Reads a VTU mesh with the point array `size`. */
export async function readBackground(path: string): Promise<Background> {
  const grid = parseVtu(await readInputFile(path));
  const { points, pointData } = grid;
  const array = pointData.get('size');
  if (array?.components !== 1) {
    const names = [...pointData.keys()].map((name) => `"${name}"`).join(', ') || 'none';
    throw new InputError(
      `${path} needs a point array "size" with one value for each point; its point arrays are: ${names}.`,
    );
  }
  const sizes = array.values;
  const odd = sizes.findIndex((size) => !(size > 0 && size < Infinity));
  if (odd >= 0) {
    throw new InputError(
      `The size in ${path} is ${sizes[odd]} at point ${odd}, ${formatPoint(...pointOf(points, odd))}; it must be positive and finite everywhere.`,
    );
  }
  return { points, sizes, tets: tetsOf(path, grid) };
}

function tetsOf(path: string, { starts, corners, types }: VtuGrid): Int32Array {
  const tets = new IntList(corners.length);
  types.forEach((type, cell) => {
    for (const corner of TETS_OF_TYPE[type] ?? []) {
      if (starts[cell] + corner >= starts[cell + 1]) {
        throw new InputError(
          `Cell ${cell} of ${path} has too few points for its type; export the mesh again.`,
        );
      }
      tets.push(corners[starts[cell] + corner]);
    }
  });
  return tets.view();
}
