import { formatPoint } from '../geometry/box.js';
import { isFirstOfRing, ringOf } from './edge-rings.js';
import { meetingPoint } from '../geometry/meeting-point.js';
import { trianglePoints, type TriangleSurface } from './surface.js';
import { nextCorner } from './topology.js';
import type { Intersections } from './intersections.js';
import type { PreparedSurface } from './prepare-surface.js';
import { compactSurface } from './compact-surface.js';
import { pointOf } from '../geometry/points.js';

const EXAMPLES = 3;

interface Faults {
  /** A clause to follow the surface's name, without a full stop. */
  text: string;
  /** The indices of the triangles at open or branching edges and in the listed pairs, ascending. */
  triangles: Int32Array;
}

/** Says what keeps a surface from being meshed exactly, if anything does. */
export function describeFaults(
  surface: PreparedSurface,
  intersections: Intersections,
): Faults | undefined {
  const offending = new Set(intersections.pairs);
  const clauses: string[] = [];
  const { open, branching } = oddEdgesOf(surface);
  for (const side of [...open, ...branching].flatMap((first) => ringOf(surface.rings, first))) {
    offending.add(Math.floor(side / 3));
  }
  if (open.length > 0) clauses.push(describeEdges(surface, open, 'open edges'));
  if (branching.length > 0) {
    const areThree = branching.every((side) => ringOf(surface.rings, side).length === 3);
    const kind = `edges where ${areThree ? 'three' : 'three or more'} faces meet`;
    clauses.push(describeEdges(surface, branching, kind));
  }
  if (intersections.count > 0) clauses.push(describeIntersections(surface, intersections));
  if (clauses.length === 0) return undefined;
  return {
    text: `has ${clauses.join(' and ')}, counting faces from 0`,
    triangles: Int32Array.from(offending).sort(),
  };
}

/** The chosen triangles, with no vertices but their own. */
export function extractTriangles(
  { vertices, triangles }: TriangleSurface,
  chosen: Int32Array,
): TriangleSurface {
  const corners = new Int32Array(3 * chosen.length).map(
    (_, i) => triangles[3 * chosen[(i / 3) | 0] + (i % 3)],
  );
  return compactSurface(vertices, corners, 3);
}

/** A side on each edge of one triangle, and on each of a greater odd number. */
export function oddEdgesOf({ rings, openEdges }: PreparedSurface): {
  open: number[];
  branching: number[];
} {
  const open: number[] = [];
  const branching: number[] = [];
  for (let side = 0; openEdges > 0 && side < rings.length; side++) {
    if (!isFirstOfRing(rings, side)) continue;
    const count = ringOf(rings, side).length;
    if (count % 2 === 1) (count === 1 ? open : branching).push(side);
  }
  return { open, branching };
}

function describeEdges(surface: PreparedSurface, sides: number[], kind: string): string {
  const { vertices, triangles, sourceFace } = surface;
  const examples = sides.slice(0, EXAMPLES);
  const faces = new Set(examples.map((side) => sourceFace[Math.floor(side / 3)]));
  const places = examples.map((side) => {
    const a = pointOf(vertices, triangles[side]);
    const b = pointOf(vertices, triangles[nextCorner(side)]);
    return formatPoint((a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2);
  });
  const lead = sides.length > EXAMPLES ? 'the first at' : 'at';
  const counted = `${sides.length} ${sides.length === 1 ? kind.replace('edges', 'edge') : kind}`;
  return `${counted} (${lead} ${nameFaces(faces)}, near ${places.join(', ')})`;
}

function describeIntersections(surface: PreparedSurface, { count, pairs }: Intersections): string {
  const examples: string[] = [];
  for (let at = 0; at < Math.min(pairs.length, 2 * EXAMPLES); at += 2) {
    const [t, u] = pairs.subarray(at, at + 2);
    const faces = nameFaces(new Set([surface.sourceFace[t], surface.sourceFace[u]]));
    const place = meetingPoint(trianglePoints(surface, t), trianglePoints(surface, u));
    examples.push(`${faces} near ${formatPoint(...place)}`);
  }
  const kind = `${count} ${count === 1 ? 'pair' : 'pairs'} of triangles that intersect`;
  if (examples.length === 0) return kind;
  return `${kind} (${count > examples.length ? 'the first at' : 'at'} ${examples.join('; ')})`;
}

function nameFaces(faces: Set<number>): string {
  const list = [...faces];
  const last = list.pop();
  return list.length === 0 ? `face ${last}` : `faces ${list.join(', ')} and ${last}`;
}
