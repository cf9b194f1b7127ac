import { Bvh, buildBvh } from '../../spatial/bvh.js';
import { findMarkers } from '../../surface/markers.js';
import { NearestPoint } from '../../geometry/triangle.js';
import type { Box } from '../../geometry/box.js';
import { centroidOf } from '../../geometry/quality.js';
import { Buckets } from '../../base/buckets.js';
import { normalAt } from '../../geometry/vectors.js';
import type { LoadedDomain } from '../input/load.js';

/** How the walls' patches relate to an input surface's triangles. */
export type Provenance =
  /** For each patch, an input triangle that it lies on; and the sample of the input's first vertex. */
  | { kind: 'facets'; seeds: Int32Array; firstVertex: number }
  /** Each patch lies on one of the input's. */
  | { kind: 'patches' }
  | { kind: 'unknown' };

export interface Marking {
  /** For each wall triangle. */
  markers: Int32Array;
  markerNames: Map<number, string>;
}

/** Triangles over the points of a store. */
interface Marked {
  store: { points: Float64Array };
  constraints: { triangles: Int32Array; patches: Int32Array; regions?: Int32Array };
}

const VOTERS = 9;

/** Gives each boundary and interface triangle a marker that does not depend on the size. */
export function markConstraints(
  input: LoadedDomain,
  assembly: Marked,
  provenance: Provenance,
  featureAngle: number,
  extent: Box,
): Marking {
  const { patches } = assembly.constraints;
  if (input.segmentation) return markByLabels(assembly.constraints.regions!);
  const surface = input.surface ?? input.joined;
  if (!surface) return { markers: markByPlace(assembly, extent), markerNames: new Map() };
  const { markerOf, names: markerNames } = findMarkers(surface, featureAngle);
  if (markerOf.every((marker) => marker === markerOf[0]))
    return { markers: patches.map(() => markerOf[0]), markerNames };
  if (provenance.kind === 'facets')
    return { markers: patches.map((patch) => markerOf[provenance.seeds[patch]]), markerNames };
  const sourceOf = sourceFinder(input, assembly);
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

/** Returns a search for the input triangle nearest to the centroid of a wall triangle. */
export function sourceFinder(
  { surface, joined, data }: Partial<LoadedDomain>,
  { store, constraints }: Marked,
): (t: number) => number {
  const input = surface ?? joined!;
  const bvh = new Bvh(input, data?.kind === 'surface' ? data.bvh : buildBvh(input));
  const nearest = new NearestPoint(input.vertices, input.triangles);
  let latest = 0;
  return (t) => {
    nearest.start(
      ...centroidOf(store.points, 4, constraints.triangles.subarray(3 * t, 3 * t + 3)),
      Infinity,
    );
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

/** One marker for each pair of labels that meet, named after them. */
function markByLabels(regions: Int32Array): Marking {
  const keys = new Float64Array(regions.length / 2).map(
    (_, t) => regions[2 * t + 1] * 2 ** 16 + regions[2 * t],
  );
  const markerOf = new Map([...new Set(keys)].sort((a, b) => a - b).map((key, i) => [key, i + 1]));
  const names = [...markerOf].map(
    ([key, marker]) => [marker, `labels_${Math.floor(key / 2 ** 16)}_${key % 2 ** 16}`] as const,
  );
  return {
    markers: Int32Array.from(keys, (key) => markerOf.get(key)!),
    markerNames: new Map(names),
  };
}

/** Along this direction, the patches of a symmetric solid are unlikely to tie. */
const SLANT = [1, 0.5698402909980532, 0.3247179572447461];
/** Parts concentric patches. */
const AREA_WEIGHT = 0.0713;

/** Orders patches by the regions that they part, and then by their centroid and area. */
function markByPlace({ store, constraints }: Marked, extent: Box): Int32Array {
  const { triangles, patches, regions } = constraints;
  const p = store.points;
  const normal = new Float64Array(3);
  const keys: { patch: number; region: number; behind: number; area: number; moment: number }[] =
    [];
  for (let t = 0; t < patches.length; t++) {
    const patch = patches[t];
    const key = (keys[patch] ??= {
      patch,
      region: regions?.[2 * t] ?? 0,
      behind: regions?.[2 * t + 1] ?? 0,
      area: 0,
      moment: 0,
    });
    const a = 4 * triangles[3 * t];
    const b = 4 * triangles[3 * t + 1];
    const c = 4 * triangles[3 * t + 2];
    const area = normalAt(p, a, b, c, normal) / 2;
    key.area += area;
    for (let axis = 0; axis < 3; axis++) {
      key.moment +=
        (area * SLANT[axis] * (p[a + axis] + p[b + axis] + p[c + axis] - 3 * extent[axis])) / 3;
    }
  }
  const placeOf = ({ area, moment }: (typeof keys)[number]): number =>
    moment / area + AREA_WEIGHT * Math.sqrt(area);
  const order = keys
    .filter(Boolean)
    .sort((a, b) => a.region - b.region || a.behind - b.behind || placeOf(a) - placeOf(b));
  const markerOf = new Int32Array(keys.length);
  order.forEach(({ patch }, i) => (markerOf[patch] = i + 1));
  return patches.map((patch) => markerOf[patch]);
}
