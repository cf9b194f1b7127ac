import type { Marking } from './default-markers.js';
import type { PreparedSurface } from './prepare-surface.js';
import type { Markers } from './surface.js';
import { findPatches } from './patches.js';

/**
 * Named groups are numbered in the file's order, unless the file numbers them itself. The other
 * triangles follow, by their patches between creases, which no size affects.
 */
export function findMarkers(surface: PreparedSurface, featureAngle: number): Markers {
  const { groups, groupNames = [], groupMarkers } = surface;
  const numberOf = (group: number): number => groupMarkers?.[group] ?? group + 1;
  const last = groupNames.reduce((most, _, group) => Math.max(most, numberOf(group)), 0);
  const { patchOf } = findPatches(surface, featureAngle, 0, groups);
  const unnamed = new Map<number, number>();
  const markerOf = patchOf.map((patch, t) => {
    if (groups && groups[t] >= 0) return numberOf(groups[t]);
    if (!unnamed.has(patch)) unnamed.set(patch, last + unnamed.size + 1);
    return unnamed.get(patch)!;
  });
  const names = groupNames.map((name, group) => [numberOf(group), name] as const);
  return { markerOf, names: new Map(names.filter(([, name]) => name !== '')) };
}

/** The surface with a group for each marker, so that it keeps them whatever is done to it. */
export function withMarkers(
  surface: PreparedSurface,
  { markers, markerNames }: Marking,
): PreparedSurface {
  const groupMarkers = [...new Set(markers)].sort((a, b) => a - b);
  const groupOf = new Map(groupMarkers.map((marker, group) => [marker, group]));
  return {
    ...surface,
    groups: markers.map((marker) => groupOf.get(marker)!),
    groupNames: groupMarkers.map((marker) => markerNames.get(marker) ?? ''),
    groupMarkers,
  };
}
