// The mesh as OpenFOAM sees it: cells of any shape, bounded by polygons. The other files of this
// folder know nothing of tets, so another kind of cell needs only its shape and its runs here.
import { FACES, joined, NODE_COUNTS, SOLID_KINDS, withCounts } from '../../layers/shapes.js';
import type { MeshSource } from '../../triangulation/mesh-source.js';
import { quadsOf, solidsOf, totalOf } from '../elements/layer-lists.js';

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
  const { vertexCount, layers } = mesh;
  const solids = solidsOf(mesh);
  const { nodes, tags } = joined({ nodes: mesh.triangles, tags: mesh.markers }, ...quadsOf(mesh));
  return {
    vertexCount,
    cellCount: mesh.tetCount + totalOf(solids),
    regionCounts: withCounts(mesh.regionCounts, ...solids.map(({ tags }) => tags)),
    *cellRuns() {
      for (const { tets, regions } of mesh.tetChunks()) yield* runsOf(TET, tets, regions);
      if (!layers) return;
      for (const kind of SOLID_KINDS) {
        const shape = { nodeCount: NODE_COUNTS[kind], faces: FACES[kind] };
        yield* runsOf(shape, layers[kind].nodes, layers[kind].tags);
      }
    },
    markers: tags,
    // The quadrilaterals follow the triangles.
    starts: new Int32Array(tags.length + 1).map(
      (_, f) => 3 * f + Math.max(0, f - mesh.markers.length),
    ),
    corners: nodes,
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
