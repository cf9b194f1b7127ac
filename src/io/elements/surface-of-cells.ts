import { TripleMap } from '../../base/triple-map.js';
import { FaceMap } from '../../base/face-map.js';
import { pointAlong, distanceBetween, pointOf } from '../../geometry/points.js';
import type { PolygonSoup } from '../../surface/surface.js';
import { neighbouringTets } from '../../triangulation/neighbours.js';
import { unreadable } from '../files/input-file.js';
import { cellSeedsOf, cornersOfFace } from './cell-seeds.js';
import { type Cells, EDGE_ENDS } from './cells.js';
import { listNames } from './omissions.js';
import { SoupBuilder } from './soup-builder.js';

/** An edge node this far from the middle, in edge lengths, is not there by rounding. */
const CURVED = 1e-3;

/** The faces in a mesh file. With tets, these are their boundary and the marked inner walls. */
export function surfaceOfCells(path: string, cells: Cells): PolygonSoup {
  if (cells.otherCells > 0 && !listsClosedSurface(cells)) {
    const problem = `it has cells that are not tets (${listNames(cells.otherTypes)}), and lists no closed surface`;
    throw unreadable(path, problem, 'export its surface');
  }
  if (cells.tets.length > 0 && cells.otherCells === 0) return new TetFaces(cells).soup();
  const soup = new SoupBuilder();
  cells.markers.view().forEach((marker, face) => addFace(soup, cells.cornersOf(face), marker));
  const faces = soup.finishWithMarkers(cells.coordinates.copy(), cells.markerNames);
  return { ...faces, notes: cells.notes };
}

function addFace(soup: SoupBuilder, corners: Iterable<number>, marker: number): void {
  soup.setMarker(marker);
  for (const corner of corners) soup.corners.push(corner);
  soup.endFace();
}

/** Whether there are faces, and each of their edges has two at least. */
function listsClosedSurface(cells: Cells): boolean {
  const uses = new TripleMap();
  let openEdges = 0;
  for (let face = 0; face < cells.markers.length; face++) {
    cells.cornersOf(face).forEach((vertex, i, corners) => {
      const before = corners.at(i - 1)!;
      const earlier = Math.max(uses.getEdge(before, vertex), 0);
      uses.setEdge(before, vertex, earlier + 1);
      if (earlier < 2) openEdges += earlier === 0 ? 1 : -1;
    });
  }
  return cells.markers.length > 0 && openEdges === 0;
}

class TetFaces {
  private readonly tets: Int32Array;
  private readonly neighbours: Int32Array;
  /** For each face of each tet; 0 for none. */
  private readonly markers: Int32Array;
  private readonly notes: string[];

  constructor(private readonly cells: Cells) {
    this.tets = cells.tets.view();
    this.neighbours = neighbouringTets(this.tets, cells.vertexCount);
    this.markers = new Int32Array(this.tets.length);
    this.notes = [...cells.notes];
    const loose = this.findMarkers();
    if (loose > 0) this.notes.push(`has ${loose} faces that belong to no tet, and are left out`);
    if (hasCurvedEdges(cells)) this.notes.push('has curved edges, which are taken as straight');
  }

  soup(): PolygonSoup {
    const { cells, neighbours, markers } = this;
    const regions = cells.regions.view();
    const isMarked = (face: number): boolean => markers[face] !== 0;
    const isInterface = (face: number): boolean => regions[face >> 2] !== regions[neighbours[face]];
    const anyInner = (test: (face: number) => boolean): boolean =>
      neighbours.some((neighbour, face) => neighbour >= 0 && test(face));
    const withInnerWalls = (): PolygonSoup =>
      this.complex((face) => isMarked(face) || isInterface(face), true);

    const hasBodies = cells.regionNames.size > 0 || regions.some((it) => it !== regions[0]);
    if (!anyInner(isMarked))
      return { ...this.faces(isMarked), ...(hasBodies && { withInnerWalls }) };
    if (!anyInner((face) => isInterface(face) && !isMarked(face)) && hasBodies) {
      return withInnerWalls();
    }
    return { ...this.complex(isMarked, false), ...(hasBodies && { withInnerWalls }) };
  }

  /** With inner walls, nesting no longer tells a cavity, so seeds do. */
  private complex(isWall: (face: number) => boolean, keepsRegions: boolean): PolygonSoup {
    const seeds = cellSeedsOf(this.cells, this.neighbours, keepsRegions ? isWall : undefined);
    return { ...this.faces(isWall), seeds };
  }

  private faces(isWall: (face: number) => boolean): PolygonSoup {
    const { cells, tets, markers, notes } = this;
    const soup = new SoupBuilder();
    this.neighbours.forEach((neighbour, face) => {
      if (neighbour >= 0 && (neighbour < face >> 2 || !isWall(face))) return;
      addFace(soup, cornersOfFace(tets, face), markers[face]);
    });
    return { ...soup.finishWithMarkers(cells.coordinates.copy(), cells.markerNames), notes };
  }

  /** Returns how many listed faces no tet has. Of two listings of a face, the first marked counts. */
  private findMarkers(): number {
    const { cells, tets, markers } = this;
    const given = cells.markers.view();
    const listed = new FaceMap();
    const isLoose = new Uint8Array(given.length).fill(1);
    for (let face = 0; face < given.length; face++) {
      const [a, b, c, fourth] = cells.cornersOf(face);
      if (fourth !== undefined) continue;
      const earlier = listed.get(a, b, c);
      if (earlier >= 0) isLoose[given[earlier] === 0 ? earlier : face] = 0;
      if (earlier >= 0 && given[earlier] !== 0) continue;
      listed.set(a, b, c, face);
      listed.set(a, c, b, face);
    }
    for (let face = 0; face < tets.length && given.length > 0; face++) {
      const found = listed.getAt(tets, face);
      if (found < 0) continue;
      markers[face] = given[found];
      isLoose[found] = 0;
    }
    return isLoose.reduce((sum, flag) => sum + flag, 0);
  }
}

function hasCurvedEdges({ coordinates, tets, edgeNodes, isQuadratic }: Cells): boolean {
  if (!isQuadratic) return false;
  return edgeNodes.view().some((node, i) => {
    const first = 4 * Math.floor(i / 6);
    const [a, b] = EDGE_ENDS[i % 6].map((end) => pointOf(coordinates.data, tets.data[first + end]));
    const offset = distanceBetween(pointOf(coordinates.data, node), pointAlong(a, b, 0.5));
    return offset > CURVED * distanceBetween(a, b);
  });
}
