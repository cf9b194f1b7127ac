import { AXIS_NAMES } from '../geometry/periodic-cell.js';
import {
  collectVertices,
  type LayerElements,
  type MeshSource,
  type TetChunk,
} from './mesh-source.js';

interface MeshArrays extends TetChunk {
  vertices: Float64Array;
  triangles: Int32Array;
  edgeNodes?: Int32Array;
  triangleEdgeNodes?: Int32Array;
}

/** The whole mesh in arrays, with the corners apart from any nodes on edges. */
export function collectArrays(source: MeshSource): MeshArrays {
  const vertices = collectVertices(source);
  const tets = new Int32Array(4 * source.tetCount);
  const regions = new Int32Array(source.tetCount);
  const edgeNodes = source.order === 2 ? new Int32Array(6 * source.tetCount) : undefined;
  let at = 0;
  for (const chunk of source.tetChunks()) {
    tets.set(edgeNodes ? columnsOf(chunk.tets, 10, 0, 4) : chunk.tets, 4 * at);
    edgeNodes?.set(columnsOf(chunk.tets, 10, 4, 6), 6 * at);
    regions.set(chunk.regions, at);
    at += chunk.regions.length;
  }
  if (!edgeNodes) return { vertices, tets, regions, triangles: source.triangles };
  const triangles = columnsOf(source.triangles, 6, 0, 3);
  const triangleEdgeNodes = columnsOf(source.triangles, 6, 3, 3);
  return { vertices, tets, regions, triangles, edgeNodes, triangleEdgeNodes };
}

export interface LayerArrays {
  /** Six vertex indices for each prism: a, b, c, anticlockwise from the d, e, f that stand on them. */
  prisms: Int32Array;
  prismRegions: Int32Array;
  /** Five for each pyramid, where layers end: the base, anticlockwise from the apex, and the apex. */
  pyramids: Int32Array;
  pyramidRegions: Int32Array;
  /** Four for each quadrilateral of the boundary, which faces as the triangles do. */
  quads: Int32Array;
  quadMarkers: Int32Array;
}

export function layerArraysOf({ prism, pyramid, quad }: LayerElements): LayerArrays {
  return {
    prisms: prism.nodes,
    prismRegions: prism.tags,
    pyramids: pyramid.nodes,
    pyramidRegions: pyramid.tags,
    quads: quad.nodes,
    quadMarkers: quad.tags,
  };
}

/** By axis: pairs of vertices, each on the low side and then one period on. */
export type PeriodicPairs = Partial<Record<'x' | 'y' | 'z', Int32Array>>;

export function periodicPairsOf({ periodic }: MeshSource): { periodicPairs?: PeriodicPairs } {
  const entries = periodic?.map(({ axis, low, high }) => [
    AXIS_NAMES[axis],
    new Int32Array(2 * low.length).map((_, i) => (i % 2 ? high : low)[i >> 1]),
  ]);
  return entries ? { periodicPairs: Object.fromEntries(entries) } : {};
}

export function columnsOf(
  table: Int32Array,
  width: number,
  first: number,
  count: number,
): Int32Array {
  const columns = new Int32Array((table.length / width) * count);
  for (let from = first, to = 0; to < columns.length; from += width) {
    for (let i = 0; i < count; i++) columns[to++] = table[from + i];
  }
  return columns;
}
