import { IntList } from '../base/arrays.js';
import type { MeshFile } from '../io/elements/cells.js';
import { withLayersSplit } from '../io/elements/split-layers.js';
import { unreadable } from '../io/files/input-file.js';
import { isCadPath, isMeshPath, readMesh, readSurface } from '../io/read.js';
import { DEFAULT_FEATURE_ANGLE } from '../pipeline/settings.js';
import type { Marking } from '../surface/default-markers.js';
import { findMarkers } from '../surface/markers.js';
import { PolygonTriangulator } from '../surface/polygon.js';
import { prepareSurface } from '../surface/prepare-surface.js';
import type { PolygonSoup } from '../surface/surface.js';
import type { LayerElements } from '../triangulation/mesh-source.js';

/** The tets of a volume mesh or the triangles of a surface, unrepaired. */
export interface Cells extends Marking {
  vertices: Float64Array;
  cornersPerCell: 3 | 4;
  corners: Int32Array;
  /** Of each cell. */
  regions: Int32Array;
  regionNames: Map<number, string>;
  /** Those that the markers are of; 0 stands for none. */
  triangles: Int32Array;
  /** Prisms and pyramids, whose pieces are the last of the cells. */
  layers?: LayerElements;
  /** Volume cells that are left out. */
  otherCells: number;
}

export async function readCells(path: string): Promise<Cells> {
  if (isCadPath(path)) {
    const { readCadSurface } = await import('../pipeline/input/load-cad.js');
    return cellsOfSurface(await readCadSurface(path, 'all'), path);
  }
  const mesh = isMeshPath(path) ? withLayersSplit(await readMesh(path)) : undefined;
  if (mesh && mesh.tets.length > 0) return cellsOfMesh(mesh);
  const soup = mesh?.triangles.length === 0 ? undefined : await readSurface(path);
  if (soup && soup.corners.length > 0) return cellsOfSurface(soup, path);
  throw unreadable(path, 'it holds no tets or triangles', 'export a tetrahedral mesh');
}

function cellsOfMesh(mesh: MeshFile): Cells {
  return { ...mesh, cornersPerCell: 4, corners: mesh.tets };
}

/** With the markers that meshing it would give, so that `--name` can refer to them. */
function cellsOfSurface(soup: PolygonSoup, path: string): Cells {
  const { vertices, starts, corners } = soup;
  const surface = prepareSurface({ ...soup, facetOf: undefined }, path);
  const { markerOf, names } = findMarkers(surface, DEFAULT_FEATURE_ANGLE);
  const markerOfFace = new Int32Array(starts.length);
  surface.sourceFace.forEach((face, t) => (markerOfFace[face] = markerOf[t]));

  const triangulator = new PolygonTriangulator(vertices);
  const triangles = new IntList();
  const markers = new IntList();
  for (let face = 0; face + 1 < starts.length; face++) {
    const first = starts[face];
    const count = starts[face + 1] - first;
    if (count === 3) triangles.push3(corners[first], corners[first + 1], corners[first + 2]);
    if (count > 3) triangulator.triangulate(corners.subarray(first), count, triangles);
    while (3 * markers.length < triangles.length) markers.push(markerOfFace[face]);
  }
  return {
    vertices,
    cornersPerCell: 3,
    corners: triangles.view(),
    regions: new Int32Array(markers.length).fill(1),
    regionNames: new Map(),
    triangles: triangles.view(),
    markers: markers.view(),
    markerNames: names,
    otherCells: 0,
  };
}
