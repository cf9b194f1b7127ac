import { DisjointSets } from '../base/disjoint-sets.js';
import { renumbered } from '../surface/compact-surface.js';
import { edgeRingsOf } from '../surface/edge-rings.js';
import { nextCorner, previousCorner } from '../surface/topology.js';
import { foldCosine } from '../geometry/vectors.js';
import { Kind } from '../triangulation/vertex-kind.js';
import type { SampleArrays } from './samples.js';
import type { BallTable } from './settings.js';

/** Whether two samples are protecting balls that follow each other on a crease. */
export function isCreaseEdge(
  { kinds, features }: SampleArrays,
  table: BallTable | undefined,
  a: number,
  b: number,
): boolean {
  if (!table || !isProtected(kinds[a]) || !isProtected(kinds[b])) return false;
  for (let at = table.starts[2 * features[a]]; at < table.starts[2 * features[a] + 1]; at++) {
    if (table.entries[at] === features[b]) return true;
  }
  return false;
}

/** A ball that lists no patch may lie on any. */
export function liesOnPatch({ starts, entries }: BallTable, ball: number, patch: number): boolean {
  for (let at = starts[2 * ball + 1]; at < starts[2 * ball + 2]; at++) {
    if (entries[at] === patch) return true;
  }
  return starts[2 * ball + 1] === starts[2 * ball + 2];
}

export function isProtected(kind: number): boolean {
  return kind === Kind.Crease || kind === Kind.Corner;
}

/**
 * Numbers the sets of triangles between creases and junctions, by their first triangle. Also
 * returns the first ball whose crease is not an edge of theirs, or -1.
 */
export function patchesBetweenCreases(
  triangles: Int32Array,
  samples: SampleArrays,
  table: BallTable | undefined,
): { patches: Int32Array; lostBall: number } {
  const { kinds, features } = samples;
  const compact = renumbered(triangles, new Int32Array(kinds.length));
  const rings = edgeRingsOf(compact.triangles, compact.ids.length);
  const sets = new DisjointSets(triangles.length / 3);
  const found = new Map<number, Set<number>>();
  for (let side = 0; side < triangles.length; side++) {
    const a = triangles[side];
    const b = triangles[nextCorner(side)];
    if (isCreaseEdge(samples, table, a, b)) {
      found.set(features[a], (found.get(features[a]) ?? new Set<number>()).add(features[b]));
      found.set(features[b], (found.get(features[b]) ?? new Set<number>()).add(features[a]));
    } else if (rings[rings[side]] === side) {
      sets.unite((side / 3) | 0, (rings[side] / 3) | 0);
    }
  }
  const patches = sets.labels();
  for (let ball = 0; table && 2 * ball + 1 < table.starts.length; ball++) {
    if ((found.get(ball)?.size ?? 0) < table.starts[2 * ball + 1] - table.starts[2 * ball])
      return { patches, lostBall: ball };
  }
  return { patches, lostBall: -1 };
}

/** A vertex of the first edge, away from all balls, at which a surface turns by over 60°; or -1. */
export function unprotectedBend(triangles: Int32Array, { points, kinds }: SampleArrays): number {
  const compact = renumbered(triangles, new Int32Array(kinds.length));
  const rings = edgeRingsOf(compact.triangles, compact.ids.length);
  for (let side = 0; side < rings.length; side++) {
    const from = triangles[side];
    const to = triangles[nextCorner(side)];
    if (isProtected(kinds[from]) || isProtected(kinds[to])) continue;
    // The highest side on the edge that runs the other way.
    let twin = side;
    for (let other = rings[side]; other !== side; other = rings[other]) {
      if (other > twin && triangles[other] === to) twin = other;
    }
    if (twin === side) continue;
    const left = triangles[previousCorner(side)];
    const right = triangles[previousCorner(twin)];
    if (foldCosine(points, 4 * from, 4 * to, 4 * left, 4 * right) < 0.5) return from;
  }
  return -1;
}
