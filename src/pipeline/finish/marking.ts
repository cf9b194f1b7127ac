import type { Assembly } from '../../../partition/assembly.js';
import type { Box } from '../../geometry/box.js';
import { buildBvh } from '../../spatial/bvh.js';
import {
  markByLabels,
  markByPlace,
  markWithSides,
  type Marking,
} from '../../surface/default-markers.js';
import { markByVote, nearestTriangles } from '../../surface/inherited-markers.js';
import { findMarkers } from '../../surface/markers.js';
import type { MeshFaces } from '../../surface/mesh-faces.js';
import { nameMarkers } from '../../surface/name-markers.js';
import type { LoadedDomain } from '../input/loaded.js';
import type { Built } from '../routes/built.js';

export function facesOf({ store, constraints }: Assembly): Required<MeshFaces> {
  const { triangles, patches, regions } = constraints;
  return { points: store.points, triangles, patches, regions };
}

/** Gives each boundary and interface triangle a marker that does not depend on the size. */
export function markConstraints(
  built: Built,
  faces: MeshFaces,
  featureAngle: number,
  extent: Box,
): Marking {
  const mark = (some: MeshFaces): Marking => markByInput(built, some, featureAngle, extent);
  const marking = built.input.cell ? markWithSides(faces, mark) : mark(faces);
  const { nameTests } = built.input;
  return nameTests ? nameMarkers({ ...faces, stride: 4 }, marking, nameTests) : marking;
}

function markByInput(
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
  const nearestMarker = (t: number): number => markerOf[sourceOf(t)];
  if (provenance.kind === 'patches')
    return { markers: markByVote(patches, nearestMarker), markerNames };
  return { markers: patches.map((_, t) => nearestMarker(t)), markerNames };
}

/** Returns a search for the input triangle nearest to the centroid of a constrained face. */
export function sourceFinder(
  { surface, joined, data }: Partial<LoadedDomain>,
  faces: MeshFaces,
): (t: number) => number {
  const input = surface ?? joined!;
  return nearestTriangles(input, data?.kind === 'surface' ? data.bvh : buildBvh(input), faces);
}
