// Puts the nodes that meshing adds to a CAD model's triangles on its true faces and edges.
import { Assembly, type AuditedBlock } from '../../../partition/assembly.js';
import type { Constraints } from '../../../partition/constraints.js';
import type { CadLink } from '../../domain/cad/cad-surface.js';
import { REACH } from '../../domain/cad/face-editor.js';
import type { Point } from '../../geometry/box.js';
import { distanceBetween, pointAlong, pointOf } from '../../geometry/points.js';
import { measureTet, TetMeasure } from '../../geometry/quality.js';
import type { Nodes } from '../../quadratic/nodes.js';
import { nextCorner } from '../../surface/topology.js';
import type { Built } from '../routes/built.js';

/** In a vertex's edges: a move that is not worth making. */
const NEGLIGIBLE = 1e-9;
/** A vertex goes only as far as leaves its tets this angle, or else the least that they had. */
const SAFE_COSINE = Math.cos((13 * Math.PI) / 180);
const SHARES = [1, 0.5, 0.25];

/** The model's face for each constrained triangle. */
function cadFacesOf({ input, provenance }: Built, patches: Int32Array): Int32Array {
  const seeds = provenance.kind === 'facets' ? provenance.seeds : undefined;
  return patches.map((patch) => input.cad!.faceOf[seeds![patch]]);
}

/** Moves the vertices that lie on chords. Returns the blocks, of which those that changed need audits. */
export function settleVertices(built: Built): Built['entries'] {
  const { store, entries } = built;
  const { constraints } = new Assembly(store, entries as AuditedBlock[]);
  const targets = targetsOf(built, constraints);
  if (targets.size === 0) return entries;

  const stars = new Map([...targets.keys()].map((vertex) => [vertex, [] as Int32Array[]]));
  const isMoving = new Uint8Array(store.count);
  for (const vertex of targets.keys()) isMoving[vertex] = 1;
  const settled = entries.map((entry) => {
    if (entry.block.stamped) return entry;
    const { tets } = entry.block;
    let isTouched = false;
    for (let at = 0; at < tets.length; at++) {
      if (!isMoving[tets[at]]) continue;
      stars.get(tets[at])!.push(tets.slice(at & ~3, (at & ~3) + 4));
      isTouched = true;
    }
    return isTouched ? { block: entry.block } : entry;
  });

  const { points } = store;
  for (const [vertex, target] of targets) {
    const start = store.pointOf(vertex);
    const worst = Math.max(SAFE_COSINE, worstCosineOf(points, stars.get(vertex)!));
    const isMoved = SHARES.some((share) => {
      points.set(pointAlong(target, start, 1 - share), 4 * vertex);
      return worstCosineOf(points, stars.get(vertex)!) <= Math.min(worst, 1);
    });
    if (!isMoved) points.set(start, 4 * vertex);
  }
  return settled;
}

const measures = new Float64Array(TetMeasure.Length);

/** Of the angle that is nearest to 0° or 180°. Infinite if a tet is not positive. */
function worstCosineOf(points: Float64Array, tets: Int32Array[]): number {
  let worst = 0;
  for (const [o, a, b, c] of tets) {
    if (!measureTet(points, 4 * o, 4 * a, 4 * b, 4 * c, measures)) return Infinity;
    for (let edge = 0; edge < 6; edge++) worst = Math.max(worst, Math.abs(measures[edge]));
  }
  return worst;
}

function targetsOf(built: Built, constraints: Constraints): Map<number, Point> {
  const { store, input, provenance } = built;
  const { triangles } = constraints;
  const faces = cadFacesOf(built, constraints.patches);
  const firstVertex = provenance.kind === 'facets' ? provenance.firstVertex : 0;
  const isAsGiven = (vertex: number): boolean =>
    [0, 1, 2].every(
      (k) =>
        store.points[4 * vertex + k] === input.surface!.vertices[3 * (vertex - firstVertex) + k],
    );
  const places = new Map<number, { face: number; other: number; longest: number }>();
  triangles.forEach((vertex, corner) => {
    if (isAsGiven(vertex)) return;
    const face = faces[(corner / 3) | 0];
    const place = places.get(vertex) ?? { face, other: face, longest: 0 };
    const length = distanceBetween(
      store.pointOf(vertex),
      store.pointOf(triangles[nextCorner(corner)]),
    );
    place.longest = Math.max(place.longest, length);
    if (face !== place.face) place.other = face;
    places.set(vertex, place);
  });
  const targets = new Map<number, Point>();
  for (const [vertex, { face, other, longest }] of places) {
    const point = store.pointOf(vertex);
    const foot = footOf(input.cad!, point, face, other, longest);
    if (foot && distanceBetween(foot, point) > NEGLIGIBLE * longest) targets.set(vertex, foot);
  }
  return targets;
}

/** For a finished mesh's triangles, and the patch of each. */
export function edgeCurverFor(
  built: Built,
  triangles: Int32Array,
  patches: Int32Array,
): (nodes: Nodes) => void {
  return (nodes) => curveEdges(nodes, triangles, cadFacesOf(built, patches), built.input.cad!);
}

function curveEdges(nodes: Nodes, triangles: Int32Array, faces: Int32Array, link: CadLink): void {
  const { edges, vertices } = nodes;
  const sides = new Int32Array(2 * nodes.surfaceEdgeCount).fill(-1);
  triangles.forEach((vertex, corner) => {
    const at = 2 * edges.find(vertex, triangles[nextCorner(corner)]);
    const face = faces[(corner / 3) | 0];
    if (sides[at] < 0) sides[at] = sides[at + 1] = face;
    else if (sides[at] !== face) sides[at + 1] = face;
  });
  for (let edge = 0; edge < nodes.surfaceEdgeCount; edge++) {
    const [a, b] = [pointOf(vertices, edges.end(edge, 0)), pointOf(vertices, edges.end(edge, 1))];
    const [middle, length] = [pointAlong(a, b, 0.5), distanceBetween(a, b)];
    const foot = footOf(link, middle, sides[2 * edge], sides[2 * edge + 1], length);
    if (foot && distanceBetween(foot, middle) > NEGLIGIBLE * length) nodes.curve(edge, foot);
  }
}

/** Nothing within a plane, where only a closed-up sliver can have put a point off it. */
function footOf(
  link: CadLink,
  point: Point,
  face: number,
  other: number,
  length: number,
): Point | undefined {
  if (face === other && link.isPlane[face]) return undefined;
  return link.projector.project(point, face, other, REACH * length);
}
