import { NearestPoint } from '../../geometry/triangle.js';
import { IntList } from '../../base/arrays.js';
import { nextCorner } from '../topology.js';
import { Role, type EditableSurface } from './editable-surface.js';
import type { Envelope } from './envelope.js';
import type { SurfaceRules } from './surface-rules.js';

/** In sizes. */
export const LONGEST_EDGE = 1.35;
const MAX_SWEEPS = 40;

/** Bisects triangles at their longest edges, which leaves the surface where it is. */
export function splitLongEdges(
  surface: EditableSurface,
  envelope: Envelope,
  rules: SurfaceRules,
): void {
  const whole = new IntList();
  const halves = new IntList();
  let nearest = new NearestPoint(surface.vertices, surface.triangles);
  let { vertices, triangles } = surface;

  function halve(t: number, a: number, b: number, middle: number): void {
    whole.length = halves.length = 0;
    whole.push(t);
    halves.push2(t, surface.halve(t, a, b, middle));
    if (vertices !== surface.vertices || triangles !== surface.triangles) {
      ({ vertices, triangles } = surface);
      nearest = new NearestPoint(vertices, triangles);
    }
    envelope.makeRoom(surface.triangleCount);
    envelope.canHandOver(whole, halves, nearest, Infinity);
    envelope.handOver(whole);
  }

  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    const edges = longEdges(surface, rules);
    if (edges.length === 0) return;
    for (const { a, b } of edges) {
      const t = surface.triangleOn(a, b);
      if (t < 0) continue;
      const u = surface.triangleOn(a, b, t);
      const middle = surface.addMidpoint(a, b, rules.isCrease(a, b) ? Role.Crease : Role.Free);
      halve(t, a, b, middle);
      halve(u, a, b, middle);
    }
  }
}

interface Edge {
  a: number;
  b: number;
  length: number;
}

/** The longest side of each triangle that is too large, longest first. */
function longEdges(surface: EditableSurface, rules: SurfaceRules): Edge[] {
  const { triangles, isLocked, triangleCount } = surface;
  const lengthOf = (side: number): number =>
    rules.lengthOf(triangles[side], triangles[nextCorner(side)]);
  const edges: Edge[] = [];
  for (let t = 0; t < triangleCount; t++) {
    let side = 3 * t;
    if (lengthOf(3 * t + 1) > lengthOf(side)) side = 3 * t + 1;
    if (lengthOf(3 * t + 2) > lengthOf(side)) side = 3 * t + 2;
    const a = triangles[side];
    const b = triangles[nextCorner(side)];
    if (isLocked[a] && isLocked[b]) continue;
    if (rules.lengthInSizes(a, b) > LONGEST_EDGE) edges.push({ a, b, length: lengthOf(side) });
  }
  return edges.sort((one, other) => other.length - one.length);
}
