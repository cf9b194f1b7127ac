import { InputError } from '../base/errors.js';
import { IntList, shared, sharedCopy } from '../base/arrays.js';
import { boxOfPoints, type Box } from '../geometry/box.js';
import type { LinkedSurface, PolygonSoup, TriangleSurface } from './surface.js';
import { removeCollinearTriangles } from './repair/collinear-triangles.js';
import { PolygonTriangulator } from './polygon.js';
import { findShells, type Shells } from './shells.js';
import { triangleNormal } from '../geometry/triangle.js';
import { firstAtSamePlace, firstOnSameVertices } from './equal-rows.js';
import { linked } from './edge-rings.js';

/** How many of each harmless fault were removed. */
export interface Repairs {
  duplicateVertices: number;
  unusedVertices: number;
  duplicateTriangles: number;
  /** Faces, or triangles of a face, whose vertices lie on one line. */
  collapsedTriangles: number;
}

/** As in the soup, but with a group for each triangle. */
type Groups = Pick<PolygonSoup, 'groups' | 'groupNames' | 'groupMarkers'>;

/** Keeps the input's order and orientation. Vertices, triangles and rings are on shared buffers. */
export interface PreparedSurface extends LinkedSurface, Shells, Groups {
  bounds: Box;
  area: number;
  /** The input face that each triangle came from. */
  sourceFace: Int32Array;
  /** The index that each input vertex now has, or -1. */
  vertexOf: Int32Array;
  repairs: Repairs;
  seeds?: PolygonSoup['seeds'];
  /**
   * For each triangle of a complex, the XOR of the regions on its two sides: 0 for a sheet within
   * one. Without them, every triangle parts region 1 from the outside.
   */
  regionMasks?: Uint16Array;
}

/** Turns a file's polygons into welded triangles. `name` stands for the input in messages. */
export function prepareSurface(soup: PolygonSoup, name: string): PreparedSurface {
  checkSoup(soup, name);
  const repairs = {
    duplicateVertices: 0,
    unusedVertices: 0,
    duplicateTriangles: 0,
    collapsedTriangles: 0,
  };
  const welded = firstAtSamePlace(soup.vertices);
  const corners = new IntList(soup.corners.length);
  const faces = new IntList(soup.starts.length);
  triangulateFaces(soup, welded, corners, faces, repairs);
  dropRedundantTriangles(corners, faces, repairs, 'keep one');
  const collinear = removeCollinearTriangles(soup.vertices, corners, faces);
  repairs.collapsedTriangles += collinear;
  // Pieces that coincide are the two sides of a fold; keeping one would open the surface.
  if (collinear > 0) dropRedundantTriangles(corners, faces, repairs, 'cancel pairs');
  if (faces.length === 0) throw new InputError(`${name} has no triangles, so it encloses nothing.`);

  const triangles = sharedCopy(corners.view());
  const { vertices, vertexOf } = keepUsedVertices(soup.vertices, welded, triangles, repairs);
  const surface = linked({ vertices, triangles });
  return {
    ...surface,
    ...findShells(surface),
    bounds: boxOfPoints(vertices),
    area: areaOf(surface),
    sourceFace: faces.view().map((face) => soup.facetOf?.[face] ?? face),
    seeds: soup.seeds,
    groups: soup.groups && faces.view().map((face) => soup.groups![face]),
    groupNames: soup.groupNames,
    groupMarkers: soup.groupMarkers,
    vertexOf,
    repairs,
  };
}

export function soupOfTriangles({ vertices, triangles }: TriangleSurface): PolygonSoup {
  const starts = new Int32Array(triangles.length / 3 + 1).map((_, face) => 3 * face);
  return { vertices, starts, corners: triangles };
}

/** Prepares triangles that each descend from one of `origin`, and inherit what is known of it. */
export function surfaceFrom(
  origin: PreparedSurface,
  chosen: TriangleSurface,
  sources: Int32Array,
  name: string,
): PreparedSurface {
  const surface = prepareSurface({ ...soupOfTriangles(chosen), facetOf: sources }, name);
  const parents = surface.sourceFace;
  const { sourceFace, groups, groupNames, groupMarkers, regionMasks, repairs } = origin;
  return {
    ...surface,
    sourceFace: parents.map((t) => sourceFace[t]),
    groups: groups && parents.map((t) => groups[t]),
    groupNames,
    groupMarkers,
    regionMasks: regionMasks && sharedCopy(Uint16Array.from(parents, (t) => regionMasks[t])),
    repairs,
  };
}

