import type { Assembly } from '../../../partition/assembly.js';
import { Buckets } from '../../base/buckets.js';
import type { Box } from '../../geometry/box.js';
import { centroidOf } from '../../geometry/quality.js';
import { NearestPoint } from '../../geometry/triangle.js';
import { buildBvh, Bvh } from '../../spatial/bvh.js';
import { markByLabels, markByPlace, type Marking } from '../../surface/default-markers.js';
import { findMarkers } from '../../surface/markers.js';
import type { MeshFaces } from '../../surface/mesh-faces.js';
import type { LoadedDomain } from '../input/loaded.js';
import type { Built } from '../routes/built.js';

const VOTERS = 9;

export function facesOf({ store, constraints }: Assembly): Required<MeshFaces> {
  const { triangles, patches, regions } = constraints;
  return { points: store.points, triangles, patches, regions };
}

/** Gives each boundary and interface triangle a marker that does not depend on the size. */
export function markConstraints(
  { input, provenance }: Built,
  faces: MeshFaces,
  featureAngle: number,
  extent: Box,
): Marking {
  const { patches } = faces;
  if (input.segmentation) return markByLabels(faces.regions!);
  const surface = input.surface ?? input.joined;
  if (!surface) return { markers: markByPlace(faces, extent), markerNames: new Map() };
  const { markerOf, names: markerNames } = findMarkers(surface, featureAngle);
  if (markerOf.every((marker) => marker === markerOf[0]))
    return { markers: patches.map(() => markerOf[0]), markerNames };
  if (provenance.kind === 'facets')
    return { markers: patches.map((patch) => markerOf[provenance.seeds[patch]]), markerNames };
  const sourceOf = sourceFinder(input, faces);
  if (provenance.kind === 'unknown')
    return { markers: patches.map((_, t) => markerOf[sourceOf(t)]), markerNames };
  const elected = membersOf(patches).map((members) => {
    const votes = Array.from(
      { length: VOTERS },
      (_, i) => markerOf[sourceOf(members[Math.floor((i * members.length) / VOTERS)])],
    );
    return votes.sort((a, b) => a - b)[VOTERS >> 1];
  });
  return { markers: patches.map((patch) => elected[patch]), markerNames };
}

/** Returns a search for the input triangle nearest to the centroid of a constrained face. */
export function sourceFinder(
  { surface, joined, data }: Partial<LoadedDomain>,
  { points, triangles }: MeshFaces,
): (t: number) => number {
  const input = surface ?? joined!;
  const bvh = new Bvh(input, data?.kind === 'surface' ? data.bvh : buildBvh(input));
  const nearest = new NearestPoint(input.vertices, input.triangles);
  let latest = 0;
  return (t) => {
    nearest.start(...centroidOf(points, 4, triangles.subarray(3 * t, 3 * t + 3)), Infinity);
    nearest.offer(latest);
    bvh.findNearest(nearest);
    return (latest = nearest.triangle);
  };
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
