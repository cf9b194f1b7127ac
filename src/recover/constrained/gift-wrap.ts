import { boxOfPoints, grown, overlaps, type Box } from '../../geometry/box.js';
import type { PointSet } from '../../geometry/point-set.js';
import { FaceMap } from '../../base/face-map.js';
import type { Effort } from '../effort.js';

export type Triangle = [number, number, number];
export type Tet = [number, number, number, number];

/** The part of a cavity on one side of a facet. It is open towards the facet. */
export interface HalfCavity {
  /** Anticlockwise from outside. A face with the cavity on both sides is listed twice. */
  constraints: Triangle[];
  vertices: number[];
  isOnFacet(vertex: number): boolean;
}

/** What one test of a tet against a triangle costs, in visits to a tet. */
const CUT_TEST_WORK = 50;

/** Triples of a tet's corners (0 to 3) and a triangle's (4 to 6), likeliest separators first. */
const PLANES = (() => {
  const triples: number[][] = [];
  for (let k = 2; k < 7; k++) {
    for (let j = 1; j < k; j++) {
      for (let i = 0; i < j; i++) triples.push([i, j, k]);
    }
  }
  return [...triples.slice(0, 4), ...triples.slice(4).reverse()];
})();

/**
 * Builds the constrained Delaunay tets one by one (Shewchuk, 2002). The apex of a face is the first
 * vertex, in order of circumsphere, whose tet no constrained face cuts: any earlier one lies in the
 * true tet's ball, and so must be hidden. Returns nothing if some face has no apex.
 */
export function giftWrap(mesh: PointSet, half: HalfCavity, effort: Effort): Tet[] | undefined {
  const front = [...half.constraints];
  const isOpen = new FaceMap();
  for (const face of front) isOpen.set(...face, 1);
  const boxes = half.constraints.map((constraint) => boxOf(mesh, constraint));
  const isCut = (tet: Tet): boolean => {
    const box = boxOf(mesh, tet);
    effort.spend(half.vertices.length + boxes.length, tet[1]);
    return half.constraints.some((constraint, i) => {
      if (!overlaps(box, boxes[i])) return false;
      effort.spend(CUT_TEST_WORK, tet[1]);
      return !areApart(mesh, [...tet, ...constraint]);
    });
  };
  const tets: Tet[] = [];
  const maxTets = half.vertices.length ** 2;
  for (const [a, b, c] of front) {
    if (isOpen.get(a, b, c) < 0) continue;
    const candidates = half.vertices.filter(
      (vertex) => vertex !== a && vertex !== b && vertex !== c && mesh.orient(vertex, a, b, c) > 0,
    );
    let apex: number;
    do {
      if (candidates.length === 0 || tets.length > maxTets) return undefined;
      apex = candidates.reduce((best, next) => (mesh.conflicts(best, a, b, c, next) ? next : best));
      candidates.splice(candidates.indexOf(apex), 1);
    } while (isCut([apex, a, b, c]));
    tets.push([apex, a, b, c]);
    const faces: Triangle[] = [
      [a, b, c],
      [apex, b, a],
      [apex, c, b],
      [apex, a, c],
    ];
    for (const [x, y, z] of faces) {
      if (isOpen.get(x, y, z) >= 0) {
        isOpen.set(x, y, z, -1);
      } else if (![x, y, z].every(half.isOnFacet)) {
        isOpen.set(x, z, y, 1);
        front.push([x, z, y]);
      }
    }
  }
  return tets;
}

/** Wide enough for the rounding of implicit points. */
function boxOf({ points }: PointSet, vertices: number[]): Box {
  const box = boxOfPoints(
    vertices.flatMap((v) => [points[4 * v], points[4 * v + 1], points[4 * v + 2]]),
  );
  return grown(box, 1e-12 * Math.max(...box.map(Math.abs)));
}

/**
 * Whether a triangle misses a tet's interior. If any plane separates the two, one through three of
 * their seven corners does, so this is exact in every degenerate position.
 */
function areApart(mesh: PointSet, corners: number[]): boolean {
  return PLANES.some((plane) => {
    const [a, b, c] = plane.map((i) => corners[i]);
    if (a === b || b === c || a === c) return false;
    let tetSide = 0;
    for (let i = 0; i < 7; i++) {
      const vertex = corners[i];
      const side = vertex === a || vertex === b || vertex === c ? 0 : mesh.orient(a, b, c, vertex);
      if (i < 4 ? side * tetSide < 0 : side * tetSide > 0) return false;
      if (i < 4) tetSide ||= side;
    }
    return tetSide !== 0;
  });
}