/** Whether some triangle has the same region on both sides. */
export function hasSheets(surface: PreparedSurface | undefined): boolean {
  return surface?.regionMasks?.includes(0) ?? false;
}

/** Exact predicates multiply up to five coordinates, and must not overflow. */
const LARGEST_COORDINATE = 1e50;

function checkSoup({ vertices, corners }: PolygonSoup, name: string): void {
  const count = vertices.length / 3;
  for (let i = 0; i < vertices.length; i++) {
    if (Math.abs(vertices[i]) <= LARGEST_COORDINATE) continue;
    const vertex = Math.floor(i / 3);
    throw new InputError(
      `${name} has the coordinate ${vertices[i]} at vertex index ${vertex}; the limit is ${LARGEST_COORDINATE}.`,
    );
  }
  for (let i = 0; i < corners.length; i++) {
    if (corners[i] >= 0 && corners[i] < count) continue;
    throw new InputError(`${name} uses vertex index ${corners[i]}, but has ${count} vertices.`);
  }
}

function triangulateFaces(
  { vertices, starts, corners }: PolygonSoup,
  welded: Int32Array,
  triangles: IntList,
  faces: IntList,
  repairs: Repairs,
): void {
  const triangulator = new PolygonTriangulator(vertices);
  const polygon = new IntList();
  for (let face = 0; face + 1 < starts.length; face++) {
    polygon.length = 0;
    let previous = starts[face + 1] > starts[face] ? welded[corners[starts[face + 1] - 1]] : -1;
    for (let i = starts[face]; i < starts[face + 1]; i++) {
      const vertex = welded[corners[i]];
      if (vertex !== previous) polygon.push(vertex);
      previous = vertex;
    }
    const { data, length } = polygon;
    if (length < 3) repairs.collapsedTriangles++;
    else if (length === 3) triangles.push3(data[0], data[1], data[2]);
    else triangulator.triangulate(data, length, triangles);
    for (let i = 2; i < length; i++) faces.push(face);
  }
}

/** Keeps at most the first triangle on each set of three different vertices. */
function dropRedundantTriangles(
  triangles: IntList,
  faces: IntList,
  repairs: Repairs,
  copies: 'keep one' | 'cancel pairs',
): void {
  const corners = triangles.data;
  const first = firstOnSameVertices(triangles.view());
  const isKept = new Uint8Array(first.length);
  for (let t = 0; t < first.length; t++) {
    isKept[first[t]] = copies === 'keep one' ? 1 : isKept[first[t]] ^ 1;
  }
  let kept = 0;
  for (let t = 0; t < first.length; t++) {
    const b = corners[3 * t + 1];
    if (corners[3 * t] === b || b === corners[3 * t + 2] || corners[3 * t + 2] === corners[3 * t]) {
      repairs.collapsedTriangles++;
    } else if (!isKept[t]) {
      repairs.duplicateTriangles++;
    } else {
      for (let i = 0; i < 3; i++) corners[3 * kept + i] = corners[3 * t + i];
      faces.data[kept++] = faces.data[t];
    }
  }
  triangles.length = 3 * kept;
  faces.length = kept;
}

/** Renumbers `triangles` in place. */
function keepUsedVertices(
  coordinates: Float64Array,
  welded: Int32Array,
  triangles: Int32Array,
  repairs: Repairs,
): { vertices: Float64Array; vertexOf: Int32Array } {
  const used = new Uint8Array(welded.length);
  for (let i = 0; i < triangles.length; i++) used[triangles[i]] = 1;
  const vertexOf = new Int32Array(welded.length).fill(-1);
  let count = 0;
  for (let v = 0; v < welded.length; v++) {
    if (used[v]) {
      vertexOf[v] = count++;
    } else if (welded[v] !== v) {
      vertexOf[v] = vertexOf[welded[v]];
      repairs.duplicateVertices++;
    } else {
      repairs.unusedVertices++;
    }
  }
  const vertices = shared(Float64Array, 3 * count);
  for (let v = 0; v < welded.length; v++) {
    if (!used[v]) continue;
    for (let axis = 0; axis < 3; axis++) {
      vertices[3 * vertexOf[v] + axis] = coordinates[3 * v + axis] + 0;
    }
  }
  for (let i = 0; i < triangles.length; i++) triangles[i] = vertexOf[triangles[i]];
  return { vertices, vertexOf };
}

function areaOf({ vertices, triangles }: TriangleSurface): number {
  const normal = new Float64Array(4);
  let doubled = 0;
  for (let t = 0; 3 * t < triangles.length; t++) {
    triangleNormal(vertices, triangles, t, normal);
    doubled += normal[3];
  }
  return doubled / 2;
}
