import type { MeshFile } from './mesh-file.js';
import { readVtu } from './read-vtu.js';

const VTK_TETRA = 10;

/** Reads the tets of a VTU file. */
export async function readMesh(path: string): Promise<MeshFile> {
  const { points, starts, corners, types, cellData } = await readVtu(path);
  const cells = [...types.keys()].filter((cell) => types[cell] === VTK_TETRA);
  return {
    vertices: points,
    tets: new Int32Array(4 * cells.length).map((_, i) => corners[starts[cells[i >> 2]] + (i & 3)]),
    regions: Int32Array.from(cells, (cell) => cellData.get('region')?.values[cell] ?? 1),
    triangles: new Int32Array(),
    markers: new Int32Array(),
    markerNames: new Map(),
    regionNames: new Map(),
    otherCells: types.length - cells.length,
  };
}

export function isMeshPath(path: string): boolean {
  return /\.vtu$/i.test(path);
}
