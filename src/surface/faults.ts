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
  /** The indices of the triangles at open edges and in the listed pairs, ascending. */
  triangles: Int32Array;
}

/** Says what keeps a surface from being meshed exactly, if anything does. */
export function describeFaults(
  surface: PreparedSurface,
  intersections: Intersections,
): Faults | undefined {
  const offending = new Set(intersections.pairs);
  const clauses: string[] = [];
  if (surface.openEdges > 0) clauses.push(describeOpenEdges(surface, offending));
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

/** Also adds the triangles at the open edges to `offending`. */
function describeOpenEdges(surface: PreparedSurface, offending: Set<number>): string {
  const { vertices, triangles, rings, sourceFace, openEdges } = surface;
  const faces = new Set<number>();
  const places: string[] = [];
  for (let side = 0; side < rings.length; side++) {
    if (!isFirstOfRing(rings, side)) continue;
    const around = ringOf(rings, side).map((other) => Math.floor(other / 3));
    if (around.length % 2 === 0) continue;
    for (const t of around) offending.add(t);
    if (places.length === EXAMPLES) continue;
    const a = pointOf(vertices, triangles[side]);
    const b = pointOf(vertices, triangles[nextCorner(side)]);
    faces.add(sourceFace[around[0]]);
    places.push(formatPoint((a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2));
  }
  const lead = openEdges > EXAMPLES ? 'the first at' : 'at';
  // Open edges form loops, so there are three at least.
  return `${openEdges} open edges (${lead} ${nameFaces(faces)}, near ${places.join(', ')})`;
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
