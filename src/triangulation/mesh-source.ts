/** A run of tets. Each has positive volume: det(b - a, c - a, d - a) > 0. */
export interface TetChunk {
  /** Four vertex indices for each tet, from 0. */
  tets: Int32Array;
  /** The region of each tet. */
  regions: Int32Array;
}

/** Elements of one shape, each with its region or its marker. */
export interface Elements {
  nodes: Int32Array;
  tags: Int32Array;
}

/** What boundary layers add. Their regions all have tets too, and their markers triangles. */
export interface LayerElements {
  /** A triangle, anticlockwise from the opposite one, and then that one's corners in step. */
  prism: Elements;
  /** The base, anticlockwise from the apex, and then the apex. */
  pyramid: Elements;
  /** Of the boundary, as the triangles are. */
  quad: Elements;
}

/** The nodes on two opposite sides of a periodic cell. */
export interface PeriodicLink {
  /** From 0 for x. */
  axis: number;
  period: number;
  /** Each node of the high side lies one period beyond the low side's at the same index. */
  low: Int32Array;
  high: Int32Array;
  /** Of the low side and the high one, unless the solid does not reach them. */
  markers: (number | undefined)[];
}

/**
 * A mesh as the writers see it: in pieces, so that no second copy of it is ever made. Each
 * iteration starts afresh, and a chunk is valid only until the next one is asked for.
 */
export interface MeshSource {
  /**
   * With 2, a tet has ten indices and a triangle six: the corners, then the nodes on the edges 01,
   * 12, 02, 03, 13 and 23, of which a triangle has the first three. Those nodes count as vertices.
   */
  order?: 1 | 2;
  vertexCount: number;
  tetCount: number;
  /** The number of tets in each region, by ascending region. */
  regionCounts: Map<number, number>;
  /** x, y, z of each vertex, in index order. */
  vertexChunks(): Iterable<Float64Array>;
  /** For a weighted Delaunay mesh: each vertex's weight, a squared radius. */
  weights?: Float64Array;
  tetChunks(): Iterable<TetChunk>;
  /** The boundary: three vertex indices for each triangle, anticlockwise from outside. */
  triangles: Int32Array;
  /** The marker of each triangle, from 1. */
  markers: Int32Array;
  layers?: LayerElements;
  /** Of those markers and regions that have a name. */
  markerNames?: Map<number, string>;
  regionNames?: Map<number, string>;
  /** Named sets of vertices, which an improved mesh takes over from its file. */
  nodeSets?: Map<string, Int32Array>;
  periodic?: PeriodicLink[];
}

export function collectVertices(source: MeshSource): Float64Array {
  const vertices = new Float64Array(3 * source.vertexCount);
  let at = 0;
  for (const chunk of source.vertexChunks()) {
    vertices.set(chunk, at);
    at += chunk.length;
  }
  return vertices;
}
