import type { Point } from '../geometry/box.js';
import { pointOf } from '../geometry/points.js';

/** Points that say what the cells of a complex are. */
export interface CellSeeds {
  holes: Point[];
  /** A `volume` above zero limits that of the region's tets. */
  regions: { point: Point; attribute: number; volume: number; name?: string }[];
}

/** Polygons as a file lists them: nothing is welded, oriented or triangulated yet. */
export interface PolygonSoup {
  /** x, y, z of each vertex. */
  vertices: Float64Array;
  /** Face f has the corners `corners[starts[f]]` up to, but without, `corners[starts[f + 1]]`. */
  starts: Int32Array;
  corners: Int32Array;
  /** Per face, an index into `groupNames`, or -1. Absent when the file names no group. */
  groups?: Int32Array;
  groupNames?: string[];
  /** The number of each group, from 1, where the file gives one. */
  groupMarkers?: number[];
  /** The file's own index for each face, where its facets had to be split. */
  facetOf?: Int32Array;
  /** Present if the format describes a complex, whose enclosed cells are solid by default. */
  seeds?: CellSeeds;
  /** For a volume mesh with regions that the soup lacks: their complex, with a named seed in each cell. */
  withInnerWalls?: () => PolygonSoup;
  /** What is not read as the file may mean it. Each continues a sentence that starts with its name. */
  notes?: string[];
}

export interface TriangleSurface {
  /** x, y, z of each vertex. */
  vertices: Float64Array;
  /** Three vertex indices for each triangle. */
  triangles: Int32Array;
}

/** As the writers take it. Most formats have no place for the markers. */
export interface MarkedSurface extends TriangleSurface {
  markers?: Int32Array;
  markerNames?: Map<number, string>;
}

/** Triangles with their adjacency, which is built once and passed on. */
export interface LinkedSurface extends TriangleSurface {
  /** For each side of a triangle, the next side on the same edge: see `edge-rings.ts`. */
  rings: Int32Array;
}

export function trianglePoints({ vertices, triangles }: TriangleSurface, t: number): Point[] {
  return [0, 1, 2].map((i) => pointOf(vertices, triangles[3 * t + i]));
}

export interface Markers {
  /** The marker of each triangle, from 1. */
  markerOf: Int32Array;
  names: Map<number, string>;
}
