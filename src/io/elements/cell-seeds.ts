// Points that tell the solid cells of a mesh's faces from the cavities, and name them.
import { orient3d } from 'robust-predicates';
import { DisjointSets } from '../../base/disjoint-sets.js';
import { boxOfPoints, type Point } from '../../geometry/box.js';
import { pointAlong, pointOf } from '../../geometry/points.js';
import { centroidOf } from '../../geometry/quality.js';
import { BoxTree, buildBoxTree, pointBoxes } from '../../spatial/box-tree.js';
import type { CellSeeds } from '../../surface/surface.js';
import type { Cells } from './cells.js';

/** The face opposite each corner of a tet, anticlockwise from outside. */
const FACES = [
  [1, 2, 3],
  [0, 3, 2],
  [0, 1, 3],
  [0, 2, 1],
];
/** How far outside a face a hole point lies, as a share of the way to its tet's last corner. */
const HOLE_OFFSET = 1e-6;
const TRIES_PER_SHELL = 16;

export function cornersOfFace(tets: Int32Array, face: number): number[] {
  return FACES[face & 3].map((corner) => tets[(face & ~3) + corner]);
}

/** With `isWall`, which must hold between any two regions, the cells get the file's regions. */
export function cellSeedsOf(
  cells: Cells,
  neighbours: Int32Array,
  isWall?: (face: number) => boolean,
): CellSeeds {
  return {
    holes: holePoints(cells, neighbours),
    regions: isWall ? regionPoints(cells, neighbours, isWall) : [],
  };
}

function regionPoints(
  { coordinates, tets, regions, regionNames }: Cells,
  neighbours: Int32Array,
  isWall: (face: number) => boolean,
): CellSeeds['regions'] {
  const cells = new DisjointSets(regions.length);
  neighbours.forEach((neighbour, face) => {
    if (neighbour >= 0 && !isWall(face)) cells.unite(face >> 2, neighbour);
  });
  const roots = regions.view().map((_, tet) => tet);
  return Array.from(
    roots.filter((tet) => cells.find(tet) === tet),
    (tet) => ({
      point: centroidOf(coordinates.data, 3, tets.data.subarray(4 * tet, 4 * tet + 4)),
      attribute: regions.data[tet],
      name: regionNames.get(regions.data[tet]),
      volume: 0,
    }),
  );
}

/** A point just outside the tets for each connected shell of their boundary. */
function holePoints(cells: Cells, neighbours: Int32Array): Point[] {
  const tries = facesByShell(cells, neighbours).map((faces) => {
    const step = Math.ceil(faces.length / TRIES_PER_SHELL);
    return faces.filter((_, i) => i % step === 0).map((face) => pointBeyond(cells, face));
  });
  // Parts that touch without sharing their nodes have solid beyond their boundary.
  const covered = pointsInTets(cells, tries.flat());
  return tries.flatMap((points) => points.filter((point) => !covered.has(point)).slice(0, 1));
}

function facesByShell(cells: Cells, neighbours: Int32Array): number[][] {
  const tets = cells.tets.view();
  const boundary = neighbours.map((_, face) => face).filter((face) => neighbours[face] < 0);
  const shells = new DisjointSets(cells.vertexCount);
  for (const face of boundary) {
    shells.unite(tets[face ^ 1], tets[face ^ 2]);
    shells.unite(tets[face ^ 1], tets[face ^ 3]);
  }
  const faces = new Map<number, number[]>();
  for (const face of boundary) {
    const shell = shells.find(tets[face ^ 1]);
    if (!faces.has(shell)) faces.set(shell, []);
    faces.get(shell)!.push(face);
  }
  return [...faces.values()];
}

function pointBeyond({ coordinates, tets }: Cells, face: number): Point {
  const centre = centroidOf(coordinates.data, 3, Int32Array.from(cornersOfFace(tets.data, face)));
  return pointAlong(centre, pointOf(coordinates.data, tets.data[face]), -HOLE_OFFSET);
}

function pointsInTets({ coordinates, tets }: Cells, points: Point[]): Set<Point> {
  const tree = new BoxTree(buildBoxTree(pointBoxes(points.flat())));
  const covered = new Set<Point>();
  const corners = new Float64Array(12);
  for (let first = 0; first < tets.length; first += 4) {
    for (let i = 0; i < 12; i++) {
      corners[i] = coordinates.data[3 * tets.data[first + Math.floor(i / 3)] + (i % 3)];
    }
    for (const near of tree.inBox(boxOfPoints(corners))) {
      if (tetHolds(corners, points[near])) covered.add(points[near]);
    }
  }
  return covered;
}

function tetHolds(corners: Float64Array, point: Point): boolean {
  const sides = FACES.map((face) => {
    const [a, b, c] = face.map((corner) => pointOf(corners, corner));
    return orient3d(...a, ...b, ...c, ...point);
  });
  return sides.some((side) => side > 0) !== sides.some((side) => side < 0);
}
