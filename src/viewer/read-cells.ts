import { PolygonTriangulator } from '../surface/polygon.js';
import { IntList } from '../base/arrays.js';
import type { PolygonSoup } from '../surface/surface.js';
import { unreadable } from '../io/files/input-file.js';
import type { MeshFile } from '../io/elements/cells.js';
import { isMeshPath, readMesh, readSurface } from '../io/read.js';

/** The tets of a volume mesh or the triangles of a surface, unrepaired. */
export interface Cells {
  vertices: Float64Array;
  cornersPerCell: 3 | 4;
  corners: Int32Array;
  /** The region of each tet, or the marker of each triangle. */
  labels: Int32Array;
  names: Map<number, string>;
  /** Volume cells that are not tets. */
  otherCells: number;
}

export async function readCells(path: string): Promise<Cells> {
  const cells = isMeshPath(path)
    ? cellsOfMesh(await readMesh(path))
    : cellsOfSurface(await readSurface(path));
  if (cells.corners.length === 0) {
    throw unreadable(path, 'it holds no tets or triangles', 'export a tetrahedral mesh');
  }
  return cells;
}

function cellsOfMesh(mesh: MeshFile): Cells {
  const { vertices, otherCells } = mesh;
  if (mesh.tets.length === 0) {
    const { triangles: corners, markers: labels, markerNames: names } = mesh;
    return { vertices, cornersPerCell: 3, corners, labels, names, otherCells };
  }
  const { tets: corners, regions: labels, regionNames: names } = mesh;
  return { vertices, cornersPerCell: 4, corners, labels, names, otherCells };
}

function cellsOfSurface(soup: PolygonSoup): Cells {
  const { vertices, starts, corners, groups, groupNames = [], groupMarkers } = soup;
  const markerOf = (group: number) => groupMarkers?.[group] ?? group + 1;
  const triangulator = new PolygonTriangulator(vertices);
  const triangles = new IntList();
  const labels = new IntList();
  for (let face = 0; face + 1 < starts.length; face++) {
    const first = starts[face];
    const count = starts[face + 1] - first;
    if (count === 3) triangles.push3(corners[first], corners[first + 1], corners[first + 2]);
    if (count > 3) triangulator.triangulate(corners.subarray(first), count, triangles);
    while (3 * labels.length < triangles.length) labels.push(markerOf(groups?.[face] ?? -1));
  }
  const names = new Map(groupNames.map((name, group) => [markerOf(group), name]));
  return {
    vertices,
    cornersPerCell: 3,
    corners: triangles.view(),
    labels: labels.view(),
    names: names.set(markerOf(-1), 'Unmarked'),
    otherCells: 0,
  };
}
