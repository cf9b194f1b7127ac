// What Node hands to the page. A cell is a tet, or a triangle of a surface. A tet's face is named
// 4·tet + i after the corner opposite it, and a triangle is 4·triangle. After the tets come
// three for each prism and two for each pyramid, which are drawn and cut as one.
import type { Box, Point } from '../geometry/box.js';

export interface Region {
  label: string;
  cells: number;
}

/** A marker; or, where a file gives none, a part of the boundary between creases. */
export interface Marker {
  /** Absent for such a part. */
  id?: number;
  /** Absent unless it has a name of its own. */
  name?: string;
  area: number;
  centre: Point;
  /** Outward, and only if it is a flat part of a volume's boundary. */
  normal?: Point;
  /** For `--name`, if one can be given. */
  test?: string;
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
  /** Only if it has either. */
  prisms?: number;
  pyramids?: number;
  /** In the file's frame. */
  bounds: Box;
  /** A surface has one, which stands for all of it. */
  regions: Region[];
  markers: Marker[];
  /** Dihedral angles, or a surface's corner angles, in equal steps from 0° to 180°. */
  histogram: number[];
  angleRange: [number, number];
  /** Of the cells' mean edges. */
  sizeRange: [number, number];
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
  /** Each cell's mean edge, from 0 to 255 over the `sizeRange`, on a logarithmic scale. */
  sizes: Uint8Array;
  /** For each piece of a prism or a pyramid: the bit 4i + j if its corners i and j span a diagonal. */
  diagonals: Int32Array;
  /** Ascending. An interface is listed from both its sides. */
  markedFaces: Int32Array;
  /** For each of those, an index into the summary's `markers`. */
  markers: Int32Array;
}

export interface Model {
  summary: Summary;
  arrays: Arrays;
}
