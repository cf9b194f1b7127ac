// The files or named bodies of an input, as mending takes them.
import { groupBy, IntList } from '../../base/arrays.js';
import { InputError } from '../../base/errors.js';
import { FaceMap } from '../../base/face-map.js';
import { buildBvh } from '../../spatial/bvh.js';
import { renumbered } from '../../surface/compact-surface.js';
import { firstAtSamePlace } from '../../surface/equal-rows.js';
import { nearestTriangles } from '../../surface/inherited-markers.js';
import { prepareSurface, type PreparedSurface } from '../../surface/prepare-surface.js';
import { enclosedVolume } from '../../surface/repair/pieces.js';
import type { PolygonSoup, TriangleSurface } from '../../surface/surface.js';
import type { LoadedSurface } from './loaded.js';

export interface Piece {
  surface: TriangleSurface;
  /** Stands for it in messages. */
  name: string;
  regionName?: string;
  /** Whether it is a named group of a file. */
  isBody: boolean;
}

/** All pieces' triangles, with no vertex shared between two. */
interface Concatenation extends TriangleSurface {
  pieceOf: Int32Array;
}

export function concatenate(surfaces: TriangleSurface[]): Concatenation {
  const count = (key: keyof TriangleSurface): number =>
    surfaces.reduce((sum, surface) => sum + surface[key].length, 0);
  const vertices = new Float64Array(count('vertices'));
  const triangles = new Int32Array(count('triangles'));
  const pieceOf = new Int32Array(triangles.length / 3);
  let [firstVertex, firstTriangle] = [0, 0];
  surfaces.forEach((surface, piece) => {
    vertices.set(surface.vertices, 3 * firstVertex);
    triangles.set(
      surface.triangles.map((vertex) => firstVertex + vertex),
      3 * firstTriangle,
    );
    pieceOf.fill(piece, firstTriangle, (firstTriangle += surface.triangles.length / 3));
    firstVertex += surface.vertices.length / 3;
  });
  return { vertices, triangles, pieceOf };
}

/** For each of some vertices, the one of a surface at the same place, or -1. */
export function matchVertices(vertices: Float64Array, surface: TriangleSurface): Int32Array {
  const count = surface.vertices.length / 3;
  const both = concatenate([surface, { vertices, triangles: new Int32Array(0) }]);
  return firstAtSamePlace(both.vertices)
    .subarray(count)
    .map((first) => (first < count ? first : -1));
}

/** For each triangle of the pieces, the same one of the whole, or else the nearest. */
export function matchTriangles(pieces: TriangleSurface, whole: TriangleSurface): Int32Array {
  const indices = new FaceMap(whole.triangles.length / 3);
  for (let at = 0; at < whole.triangles.length; at += 3) {
    indices.set(whole.triangles[at], whole.triangles[at + 1], whole.triangles[at + 2], at / 3);
  }
  const vertexOf = matchVertices(pieces.vertices, whole);
  let nearest: ((t: number) => number) | undefined;
  return new Int32Array(pieces.triangles.length / 3).map((_, t) => {
    const [a, b, c] = pieces.triangles.subarray(3 * t, 3 * t + 3).map((vertex) => vertexOf[vertex]);
    const same = Math.min(a, b, c) < 0 ? -1 : Math.max(indices.get(a, b, c), indices.get(a, c, b));
    if (same >= 0) return same;
    const faces = { points: pieces.vertices, triangles: pieces.triangles };
    return (nearest ??= nearestTriangles(whole, buildBvh(whole), faces, 3))(t);
  });
}

/** Each file, or with `byNames` each of its named groups and then the rest. */
export function piecesOf(input: LoadedSurface, byNames: boolean): Piece[] {
  return ((input.parts as LoadedSurface[] | undefined) ?? [input]).flatMap((file, i) => {
    const { name, surface } = file;
    const regionName = input.parts && input.regionNames?.get(i + 1);
    const whole = { surface, name, regionName, isBody: false };
    return (byNames && namedBodies(file, whole)) || [whole];
  });
}

/** Undefined if the names cannot be those of bodies. */
function namedBodies({ name, soup }: LoadedSurface, whole: Piece): Piece[] | undefined {
  if (!soup?.groups) return undefined;
  const { groups, groupNames = [], starts, corners, vertices } = soup;
  const zeros = new Int32Array(vertices.length / 3);
  const pieces: (Piece & { surface: PreparedSurface })[] = [];
  for (const [group, faces] of groupBy(groups.keys(), (face) => groups[face])) {
    const own = { starts: IntList.of(Int32Array.of(0)), corners: new IntList() };
    for (const face of faces) {
      for (let i = starts[face]; i < starts[face + 1]; i++) own.corners.push(corners[i]);
      own.starts.push(own.corners.length);
    }
    const { triangles: compact, ids } = renumbered(own.corners.view(), zeros);
    const points = new Float64Array(3 * ids.length).map(
      (_, i) => vertices[3 * ids[(i / 3) | 0] + (i % 3)],
    );
    const surface = preparedOrEmpty({
      vertices: points,
      starts: own.starts.view(),
      corners: compact,
    });
    const named = { name: `"${groupNames[group]}" of ${name}`, regionName: groupNames[group] };
    if (surface) pieces.push({ ...whole, ...(group >= 0 && { ...named, isBody: true }), surface });
  }
  if (pieces.length === 1 && whole.regionName) return undefined;
  // A closed group that faces against the others lines a cavity in one of them.
  const closed = pieces.filter(({ surface }) => surface.openEdges === 0);
  const senses = closed.map(
    ({ surface }) => enclosedVolume(surface, surface.shellOf.keys(), 0) > 0,
  );
  return new Set(senses).size > 1 ? undefined : pieces;
}

function preparedOrEmpty(soup: PolygonSoup): PreparedSurface | undefined {
  try {
    return prepareSurface(soup, '');
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
