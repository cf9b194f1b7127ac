import type { Point } from '../../geometry/box.js';
import { neighbouringTets } from '../../triangulation/neighbours.js';
import type { PolygonSoup } from '../../surface/surface.js';
import { DisjointSets } from '../../base/disjoint-sets.js';
import { FaceMap } from '../../base/face-map.js';
import { unreadable } from '../files/input-file.js';
import type { Cells } from './cells.js';
import { SoupBuilder } from './soup-builder.js';

/** The face opposite each corner of a tet, anticlockwise from outside. */
const FACES = [
  [1, 2, 3],
  [0, 3, 2],
  [0, 1, 3],
  [0, 2, 1],
];
/** How far outside a face a hole point lies, as a share of the way to its tet's last corner. */
const HOLE_OFFSET = 1e-6;

/** The faces in a mesh file. With tets, these are their boundary and the marked inner walls. */
export function surfaceOfCells(path: string, cells: Cells): PolygonSoup {
  const soup = new SoupBuilder();
  let holes: Point[] | undefined;
  if (cells.tets.length > 0 && cells.otherCells === 0) {
    holes = addTetFaces(cells, soup);
  } else if (cells.otherCells > 0 && cells.markers.length === 0) {
    throw unreadable(path, 'it has cells that are not tets, and no faces', 'export its surface');
  } else {
    cells.markers.view().forEach((marker, face) => addFace(soup, cells.cornersOf(face), marker));
  }
  const faces = soup.finishWithMarkers(cells.coordinates.copy(), cells.markerNames);
  return holes ? { ...faces, seeds: { holes, regions: [] } } : faces;
}

function addFace(soup: SoupBuilder, corners: Iterable<number>, marker: number): void {
  soup.setMarker(marker);
  for (const corner of corners) soup.corners.push(corner);
  soup.endFace();
}

/** With inner walls, nesting no longer tells a cavity, so this returns a point in each. */
function addTetFaces(cells: Cells, soup: SoupBuilder): Point[] | undefined {
  const tets = cells.tets.view();
  const neighbours = neighbouringTets(tets, cells.vertexCount);
  const markerOf = markerLookup(cells);
  const boundary: number[] = [];
  let hasWalls = false;
  neighbours.forEach((neighbour, face) => {
    const isInner = neighbour >= 0;
    if (isInner && (neighbour < face >> 2 || cells.markers.length === 0)) return;
    const corners = cornersOf(tets, face);
    const marker = markerOf(corners);
    if (isInner && marker === 0) return;
    addFace(soup, corners, marker);
    if (isInner) hasWalls = true;
    else boundary.push(face);
  });
  return hasWalls ? pointsBeyondShells(cells, boundary) : undefined;
}

function cornersOf(tets: Int32Array, face: number): number[] {
  return FACES[face & 3].map((corner) => tets[(face & ~3) + corner]);
}

function markerLookup(cells: Cells): (corners: number[]) => number {
  const listed = new FaceMap();
  for (let face = cells.markers.length - 1; face >= 0; face--) {
    const [a, b, c, fourth] = cells.cornersOf(face);
    if (fourth === undefined && cells.markers.data[face] !== 0) listed.set(a, b, c, face);
  }
  return ([a, b, c]) => {
    const face = Math.max(listed.get(a, b, c), listed.get(a, c, b));
    return face < 0 ? 0 : cells.markers.data[face];
  };
}

/** A point just outside the tets for each connected shell of their boundary. */
function pointsBeyondShells(cells: Cells, boundary: number[]): Point[] {
  const tets = cells.tets.view();
  const shells = new DisjointSets(cells.vertexCount);
  for (const face of boundary) {
    const [a, b, c] = cornersOf(tets, face);
    shells.unite(a, b);
    shells.unite(a, c);
  }
  const faceOfShell = new Map(boundary.map((face) => [shells.find(tets[face ^ 1]), face]));
  return [...faceOfShell.values()].map((face) => {
    const along = (axis: number): number => {
      const at = (corner: number): number => cells.coordinates.data[3 * tets[corner] + axis];
      const centre = (at(face ^ 1) + at(face ^ 2) + at(face ^ 3)) / 3;
      return centre + HOLE_OFFSET * (centre - at(face));
    };
    return [along(0), along(1), along(2)];
  });
}
