// What Node hands to the page. A cell is a tet, or a triangle of a surface.

export interface Region {
  label: string;
  cells: number;
}

export interface WorstCell {
  /** Its place in the file, from 0. */
  cell: number;
  /** The angle that is nearest to 0° or 180°, or null if the cell is flat or inverted. */
  angle: number | null;
  /** The centroid, in the file's frame. */
  place: string;
}

export interface Summary {
  title: string;
  cornersPerCell: 3 | 4;
  regions: Region[];
  /** Dihedral angles, or a surface's corner angles, in equal steps from 0° to 180°. */
  histogram: number[];
  angleRange: [number, number];
  worst: WorstCell[];
  warnings: string[];
}

export interface Arrays {
  /** Centred, and scaled to a bounding box whose diagonal is 2. */
  positions: Float32Array;
  corners: Int32Array;
  /** For each cell, an index into the summary's `regions`. */
  regions: Int32Array;
  /** The whole degrees between each cell's worst angle and 0° or 180°; -1 if it is invalid. */
  grades: Int8Array;
}

export interface Model {
  summary: Summary;
  arrays: Arrays;
}
