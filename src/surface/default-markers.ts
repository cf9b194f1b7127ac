// Markers for the faces of a mesh whose input has no triangles to take them from.
import type { Box } from '../geometry/box.js';
import { SIDE_COUNT, sideName } from '../geometry/periodic-cell.js';
import { normalAt } from '../geometry/vectors.js';
import type { MeshFaces } from './mesh-faces.js';

export interface Marking {
  /** For each triangle. */
  markers: Int32Array;
  markerNames: Map<number, string>;
}

/** One marker for each pair of labels that meet, named after them. */
export function markByLabels(regions: Int32Array): Marking {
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

/** For a periodic cell, whose first patches are its sides: `xmin`, `xmax`… follow the other markers. */
export function markWithSides(faces: MeshFaces, mark: (others: MeshFaces) => Marking): Marking {
  const { points, triangles, patches, regions } = faces;
  const offSides = (values: Int32Array, width: number): Int32Array =>
    values.filter((_, at) => patches[Math.floor(at / width)] >= SIDE_COUNT);
  const { markers, markerNames } = mark({
    points,
    triangles: offSides(triangles, 3),
    patches: offSides(patches, 1),
    regions: regions && offSides(regions, 2),
  });
  const sides = [0, 3, 1, 4, 2, 5].filter((side) => patches.includes(side));
  const first = markers.reduce((most, marker) => Math.max(most, marker), 0) + 1;
  sides.forEach((side, i) => markerNames.set(first + i, sideName(side)));
  let next = 0;
  return {
    markers: patches.map((patch) =>
      patch < SIDE_COUNT ? first + sides.indexOf(patch) : markers[next++],
    ),
    markerNames,
  };
}

/** Along this direction, the patches of a symmetric solid are unlikely to tie. */
const SLANT = [1, 0.5698402909980532, 0.3247179572447461];
/** Tells apart concentric patches. */
const AREA_WEIGHT = 0.0713;

/** Orders patches by the regions that they part, and then by their centroid and area. */
export function markByPlace(faces: MeshFaces, extent: Box): Int32Array {
  const { points: p, triangles, patches, regions } = faces;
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
