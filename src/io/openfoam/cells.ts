// The mesh as OpenFOAM sees it: cells of any shape, bounded by polygons. The other files of this
// folder know nothing of tets, so another kind of cell needs only its shape and its runs here.
import type { MeshSource } from '../../triangulation/mesh-source.js';

export interface CellShape {
  nodeCount: number;
  /** The nodes of each face, anticlockwise from outside. */
  faces: number[][];
}

/** Cells of one shape. */
export interface CellRun {
  shape: CellShape;
  nodes: Int32Array;
  regions: Int32Array;
}

export interface PolyMesh {
  vertexCount: number;
  cellCount: number;
  regionCounts: Map<number, number>;
  /** The same runs each time, and each is valid until the next is asked for. */
  cellRuns(): Iterable<CellRun>;
  /** The marked faces, among which is the whole boundary. */
  markers: Int32Array;
  /** Where a marked face's corners start in `corners`. One more entry gives the end. */
  starts: Int32Array;
  corners: Int32Array;
}

const TET: CellShape = {
  nodeCount: 4,
  faces: [
    [1, 2, 3],
    [0, 3, 2],
    [0, 1, 3],
    [0, 2, 1],
  ],
};

/** Bounds the memory that a run's faces take, and the time between two looks at the signal. */
const CELLS_PER_RUN = 1 << 14;

export function polyMeshOf(mesh: MeshSource): PolyMesh {
  const { vertexCount, regionCounts, markers } = mesh;
  return {
    vertexCount,
    cellCount: mesh.tetCount,
    regionCounts,
    *cellRuns() {
      for (const { tets, regions } of mesh.tetChunks()) yield* runsOf(TET, tets, regions);
    },
    markers,
    starts: new Int32Array(markers.length + 1).map((_, t) => 3 * t),
    corners: mesh.triangles,
  };
}

function* runsOf(shape: CellShape, nodes: Int32Array, regions: Int32Array): Iterable<CellRun> {
  for (let first = 0; first < regions.length; first += CELLS_PER_RUN) {
    const end = first + CELLS_PER_RUN;
    yield {
      shape,
      nodes: nodes.subarray(shape.nodeCount * first, shape.nodeCount * end),
      regions: regions.subarray(first, end),
    };
  }
}
