// Carries the markers of an input's triangles over to the faces of its mesh.
import { Buckets } from '../base/buckets.js';
import { centroidOf } from '../geometry/quality.js';
import { NearestPoint } from '../geometry/triangle.js';
import { Bvh, type BvhData } from '../spatial/bvh.js';
import type { MeshFaces } from './mesh-faces.js';
import type { TriangleSurface } from './surface.js';

const VOTERS = 9;

/** Returns a search for the input triangle nearest to the centroid of a face. */
export function nearestTriangles(
  input: TriangleSurface,
  tree: BvhData,
  { points, triangles }: Pick<MeshFaces, 'points' | 'triangles'>,
  stride = 4,
): (t: number) => number {
  const bvh = new Bvh(input, tree);
  const nearest = new NearestPoint(input.vertices, input.triangles);
  let latest = 0;
  return (t) => {
    nearest.start(...centroidOf(points, stride, triangles.subarray(3 * t, 3 * t + 3)), Infinity);
    nearest.offer(latest);
    bvh.findNearest(nearest);
    return (latest = nearest.triangle);
  };
}

/** Gives all faces of a patch the median of the markers that a few of them would choose. */
export function markByVote(patches: Int32Array, choiceOf: (t: number) => number): Int32Array {
  const elected = membersOf(patches).map((members) => {
    const votes = Array.from({ length: VOTERS }, (_, i) =>
      choiceOf(members[Math.floor((i * members.length) / VOTERS)]),
    );
    return votes.sort((a, b) => a - b)[VOTERS >> 1];
  });
  return patches.map((patch) => elected[patch]);
}

function membersOf(patches: Int32Array): number[][] {
  const { first, next } = new Buckets(
    patches.reduce((most, patch) => Math.max(most, patch + 1), 0),
    patches,
  );
  return Array.from(first, (head) => {
    const members: number[] = [];
    for (let t = head; t >= 0; t = next[t]) members.push(t);
    return members;
  });
}
