/** A volume mesh as any program may have written it. Nothing about it has been checked. */
export interface MeshFile {
  /** x, y, z of each vertex, used or not. */
  vertices: Float64Array;
  /** Four corners for each tet, from 0, in the order that is positive for a valid tet. */
  tets: Int32Array;
  /** The region of each tet, as the file numbers it; 1 where it gives none. */
  regions: Int32Array;
  /** The file's own triangles, if it lists any, and the marker of each. */
  triangles: Int32Array;
  markers: Int32Array;
  markerNames: Map<number, string>;
  regionNames: Map<number, string>;
  /** For ten-node tets: the nodes on the edges 01, 12, 02, 03, 13 and 23 of each. */
  edgeNodes?: Int32Array;
  /** The number of volume cells that are not tets, and so were left out. */
  otherCells: number;
}
