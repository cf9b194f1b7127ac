import type { Point } from '../../geometry/box.js';
import { dot, minus, pointOf, unit } from '../../geometry/points.js';
import { triangleNormal } from '../../geometry/triangle.js';
import { edgeRingsOf, isFirstOfRing, ringOf } from '../edge-rings.js';
import { walkSheets } from '../sheets.js';
import type { TriangleSurface } from '../surface.js';
import { nextCorner } from '../topology.js';
import { turnOver, type Soup } from './soup.js';

/** Caps that span more of a piece are no mere holes. A box without its lid has a fifth. */
export const LARGEST_HOLES = 0.25;
/** A piece is flat only if it shows this share of its area in one direction. */
const ONE_SIDED = 0.9;

/** The triangles that edges with just two triangles connect. */
export interface Piece {
  triangles: Int32Array;
  area: number;
  /** Its border, which is empty if it is closed. */
  loops: Loop[];
  /** Whether it has one side only, and is flat within the tolerance. */
  isFlat: boolean;
}

/** A simple cycle of a piece's sides. */
export interface Loop {
  /** In the direction of the triangles that would close it. */
  vertices: number[];
  sides: number[];
  /** Whether one of its edges has no other triangle. Otherwise other pieces close it. */
  isOpen: boolean;
}

export interface Pieces {
  list: Piece[];
  pieceOf: Int32Array;
  rings: Int32Array;
}

/** Turns each piece's triangles, in place, the way that most of its area faces. */
export function orientPieces(soup: Soup, tolerance: number): Pieces {
  const { vertices, triangles, flags } = soup;
  const list: Piece[] = [];
  const pieceOf = new Int32Array(soup.tags.length);
  const normal = new Float64Array(4);
  const wrong: number[] = [];
  let rings = edgeRingsOf(triangles, flags.length);
  walkSheets({ triangles, rings }, (members, senses) => {
    let area = 0;
    let vote = 0;
    for (const t of members) {
      triangleNormal(vertices, triangles, t, normal);
      area += normal[3] / 2;
      vote += senses[t] * normal[3];
      pieceOf[t] = list.length;
    }
    for (const t of members) if (senses[t] > 0 !== vote >= 0) wrong.push(t);
    list.push({ triangles: members.slice(), area, loops: [], isFlat: false });
  });
  for (const t of wrong) turnOver(triangles, t);
  if (wrong.length > 0) rings = edgeRingsOf(triangles, flags.length);

  for (const [index, sides] of borderSides(triangles, rings, pieceOf)) {
    const piece = list[index];
    piece.loops = loopsOf(triangles, rings, sides);
    piece.isFlat = isFlat(soup, piece, tolerance);
  }
  return { list, pieceOf, rings };
}

/** For each piece, the sides that no side of the same piece runs against. */
function borderSides(
  triangles: Int32Array,
  rings: Int32Array,
  pieceOf: Int32Array,
): Map<number, number[]> {
  const borders = new Map<number, number[]>();
  const pieceAt = (side: number): number => pieceOf[(side / 3) | 0];
  for (let first = 0; first < rings.length; first++) {
    const twin = rings[first];
    const isPaired = rings[twin] === first && triangles[twin] !== triangles[first];
    if (isPaired || !isFirstOfRing(rings, first)) continue;
    const unmatched: number[] = [];
    for (const side of ringOf(rings, first)) {
      const match = unmatched.findIndex(
        (other) => pieceAt(other) === pieceAt(side) && triangles[other] !== triangles[side],
      );
      if (match >= 0) unmatched.splice(match, 1);
      else unmatched.push(side);
    }
    for (const side of unmatched) {
      if (!borders.has(pieceAt(side))) borders.set(pieceAt(side), []);
      borders.get(pieceAt(side))!.push(side);
    }
  }
  return borders;
}

/** As many sides leave each vertex as reach it, so a walk can end only where it has been. */
function loopsOf(triangles: Int32Array, rings: Int32Array, sides: number[]): Loop[] {
  const leaving = new Map<number, number[]>(sides.map((side) => [triangles[side], []]));
  for (const side of sides) leaving.get(triangles[side])!.push(side);
  const loops: Loop[] = [];
  for (const start of leaving.keys()) {
    const path: number[] = [];
    const places = new Map<number, number>();
    for (let vertex = start; leaving.get(vertex)!.length > 0;) {
      const side = leaving.get(vertex)!.pop()!;
      places.set(vertex, path.push(side) - 1);
      vertex = triangles[nextCorner(side)];
      if (!places.has(vertex)) continue;
      const cycle = path.splice(places.get(vertex)!).reverse();
      const vertices = cycle.map((member) => triangles[member]);
      for (const passed of vertices) places.delete(passed);
      loops.push({ vertices, sides: cycle, isOpen: cycle.some((it) => rings[it] === it) });
    }
  }
  return loops;
}

function isFlat({ vertices, triangles }: TriangleSurface, piece: Piece, reach: number): boolean {
  const normal = new Float64Array(4);
  const shown: Point = [0, 0, 0];
  for (const t of piece.triangles) {
    triangleNormal(vertices, triangles, t, normal);
    for (let axis = 0; axis < 3; axis++) shown[axis] += normal[axis] / 2;
  }
  if (Math.sqrt(dot(shown, shown)) < ONE_SIDED * piece.area) return false;
  const up = unit(shown);
  const origin = pointOf(vertices, triangles[3 * piece.triangles[0]]);
  const isLevel = (vertex: number): boolean =>
    !(Math.abs(dot(minus(pointOf(vertices, vertex), origin), up)) > reach);
  return piece.triangles.every((t) => triangles.subarray(3 * t, 3 * t + 3).every(isLevel));
}

/** The volume that some triangles enclose, if they are closed; negative if they face inward. */
export function enclosedVolume(
  { vertices: p, triangles }: TriangleSurface,
  chosen: Iterable<number>,
  apex: number,
): number {
  const normal = new Float64Array(4);
  let volume = 0;
  for (const t of chosen) {
    triangleNormal(p, triangles, t, normal);
    for (let axis = 0; axis < 3; axis++) {
      volume += normal[axis] * (p[3 * triangles[3 * t] + axis] - p[3 * apex + axis]);
    }
  }
  return volume / 6;
}
